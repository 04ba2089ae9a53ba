package cuttree

import (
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
	// quarter says in which quarter of its batch it stands, from 0 to 3.
	quarter int
}

// pace limits the size of batches. Terminals that follow each other in the order may lie side
// by side in the graph, as along a ramp of weights. Each flow must then cross the earlier
// terminals of its batch, which are not sinks yet. Such a batch is lopsided: its last flows
// cost far more than its first.
type pace struct {
	// quarterWork is the work of each quarter of the last batch.
	quarterWork [4]int
	// batchLimit is 0 until a batch has been lopsided.
	batchLimit int
}

const (
	// batchShare is how many flows must be done for each flow of a batch.
	batchShare = 6
	// minPacedBatch is the size below which no batch is judged, and to which one may shrink.
	minPacedBatch = 8
	// In a lopsided batch, the last quarter takes more than lopsidedFactor times the work of
	// the first, and its flows scan more than shortFlow arcs each.
	lopsidedFactor, shortFlow = 3, 32
)

// paced returns the size of the next batch, given the usual one. A lopsided batch cuts the
// limit to a quarter, and any other batch that reaches the limit raises it by a quarter.
func (s *sweep) paced(size int) int {
	if s.wasLopsided() && s.work > patientScans*s.net.NumArcs() {
		s.batchLimit = max(minPacedBatch, len(s.batch)/4)
	} else if len(s.batch) == s.batchLimit {
		s.batchLimit += s.batchLimit / 4
	}
	clear(s.quarterWork[:])
	if s.batchLimit == 0 {
		return size
	}
	return min(size, s.batchLimit)
}

func (s *sweep) wasLopsided() bool {
	first := s.quarterWork[0]
	last := s.quarterWork[3]
	return len(s.batch) >= minPacedBatch && last > lopsidedFactor*first && 4*last > shortFlow*len(s.batch)
}

// pass is a visit of terminals in batches: a sweep, or ordered cuts.
type pass interface {
	isOpen(v graph.Node) bool
	// closes reports whether accepting an attempt closes the terminals in its side.
	closes(try *attempt) bool
}

// runBatch fills s.batch with the flows of the first open terminals, and returns the terminals
// after them. The flows run at once, against the sinks as they are. A batch is a small share
// of the flows done so far, so it misses few sinks. Its size does not depend on the workers,
// and so neither does any result.
func (s *sweep) runBatch(ctx context.Context, terminals []graph.Node, done int, p pass) []graph.Node {
	rest := s.fillBatch(terminals, done, p)
	s.attempts += int32(len(s.batch))

	// New labels, if they are due, are found beside the flows, as the first task.
	labelTasks := 0
	if len(s.batch) > 1 && s.net.NeedsLabels() {
		labelTasks = 1
	}
	s.crew.Each(labelTasks+len(s.batch), func(solver *flow.Solver, task int) {
		if task < labelTasks {
			s.net.FindLabels()
		} else {
			s.runAttempt(ctx, solver, task-labelTasks, p)
		}
	})
	if labelTasks > 0 {
		s.net.UseLabels()
	}
	return rest
}

// fillBatch makes the first open terminals the next batch, and returns the terminals after them.
func (s *sweep) fillBatch(terminals []graph.Node, done int, p pass) (rest []graph.Node) {
	size := 1
	if done >= openingFlows {
		size = min(max(2, done/batchShare), len(terminals))
	}
	size = s.paced(size)

	if size > cap(s.batch) {
		const growth = 4 // leaves room for the next batches
		s.batch = make([]attempt, 0, min(growth*size, len(terminals)))
	}
	s.batch = s.batch[:0]
	for len(terminals) > 0 && len(s.batch) < size {
		if p.isOpen(terminals[0]) {
			s.batch = append(s.batch, attempt{source: terminals[0], quarter: 4 * len(s.batch) / size})
		}
		terminals = terminals[1:]
	}
	return terminals
}

// runAttempt runs flow i of the batch. A terminal in the side of an earlier attempt will not be
// open when its turn comes. So its flow is skipped, if that side is known in time.
func (s *sweep) runAttempt(ctx context.Context, solver *flow.Solver, i int, p pass) {
	try := &s.batch[i]
	first := s.attempts - int32(len(s.batch)) + 1 // the number of the batch's first attempt
	own := first + int32(i)
	coveredBy := s.coveredBy[try.source].Load()
	if (first <= coveredBy && coveredBy < own) || ctx.Err() != nil {
		return
	}

	alone := len(s.batch) == 1
	var side []graph.Node
	if alone {
		try.value, side = solver.CutAlone(s.net, try.source)
	} else {
		try.value, side = solver.Cut(s.net, try.source)
	}
	try.ran = true
	try.work = solver.Work()
	try.pushRelabelWork = solver.PushRelabelWork()

	if len(side) > 1 {
		try.side = slices.Clone(side)
		if !alone && p.closes(try) {
			s.cover(side, first, own)
		}
	}
}

// cover marks a side with the number of its own attempt, except where an earlier attempt of
// the batch has left its mark.
func (s *sweep) cover(side []graph.Node, first, own int32) {
	for _, v := range side {
		coveredBy := s.coveredBy[v].Load()
		if coveredBy < first || coveredBy > own {
			s.coveredBy[v].Store(own)
		}
	}
}
