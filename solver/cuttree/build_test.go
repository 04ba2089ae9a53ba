package cuttree

import (
	"context"
	"errors"
	"maps"
	"runtime/debug"
	"slices"
	"testing"

	"ghsync/internal/testgraphs"
	"ghsync/internal/treecheck"
	"ghsync/solver/generate"
	"ghsync/solver/graph"
	"ghsync/solver/internal/graphtest"
)

// eager makes small graphs take the paths that are meant for large ones.
func eager(t *testing.T) {
	for setting, value := range map[*int]int{
		&sharedEdges:    0,
		&minChain:       1,
		&chainShare:     1000,
		&minSwitching:   2,
		&stallWaiting:   0,
		&stallScans:     0,
		&doubtSwitches:  1,
		&doubtScans:     0,
		&wasteScans:     1,
		&patientScans:   2,
		&smallTerminals: 8,
		&minContracted:  2,
		&maxSwitches:    3,
		&vainScans:      1,
		&minFoldedBlock: 0,
		&minFoldedPart:  0,
	} {
		usual := *setting
		t.Cleanup(func() { *setting = usual })
		*setting = value
	}
}

// method is one way to build a tree.
type method Options

// forEachMethod runs a test with each algorithm, and with the default one both at
// its real thresholds and at eager ones.
func forEachMethod(t *testing.T, test func(t *testing.T, m method)) {
	for _, algorithm := range Algorithms() {
		t.Run(string(algorithm), func(t *testing.T) { test(t, method{Algorithm: algorithm}) })
	}
	t.Run("orderings", func(t *testing.T) { test(t, method{Algorithm: FlowComponent, Orderings: true}) })
	t.Run("eager", func(t *testing.T) {
		eager(t)
		test(t, method{})
	})
}

func (m method) with(workers, seed int) Options {
	m.Workers = workers
	m.Seed = uint64(seed)
	return Options(m)
}

// largest returns how many nodes a graph may have in a test of many graphs.
func (m method) largest() int {
	if m.Algorithm == "" || m.Algorithm == Auto {
		return 400
	}
	return 60
}

// suit makes the weights small if the method needs that.
func (m method) suit(n int, edges []graph.Edge) (int, []graph.Edge) {
	edges = slices.Clone(edges)
	for i, e := range edges {
		if m.Algorithm == TreePacking && e.Weight > 3 {
			edges[i].Weight = 1 + e.Weight%3
		}
	}
	return n, edges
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

func unit(int) int64 { return 1 }

func TestRandomGraphsPassTheChecker(t *testing.T) {
	forEachMethod(t, func(t *testing.T, m method) {
		for seed := range testgraphs.Seeds(1500) {
			n, edges := m.suit(testgraphs.Random[graph.Edge](testgraphs.Rand(seed), 80))
			tree := build(t, graphtest.New(t, n, edges), m.with(1+seed%3, seed))
			if err := treecheck.Check(n, testgraphs.Plain(edges), testgraphs.Plain(tree.Edges())); err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
		}
	})
}

func TestShapesPassTheChecker(t *testing.T) {
	if testing.Short() {
		t.Skip("too slow for -short")
	}
	side := 6
	if testgraphs.Long {
		side = 18
	}
	n := side * 20
	rng := testgraphs.Rand(1)
	shapes := map[string][]graph.Edge{
		"ladder":       grid(n/2, 2, unit),
		"band":         grid(n/3, 3, unit),
		"grid":         grid(side, 20, unit),
		"skewed grid":  grid(side, 20, func(int) int64 { return 1 << rng.IntN(20) }),
		"at the limit": ring(n, func(int) int64 { return graph.MaxTotalWeight / int64(n) }),
	}
	for _, kind := range generate.Kinds() {
		g, err := generate.Graph(kind.Name, generate.Options{Nodes: n, Degree: 6})
		if err != nil {
			t.Fatal(err)
		}
		shapes[kind.Name] = slices.Collect(g.Edges())
	}
	forEachMethod(t, func(t *testing.T, m method) {
		for name, edges := range shapes {
			_, edges = m.suit(n, edges)
			tree := build(t, graphtest.New(t, n, edges), m.with(2, 0))
			if err := treecheck.Check(n, testgraphs.Plain(edges), testgraphs.Plain(tree.Edges())); err != nil {
				t.Errorf("%s: %v", name, err)
			}
		}
	})
}

func TestCompleteGraphGivesAStar(t *testing.T) {
	k4 := append(ring(4, unit), graph.Edge{U: 0, V: 2, Weight: 1}, graph.Edge{U: 1, V: 3, Weight: 1})
	edges := build(t, graphtest.New(t, 4, k4), Options{}).Edges()
	notOfTheStar := func(e graph.Edge) bool { return e.V != edges[0].V || e.Weight != 3 }
	if len(edges) != 3 || slices.ContainsFunc(edges, notOfTheStar) {
		t.Errorf("got %v", edges)
	}
}

func TestOneFlowSplitsAWholeRing(t *testing.T) {
	const n = 1000
	b := newBuilder(graphtest.New(t, n, ring(n, unit)), Options{Workers: 1})
	blocks, _ := b.splitIntoBlocks()
	s := newSweep(b, blocks[0], b.first)
	s.run(t.Context())
	if s.attempts != 1 || s.cuts.count() != n-1 {
		t.Errorf("%d flows gave %d cuts, want 1 and %d", s.attempts, s.cuts.count(), n-1)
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
	forEachMethod(t, func(t *testing.T, m method) {
		for seed := range testgraphs.Seeds(300) {
			rng := testgraphs.Rand(seed)
			n, edges := m.suit(testgraphs.Random[graph.Edge](rng, m.largest()))
			g := graphtest.New(t, n, edges)
			want := byName(g, build(t, g, m.with(1, 0)))

			if !maps.Equal(want, byName(g, build(t, g, m.with(2+seed%9, 0)))) {
				t.Fatalf("seed %d: the tree changed with the workers", seed)
			}
			// A graph sorts its edges by their ends, so only another order of the nodes reorders them.
			names := make([]string, n)
			number := rng.Perm(n)
			for v, now := range number {
				names[now] = g.Name(graph.Node(v))
			}
			for i, e := range edges {
				edges[i].U = graph.Node(number[e.U])
				edges[i].V = graph.Node(number[e.V])
			}
			other, err := graph.New(names, edges)
			if err != nil {
				t.Fatal(err)
			}
			// Ties follow the names. But an adjacency ordering breaks its own by number, and the counted
			// work, whose bounds only the eager method passes here, depends on the order of the arcs.
			byNumber := m.Orderings || m.Algorithm == ""
			got := byName(other, build(t, other, m.with(1, 0)))
			sameWeights := slices.Equal(slices.Sorted(maps.Values(got)), slices.Sorted(maps.Values(want)))
			if !byNumber && !maps.Equal(got, want) || !sameWeights {
				t.Fatalf("seed %d: the tree changed with the order of the nodes", seed)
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
	g := graphtest.New(t, side*side, edges)
	before := byName(g, build(t, g, Options{}))
	rng := testgraphs.Rand(1)
	for range added {
		edges = append(edges, graph.Edge{U: rng.Int32N(side * side), V: rng.Int32N(side * side), Weight: 1})
	}
	g = graphtest.New(t, side*side, edges)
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
	g := graphtest.New(t, 601, grid(20, 30, unit))
	forEachMethod(t, func(t *testing.T, m method) {
		var calls [][2]int
		m.Progress = func(done, total int) { calls = append(calls, [2]int{done, total}) }
		build(t, g, Options(m))
		rises := slices.IsSortedFunc(calls, func(a, b [2]int) int { return a[0] - b[0] })
		if !rises || len(calls) < 3 || calls[len(calls)-1] != [2]int{599, 599} {
			t.Errorf("got %v", calls)
		}
	})
}

func TestCancelStopsTheBuild(t *testing.T) {
	g := graphtest.New(t, 10000, grid(100, 100, unit))
	forEachMethod(t, func(t *testing.T, m method) {
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		reached := 0
		m.Progress = func(done, _ int) {
			reached = done
			if done > 0 {
				cancel()
			}
		}
		tree, err := Build(ctx, g, m.with(3, 0))
		if tree != nil || !errors.Is(err, context.Canceled) || reached > 2000 {
			t.Errorf("got error %v after %d edges", err, reached)
		}
	})
}

func TestUnsuitableInputIsRefused(t *testing.T) {
	g := graphtest.New(t, 2, []graph.Edge{{U: 0, V: 1, Weight: maxPackedWeight + 1}})
	if _, err := Build(t.Context(), g, Options{Algorithm: TreePacking}); !errors.Is(err, ErrUnsuitable) {
		t.Errorf("got %v", err)
	}
	if _, err := Build(t.Context(), g, Options{Algorithm: "guess"}); err == nil {
		t.Error("an unknown algorithm was accepted")
	}
}

func TestAMillionDeepNeedsNoStack(t *testing.T) {
	if testing.Short() {
		t.Skip("too large for -short")
	}
	defer debug.SetMaxStack(debug.SetMaxStack(1 << 20))
	const n = 1_000_000
	for name, edges := range map[string][]graph.Edge{"path": ring(n, unit)[1:], "ring": ring(n, unit)} {
		tree := build(t, graphtest.New(t, n, edges), Options{})
		cut, err := tree.MinCut(0, 1)
		if want := int64(len(edges) - n + 2); err != nil || cut.Value != want || len(tree.Components(want)) != 1 {
			t.Errorf("%s: got a cut of %d, %v", name, cut.Value, err)
		}
	}
}
