package main

import (
	"strconv"
	"testing"

	"ghsync/cmd/ghsync/internal/question"
	"ghsync/internal/testgraphs"
)

// Two ways from s to the hub m, two from there to t, and one straight back.
const hourglass = "source,target,weight\ns,a,2\ns,b,1.5\na,m,3\nb,m,3\nm,c,4\nm,d,4\nc,t,1\nd,t,1\nt,s,5\nx,y,1\n"

func TestCutsCombine(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFile(t, "g.csv", hourglass)
	cut := func(flags string, phrases ...string) {
		t.Helper()
		expect(t, 0, "cut --input g.csv "+flags, phrases...)
	}
	cut("s t", "Minimum cut: 7\n", "only separates t")
	cut("s t --algorithm gusfield --json", `"value":7,"side":["t"],"side_of":"to"`)
	cut("s t --directed", "Minimum cut: 2\n", "where the routes end has 1 node", "c -> t (1)")
	cut("s t --directed --json", `"side":["a","b","c","d","m","s"],"to_side":["t"],"side_of":"from"`)
	cut("t s --directed --paths", "Minimum cut: 5\n", "where the routes start", "1 route:\n  t -> s (5)")
	cut("s t --directed --remove nodes --json", `"value":1,"side":["a","b","s"]`, `"crossing":[],"nodes":["m"]`)
	cut("a c --remove nodes --paths",
		"Minimum cut: 2 nodes\n", "a - m - c (1)", "a - s - t - c (1)", "just the neighbours of a")
	cut("--from s --from t --to m --paths",
		"Minimum cut: 5.5\n", "The smaller side has 2 nodes", "s - b - m (1.5)", "4 routes")
	cut("--from s --from s --to c --to d", "Minimum cut: 5.5\n")
	cut("--from a --from x --to y --to t", "Minimum cut: 6\n")
	cut("y x --directed --remove nodes", "Minimum cut: 0 nodes", "No route")
	cut("s x --remove nodes --paths --json", `"value":0,"side":["x","y"]`, `"nodes":[],"paths":[]`)
	cut("--from s --to t --algorithm gomory-hu", "Minimum cut: 7\n", "has no effect")

	for flags, phrase := range map[string]string{
		"s t --remove nodes":            `"s" and "t" are adjacent`,
		"t s --remove nodes --directed": `"t" and "s" are adjacent`,
		"--from s --from a --to a":      `"a" is on both sides`,
		"--from s":                      "need each other",
		"--from s a --to t":             "repeat the flag",
		"--from s --to q":               `no node "q"`,
		"s a t --paths":                 "two sides",
		"s t --remove links":            "edges or nodes",
	} {
		expect(t, 2, "cut --input g.csv "+flags, phrase)
	}
}

func TestOnlyANamedMethodBuildsTheTree(t *testing.T) {
	expect(t, 2, "cut --input - a f --algorithm tree-packing", "whole weights")
	expect(t, 0, "cut --input - a f --algorithm auto", "Minimum cut: 0.5")
}

func TestCutsOfTheAirRoutes(t *testing.T) {
	line := "cut JFK SYD --paths --reciprocal max --input " + testgraphs.DataFile(t, "models/routes.csv.gz")
	for flags, want := range map[string]int{"": 94, " --directed": 92, " --remove nodes": 49} {
		cut := answerOf[question.CutAnswer](t, line+flags)
		if cut.Value.String() != strconv.Itoa(want) {
			t.Errorf("%q: the cut weighs %s, want %d", flags, cut.Value, want)
		}
		removed := len(cut.Crossing) + len(cut.Nodes)
		if removed != want || len(cut.Paths) != want {
			t.Errorf("%q: the cut removes %d and has %d paths, want %d", flags, removed, len(cut.Paths), want)
		}
		for _, path := range cut.Paths {
			if path.Nodes[0] != "JFK" || path.Nodes[len(path.Nodes)-1] != "SYD" {
				t.Errorf("%q: a path takes the route %v", flags, path.Nodes)
			}
		}
	}
}
