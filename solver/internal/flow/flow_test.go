package flow

import (
	"math"
	"slices"
	"testing"

	"ghsync/internal/testgraphs"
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
			value, smallest, largest = weight, side, side
		case weight == value:
			smallest, largest = smallest&side, largest|side
		}
	}
	return value, smallest, largest
}

func TestCutAndComponentsAgainstBruteForce(t *testing.T) {
	defer func(budget, phases int) { probeBudget, basePatience = budget, phases }(probeBudget, basePatience)
	solver := Solver{stamp: trapped - 1000} // shared by all networks; the stamps wrap on the way
	for seed := range 6000 {
		probeBudget, basePatience = []int{0, 3, 1000}[seed%3], []int{0, 1000}[seed%2]
		rng := testgraphs.Rand(seed)
		n, edges := testgraphs.Random(rng, 10)
		cuts, net, sinks := testgraphs.AllCuts(n, edges), NewNetwork(n, positive(edges)), 0
		for _, v := range rng.Perm(n) {
			source := graph.Node(v)
			want, smallest, largest := minimumCuts(cuts, source, sinks)
			cut := solver.Cut
			if seed%5 == 0 {
				cut = solver.CutByPushRelabel
			}
			value, side := cut(net, source)
			set := testgraphs.Bits(side)
			if value != want || set != smallest || side[0] != source {
				t.Fatalf("seed %d: cut %d with side %b, want %d with %b", seed, value, set, want, smallest)
			}
			for _, component := range solver.Components() {
				if set |= testgraphs.Bits(component); cuts[set] != want {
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
		n, edges := testgraphs.Random(rng, 10)
		groups := make([][]graph.Node, 3)
		for v := range graph.Node(n) {
			i := rng.IntN(3)
			groups[i] = append(groups[i], v)
		}
		cuts, net := testgraphs.AllCuts(n, edges), NewNetwork(n, positive(edges)).Isolate(groups[1:])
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
		n, edges := testgraphs.Connected(rng, 10, 1+int64(seed%5))
		cuts, net := testgraphs.AllCuts(n, edges), NewNetwork(n, edges)
		source, sink := solver.CutByOrdering(net, rng.Int32N(int32(n)))
		want, _, largest := minimumCuts(cuts, source, 1<<sink)
		set := 1 << source
		for _, component := range append([][]graph.Node{nil}, solver.Components()...) {
			if set |= testgraphs.Bits(component); cuts[set] != want {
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
		n, edges := testgraphs.Connected(testgraphs.Rand(seed), 9, 4)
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
		n, edges := testgraphs.Connected(rng, 30, 1+int64(seed%2))
		net, order := NewNetwork(n, edges), rng.Perm(n)
		for i, v := range order[1:] {
			net.AddSink(graph.Node(order[i]))
			solver.Cut(net, graph.Node(v))
			if near, all := asSets(solver.NearComponents()), asSets(solver.Components()); !slices.Equal(near, all) {
				t.Fatalf("seed %d: got %b, want %b", seed, near, all)
			}
		}
	}
}
