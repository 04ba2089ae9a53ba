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

// rampDraws is how many random pivots may be left alone on a ramp, whose cut tree is a path with leaves.
const rampDraws = 6

// pivoting is the state of a sweep's search for a pivot.
type pivoting struct {
	pivot             graph.Node
	switches, samples int
	// The value of the cut that led to the last switch, and the least of all such cuts.
	lastSwitch, lightestSwitch int64
	// falls is how many switches in a row had a cut no heavier than the one before.
	falls int
	// failedDraw is the heaviest cut that has left a random pivot almost alone.
	failedDraw int64
	// offCentre marks the nodes that a switch has left on the old pivot's side. It starts as nil.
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

// priority is a pseudo-random number for a terminal, which changes with each switch and sample.
func (s *sweep) priority(v graph.Node) uint64 {
	priority := tie.Mix(s.hashes[s.terminals[v]], uint64(s.switches+s.samples))
	if s.contractsEarly { // else the part around a random pivot would draw it again
		priority = tie.Mix(priority, uint64(len(s.terminals)))
	}
	return priority
}

// draw returns a random terminal among nodes that may be better connected than the
// random pivots that failed, or else the first node.
func (s *sweep) draw(nodes []graph.Node) graph.Node {
	best, highest := nodes[0], uint64(0)
	for _, v := range nodes {
		if int(v) < len(s.terminals) && s.bounds[v] > s.failedDraw && (s.boundWork == 0 || s.mayBeCentre(v)) {
			if priority := s.priority(v); priority > highest {
				best, highest = v, priority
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
	if n <= minSwitching || !s.isBulk(len(try.side)) || s.switches == maxSwitches || s.ordinarySplits > 0 || !s.isEarly() {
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

// choosePivot takes a new pivot from the source's side of a cut that has left only so many
// terminals with the old one.
//
// The best pivot is the centroid of the cut tree. Most terminals are on the source's side, so
// the source is nearer to the centroid, and is the usual choice. A few such switches suffice
// if each cut is heavier than the last. If not, the tree may be a path of falling weights,
// along which each switch would advance by one node. Then the pivot is drawn at random, which
// halves the path as in quicksort.
func (s *sweep) choosePivot(try *attempt, left int) {
	if s.switches++; s.randomPivot {
		// On such a path even a poor random pivot keeps many terminals. Few mean that it is no path.
		if s.randomPivot, s.lastSwitch = left > len(s.terminals)/64 || s.onRamp && s.switches <= rampDraws, 0; !s.randomPivot {
			s.failedDraw = max(s.failedDraw, try.value)
		}
	} else {
		if s.falls++; try.value > s.lastSwitch {
			s.falls = 0
		}
		// After ordered cuts, a few lighter cuts in a row more likely come from nested clusters.
		s.randomPivot = s.falls > 3 || s.falls > 0 && s.boundWork == 0
		s.lastSwitch, s.lightestSwitch = try.value, min(cmp.Or(s.lightestSwitch, try.value), try.value)
	}
	if s.pivot = try.source; !s.randomPivot {
		return
	}
	// Further down the path no terminal may be as well connected as a pivot that failed.
	if s.pivot = s.draw(try.side); s.pivot == try.source {
		s.failedDraw = 0
		s.pivot = s.draw(try.side)
	}
}
