package packing

import (
	"math"
	"testing"

	"ghsync/internal/testgraphs"
	"ghsync/solver/graph"
)

func TestCutsAgainstBruteForce(t *testing.T) {
	for seed := range testgraphs.Seeds(5000) {
		rng := testgraphs.Rand(seed)
		n, edges := testgraphs.Connected[graph.Edge](rng, 11, 3)
		terminals := min(n, 2+rng.IntN(2*n)) // often all, for the edge connectivity
		root, limit := rng.Int32N(int32(terminals)), 1+rng.IntN(20)
		cuts, covered, previous := testgraphs.AllCuts(n, edges), 0, int64(0)
		Cuts(t.Context(), Problem{n, terminals, edges, root}, limit, func(value int64, side []graph.Node) {
			set := testgraphs.Bits(side)
			if steiner := testgraphs.Lightest(cuts, testgraphs.Nodes(1<<terminals-1)...); cuts[set] != value || value < previous || covered == 0 && value != steiner {
				t.Fatalf("seed %d: %v weighs %d, not %d, or the Steiner cut %d was not first", seed, side, cuts[set], value, steiner)
			}
			for _, v := range testgraphs.Nodes(set &^ covered & (1<<terminals - 1)) {
				if want := testgraphs.Lightest(cuts, root, v); want != value || want == math.MaxInt64 {
					t.Fatalf("seed %d: node %d is cut off at %d, want %d", seed, v, value, want)
				}
			}
			covered, previous = covered|set, value
		})
		for _, v := range testgraphs.Nodes(^covered & (1<<terminals - 1)) {
			if want := testgraphs.Lightest(cuts, root, v); want < int64(limit) {
				t.Fatalf("seed %d: the cut of %d around node %d was missed", seed, want, v)
			}
		}
	}
}
