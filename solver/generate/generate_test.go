package generate_test

import (
	"slices"
	"testing"

	"ghsync/solver/generate"
	"ghsync/solver/graph"
)

func edgesOf(t *testing.T, kind string, opts generate.Options) []graph.Edge {
	t.Helper()
	g, err := generate.Graph(kind, opts)
	if err != nil {
		t.Fatal(err)
	}
	if _, components := g.Components(); g.NumNodes() != opts.Nodes || components != 1 {
		t.Errorf("%s, %+v: %d nodes in %d components", kind, opts, g.NumNodes(), components)
	}
	return slices.Collect(g.Edges())
}

func TestEveryFamilyIsConnectedSeededAndShuffled(t *testing.T) {
	for _, kind := range generate.Kinds() {
		for n := 2; n < 60; n++ {
			edgesOf(t, kind.Name, generate.Options{Nodes: n, Degree: 2 + n%7})
		}
		opts := generate.Options{Nodes: 500}
		edges := edgesOf(t, kind.Name, opts)
		if !slices.Equal(edges, edgesOf(t, kind.Name, opts)) {
			t.Errorf("%s: one seed gave two graphs", kind.Name)
		}
		if opts.Seed++; slices.Equal(edges, edgesOf(t, kind.Name, opts)) {
			t.Errorf("%s: two seeds gave one graph", kind.Name)
		}
		if next := slices.DeleteFunc(edges, func(e graph.Edge) bool { return e.V != e.U+1 }); len(next) > 50 {
			t.Errorf("%s: %d edges join consecutive numbers", kind.Name, len(next))
		}
	}
}

func TestDegreeSetsTheDensity(t *testing.T) {
	for _, kind := range []string{"random", "power-law", "heavy-tree"} {
		if edges := len(edgesOf(t, kind, generate.Options{Nodes: 5000, Degree: 20})); edges < 49_000 || edges > 50_000 {
			t.Errorf("%s: %d edges", kind, edges)
		}
	}
}
