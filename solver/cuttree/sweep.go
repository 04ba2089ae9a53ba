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

// progressStep is how many cuts a sweep finds between two reports of its progress.
const progressStep = 256

// sweep divides a supernode along many minimum cuts. It picks one terminal as its pivot, and
// cuts the other terminals from that one, each by the cut with the smallest side.
//
// Each terminal has a bound, which its cut from the pivot cannot exceed. The bound is its
// degree, or a lighter cut that the sweep has come across. Terminals are visited by falling
// bound. A terminal that no cut has parted from the pivot yet is open.
//
// A flow does not have to reach the pivot. It may end at any sink, and a terminal becomes a sink
// once the bounds have fallen to its own cut. So flows soon end after a few edges.
//
// Invariant: every sink is connected to the pivot with a weight of level or more. No lighter cut
// parts the sinks. So a flow to all sinks whose value is at most level finds the same cut as a
// flow to the pivot. Nearly all flows are of that kind.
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

	order  []graph.Node // the terminals by falling bound
	bounds []int64      // per terminal
	// witnesses are cuts that bound terminals, though they are no part of the tree.
	witnesses []witness

	batch     []attempt
	attempts  int32          // numbers the attempts of all batches, from 1
	coveredBy []atomic.Int32 // per node, an attempt whose side holds it
}

func newSweep(b *builder, node *supernode, solver *flow.Solver) *sweep {
	s := &sweep{crew: b.crewFor(solver, len(node.edges))}
	if folded := node.fold(b.hashes); folded != nil {
		s.original = node
		s.place = folded.place
		node = folded.supernode
		b.totalWork.Add(int64(folded.work))
	}

	split := splitFor(s.crew, len(node.edges))
	node.moveHubsToFront(split, s.place)
	s.division = newDivision(b, node, node.network(split))

	s.coveredBy = make([]atomic.Int32, s.net.NumNodes())
	s.sides = make([]graph.Node, 0, node.likelyCuts())
	s.sideEnds = make([]int, 1, 1+node.likelyCuts())
	s.orderTerminals()
	s.restartSinks()
	return s
}

// divide runs the sweep, and returns the supernodes that it leaves.
func (s *sweep) divide(ctx context.Context) []*supernode {
	defer s.crew.Dismiss()
	s.run(ctx)
	if ctx.Err() != nil {
		return nil
	}
	s.countFlows(int(s.attempts), s.net)
	s.totalWork.Add(int64(s.work))

	s.unfold()
	s.reserveLinks()
	parts := s.contract(settleLoneTerminals).parts()
	for _, part := range parts {
		part.strategy = s.strategyFor(part)
	}
	return parts
}

// run visits the open terminals. It does not report early cuts, which may yet be dropped.
func (s *sweep) run(ctx context.Context) {
	reported := 0
	rest := s.order
	for len(rest) > 0 && ctx.Err() == nil {
		if !s.isOpen(rest[0]) {
			rest = rest[1:]
			continue
		}
		rest = s.step(ctx, rest)
		found := s.cuts.count()
		if found-reported >= progressStep && !s.isEarly() {
			s.report(found - reported)
			reported = found
		}
	}
	s.report(s.cuts.count() - reported)
}

// step runs a batch from the start of rest, and returns the terminals still to visit.
// Those are all terminals if the order has changed, and none if the sweep is to end.
func (s *sweep) step(ctx context.Context, rest []graph.Node) []graph.Node {
	s.admitSinks(s.bounds[rest[0]])

	// Only terminals whose bounds reach half of the cuts that caused the waste get tighter ones.
	if s.hasStalled() {
		typical := s.waiting[len(s.waiting)/2]
		s.tightenBounds(ctx, typical.value/2)
		return s.order
	}
	if s.doubtsPivots() {
		s.tightenBounds(ctx, s.lightestSwitch/2)
		return s.order
	}

	before := s.cuts.count()
	rest = s.runBatch(ctx, rest, before, s)
	for i := range s.batch {
		try := &s.batch[i]
		if !try.ran || !s.isOpen(try.source) {
			continue
		}
		s.charge(try)
		if s.switchPivot(try) {
			return s.order
		}
		s.accept(try)
	}

	foundOpeningCut := before < openingFlows && s.cuts.count() > before
	if foundOpeningCut && s.splitAlongComponents(s.batch[0].value, rest) {
		return nil
	}
	if s.shouldContract() {
		s.endedEarly = true
		return nil
	}
	return rest
}

// isOpen reports whether v is a terminal that no cut has parted from the pivot.
func (s *sweep) isOpen(v graph.Node) bool {
	return s.isTerminal(v) && v != s.pivot && s.cuts.owner[v] == outermost
}

// A sweep is early while it has at most earlyCuts cuts, and one more per earlyShare terminals.
const earlyCuts, earlyShare = 4, 16

// isEarly reports whether so few cuts are known that a new start may drop them.
func (s *sweep) isEarly() bool { return s.cuts.count() <= earlyCuts+len(s.terminals)/earlyShare }

// closes reports whether the invariant makes an attempt's cut a minimum cut from the pivot.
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
	} else {
		s.sides = append(s.sides, try.side...)
	}
	s.sideEnds = append(s.sideEnds, len(s.sides))

	set := s.cuts.count() + 1
	s.cuts.addSide(try.value, s.sideOf(set))
	if try.value >= s.bounds[try.source] {
		s.ready = append(s.ready, int32(set))
	} else {
		s.await(set)
	}
	s.chargeParted(try)
}

// dropCuts forgets the cuts, and keeps them only as witnesses.
func (s *sweep) dropCuts() {
	for set := 1; set <= s.cuts.count(); set++ {
		side := s.sideOf(set)
		if len(side) > 1 {
			s.witnesses = append(s.witnesses, witness{value: s.cuts.sets[set].value, side: side})
		}
	}
	s.cuts = newLaminar(s.net.NumNodes(), s.likelyCuts())
	s.sides = s.sides[len(s.sides):] // the witnesses still use the old entries
	s.sideEnds = s.sideEnds[:1]
	s.onParted = 0
	s.overLevel = 0
	s.cutsAtBounds = 0
}
