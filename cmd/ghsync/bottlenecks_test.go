package main

import (
	"encoding/json"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"ghsync/cmd/ghsync/internal/question"
	"ghsync/internal/testgraphs"
)

// answerOf runs a command line that must succeed, and decodes its JSON.
func answerOf[T any](t *testing.T, line string) (result T) {
	t.Helper()
	stdout, _ := expect(t, 0, line+" --json")
	if err := json.Unmarshal([]byte(stdout), &result); err != nil {
		t.Fatalf("ghsync %s: %v", line, err)
	}
	return result
}

func TestBottlenecks(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFile(t, "g.csv", twoPieces)
	expect(t, 0, "bottlenecks --input -",
		"3 nodes depend on 1 link of weight 0.5: ", "(0.5)", "It is no proof",
		"The loss of c cuts off 2 nodes", "1 single link and 2 nodes would")
	expect(t, 0, "bottlenecks --input - --json --limit 1",
		`{"links":[{"value":0.5,"size":3,"side":[`, `"nodes":[{"node":"c","strands":2}]`, `"proven":false`)
	expect(t, 0, "bottlenecks --input g.csv", "2 components", "The loss of d cuts off 1 node")
	writeFile(t, "star.csv", "source,target\nhub,a\nhub,b\nhub,c\n")
	expect(t, 0, "bottlenecks --input star.csv", "Single nodes, each with links of total weight 1: a, b, c")
	expect(t, 0, "bottlenecks --input g.csv --core 2 --min-size 3",
		"No bottleneck was found with 3 nodes", "No node's loss")
	expect(t, 0, "bottlenecks --input g.csv --core 2 --min-size 3 --json", `{"links":[],"nodes":[],`)
	expect(t, 2, "bottlenecks --input - --limit 0", "--limit")
	expect(t, 2, "bottlenecks --input - --effort 0", "--effort")
}

func TestParallelLinksAreNoSingleLink(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFile(t, "g.csv", "source,target\nalder,birch\nalder,birch\nbirch,cedar\n")
	expect(t, 0, "bottlenecks --input g.csv --json", `"bridges":2,"single_links":1`)
	expect(t, 0, "bottlenecks --input g.csv --json --aggregate single", `"bridges":2,"single_links":2`)
	expect(t, 0, "bottlenecks --input g.csv", "1 single link and 1 node would", "1 more pair of nodes")
}

func TestTheBottlenecksAreTheSameForEveryAlgorithm(t *testing.T) {
	t.Chdir(t.TempDir())
	for generated, want := range map[string]int{"ring --nodes 1000": 500, "cactus --nodes 600 --seed 1": 263} {
		expect(t, 0, "generate --output g.csv "+generated)
		usual := answerOf[question.BottleneckAnswer](t, "bottlenecks --input g.csv")
		if first := usual.Links[0]; first.Size != want || first.Value != "2" {
			t.Errorf("%s: got %d nodes on %s, want %d on 2", generated, first.Size, first.Value, want)
		}

		other := answerOf[question.BottleneckAnswer](t, "bottlenecks --input g.csv --algorithm gusfield --workers 1")
		other.Seconds = usual.Seconds
		if !reflect.DeepEqual(usual, other) {
			t.Errorf("%s: another algorithm gives another answer", generated)
		}
	}
}

func TestASyncTellsOfTheBoundaryBetweenItsClusters(t *testing.T) {
	t.Chdir(t.TempDir())
	var edges strings.Builder
	for _, clique := range []string{"a", "b"} {
		for u := range 6 {
			for v := range u {
				fmt.Fprintf(&edges, "%s%d,%s%d\n", clique, u, clique, v)
			}
		}
	}
	// These eight links outweigh the links of any node, so they are the minimum cut of no pair.
	writeFile(t, "g.csv", "source,target\n"+edges.String()+"a0,b0\na1,b1\na2,b2\na3,b3\na4,b4\na5,b5\na0,b1\na2,b3\n")
	expect(t, 0, "--input g.csv --output plain --no-cluster", "A sync does not search for weak cuts")
	expect(t, 0, "--input g.csv --output out --max-size 6", "A cut of weight 8 parts 6 nodes", "ghsync bottlenecks")
}

func TestTheSearchEndsAtTheTimeout(t *testing.T) {
	t.Chdir(t.TempDir())
	expect(t, 0, "generate grid-uniform --nodes 3000 --output g.csv")
	expect(t, 1, "bottlenecks --input g.csv --effort 1000 --timeout 300ms", "--timeout")
}

// The figures are the best cuts of KaHIP and of the cut tree, in nodes per link.
func TestTheFirstBottleneckRivalsThePartitioners(t *testing.T) {
	best := map[string]float64{"4elt": 55.5, "power": 232.7, "facebook_combined": 29.3, "email-Enron": 106}
	for name, want := range best {
		path := testgraphs.DataFile(t, name+".csv.gz")
		first := answerOf[question.BottleneckAnswer](t, "bottlenecks --limit 1 --input "+path).Links[0]
		if got := float64(first.Size) / float64(first.LinkCount); got < 0.97*want {
			t.Errorf("%s: got %g nodes per link, want about %g", name, got, want)
		}
	}
}

func TestBottlenecksOfTheAirRoutes(t *testing.T) {
	routes := testgraphs.DataFile(t, "models/routes.csv.gz")
	got := answerOf[question.BottleneckAnswer](t, "bottlenecks --reciprocal max --limit 3 --input "+routes)
	want := []question.CriticalNode{{Node: "ANC", Strands: 90}, {Node: "PPT", Strands: 27}, {Node: "BOG", Strands: 25}}
	if !slices.Equal(got.Nodes, want) || got.Bridges != 904 || got.ArticulationPoints != 318 || len(got.Links) != 3 {
		t.Errorf("got %+v", got)
	}
}

func TestACutOfOneNodesOwnLinksSaysSo(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFile(t, "g.csv", twoPieces)
	for line, hinted := range map[string]bool{
		"mincut --input g.csv": true, "cut --input g.csv a e": true, "cut --input g.csv a c e": true,
		"mincut --input -": false, "cut --input - a f": false, "cut --input g.csv a x": false,
	} {
		if stdout, _ := expect(t, 0, line); strings.Contains(stdout, "only separates e. ghsync bottlenecks") != hinted {
			t.Errorf("ghsync %s:\n%s", line, stdout)
		}
	}
}
