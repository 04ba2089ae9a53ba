package cuttree

import (
	"context"
	"sync/atomic"

	"ghsync/solver/graph"
	"ghsync/solver/internal/flow"
)

// openingFlows is how many flows of a sweep run one at a time. Only they may
// split along flow components; later flows are too short to have many.
const openingFlows = 2

// sweep divides a supernode along the smallest minimum cuts between its pivot and
// the other terminals. It visits them by a falling upper bound on their connectivity to
// the pivot: their degree, or a lighter cut that it has come across.
//
// Invariant: every sink is connected to the pivot with level or more. No lighter
// cut parts the sinks, so a flow to all of them that stays within level finds the
// same cut as a flow to the pivot, and ends sooner. A terminal becomes a sink once
// the bounds have fallen to its own cut, so nearly all flows do stay within it.
type sweep struct {
	*division
	crew *crew
	budget
	pace
	pivoting
	sinkQueue

	// If the supernode is a folding, place has the number of each node of the original.
	original *supernode
	place    []graph.Node

	order  []graph.Node
	bounds []int64 // per terminal
	// witnesses are cuts that bound terminals, though they are no part of the tree.
	witnesses []witness

	batch     []attempt
	attempts  int32          // numbers the attempts of all batches, from 1
	coveredBy []atomic.Int32 // per node, an attempt whose side holds it
}

func newSweep(b *builder, node *supernode, solver *flow.Solver) *sweep {
	s := &sweep{crew: b.crewFor(solver, len(node.edges))}
	if f := node.fold(b.hashes); f != nil {
		s.original, s.place, node = node, f.place, f.supernode
		b.totalWork.Add(int64(f.work))
	}
	s.division = newDivision(b, node, node.hubsFirstNetwork(splitFor(s.crew, len(node.edges)), s.place))
	s.coveredBy = make([]atomic.Int32, s.net.NumNodes())
	s.sides, s.sideEnds = make([]graph.Node, 0, node.likelyCuts()), make([]int, 1, 1+node.likelyCuts())
	s.orderTerminals()
	s.restartSinks()
	return s
}

// divide runs the sweep, and returns the supernodes that it leaves.
func (s *sweep) divide(ctx context.Context) []*supernode {
	defer s.crew.Dismiss()
	if s.run(ctx); ctx.Err() != nil {
		return nil
	}
	s.countFlows(int(s.attempts), s.net)
	s.totalWork.Add(int64(s.work))
	s.unfold()
	s.reserveLinks()
	parts := s.contract(false).parts()
	for _, part := range parts {
		part.strategy = s.strategyFor(part)
	}
	return parts
}

func (s *sweep) run(ctx context.Context) {
	reported := 0
	for rest := s.order; len(rest) > 0 && ctx.Err() == nil; {
		if !s.isOpen(rest[0]) {
			rest = rest[1:]
			continue
		}
		rest = s.step(ctx, rest)
		if found := s.cuts.count(); found-reported >= 256 && !s.isEarly() {
			s.report(found - reported)
			reported = found
		}
	}
	s.report(s.cuts.count() - reported)
}

// step runs a batch from the start of rest, and returns the terminals still to visit.
func (s *sweep) step(ctx context.Context, rest []graph.Node) []graph.Node {
	s.admitSinks(s.bounds[rest[0]])
	// Only terminals whose bounds reach half of the cuts that caused the waste get tighter ones.
	if s.hasStalled() {
		s.tightenBounds(ctx, s.waiting[len(s.waiting)/2].value/2)
		return s.order
	}
	if s.doubtsPivots() {
		s.tightenBounds(ctx, s.lightestSwitch/2)
		return s.order
	}
	before := s.cuts.count()
	rest = s.runBatch(ctx, rest, before, s)
	for i := range s.batch {
		if try := &s.batch[i]; try.ran && s.isOpen(try.source) {
			if s.charge(try); s.switchPivot(try) {
				return s.order
			}
			s.accept(try)
		}
	}
	if before < openingFlows && s.cuts.count() > before && s.splitAlongComponents(s.batch[0].value, rest) {
		return nil
	}
	if s.endedEarly = s.shouldContract(); s.endedEarly {
		return nil
	}
	return rest
}

// isOpen reports whether v is a terminal that no cut has parted from the pivot.
func (s *sweep) isOpen(v graph.Node) bool {
	return int(v) < len(s.terminals) && v != s.pivot && s.cuts.owner[v] == outermost
}

// isEarly reports whether so few cuts are known that a new start may drop them.
func (s *sweep) isEarly() bool { return s.cuts.count() <= 4+len(s.terminals)/16 }

func (s *sweep) closes(try *attempt) bool { return try.value <= s.level }

// accept records the cut of an attempt, whose source then waits to become a sink.
// Above the level the cut may not be a minimum one, and the source stays with the
// pivot for the next sweep.
func (s *sweep) accept(try *attempt) {
	if !s.closes(try) {
		s.overLevel += try.work
		return
	}
	if try.side == nil {
		s.sides = append(s.sides, try.source)
	}
	s.sides = append(s.sides, try.side...)
	s.sideEnds = append(s.sideEnds, len(s.sides))
	s.cuts.addSide(try.value, s.sideOf(s.cuts.count()+1))
	s.enqueue(s.cuts.count(), try.value >= s.bounds[try.source])
	s.chargeParted(try)
}

// dropCuts forgets the cuts, but for the bounds that they give.
func (s *sweep) dropCuts() {
	for set := 1; set <= s.cuts.count(); set++ {
		if side := s.sideOf(set); len(side) > 1 {
			s.witnesses = append(s.witnesses, witness{s.cuts.sets[set].value, side})
		}
	}
	s.cuts, s.sides, s.sideEnds = newLaminar(s.net.NumNodes(), s.likelyCuts()), s.sides[len(s.sides):], s.sideEnds[:1]
	s.onParted, s.overLevel, s.cutsAtBounds = 0, 0, 0
}
