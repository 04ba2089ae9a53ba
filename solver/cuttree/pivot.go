package cuttree

import (
	"cmp"

	"ghsync/solver/graph"
	"ghsync/solver/internal/sets"
	"ghsync/solver/internal/tie"
)

var (
	// minSwitching is the size up to which a poor pivot costs less than finding a better one.
	minSwitching = 16
	// maxSwitches is how often a sweep may change its pivot.
	maxSwitches = 30
)

// pivoting is the state of a sweep's search for a pivot.
type pivoting struct {
	pivot             graph.Node
	switches, samples int
	// The value of the cut that led to the last switch, and the least of all such cuts.
	lastSwitch, lightestSwitch int64
	// falls is how many switches in a row had a cut no heavier than the one before.
	falls int
	// failedDraw is the heaviest cut that has parted little but a random pivot.
	failedDraw int64
	// offCentre marks the nodes that such a cut has parted from the bulk. It starts as nil.
	offCentre []bool
}

// orderTerminals sorts them by falling degree, ties by hash, and takes the first as pivot.
func (s *sweep) orderTerminals() {
	s.order, s.bounds = identity(len(s.terminals)), make([]int64, len(s.terminals))
	for v, terminal := range s.terminals {
		s.bounds[v] = int64(s.hashes[terminal] >> 31)
	}
	sortByFallingKey(s.order, s.bounds)
	s.boundByWitnesses()
	if s.pivot = s.order[0]; s.randomPivot {
		s.pivot = s.draw(s.order)
	}
}

// lot is a number for a terminal that is as good as random, and new at each use.
func (s *sweep) lot(v graph.Node) uint64 {
	lot := tie.Mix(s.hashes[s.terminals[v]], uint64(s.switches+s.samples))
	if s.wary { // else the part around a random pivot would draw it again
		lot = tie.Mix(lot, uint64(len(s.terminals)))
	}
	return lot
}

// draw returns a random terminal among nodes that may be better connected than the
// random pivots that failed, or else the first node.
func (s *sweep) draw(nodes []graph.Node) graph.Node {
	best, highest := nodes[0], uint64(0)
	for _, v := range nodes {
		if int(v) < len(s.terminals) && s.bounds[v] > s.failedDraw && (s.boundWork == 0 || s.mayBeCentre(v)) {
			if lot := s.lot(v); lot > highest {
				best, highest = v, lot
			}
		}
	}
	return best
}

func (s *sweep) mayBeCentre(v graph.Node) bool { return s.offCentre == nil || !s.offCentre[v] }

// switchPivot starts the sweep afresh, and returns true, if an early cut has most
// of the terminals on its side, since all of those would have to be divided again.
func (s *sweep) switchPivot(try *attempt) bool {
	n := len(s.terminals)
	if n <= minSwitching || !s.isBulk(len(try.side)) || s.switches == maxSwitches || s.plainSplits > 0 || !s.isEarly() {
		return false
	}
	terminals := 0
	for _, v := range try.side {
		if int(v) < n {
			terminals++
		}
	}
	if !s.isBulk(terminals) {
		return false
	}
	left := witness{try.value, sets.Complement(try.side, s.net.NumNodes())}
	if s.offCentre == nil {
		s.offCentre = make([]bool, s.net.NumNodes())
	}
	for _, v := range left.side {
		s.offCentre[v] = true
	}
	s.offCentre[try.source], s.witnesses = false, append(s.witnesses, left)
	s.choosePivot(try, n-terminals)
	if s.boundWork == 0 {
		s.lowerBounds(left)
		s.dropCuts()
	} else {
		s.dropCuts()
		s.boundByWitnesses()
	}
	s.restartSinks()
	return true
}

// choosePivot takes one from the side of a cut that has left few terminals with the last.
//
// The best pivot is the centroid of the cut tree, and the source has just proved nearer
// to it than the pivot. That climb soon ends while the cuts grow heavier. Where they do
// not, the tree may be a path of falling weights, which the climb would walk node by
// node, and a random pivot halves it as in quicksort.
func (s *sweep) choosePivot(try *attempt, left int) {
	if s.switches++; s.randomPivot {
		// On such a path even a poor pivot parts many.
		if s.randomPivot, s.lastSwitch = left > len(s.terminals)/64, 0; !s.randomPivot {
			s.failedDraw = max(s.failedDraw, try.value)
		}
	} else {
		if s.falls++; try.value > s.lastSwitch {
			s.falls = 0
		}
		// Once the bounds are tight, a short fall is more likely a cluster within a cluster.
		s.randomPivot = s.falls > 3 || s.falls > 0 && s.boundWork == 0
		s.lastSwitch, s.lightestSwitch = try.value, min(cmp.Or(s.lightestSwitch, try.value), try.value)
	}
	if s.pivot = try.source; s.randomPivot {
		s.pivot = s.draw(try.side)
	}
}
