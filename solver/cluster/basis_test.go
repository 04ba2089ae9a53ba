package cluster

import (
	"testing"

	"ghsync/internal/testgraphs"
	"ghsync/solver/graph"
	"ghsync/solver/internal/graphtest"
)

// FollowAll has graphs of any size followed until the test ends.
func FollowAll(t *testing.T) {
	t.Helper()
	usual := followedGraph
	followedGraph = 0
	t.Cleanup(func() { followedGraph = usual })
}

func TestASketchTellsASmallChangeFromALargerOne(t *testing.T) {
	const n = 2000
	const size = 10_000
	for seed := range testgraphs.Seeds(40) {
		rng := testgraphs.Rand(seed)
		edges := make([]graph.Edge, 2*size)
		for i := range edges {
			edges[i] = graph.Edge{U: rng.Int32N(n), V: rng.Int32N(n), Weight: 1 + rng.Int64N(3)}
		}
		of := func(windows ...[]graph.Edge) *sketch {
			f := graphtest.Family(t, n, windows...)
			return newSketch(f, newDamping(f.Scale))
		}

		// Both changes keep the number of edges.
		before := of(edges[:size])
		if !before.isNear(of(edges[20:size+20])) || before.isNear(of(edges[120:size+120])) {
			t.Errorf("seed %d: 0.4%% is far, or 2.4%% is near", seed)
		}

		// Moving edges to another window keeps their sum too.
		splitAt := func(i int) *sketch { return of(edges[:i], edges[i:]) }
		before = splitAt(size)
		if !before.isNear(splitAt(size-10)) || before.isNear(splitAt(size-300)) {
			t.Errorf("seed %d: the windows are misjudged", seed)
		}
	}
}
