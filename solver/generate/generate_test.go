package generate_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"ghsync/internal/testgraphs"
	"ghsync/solver/cactus"
	"ghsync/solver/generate"
	"ghsync/solver/graph"
	"ghsync/solver/internal/graphtest"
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
		opts.Seed++
		if slices.Equal(edges, edgesOf(t, kind.Name, opts)) {
			t.Errorf("%s: two seeds gave one graph", kind.Name)
		}
		if next := slices.DeleteFunc(edges, func(e graph.Edge) bool { return e.V != e.U+1 }); len(next) > 50 {
			t.Errorf("%s: %d edges join consecutive numbers", kind.Name, len(next))
		}
	}
}

func TestDegreeSetsTheDensity(t *testing.T) {
	for _, kind := range []string{"random", "power-law", "heavy-tree"} {
		edges := len(edgesOf(t, kind, generate.Options{Nodes: 5000, Degree: 20}))
		if edges < 49_000 || edges > 50_000 {
			t.Errorf("%s: %d edges", kind, edges)
		}
	}
}

func TestDoubleCycleHidesOneBalancedCut(t *testing.T) {
	for _, n := range []int{8, 9, 10, 11, 12, 13, 99, 100, 101, 1000} {
		g, err := generate.Graph("double-cycle", generate.Options{Nodes: n})
		if err != nil {
			t.Fatal(err)
		}
		c, err := cactus.Build(t.Context(), g)
		if err != nil {
			t.Fatal(err)
		}
		if side := len(c.MostBalanced()); c.Value != 2000 || c.Count() != 1 || side != n/2 {
			t.Errorf("%d nodes: %d cuts of %d, with up to %d nodes on the smaller side", n, c.Count(), c.Value, side)
		}
		for v := range graph.Node(n) {
			if g.Degree(v) < 2002 {
				t.Errorf("%d nodes: a degree of %d gives the cut away", n, g.Degree(v))
			}
		}
	}
}

// cutsOf returns the minimum cuts of a graph, each as the shape's nodes on the side without its node 0.
func cutsOf(t *testing.T, g *graph.Graph, nodeOf []int32) (value int64, cuts []int) {
	t.Helper()
	c, err := cactus.Build(t.Context(), g)
	if err != nil {
		t.Fatal(err)
	}
	for side := range c.Cuts() {
		var sides [2]int
		for v, x := range nodeOf {
			if _, inside := slices.BinarySearch(side, graph.Node(v)); inside {
				sides[0] |= 1 << x
			} else {
				sides[1] |= 1 << x
			}
		}
		if sides[0]&sides[1] != 0 {
			t.Fatalf("a minimum cut splits the shape's nodes %b", sides[0]&sides[1])
		}
		cuts = append(cuts, sides[sides[0]&1])
	}
	return c.Value, slices.Sorted(slices.Values(cuts))
}

// randomShape returns a cactus whose cycles meet at its first nodes, also as a graph on count nodes.
func randomShape(rng *rand.Rand, cycles, connectivity int) (shape generate.Shape, edges []graph.Edge, count int32) {
	count = 1
	for range cycles {
		cycle := []int32{rng.Int32N(min(count, 3))}
		for range 1 + rng.IntN(4)*(1-connectivity%2) {
			cycle = append(cycle, count)
			count++
		}
		for i, x := range cycle {
			edges = append(edges, graph.Edge{U: x, V: cycle[(i+1)%len(cycle)], Weight: 1})
		}
		shape = append(shape, cycle)
	}
	return shape, edges, count
}

func TestAGraphHasTheCactusThatWasAskedFor(t *testing.T) {
	for seed := range testgraphs.Seeds(1000) {
		rng := testgraphs.Rand(seed)
		connectivity := 1 + seed%8
		shape, edges, count := randomShape(rng, 1+rng.IntN(10), connectivity)
		g, nodeOf, err := generate.FromShape(shape, generate.Options{
			Nodes:        int(count) + rng.IntN(100),
			Degree:       2,
			Connectivity: connectivity,
			Seed:         uint64(seed),
		})
		if err != nil {
			t.Fatal(err)
		}
		_, want := cutsOf(t, graphtest.New(t, int(count), edges), testgraphs.Nodes(1<<count-1))
		if value, got := cutsOf(t, g, nodeOf); value != int64(connectivity) || !slices.Equal(got, want) {
			t.Fatalf("seed %d: got %d with %b, want %d with %b", seed, value, got, connectivity, want)
		}
	}
}

func TestFromShapeRefusesWhatIsNoCactus(t *testing.T) {
	for _, shape := range []generate.Shape{nil, {{0}}, {{0, 1}, {2, 3}}, {{0, 1, 2}, {0, 1}}, {{0, 99}}} {
		if _, _, err := generate.FromShape(shape, generate.Options{Nodes: 10}); err == nil {
			t.Errorf("%v was accepted", shape)
		}
	}
}

func TestFamiliesHaveTheirWindows(t *testing.T) {
	for _, kind := range generate.FamilyKinds() {
		for n := 2; n < 30; n++ {
			f, err := generate.Family(kind.Name, generate.Options{Nodes: n, Windows: 3})
			if err != nil || len(f.Windows) != 3 || f.Sum.NumNodes() != n {
				t.Fatalf("%s on %d nodes: %v", kind.Name, n, err)
			}
		}
	}
	f, _ := generate.Family("drifting-random", generate.Options{Nodes: 1000, Edits: 7})
	both := len(graph.Merge(1000, slices.Concat(f.Windows[1].Edges, f.Windows[2].Edges), graph.Sum))
	if distance := 2*both - len(f.Windows[1].Edges) - len(f.Windows[2].Edges); distance != 7 {
		t.Errorf("two windows are %d edits apart", distance)
	}
}
