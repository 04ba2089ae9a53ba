package cuttree

import (
	"maps"
	"slices"
	"testing"

	"ghsync/internal/testgraphs"
	"ghsync/internal/treecheck"
	"ghsync/solver/generate/shapes"
	"ghsync/solver/graph"
)

func shape(t *testing.T, name, law string, n, seed int) *graph.Graph {
	t.Helper()
	g, err := shapes.Graph(name, law, n, uint64(seed))
	if err != nil {
		t.Fatal(err)
	}
	return g
}

// eachShape visits every shape under every law, or with -short a twelfth of the pairs.
func eachShape(visit func(name, law string, seed int)) {
	laws := shapes.Laws()
	for i, name := range shapes.Names() {
		for j, law := range laws {
			if !testing.Short() || i%(2*len(laws)) == j {
				visit(name, law, i*len(laws)+j)
			}
		}
	}
}

// counted returns the default method's tree, and how many arcs its flows scanned.
func counted(t *testing.T, g *graph.Graph, workers int) (*Tree, int64) {
	b := newBuilder(g, Options{Workers: workers})
	b.auto(t.Context())
	return newTree(g, b.links, b.degrees, b.hashes), b.totalWork.Load()
}

// A flow on the whole graph takes several scans, and the classical methods run n-1 of them.
func TestNoShapeTakesManyScans(t *testing.T) {
	const maxScans = 800
	eachShape(func(name, law string, seed int) {
		g := shape(t, name, law, 1000+seed*733%1000, seed)
		tree, work := counted(t, g, 1)
		if scans := work / int64(2*g.NumEdges()); scans > maxScans {
			t.Errorf("%s, %s: %d scans", name, law, scans)
		}
		edges := testgraphs.Plain(slices.Collect(g.Edges()))
		if err := treecheck.CheckCuts(g.NumNodes(), edges, testgraphs.Plain(tree.Edges())); err != nil {
			t.Errorf("%s, %s: %v", name, law, err)
		}
	})
}

func TestWorkGrowsAlmostLinearly(t *testing.T) {
	if testing.Short() {
		t.Skip("too large for -short")
	}
	for _, c := range []struct{ shape, law string }{
		{"ring", "uniform"}, {"circular-ladder", "log-normal"}, {"heavy-rungs", shapes.Own},
		{"cluster-ring", shapes.Own}, {"ring-chords", shapes.Own}, {"grid-lognormal", shapes.Own},
		{"rising-band", shapes.Own}, {"rising-circulant", shapes.Own},
	} {
		_, small := counted(t, shape(t, c.shape, c.law, 2000, 1), 1)
		_, large := counted(t, shape(t, c.shape, c.law, 20_000, 1), 1)
		if large > 25*small {
			t.Errorf("%v: the work grew from %d to %d", c, small, large)
		}
	}
}

// Past each budget, the tree is still a cut tree, and the same for any number of workers.
func TestSpentBudgetsKeepTheTreeExact(t *testing.T) {
	eager(t)
	eachShape(func(name, law string, seed int) {
		g := shape(t, name, law, 100+seed, seed)
		tree, work := counted(t, g, 1)
		edges := testgraphs.Plain(slices.Collect(g.Edges()))
		if err := treecheck.Check(g.NumNodes(), edges, testgraphs.Plain(tree.Edges())); err != nil {
			t.Errorf("%s, %s: %v", name, law, err)
		}
		other, otherWork := counted(t, g, 2+seed%3)
		if otherWork != work || !maps.Equal(byName(g, tree), byName(g, other)) {
			t.Errorf("%s, %s: more workers changed the tree, or the work from %d to %d", name, law, work, otherWork)
		}
	})
}
