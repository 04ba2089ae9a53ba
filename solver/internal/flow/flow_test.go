package flow

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"ghsync/internal/team"
	"ghsync/internal/testgraphs"
	"ghsync/internal/treecheck"
	"ghsync/solver/generate/shapes"
	"ghsync/solver/graph"
)

func positive(edges []graph.Edge) (kept []graph.Edge) {
	for _, e := range edges {
		if e.Weight > 0 && e.U != e.V {
			kept = append(kept, e)
		}
	}
	return kept
}

// minimumCuts returns the least weight of a cut between source and sinks, and the
// intersection and the union of the source's sides of such cuts.
func minimumCuts(cuts []int64, source graph.Node, sinks int) (value int64, smallest, largest int) {
	value = math.MaxInt64
	for side, weight := range cuts {
		switch {
		case side>>source&1 == 0 || side&sinks != 0:
		case weight < value:
			value = weight
			smallest = side
			largest = side
		case weight == value:
			smallest &= side
			largest |= side
		}
	}
	return value, smallest, largest
}

func anyCut(s *Solver, rng *rand.Rand) func(*Network, graph.Node) (int64, []graph.Node) {
	methods := []func(*Network, graph.Node) (int64, []graph.Node){s.Cut, s.Cut, s.CutAlone, s.CutByPushRelabel}
	return methods[rng.IntN(len(methods))]
}

// setForTest changes a threshold until the test ends.
func setForTest[T any](t *testing.T, setting *T, value T) {
	usual := *setting
	t.Cleanup(func() { *setting = usual })
	*setting = value
}

// On these graphs regions are a small part of the network, and labels go stale.
func TestCutsOfLargerGraphsAgreeWithTheChecker(t *testing.T) {
	var solver Solver
	for _, shape := range []string{"torus", "circular-ladder", "ring-chords", "heavy-tree"} {
		for seed, law := range shapes.Laws() {
			g, err := shapes.Graph(shape, law, 300, uint64(seed))
			if err != nil {
				t.Fatal(err)
			}
			n := g.NumNodes()
			edges := slices.Collect(g.Edges())
			rng := testgraphs.Rand(seed)
			net := NewNetwork(n, edges)
			plain := testgraphs.Plain(edges)
			for _, v := range rng.Perm(n)[:12] {
				source := graph.Node(v)
				value, side := anyCut(&solver, rng)(net, source)
				var crossing int64
				for _, e := range edges {
					if slices.Contains(side, e.U) != slices.Contains(side, e.V) {
						crossing += e.Weight
					}
				}
				want := treecheck.NewNetwork(n+1, plain).MaxFlow(source, int32(n))
				if value != want || crossing != want {
					t.Fatalf("%s, %s: got %d with a side of weight %d, want %d", shape, law, value, crossing, want)
				}
				net.AddSink(source)
				plain = append(plain, treecheck.Edge{U: source, V: int32(n), Weight: g.Degree(source)})
			}
		}
	}
}

func TestSharingTheWorkGivesTheSameNetwork(t *testing.T) {
	backwards := func(count int, work func(int)) {
		for i := range count {
			work(count - 1 - i)
		}
	}
	for seed := range 500 {
		rng := testgraphs.Rand(seed)
		split := team.Split{Parts: 2 + seed%4, Each: backwards}
		n, edges := testgraphs.Random[graph.Edge](rng, 30)
		want := NewNetwork(n, positive(edges))
		got := BuildNetwork(n, positive(edges), split)
		var sinks []graph.Node
		for range n / 2 {
			sinks = append(sinks, rng.Int32N(int32(n)))
			want.AddSink(sinks[len(sinks)-1])
		}
		got.AddSinks(sinks, split)
		for v, sink := range want.sink {
			if sink { // its live arcs depend on which neighbours came first
				got.vertices[v].live = want.vertices[v].live
			}
		}
		if !reflect.DeepEqual(got, want) {
			t.Fatalf("seed %d: got %v, want %v", seed, got, want)
		}
	}
}

func TestCutAndComponentsAgainstBruteForce(t *testing.T) {
	setForTest(t, &hubArcs, 1)
	solver := Solver{stamp: onSide - 1000} // shared by all networks; the stamps wrap on the way
	for seed := range 6000 {
		setForTest(t, &probeBudget, []int{0, 3, 1000}[seed%3])
		setForTest(t, &firstRegion, []int{0, 64}[seed/3%2])
		setForTest(t, &passRelabels, []uint8{1, 2, 5}[seed/6%3])
		rng := testgraphs.Rand(seed)
		n, edges := testgraphs.Random[graph.Edge](rng, 10)
		cuts := testgraphs.AllCuts(n, edges)
		net := NewNetwork(n, positive(edges))
		sinks := 0
		for _, v := range rng.Perm(n) {
			source := graph.Node(v)
			want, smallest, largest := minimumCuts(cuts, source, sinks)
			value, side := anyCut(&solver, rng)(net, source)
			set := testgraphs.Bits(side)
			if value != want || set != smallest || side[0] != source {
				t.Fatalf("seed %d: cut %d with side %b, want %d with %b", seed, value, set, want, smallest)
			}
			for _, component := range solver.Components() {
				set |= testgraphs.Bits(component)
				if cuts[set] != want {
					t.Fatalf("seed %d: the prefix %b weighs %d, want %d", seed, set, cuts[set], want)
				}
			}
			if set != largest {
				t.Fatalf("seed %d: the components end at %b, want %b", seed, set, largest)
			}
			net.AddSink(source)
			sinks |= 1 << source
		}
	}
}

func TestIsolateMakesSinksOfOtherGroups(t *testing.T) {
	var solver Solver
	for seed := range 1000 {
		rng := testgraphs.Rand(seed)
		n, edges := testgraphs.Random[graph.Edge](rng, 10)
		groups := make([][]graph.Node, 3)
		for v := range graph.Node(n) {
			i := rng.IntN(3)
			groups[i] = append(groups[i], v)
		}
		cuts := testgraphs.AllCuts(n, edges)
		net := NewNetwork(n, positive(edges)).Isolate(groups[1:])
		for _, group := range groups[1:] {
			for _, v := range group {
				want, _, _ := minimumCuts(cuts, v, ^testgraphs.Bits(group))
				if got, _ := solver.Cut(net, v); got != want {
					t.Fatalf("seed %d: node %d escapes with %d, want %d", seed, v, got, want)
				}
			}
		}
	}
}

func TestOrderingGivesAMaximumFlow(t *testing.T) {
	var solver Solver
	for seed := range 3000 {
		rng := testgraphs.Rand(seed)
		n, edges := testgraphs.Connected[graph.Edge](rng, 10, 1+int64(seed%5))
		cuts := testgraphs.AllCuts(n, edges)
		net := NewNetwork(n, edges)
		source, sink := solver.CutByOrdering(net, rng.Int32N(int32(n)))
		want, _, largest := minimumCuts(cuts, source, 1<<sink)
		set := 1 << source
		for _, component := range append([][]graph.Node{nil}, solver.Components()...) {
			set |= testgraphs.Bits(component)
			if cuts[set] != want {
				t.Fatalf("seed %d: the prefix %b weighs %d, want %d", seed, set, cuts[set], want)
			}
		}
		if set != largest {
			t.Fatalf("seed %d: the components end at %b, want %b", seed, set, largest)
		}
	}
}

func TestCertificateKeepsLightCuts(t *testing.T) {
	for seed := range 1000 {
		n, edges := testgraphs.Connected[graph.Edge](testgraphs.Rand(seed), 9, 4)
		k := int64(1 + seed%9)
		sparse := NewNetwork(n, edges).Certificate(k)
		kept := testgraphs.AllCuts(n, sparse)
		for side, weight := range testgraphs.AllCuts(n, edges) {
			if min(kept[side], k) != min(weight, k) || testgraphs.Total(sparse) > k*int64(n-1) {
				t.Fatalf("seed %d: a cut of %d became %d at k=%d, or too much was kept", seed, weight, kept[side], k)
			}
		}
	}
}

func TestNearComponentsAreTheComponents(t *testing.T) {
	var solver Solver
	asSets := func(components [][]graph.Node) (sets []int) {
		for _, component := range components {
			sets = append(sets, testgraphs.Bits(component))
		}
		return slices.Sorted(slices.Values(sets))
	}
	for seed := range 2000 {
		rng := testgraphs.Rand(seed)
		n, edges := testgraphs.Connected[graph.Edge](rng, 30, 1+int64(seed%2))
		net := NewNetwork(n, edges)
		order := rng.Perm(n)
		for i, v := range order[1:] {
			net.AddSink(graph.Node(order[i]))
			solver.Cut(net, graph.Node(v))
			near := asSets(solver.NearComponents())
			all := asSets(solver.Components())
			if !slices.Equal(near, all) {
				t.Fatalf("seed %d: got %b, want %b", seed, near, all)
			}
		}
	}
}

// What the path cannot carry goes through the hub, to nodes that each have another label.
func TestAHubIsNotScannedOncePerLabel(t *testing.T) {
	const n = 6000
	const sink = 2000
	const maxScans = 100
	var edges []graph.Edge
	for v := graph.Node(1); v < n; v++ {
		edges = append(edges, graph.Edge{U: 0, V: v, Weight: 1})
		if v > 1 {
			edges = append(edges, graph.Edge{U: v - 1, V: v, Weight: int64(v)})
		}
	}
	var solver Solver
	net := NewNetwork(n, edges)
	net.AddSink(sink)
	if value, _ := solver.CutAlone(net, n-2); value != 2*sink+1 || solver.Work() > maxScans*net.NumArcs() {
		t.Errorf("got %d after %d scans", value, solver.Work()/net.NumArcs())
	}
}
