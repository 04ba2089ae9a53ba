package shrink

import (
	"slices"
	"testing"

	"ghsync/internal/testgraphs"
	"ghsync/solver/graph"
)

// Contraction leaves the flows little to do on graphs that brute force can check.
func TestFlowsAloneAgainstBruteForce(t *testing.T) {
	for seed := range testgraphs.Seeds(500) {
		n, edges := testgraphs.Connected[graph.Edge](testgraphs.Rand(seed), 10, 9)
		cuts := testgraphs.AllCuts(n, edges)
		value, side := lightestByFlows(t.Context(), New(n, edges))
		if want := slices.Min(cuts[1 : len(cuts)-1]); value != want || cuts[testgraphs.Bits(side)] != want {
			t.Fatalf("seed %d: got %d around %v, want %d", seed, value, side, want)
		}
	}
}
