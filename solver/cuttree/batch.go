package cuttree

import (
	"cmp"
	"context"
	"slices"

	"ghsync/solver/graph"
	"ghsync/solver/internal/flow"
)

// attempt is the flow from one terminal of a batch.
type attempt struct {
	source graph.Node
	ran    bool
	value  int64
	side   []graph.Node // nil if it is the source alone
	// work is the number of arcs scanned, in all and by push-relabel.
	work, pushRelabelWork int
	// quarter is that of the batch in which it stands, from 0.
	quarter int
}

// pace limits the size of batches. Where terminals that follow each other lie side by side,
// as along a ramp of weights, each flow must cross those before it in its batch, which are no
// sinks yet. That shows in a batch whose last flows cost far more than its first.
type pace struct {
	quarterWork [4]int
	// batchLimit is 0 until that has been seen.
	batchLimit int
}

// paced returns the size of the next batch, given the usual one.
func (s *sweep) paced(size int) int {
	const least, shortFlow = 8, 32
	first, last := s.quarterWork[0], s.quarterWork[3]
	clear(s.quarterWork[:])
	if len(s.batch) >= least && last > 3*first && 4*last > shortFlow*len(s.batch) && s.work > patientScans*s.net.NumArcs() {
		s.batchLimit = max(least, len(s.batch)/4)
	} else if len(s.batch) == s.batchLimit {
		s.batchLimit += s.batchLimit / 4
	}
	return min(size, cmp.Or(s.batchLimit, size))
}

// pass is a visit of terminals in batches: a sweep, or ordered cuts.
type pass interface {
	isOpen(v graph.Node) bool
	// closes reports whether accepting an attempt closes the terminals in its side.
	closes(try *attempt) bool
}

// runBatch fills s.batch with the flows of the first open terminals, run at once
// against the sinks as they are, and returns the terminals after them. A batch is a
// small share of the flows done so far, so it misses few sinks. Its size does not
// depend on the workers, and so neither does any result.
//
// A terminal in the side of an earlier one will not be open when its turn comes, so
// its flow is skipped if that is known in time.
func (s *sweep) runBatch(ctx context.Context, terminals []graph.Node, done int, p pass) []graph.Node {
	terminals = s.fillBatch(terminals, done, p)
	first, cut := s.attempts+1, (*flow.Solver).Cut
	if s.attempts += int32(len(s.batch)); len(s.batch) == 1 {
		cut = (*flow.Solver).CutAlone
	}
	labelling := 0 // how many tasks come before the flows
	if len(s.batch) > 1 && s.net.NeedsLabels() {
		labelling = 1
	}
	s.crew.Each(labelling+len(s.batch), func(solver *flow.Solver, i int) {
		if i -= labelling; i < 0 {
			s.net.FindLabels()
			return
		}
		try, own := &s.batch[i], first+int32(i)
		if by := s.coveredBy[try.source].Load(); first <= by && by < own || ctx.Err() != nil {
			return
		}
		value, side := cut(solver, s.net, try.source)
		try.ran, try.value, try.work, try.pushRelabelWork = true, value, solver.Work(), solver.PushRelabelWork()
		if len(side) > 1 {
			try.side = slices.Clone(side)
			if len(s.batch) > 1 && p.closes(try) {
				s.cover(side, first, own)
			}
		}
	})
	if labelling > 0 {
		s.net.UseLabels()
	}
	return terminals
}

func (s *sweep) fillBatch(terminals []graph.Node, done int, p pass) (rest []graph.Node) {
	size := 1
	if done >= openingFlows {
		size = min(max(2, done/6), len(terminals))
	}
	size = s.paced(size)
	if size > cap(s.batch) {
		s.batch = make([]attempt, 0, min(4*size, len(terminals)))
	}
	for s.batch = s.batch[:0]; len(terminals) > 0 && len(s.batch) < size; terminals = terminals[1:] {
		if p.isOpen(terminals[0]) {
			s.batch = append(s.batch, attempt{source: terminals[0], quarter: 4 * len(s.batch) / size})
		}
	}
	return terminals
}

func (s *sweep) cover(side []graph.Node, first, own int32) {
	for _, v := range side {
		if by := s.coveredBy[v].Load(); by < first || by > own {
			s.coveredBy[v].Store(own)
		}
	}
}
