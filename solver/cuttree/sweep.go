package cuttree

import (
	"container/heap"
	"context"
	"math"
	"sync/atomic"

	"ghsync/solver/graph"
	"ghsync/solver/internal/flow"
)

const (
	// openingFlows is how many flows of a sweep run one at a time. Only they may
	// split along flow components; later flows are too short to have many.
	openingFlows = 2
	// maxSharing limits the workers on one supernode: each holds a flow per arc.
	maxSharing = 8
)

// A sweep has stalled when this many more terminals wait than are sinks, and its
// flows have scanned the arcs this many times over.
var stallWaiting, stallScans = 6, 4

// sweep divides a supernode along the smallest minimum cuts between its pivot and
// the other terminals. It visits them by a falling bound on their connectivity to
// the pivot: their degree, or what a survey has found.
//
// Invariant: every sink is connected to the pivot with level or more. No lighter
// cut parts the sinks, so a flow to all of them that stays within level finds the
// same cut as a flow to the pivot, and ends sooner. A terminal becomes a sink once
// the bounds have fallen to its own cut, so nearly all flows do stay within it.
type sweep struct {
	*division
	workers []*flow.Solver

	order    []graph.Node
	bounds   []int64 // per terminal
	pivot    graph.Node
	switches int
	climbed  int64 // the value of the cut that led to the last switch

	known []attempt // the flows that gave the cuts

	level int64
	sinks int // how many cuts have become sinks
	// Known cuts wait here to become sinks: until the next batch if they meet
	// their terminal's bound, and else until the bounds fall to their value.
	ready   []waitingCut
	waiting waitingCuts
	work    int // by the flows since the last survey, less that survey's own

	batch     []attempt
	attempts  int32          // numbers the attempts of all batches, from 1
	coveredBy []atomic.Int32 // per node, an attempt whose side holds it
}

func newSweep(b *builder, node *supernode, solvers []*flow.Solver) *sweep {
	s := &sweep{division: newDivision(b, node, node.hubsFirstNetwork()), workers: solvers[:min(len(solvers), maxSharing)]}
	s.known = make([]attempt, 0, len(node.terminals))
	s.coveredBy = make([]atomic.Int32, s.net.NumNodes())
	s.orderTerminals()
	s.restartSinks()
	return s
}

// restartSinks leaves the pivot as the only sink, with all known cuts waiting.
func (s *sweep) restartSinks() {
	s.net.ClearSinks()
	s.net.AddSink(s.pivot)
	s.level, s.sinks, s.ready, s.waiting = math.MaxInt64, 0, s.ready[:0], s.waiting[:0]
	for i, found := range s.known {
		s.waiting = append(s.waiting, waitingCut{i, found.value})
	}
	heap.Init(&s.waiting)
}

func (s *sweep) run(ctx context.Context) {
	reported := 0
	for rest := s.order; len(rest) > 0 && ctx.Err() == nil; {
		if !s.isOpen(rest[0]) {
			rest = rest[1:]
			continue
		}
		rest = s.step(ctx, rest)
		// Early cuts are not reported, since a switch of pivot may drop them.
		if found := s.cuts.count(); found-reported >= 256 && found > 4+len(s.terminals)/16 {
			s.report(found - reported)
			reported = found
		}
	}
	s.report(s.cuts.count() - reported)
}

// step runs a batch from the start of rest, and returns the terminals still to visit.
func (s *sweep) step(ctx context.Context, rest []graph.Node) []graph.Node {
	s.admitSinks(s.bounds[rest[0]])
	if len(s.waiting) > s.sinks+stallWaiting && s.work > stallScans*s.net.NumArcs() {
		s.reorder(ctx)
		return s.order
	}
	before := s.cuts.count()
	rest = s.runBatch(ctx, rest, before, s)
	for _, try := range s.batch {
		if try.ran && s.isOpen(try.source) {
			if s.switchPivot(try) {
				return s.order
			}
			s.accept(try)
		}
	}
	if before < openingFlows && s.cuts.count() > before && s.splitAlongComponents(s.batch[0].value, rest) {
		return nil
	}
	return rest
}

// isOpen reports whether v is a terminal that no cut has parted from the pivot.
func (s *sweep) isOpen(v graph.Node) bool {
	return int(v) < len(s.terminals) && v != s.pivot && s.cuts.owner[v] == outermost
}

func (s *sweep) closes(try attempt) bool { return try.value <= s.level }

// accept records the cut of an attempt, whose source then waits to become a sink.
// Above the level the cut may not be a minimum one, and the source stays with the
// pivot for the next sweep.
func (s *sweep) accept(try attempt) {
	if !s.closes(try) {
		return
	}
	s.work += 1 + try.work
	cut := s.cuts.add(try.value)
	s.cuts.enclose(cut, try.source)
	for _, v := range try.side {
		s.cuts.enclose(cut, v)
	}
	if next := (waitingCut{len(s.known), try.value}); try.value >= s.bounds[try.source] {
		s.ready = append(s.ready, next)
	} else {
		heap.Push(&s.waiting, next)
	}
	s.known = append(s.known, try)
}

// admitSinks adds the waiting cuts that weigh at least bound. A cut's whole side
// joins: smallest sides nest, so one that avoids the terminal avoids all of it.
func (s *sweep) admitSinks(bound int64) {
	for len(s.waiting) > 0 && s.waiting[0].value >= bound {
		s.ready = append(s.ready, s.waiting[0])
		heap.Pop(&s.waiting)
	}
	for _, cut := range s.ready {
		found := &s.known[cut.known]
		s.net.AddSink(found.source)
		for _, v := range found.side {
			s.net.AddSink(v)
		}
		s.level = min(s.level, cut.value)
	}
	s.sinks, s.ready = s.sinks+len(s.ready), s.ready[:0]
}

type waitingCut struct {
	known int
	value int64
}

// waitingCuts is a heap with the highest value on top.
type waitingCuts []waitingCut

func (w waitingCuts) Len() int           { return len(w) }
func (w waitingCuts) Less(i, j int) bool { return w[i].value > w[j].value }
func (w waitingCuts) Swap(i, j int)      { w[i], w[j] = w[j], w[i] }
func (w *waitingCuts) Push(x any)        { *w = append(*w, x.(waitingCut)) }
func (w *waitingCuts) Pop() any          { *w = (*w)[:len(*w)-1]; return nil }
