package cuttree

import (
	"context"
	"errors"
	"maps"
	"slices"
	"testing"

	"ghsync/internal/testgraphs"
	"ghsync/internal/treecheck"
	"ghsync/solver/graph"
)

// eager makes small graphs take the paths that are meant for large ones.
func eager(t *testing.T) {
	shared, chain, share := sharedEdges, minChain, chainShare
	t.Cleanup(func() { sharedEdges, minChain, chainShare = shared, chain, share })
	sharedEdges, minChain, chainShare = 0, 1, 1000
}

// inBothModes runs a test with the real thresholds and with eager ones.
func inBothModes(t *testing.T, test func(t *testing.T)) {
	t.Run("default", test)
	t.Run("eager", func(t *testing.T) { eager(t); test(t) })
}

func build(t *testing.T, g *graph.Graph, opts Options) *Tree {
	t.Helper()
	tree, err := Build(t.Context(), g, opts)
	if err != nil {
		t.Fatal(err)
	}
	return tree
}

func ring(n int, weight func(i int) int64) (edges []graph.Edge) {
	for i := range n {
		edges = append(edges, graph.Edge{U: graph.Node(i), V: graph.Node((i + 1) % n), Weight: weight(i)})
	}
	return edges
}

func grid(rows, columns int, weight func(i int) int64) (edges []graph.Edge) {
	for i := range rows * columns {
		if (i+1)%columns != 0 {
			edges = append(edges, graph.Edge{U: graph.Node(i), V: graph.Node(i + 1), Weight: weight(i)})
		}
		if i+columns < rows*columns {
			edges = append(edges, graph.Edge{U: graph.Node(i), V: graph.Node(i + columns), Weight: weight(i)})
		}
	}
	return edges
}

func unit(int) int64     { return 1 }
func rising(i int) int64 { return int64(i + 1) }

func TestRandomGraphsPassTheChecker(t *testing.T) {
	inBothModes(t, func(t *testing.T) {
		for seed := range 1500 {
			n, edges := testgraphs.Random(testgraphs.Rand(seed), 80)
			tree := build(t, testgraphs.New(t, n, edges), Options{Workers: 1 + seed%3, Seed: uint64(seed)})
			if err := treecheck.Check(n, testgraphs.Plain(edges), testgraphs.Plain(tree.Edges())); err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
		}
	})
}

func TestShapesPassTheChecker(t *testing.T) {
	const n = 360
	rng := testgraphs.Rand(1)
	shapes := map[string][]graph.Edge{
		"ring":          ring(n, unit),
		"rising ring":   ring(n, rising),
		"ladder":        grid(n/2, 2, unit),
		"rising ladder": grid(n/2, 2, rising),
		"band":          grid(n/3, 3, unit),
		"grid":          grid(18, 20, unit),
		"skewed grid":   grid(18, 20, func(int) int64 { return 1 << rng.IntN(20) }),
		"at the limit":  ring(n, func(int) int64 { return graph.MaxTotalWeight / n }),
	}
	inBothModes(t, func(t *testing.T) {
		for name, edges := range shapes {
			tree := build(t, testgraphs.New(t, n, edges), Options{Workers: 2})
			if err := treecheck.Check(n, testgraphs.Plain(edges), testgraphs.Plain(tree.Edges())); err != nil {
				t.Errorf("%s: %v", name, err)
			}
		}
	})
}

func TestCompleteGraphGivesAStar(t *testing.T) {
	k4 := append(ring(4, unit), graph.Edge{U: 0, V: 2, Weight: 1}, graph.Edge{U: 1, V: 3, Weight: 1})
	edges := build(t, testgraphs.New(t, 4, k4), Options{}).Edges()
	if len(edges) != 3 || slices.ContainsFunc(edges, func(e graph.Edge) bool { return e.V != edges[0].V || e.Weight != 3 }) {
		t.Errorf("got %v", edges)
	}
}

func TestOneFlowSplitsAWholeRing(t *testing.T) {
	const n = 1000
	b := newBuilder(testgraphs.New(t, n, ring(n, unit)), Options{Workers: 1})
	blocks, _ := splitIntoBlocks(b.graph)
	s := newSweep(b, blocks[0], b.solvers)
	value, side := b.solvers[0].Cut(s.net, 1)
	s.accept(1, value, side)
	if !s.splitAlongComponents(1, value) || s.cuts.count() != n-1 {
		t.Errorf("one flow gave %d cuts, want %d", s.cuts.count(), n-1)
	}
}

func byName(g *graph.Graph, tree *Tree) map[[2]string]int64 {
	edges := map[[2]string]int64{}
	for _, e := range tree.Edges() {
		edges[[2]string{g.Name(e.U), g.Name(e.V)}] = e.Weight
	}
	return edges
}

func TestTreeIgnoresWorkersAndOrder(t *testing.T) {
	inBothModes(t, func(t *testing.T) {
		for seed := range 300 {
			rng := testgraphs.Rand(seed)
			n, edges := testgraphs.Random(rng, 400)
			g := testgraphs.New(t, n, edges)
			want := byName(g, build(t, g, Options{Workers: 1}))

			names, place := make([]string, n), rng.Perm(n)
			for v, p := range place {
				names[p] = g.Name(graph.Node(v))
			}
			edges = testgraphs.Shuffled(rng, edges)
			for i, e := range edges {
				edges[i].U, edges[i].V = graph.Node(place[e.U]), graph.Node(place[e.V])
			}
			other, err := graph.New(names, edges)
			if err != nil {
				t.Fatal(err)
			}
			if !maps.Equal(want, byName(other, build(t, other, Options{Workers: 2 + seed%9}))) {
				t.Fatalf("seed %d: the tree changed", seed)
			}
		}
	})
}

func TestFewNewEdgesMoveFewTreeEdges(t *testing.T) {
	const side, added = 100, 10
	edges := grid(side, side, unit)
	hub := graph.Node(side * side / 2) // stays the best-connected node
	for i := range graph.Node(8) {
		edges = append(edges, graph.Edge{U: hub, V: 1234 * i, Weight: 1})
	}
	g := testgraphs.New(t, side*side, edges)
	before := byName(g, build(t, g, Options{}))
	rng := testgraphs.Rand(1)
	for range added {
		edges = append(edges, graph.Edge{U: rng.Int32N(side * side), V: rng.Int32N(side * side), Weight: 1})
	}
	g = testgraphs.New(t, side*side, edges)
	moved := 0
	for ends, weight := range byName(g, build(t, g, Options{})) {
		if before[ends] != weight {
			moved++
		}
	}
	if moved == 0 || moved > 4*added {
		t.Errorf("%d new edges moved %d tree edges", added, moved)
	}
}

func TestProgressRisesToTheNumberOfEdges(t *testing.T) {
	var calls [][2]int
	g := testgraphs.New(t, 5001, grid(50, 100, unit))
	build(t, g, Options{Progress: func(done, total int) { calls = append(calls, [2]int{done, total}) }})
	rises := slices.IsSortedFunc(calls, func(a, b [2]int) int { return a[0] - b[0] })
	if !rises || len(calls) < 5 || calls[len(calls)-1] != [2]int{4999, 4999} {
		t.Errorf("got %v", calls)
	}
}

func TestCancelStopsTheBuild(t *testing.T) {
	g := testgraphs.New(t, 10000, grid(100, 100, unit))
	for _, workers := range []int{1, 3} {
		ctx, cancel := context.WithCancel(t.Context())
		reached := 0
		tree, err := Build(ctx, g, Options{Workers: workers, Progress: func(done, _ int) {
			if reached = done; done > 500 {
				cancel()
			}
		}})
		cancel()
		if tree != nil || !errors.Is(err, context.Canceled) || reached > 2000 {
			t.Errorf("%d workers: got error %v after %d edges", workers, err, reached)
		}
	}
}
