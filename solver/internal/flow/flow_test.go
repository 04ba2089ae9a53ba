package flow

import (
	"math"
	"testing"

	"ghsync/internal/testgraphs"
	"ghsync/solver/graph"
)

func positive(n int, edges []graph.Edge) (kept []graph.Edge) {
	for _, e := range edges {
		if e.Weight > 0 {
			kept = append(kept, e)
		}
	}
	return graph.Merge(n, kept, graph.Sum)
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
	defer func(budget int) { probeBudget = budget }(probeBudget)
	solver := Solver{stamp: trapped - 1000} // shared by all networks; the stamps wrap on the way
	for seed := range 6000 {
		probeBudget = []int{0, 3, 1000}[seed%3]
		rng := testgraphs.Rand(seed)
		n, edges := testgraphs.Random(rng, 10)
		cuts, net, sinks := testgraphs.AllCuts(n, edges), NewNetwork(n, positive(n, edges)), 0
		for _, v := range rng.Perm(n) {
			source := graph.Node(v)
			want, smallest, largest := minimumCuts(cuts, source, sinks)
			value, side := solver.Cut(net, source)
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
		cuts, net := testgraphs.AllCuts(n, edges), NewNetwork(n, positive(n, edges)).Isolate(groups[1:])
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
