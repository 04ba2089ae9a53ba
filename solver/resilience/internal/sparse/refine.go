package sparse

import (
	"context"
	"slices"
)

// refinementRounds limits how often a cut is improved at one level.
const refinementRounds = 4

// refiner improves cuts. It is for one goroutine at a time.
type refiner struct {
	// slots has an item per node of the finest level. Between two steps all items are none.
	slots []int32
}

func newRefiner(nodes int) *refiner { return &refiner{slots: slices.Repeat([]int32{none}, nodes)} }

// refine improves a cut by moves and by flows, in turn, until neither helps.
func (r *refiner) refine(ctx context.Context, s *split) {
	for round := 0; round < refinementRounds && ctx.Err() == nil; round++ {
		for pass := 0; pass < refinementRounds; pass++ {
			if !r.improveByMoves(s) {
				break
			}
		}
		if s.isMostlyBoundary() || !r.improveByFlow(s) {
			return
		}
	}
}

// isMostlyBoundary reports a long cut that touches a large share of all nodes, as in a random graph.
// Its corridor would be the whole graph, and a flow there is slow and finds nothing.
func (s *split) isMostlyBoundary() bool {
	return len(s.boundary) > max(corridorNodes, s.level.nodes()/corridorWidth)
}
