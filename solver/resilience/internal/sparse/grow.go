package sparse

import (
	"context"
	"slices"

	"ghsync/internal/team"
	"ghsync/solver/graph"
)

// Grow widens each of some small sides, as far as a weight allows. For each weight up to that one,
// it returns the largest side that it has met, unless a lighter cut has a side as large.
//
// That finds the corners of a mesh. They are too small to show on a coarse level.
func (s *Search) Grow(ctx context.Context, sides [][]graph.Node, maxWeight int64) []Cut {
	grown := make([][]Cut, len(sides))
	team.Each(s.workers, len(sides), func(i int) {
		if ctx.Err() != nil || len(sides[i]) > corridorNodes {
			return
		}
		r := s.refiners.Get().(*refiner)
		grown[i] = s.growOne(r, sides[i], maxWeight)
		s.refiners.Put(r)
	})

	largest := make([]Cut, maxWeight+1) // by weight
	for _, cut := range slices.Concat(grown...) {
		if cut.Size > largest[cut.Weight].Size {
			largest[cut.Weight] = cut
		}
	}
	var cuts []Cut
	for _, cut := range largest {
		if cut.Size > 0 && (len(cuts) == 0 || cut.Size > cuts[len(cuts)-1].Size) {
			cuts = append(cuts, cut)
		}
	}
	return cuts
}

func (s *Search) growOne(r *refiner, side []graph.Node, maxWeight int64) (cuts []Cut) {
	start := newSplit(s.finest, s.numbersOf(side), goal{maxWeight: maxWeight})
	c := r.newCorridor(start, int(maxWeight))
	defer c.release()
	c.growSide(false, s.finest.total-start.insideSize)

	net := c.network()
	cutter := newCutter(net, insideTerminal, outsideTerminal, c.position)
	for _, stage := range cutter.run(maxWeight, corridorPasses*len(net.head)) {
		if stage.end != sourceEnd {
			continue
		}
		cut := Cut{Side: slices.Clone(side), Size: stage.smaller, Weight: stage.weight}
		for _, v := range c.misplaced(cutter.sideOf(stage), true) {
			cut.Side = append(cut.Side, s.original[v])
		}
		cuts = append(cuts, cut)
	}
	return cuts
}
