package cuttree

import (
	"slices"
	"testing"

	"ghsync/internal/testgraphs"
	"ghsync/solver/graph"
	"ghsync/solver/internal/graphtest"
)

// forSmallGraphs calls test with the trees of seeded graphs and all their cuts.
func forSmallGraphs(t *testing.T, test func(t *testing.T, seed int, tree *Tree, cuts []int64)) {
	forEachMethod(t, func(t *testing.T, m method) {
		for seed := range testgraphs.Seeds(1500) {
			n, edges := m.suit(testgraphs.Random[graph.Edge](testgraphs.Rand(seed), 9))
			tree := build(t, graphtest.New(t, n, edges), m.with(1+seed%2, 0))
			test(t, seed, tree, testgraphs.AllCuts(n, edges))
			if t.Failed() {
				t.Fatalf("seed %d", seed)
			}
		}
	})
}

func checkCut(t *testing.T, tree *Tree, cuts []int64, cut Cut, terminals ...graph.Node) {
	t.Helper()
	want := testgraphs.Lightest(cuts, terminals...)
	side := testgraphs.Bits(cut.Side)
	all := testgraphs.Bits(terminals)
	partsTerminals := side&all != 0 && side&all != all
	if cut.Value != want || cuts[side] != want || testgraphs.Total(cut.Crossing) != want || !partsTerminals {
		t.Errorf("terminals %v: got %+v, want a cut of %d", terminals, cut, want)
	}
	for _, e := range cut.Crossing {
		if side>>e.U&1 == 0 || side>>e.V&1 == 1 {
			t.Errorf("%v does not leave %v", e, cut.Side)
		}
	}
	if whole := len(tree.subtree(tree.root[cut.Side[0]])); want > 0 && 2*len(cut.Side) > whole {
		t.Errorf("%v is the larger side of %d nodes", cut.Side, whole)
	}
}

func TestEveryPairAgainstBruteForce(t *testing.T) {
	forSmallGraphs(t, func(t *testing.T, _ int, tree *Tree, cuts []int64) {
		for a := range graph.Node(len(tree.parent)) {
			for b := range a {
				cut, err := tree.MinCut(a, b)
				value, err2 := tree.Value(b, a)
				if err != nil || err2 != nil || value != cut.Value {
					t.Fatalf("%d-%d: %v, %v, %d and %d", a, b, err, err2, value, cut.Value)
				}
				checkCut(t, tree, cuts, cut, a, b)
			}
		}
	})
}

func TestSteinerCutAgainstBruteForce(t *testing.T) {
	forSmallGraphs(t, func(t *testing.T, seed int, tree *Tree, cuts []int64) {
		var terminals []graph.Node
		for _, v := range testgraphs.Rand(seed).Perm(len(tree.parent)) {
			terminals = append(terminals, graph.Node(v), graph.Node(v))
			if len(terminals) > 2 {
				cut, err := tree.SteinerCut(terminals...)
				if err != nil {
					t.Fatal(err)
				}
				checkCut(t, tree, cuts, cut, terminals...)
			}
		}
	})
}

func TestComponentsAgainstBruteForce(t *testing.T) {
	forSmallGraphs(t, func(t *testing.T, _ int, tree *Tree, cuts []int64) {
		for _, k := range []int64{0, 1, 2, 3, 5, cuts[len(cuts)/2]} {
			components := tree.Components(k)
			for a := range graph.Node(len(tree.parent)) {
				var want []graph.Node
				for b := range graph.Node(len(tree.parent)) {
					if testgraphs.Lightest(cuts, a, b) >= max(k, 1) {
						want = append(want, b)
					}
				}
				if !slices.ContainsFunc(components, func(c []graph.Node) bool { return slices.Equal(c, want) }) {
					t.Errorf("k=%d: %v lacks %v", k, components, want)
				}
			}
			if got := len(slices.Concat(components...)); got != len(tree.parent) {
				t.Errorf("k=%d: %v lists %d nodes", k, components, got)
			}
		}
	})
}

func TestQueriesRefuseBadTerminals(t *testing.T) {
	tree := build(t, graphtest.New(t, 3, ring(3, unit)), Options{})
	for _, terminals := range [][]graph.Node{nil, {1}, {1, 1}, {0, 3}, {-1, 0}} {
		if _, err := tree.SteinerCut(terminals...); err == nil {
			t.Errorf("%v was accepted", terminals)
		}
	}
	if _, err := tree.Value(2, 2); err == nil {
		t.Error("a node was cut from itself")
	}
}
