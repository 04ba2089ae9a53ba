package main

import (
	"encoding/json"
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
	expect(t, 0, "bottlenecks --input -", "3 nodes on 0.5: ", "(0.5)", "c strands 2 nodes", "1 edge and 2 nodes would")
	expect(t, 0, "bottlenecks --input - --json --limit 1", `{"links":[{"value":0.5,"size":3,"side":[`, `"nodes":[{"node":"c","strands":2}]`)
	expect(t, 0, "bottlenecks --input g.csv", "2 components", "Single nodes, each on 1: e, ", "d strands 1 node")
	expect(t, 0, "bottlenecks --input g.csv --core 2 --min-size 3", "No bottleneck has 3 nodes", "No node's loss")
	expect(t, 0, "bottlenecks --input g.csv --core 2 --min-size 3 --json", `{"links":[],"nodes":[],`)
	expect(t, 2, "bottlenecks --input - --limit 0", "--limit")
}

func TestBottlenecksOfTheAirRoutes(t *testing.T) {
	got := answerOf[question.BottleneckAnswer](t, "bottlenecks --reciprocal max --limit 3 --input "+testgraphs.DataFile(t, "models/routes.csv.gz"))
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
		if stdout, _ := expect(t, 0, line); strings.Contains(stdout, "own links of e. ghsync bottlenecks") != hinted {
			t.Errorf("ghsync %s:\n%s", line, stdout)
		}
	}
}
