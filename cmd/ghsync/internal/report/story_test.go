package report_test

import (
	"html"
	"regexp"
	"slices"
	"strings"
	"testing"

	"ghsync/cmd/ghsync/internal/report"
	"ghsync/internal/testgraphs"
	"ghsync/solver/graph"
)

// clique joins count nodes from first on.
func clique(first, count graph.Node, weight int64) (edges []graph.Edge) {
	for u := first; u < first+count; u++ {
		for v := first; v < u; v++ {
			edges = append(edges, graph.Edge{U: u, V: v, Weight: weight})
		}
	}
	return edges
}

// edge returns a list of one edge.
func edge(u, v graph.Node, weight int64) []graph.Edge {
	return []graph.Edge{{U: u, V: v, Weight: weight}}
}

// expander joins count nodes from first on by three random rings, so that no cut among them is sparse.
func expander(first, count graph.Node) (edges []graph.Edge) {
	rng := testgraphs.Rand(int(first))
	for range 3 {
		order := rng.Perm(int(count))
		for i, u := range order {
			v := order[(i+1)%len(order)]
			edges = append(edges, edge(first+graph.Node(u), first+graph.Node(v), 1)...)
		}
	}
	return edges
}

// twoHalves joins two expanders by more links than any node has. No cut tree holds that cut.
func twoHalves() []graph.Edge {
	edges := slices.Concat(expander(0, 200), expander(200, 200))
	for v := range graph.Node(9) {
		edges = append(edges, edge(v, 200+v, 1)...)
	}
	return edges
}

// resultOn returns the result on the nodes that some edges mention.
func resultOn(t *testing.T, edges ...[]graph.Edge) report.Result {
	t.Helper()
	all := slices.Concat(edges...)
	n := 0
	for _, e := range all {
		n = max(n, int(e.U)+1, int(e.V)+1)
	}
	return solve(t, graph.Family{Sum: newGraph(t, n, all)})
}

// textOf returns the text of the page's first element with a tag, without its markup.
func textOf(t *testing.T, r report.Result, tag string) string {
	t.Helper()
	element := regexp.MustCompile(`(?s)<` + tag + `>.*?</` + tag + `>`).Find(pageOf(t, r))
	text := regexp.MustCompile(`</?\w+[^>]*>`).ReplaceAll(element, nil)
	return html.UnescapeString(string(text))
}

func expectInHeader(t *testing.T, r report.Result, phrases ...string) {
	t.Helper()
	header := textOf(t, r, "header")
	for _, phrase := range phrases {
		if !strings.Contains(header, phrase) {
			t.Errorf("no %q in\n%s", phrase, header)
		}
	}
}

func TestTheHeadlineIsTheLargestRisk(t *testing.T) {
	var pairs []graph.Edge
	for v := range graph.Node(300) {
		pairs = append(pairs, edge(2*v, 2*v+1, 1+int64(v))...)
	}
	joinedByALink := slices.Concat(clique(0, 6, 1), clique(6, 4, 1), edge(0, 6, 1))
	joinedByANode := slices.Concat(clique(0, 6, 1), clique(5, 4, 1))
	joinedByTwoNodes := slices.Concat(clique(0, 12, 1), clique(10, 10, 1))
	heavyCliques := slices.Concat(clique(0, 12, 90), clique(12, 8, 90), edge(0, 12, 50), edge(1, 13, 40))
	lightPair := slices.Concat(edge(20, 21, 50), edge(20, 2, 1), edge(20, 3, 1), edge(21, 4, 1))

	for want, edges := range map[string][]graph.Edge{
		"Losing 1 link would cut off 4 nodes around node 6":           joinedByALink,
		"Losing node 5 would cut off 3 nodes":                         joinedByANode,
		"Losing node 10 and node 11 would cut off 8 nodes":            joinedByTwoNodes,
		"Losing 2 links would cut off 8 nodes around node 12":         slices.Concat(heavyCliques, lightPair),
		"Losing 1 link would cut off node 1":                          pairs,
		"Every link weighs 0, so nothing holds this network together": edge(0, 1, 0),
	} {
		got := textOf(t, resultOn(t, edges), "h1")
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestHardToBreakSaysWhatIsProvenAndHowFarItLooked(t *testing.T) {
	const headline = "Hard to break, as far as a search can tell"
	expectInHeader(t, resultOn(t, clique(0, 6, 1)),
		headline, "No single node’s loss would cut off another", "trials. That is no proof")
	expectInHeader(t, resultOn(t, expander(0, 300), edge(0, 300, 1)),
		headline, "No single node’s loss would cut off more than 1 node", "At the weakest place found")
}

func TestACutBeyondTheTreeMakesTheHeadline(t *testing.T) {
	expectInHeader(t, resultOn(t, twoHalves()), "Losing 9 links would cut off 200 nodes")
}

// Without sources, the ranking of pairs counts from the best-connected node. Here that node lies in
// the small clique, so two links seem to cut off 400 nodes.
func TestAPairThatOnlySeemsLargeHidesNoRisk(t *testing.T) {
	r := resultOn(t, twoHalves(), clique(400, 14, 1), edge(400, 20, 1), edge(401, 21, 1))
	expectInHeader(t, r, "Losing 9 links would cut off 200 nodes")
}

func TestParallelLinksAreNoSingleLinks(t *testing.T) {
	edges := slices.Concat(clique(0, 5, 1), edge(4, 5, 2), edge(0, 6, 1))
	r := resultOn(t, edges)
	r.Network.Links = newGraph(t, 7, edges)
	expectInHeader(t, r, "13 links", "1 bridge of a single link", "1 bridge of parallel links")
}

func TestLosingEverySourceIsNoHeadlineBesideAnotherRisk(t *testing.T) {
	feeds := slices.Concat(edge(300, 0, 1), edge(301, 1, 1), edge(302, 2, 1))
	sources := []graph.Node{300, 301, 302}
	r := resultOn(t, expander(0, 300), feeds)
	r.Network.Sources = sources
	expectInHeader(t, r, "Losing 3 links would cut off 300 nodes")

	r = resultOn(t, expander(0, 300), feeds, clique(303, 20, 1), edge(9, 303, 1))
	r.Network.Sources = sources
	expectInHeader(t, r, "Losing the link 9 – 303 would cut off 20 nodes")
}

func TestTheSideWithoutASourceIsCutOff(t *testing.T) {
	r := resultOn(t, edge(0, 1, 1), edge(1, 2, 1), clique(2, 5, 1), edge(7, 8, 1))
	r.Network.Sources = []graph.Node{0}
	r.Network.Loads = []int64{0, 0, 0, 125, 125, 125, 100_000, 70, 70}
	r.Network.LoadScale = graph.Scale{Decimals: 2}
	r.Supply.NodeWeight = "demand"
	expectInHeader(t, r,
		"would cut off 6 nodes, with a load of 1,003.75",
		"2 nodes reach no source: 7, 8.",
		"1 source", "1,005.15 load in all", "A node’s load is the value of “demand”.")

	r.Network.Loads = make([]int64, 9)
	expectInHeader(t, r, "No failure was found that would cut off any load")
}
