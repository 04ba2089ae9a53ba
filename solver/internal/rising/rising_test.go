package rising

import (
	"slices"
	"testing"

	"ghsync/internal/testgraphs"
	"ghsync/solver/graph"
	"ghsync/solver/internal/shrink"
)

func TestEnumeratorListsEveryCutOnceInOrder(t *testing.T) {
	for seed := range testgraphs.Seeds(300) {
		n, edges := testgraphs.Connected[graph.Edge](testgraphs.Rand(seed), 8, 9)
		cuts := testgraphs.AllCuts(n, edges)
		var got []int64
		seen := map[int]bool{}
		e := New(n, shrink.New(n, edges).Edges(), 0)
		for weight, more := e.Bound(); more; weight, more = e.Bound() {
			if inside := e.Step(); inside != nil {
				side := testgraphs.Bits(Side(inside))
				if cuts[side] != weight || seen[side] || inside[0] {
					t.Fatalf("seed %d: %b is a repeat, or does not weigh %d", seed, side, weight)
				}
				got = append(got, weight)
				seen[side] = true
			}
		}
		if want := slices.Sorted(slices.Values(cuts[1 : len(cuts)/2])); !slices.Equal(got, want) {
			t.Fatalf("seed %d: got %v, want %v", seed, got, want)
		}
	}
}
