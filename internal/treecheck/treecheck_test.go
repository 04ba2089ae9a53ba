package treecheck_test

import (
	"errors"
	"strings"
	"testing"

	"ghsync/internal/testgraphs"
	"ghsync/internal/treecheck"
)

type edges = []treecheck.Edge

func TestCheckNamesTheFlaw(t *testing.T) {
	k4 := edges{{0, 1, 1}, {0, 2, 1}, {0, 3, 1}, {1, 2, 1}, {1, 3, 1}, {2, 3, 1}}
	twoPairs := edges{{0, 1, 2}, {2, 3, 5}, {1, 2, 0}}
	for _, c := range []struct {
		name        string
		graph, tree edges
		want        string
	}{
		{"star", k4, edges{{1, 0, 3}, {2, 0, 3}, {3, 0, 3}}, ""},
		{"forest", twoPairs, edges{{1, 0, 2}, {2, 3, 5}}, ""},
		{"right values, wrong cuts", k4, edges{{1, 0, 3}, {2, 1, 3}, {3, 2, 3}}, "its cut weighs 4"},
		{"true cuts, not minimal", k4, edges{{1, 0, 3}, {2, 1, 4}, {3, 2, 3}}, "a cut of 3 parts"},
		{"weight off by one", k4, edges{{1, 0, 3}, {2, 0, 2}, {3, 0, 3}}, "its cut weighs 3"},
		{"missing edge", k4, edges{{1, 0, 3}, {2, 0, 3}}, "not in the tree"},
		{"two parents", k4, edges{{1, 0, 3}, {1, 2, 3}, {3, 0, 3}}, "another parent"},
		{"cycle", k4, edges{{0, 1, 3}, {1, 2, 3}, {2, 3, 3}, {3, 1, 3}}, "cycle"},
		{"loop", k4, edges{{1, 1, 3}}, "cycle"},
		{"unknown node", k4, edges{{1, 4, 3}}, "not both nodes"},
		{"joins components", twoPairs, edges{{1, 0, 2}, {2, 3, 5}, {3, 0, 0}}, "nothing connects"},
	} {
		err := treecheck.Check(4, c.graph, c.tree)
		var flaw *treecheck.Flaw
		isRight := err == nil
		if c.want != "" {
			isRight = errors.As(err, &flaw) && strings.Contains(err.Error(), c.want)
		}
		if !isRight {
			t.Errorf("%s: got %v, want %q", c.name, err, c.want)
		}
	}
}

// Random trees that carry their true cut weights are the hardest wrong answers.
func TestCheckAgreesWithBruteForceOnRandomTrees(t *testing.T) {
	var accepted, refused int
	for seed := range 4000 {
		rng := testgraphs.Rand(seed)
		n, graph := testgraphs.Random[treecheck.Edge](rng, 7)
		cuts := testgraphs.AllCuts(n, graph)
		below := make([]int, n)
		var tree edges
		right := true
		for v := int32(n - 1); v > 0; v-- {
			parent := rng.Int32N(v)
			below[v] |= 1 << v
			below[parent] |= below[v]
			weight := cuts[below[v]]
			tree = append(tree, treecheck.Edge{U: v, V: parent, Weight: weight})
			right = right && weight > 0 && weight == testgraphs.Lightest(cuts, v, parent)
		}
		if err := treecheck.Check(n, graph, tree); (err == nil) != right {
			t.Fatalf("seed %d: got %v, but brute force says right=%v", seed, err, right)
		}
		if n > 3 && right {
			accepted++
		} else if n > 3 {
			refused++
		}
	}
	if accepted < 20 || refused < 20 {
		t.Errorf("too one-sided: %d right trees, %d wrong ones", accepted, refused)
	}
}
