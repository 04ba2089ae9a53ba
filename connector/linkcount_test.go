package connector

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"ghsync/solver/graph"
)

// describeEdges writes edges as in "a-b:2 b-c:1".
func describeEdges(g *Graph, edges []graph.Edge) string {
	var words []string
	for _, e := range edges {
		words = append(words, fmt.Sprintf("%s-%s:%d", g.Sum.Name(e.U), g.Sum.Name(e.V), e.Weight))
	}
	return strings.Join(words, " ")
}

func linksOf(g *Graph) string {
	return describeEdges(g, slices.Collect(g.Network().Links.Edges()))
}

func TestLinksAreCountedApartFromWeights(t *testing.T) {
	const plain = "source,target\na,b\na,b\nb,a\nb,c\n"
	const weighted = "source,target,weight\na,b,0.5\na,b,7\nb,a,7\nb,c,9\nb,c,0\nc,d,0\n"
	const typed = "source,target,weight,type\na,b,5,fibre\nb,a,5,fibre\nb,a,5,radio\n"
	const metis = "3 2 1\n2 5\n1 5 3 7\n2 7\n"
	const mail = "From: a@x.org\nTo: b@x.org, c@x.org\nDate: Mon, 1 Jan 2024 10:00:00 +0000\n\nHello\n"
	cases := []struct {
		name, text string
		rules      Rules
		want       string
	}{
		{"plain.csv", plain, Rules{}, "a-b:3 b-c:1"},
		{"plain.csv", plain, Rules{Aggregate: "max"}, "a-b:3 b-c:1"},
		{"plain.csv", plain, Rules{Aggregate: "single"}, "a-b:1 b-c:1"},
		{"plain.csv", plain, Rules{Reciprocal: "max"}, "a-b:2 b-c:1"},
		{"weighted.csv", weighted, Rules{}, "a-b:3 b-c:1"},
		{"weighted.csv", weighted, Rules{Aggregate: "max", Reciprocal: "max"}, "a-b:2 b-c:1"},
		{"typed.csv", typed, Rules{Window: "type"}, "a-b:3"},
		{"typed.csv", typed, Rules{Window: "type", Reciprocal: "max"}, "a-b:2"},
		{"typed.csv", typed, Rules{Window: "type", Aggregate: "single"}, "a-b:1"},
		{"both-ways.metis", metis, Rules{}, "1-2:1 2-3:1"},
		{"one.eml", mail, Rules{}, "a@x.org-b@x.org:1 a@x.org-c@x.org:1"},
	}
	for _, c := range cases {
		g := read(t, c.text, FileOptions{Name: c.name, Rules: c.rules, Network: &NetworkOptions{}})
		if got := linksOf(g); got != c.want {
			t.Errorf("%s under %+v has the links %s, want %s", c.name, c.rules, got, c.want)
		}
	}
}

func TestLinksAreNotCountedUnasked(t *testing.T) {
	g := read(t, "source,target,weight\na,b,5\n", FileOptions{})
	if g.Network().Links != nil {
		t.Error("the links were counted")
	}
}
