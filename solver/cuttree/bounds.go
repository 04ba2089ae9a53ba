package cuttree

import (
	"context"
	"math"
	"slices"

	"ghsync/solver/graph"
	"ghsync/solver/internal/sets"
)

// witness is a cut that is no part of the tree. No node in its side is connected to a node
// outside with more than its value.
type witness struct {
	value int64
	side  []graph.Node
}

// noPivot is the pivot while a new one is sought. It lies outside the side of every witness, as
// most terminals do.
const noPivot = -1

// boundByWitnesses sets each terminal's bound to its degree, or to the lightest witness
// that parts it from the pivot, and sorts the order.
func (s *sweep) boundByWitnesses() {
	for v := range s.bounds {
		s.bounds[v] = s.net.Degree(graph.Node(v))
	}
	for _, cut := range s.witnesses {
		if slices.Contains(cut.side, s.pivot) {
			cut.side = sets.Complement(cut.side, s.net.NumNodes())
		}
		s.boundBy(cut)
	}
	sortByFallingKey(s.order, s.bounds)
}

func (s *sweep) boundBy(cut witness) {
	for _, v := range cut.side {
		if int(v) < len(s.bounds) {
			s.bounds[v] = min(s.bounds[v], cut.value)
		}
	}
}

// lowerBounds is a rougher boundByWitnesses, for a switch of pivot that has left a side behind.
// A terminal takes only its innermost cut, and no bound rises again. Ties follow the order
// that results, so a change to this rule would change stored trees.
func (s *sweep) lowerBounds(left witness) {
	isBoundedByCut := func(v graph.Node) bool {
		return s.cuts.owner[v] != outermost && s.cuts.top[v] != s.cuts.top[s.pivot]
	}
	for v, set := range s.cuts.owner[:len(s.bounds)] {
		if isBoundedByCut(graph.Node(v)) {
			s.bounds[v] = min(s.bounds[v], s.cuts.sets[set].value)
		}
	}
	others := slices.Clone(left.side)
	others = slices.DeleteFunc(others, isBoundedByCut)
	s.boundBy(witness{value: left.value, side: others})
	sortByFallingKey(s.order, s.bounds)
}

// tightenBounds finds better bounds for the open terminals whose bounds reach floor. That is
// the cure where degrees lie far above the cuts. Such degrees name poor pivots, and let few
// terminals become sinks. If the sweep has got nowhere yet, it also starts afresh.
func (s *sweep) tightenBounds(ctx context.Context, floor int64) {
	workBefore := s.work
	hasFewSinks := 4*s.admitted < s.sampleSize()
	afresh := s.mayStartAfresh() && hasFewSinks
	c := &orderedCuts{sweep: s, done: make([]bool, s.net.NumNodes())}
	if afresh {
		s.dropCuts()
		s.pivot = noPivot
		c.sampleSinks()
	}

	s.boundByWitnesses()
	s.newSinks = append(s.newSinks, s.sides...)
	c.cutAll(ctx, s.leaders(floor), joinSinks, math.MaxInt)

	if afresh {
		c.screenLeaders(ctx)
		s.choosePivotByBounds(c.areInVain())
		s.boundByWitnesses()
	}
	s.boundWork += 1 + s.work - workBefore
	s.cutsAtBounds = s.cuts.count()
	s.restartSinks()
}

// leaders returns the start of the order, as far as the bounds reach floor.
func (s *sweep) leaders(floor int64) []graph.Node {
	for i, v := range s.order {
		if s.bounds[v] < floor {
			return s.order[:i]
		}
	}
	return s.order
}

// sampleSize is about half the square root of the number of terminals.
func (s *sweep) sampleSize() int {
	root := int(math.Sqrt(float64(len(s.terminals))))
	return 1 + root/2
}
