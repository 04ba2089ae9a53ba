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
		allTerminals := 1<<terminals - 1
		root := rng.Int32N(int32(terminals))
		limit := 1 + rng.IntN(20)
		cuts := testgraphs.AllCuts(n, edges)
		steiner := testgraphs.Lightest(cuts, testgraphs.Nodes(allTerminals)...)

		covered := 0
		var previous int64
		Cuts(t.Context(), Problem{n, terminals, edges, root}, limit, func(value int64, side []graph.Node) {
			set := testgraphs.Bits(side)
			if cuts[set] != value || value < previous {
				t.Fatalf("seed %d: %v weighs %d, and came as %d after %d", seed, side, cuts[set], value, previous)
			}
			if covered == 0 && value != steiner {
				t.Fatalf("seed %d: the Steiner cut %d was not first", seed, steiner)
			}
			for _, v := range testgraphs.Nodes(set &^ covered & allTerminals) {
				if want := testgraphs.Lightest(cuts, root, v); want != value || want == math.MaxInt64 {
					t.Fatalf("seed %d: node %d is cut off at %d, want %d", seed, v, value, want)
				}
			}
			covered |= set
			previous = value
		})
		for _, v := range testgraphs.Nodes(allTerminals &^ covered) {
			if want := testgraphs.Lightest(cuts, root, v); want < int64(limit) {
				t.Fatalf("seed %d: the cut of %d around node %d was missed", seed, want, v)
			}
		}
	}
}
