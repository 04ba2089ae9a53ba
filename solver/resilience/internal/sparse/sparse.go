// Package sparse searches a connected graph for sparse cuts. Each node has a size, which is its load
// or else 1. A cut's sparsity is the size of its smaller side, divided by its weight.
//
// Finding the sparsest cut is NP-hard, so this is a heuristic. Every cut that it returns is real,
// but it may miss a sparser one.
//
// The search is multilevel. It merges neighbours into ever coarser levels, cuts a coarse level by
// flows, and improves the best cuts at each finer level on the way back. The levels down to the base
// level are built once. Each trial coarsens further at random from there.
package sparse

import (
	"context"
	"slices"
	"sync"

	"ghsync/internal/team"
	"ghsync/solver/graph"
)

const (
	// The base level has at most baseArcs arcs, or else a share of the finest level's.
	// So a trial costs much less than a pass over a large graph.
	baseArcs  = 20_000
	baseShare = 16
	// finalists is how many sparse cuts of a round are refined beyond the base level.
	finalists = 3
)

// Components prepares searches in the components of one graph.
type Components struct {
	graph  *graph.Graph
	loads  []int64
	number []int32 // of each node in the finest level of its component
}

// ComponentsOf returns the components of a graph. An edge of weight zero connects nothing.
// If loads is nil, each node has the size 1.
func ComponentsOf(g *graph.Graph, loads []int64) Components {
	return Components{graph: g, loads: loads, number: slices.Repeat([]int32{none}, g.NumNodes())}
}

// Search is the search in one component.
type Search struct {
	finest, base *level
	// original holds the graph's node for each node of the finest level, and number is the reverse.
	original []graph.Node
	number   []int32

	seed     uint64
	workers  int
	refiners sync.Pool
}

// Search prepares the search in the component of a node, which must have a neighbour.
// It may be called once per component. The number of workers never changes a result.
func (c Components) Search(member graph.Node, seed uint64, workers int) *Search {
	finest, original := finestLevel(c.graph, c.loads, member, c.number)
	s := &Search{
		finest:   finest,
		base:     finest.coarsenTo(max(baseArcs, finest.arcs()/baseShare), nil),
		original: original,
		number:   c.number,
		seed:     seed,
		workers:  workers,
	}
	s.refiners.New = func() any { return newRefiner(finest.nodes()) }
	return s
}

// IsSmall reports whether the component is so small that trials cost next to nothing.
func (s *Search) IsSmall() bool { return s.finest.arcs() <= slices.Min(coarsestArcs) }

// Cut is a cut of the graph.
type Cut struct {
	// Side is the smaller side, in no particular order.
	Side   []graph.Node
	Size   int64
	Weight int64
}

// Round runs the trials with the numbers from first up to end, and returns their best cuts.
// It calls trialDone after each trial, perhaps from several goroutines at once.
// If the context ends, it returns early with what it has.
func (s *Search) Round(ctx context.Context, first, end int, aims Aims, trialDone func()) []Cut {
	found := make([][]*split, end-first)
	team.Each(s.workers, len(found), func(i int) {
		if ctx.Err() != nil {
			return
		}
		found[i] = s.trial(ctx, first+i, aims)
		trialDone()
	})

	pool := aims.shortlist(slices.Concat(found...), finalists)
	for l := s.base; l != s.finest && ctx.Err() == nil; l = l.finer {
		s.forEach(pool, func(r *refiner, cut *split) {
			cut.project()
			r.refine(ctx, cut)
		})
		pool = aims.shortlist(pool, finalists)
	}
	if ctx.Err() != nil {
		return nil
	}
	return s.cutsOf(pool)
}

// Improve returns the sparsest cut that it finds near each of the given sides.
func (s *Search) Improve(ctx context.Context, sides [][]graph.Node, aims Aims) []Cut {
	pool := make([]*split, len(sides))
	for i, side := range sides {
		pool[i] = newSplit(s.finest, s.numbersOf(side), aims.sparseGoal())
	}
	s.forEach(pool, func(r *refiner, cut *split) { r.refine(ctx, cut) })
	return s.cutsOf(pool)
}

func (s *Search) numbersOf(nodes []graph.Node) []int32 {
	numbers := make([]int32, len(nodes))
	for i, v := range nodes {
		numbers[i] = s.number[v]
	}
	return numbers
}

func (s *Search) forEach(pool []*split, work func(*refiner, *split)) {
	team.Each(s.workers, len(pool), func(i int) {
		r := s.refiners.Get().(*refiner)
		work(r, pool[i])
		s.refiners.Put(r)
	})
}
