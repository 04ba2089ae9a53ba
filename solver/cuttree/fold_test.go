package cuttree

import (
	"math"
	"slices"
	"testing"

	"ghsync/internal/testgraphs"
	"ghsync/solver/graph"
	"ghsync/solver/internal/flow"
	"ghsync/solver/internal/graphtest"
	"ghsync/solver/internal/tie"
)

func TestFoldingKeepsTheCutsBetweenWhatIsLeft(t *testing.T) {
	eager(t)
	var solver flow.Solver
	cut := func(n int, edges []graph.Edge, u, v graph.Node) int64 {
		net := flow.NewNetwork(n, edges)
		net.AddSink(v)
		value, _ := solver.CutByPushRelabel(net, u)
		return value
	}
	folded := 0
	for seed := range testgraphs.Seeds(300) {
		rng := testgraphs.Rand(seed)
		n := 8 + rng.IntN(30)
		ends := rng.IntN(4)
		edges := ring(n, unit)
		for range rng.IntN(2 * n) { // some of them parallel
			u := rng.IntN(n)
			edges = append(edges, graph.Edge{U: graph.Node(u), V: graph.Node((u + 1 + rng.IntN(n-1)) % n)})
		}
		for i := range edges {
			edges[i].Weight = 1 << rng.IntN(2+seed%12)
		}
		node := &supernode{
			terminals: identity(n - ends),
			ends:      make([]linkEnd, ends),
			edges:     slices.Clone(edges),
			strategy:  strategy{folds: true},
		}
		f := node.fold(tie.Hashes(graphtest.New(t, n, edges), 0))
		if !slices.Equal(node.edges, edges) || !slices.Equal(node.terminals, identity(n-ends)) {
			t.Fatalf("seed %d: the original has changed", seed)
		}
		if f == nil {
			continue
		}
		folded++
		if len(f.terminals) < 2 || int(slices.Max(f.place[:n-ends])) >= len(f.terminals) {
			t.Fatalf("seed %d: %d terminals are left, and the nodes are at %v", seed, len(f.terminals), f.place)
		}
		for i, u := range f.terminals {
			for j, v := range f.terminals[:i] {
				got := cut(f.numNodes(), f.edges, graph.Node(i), graph.Node(j))
				want := cut(n, edges, u, v)
				if got != want {
					t.Fatalf("seed %d: the cut %d-%d weighs %d, and %d before folding", seed, u, v, got, want)
				}
			}
		}
	}
	if folded == 0 {
		t.Error("nothing was folded")
	}
}

func TestFoldingSavesWorkWhereWeightsAreSpread(t *testing.T) {
	defer func(usual int) { minFoldedBlock = usual }(minFoldedBlock)
	for _, name := range []string{"small-world", "torus", "ring"} {
		g := shape(t, name, "log-uniform", 3000, 1)
		minFoldedBlock = 0
		_, with := counted(t, g, 1)
		minFoldedBlock = math.MaxInt
		if _, without := counted(t, g, 1); 2*with > without {
			t.Errorf("%s: %d arcs were scanned with folding, and %d without", name, with, without)
		}
	}
}
