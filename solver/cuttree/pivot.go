package cuttree

import (
	"slices"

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

const (
	// rampDraws is how many random pivots may be cut off almost alone on a ramp of weights,
	// whose cut tree is a path with leaves.
	rampDraws = 6
	// A pivot is almost alone if it keeps no more than one in aloneShare of the terminals.
	aloneShare = 64
	// After ordered cuts, up to nestedFalls lighter cuts in a row more likely come from nested
	// clusters than from a path.
	nestedFalls = 3
)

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
	s.order = identity(len(s.terminals))
	s.bounds = make([]int64, len(s.terminals))
	// The bounds first serve as keys for the sort by hash. Its top 33 bits make three digits.
	for v, terminal := range s.terminals {
		s.bounds[v] = int64(s.hashes[terminal] >> 31)
	}
	sortByFallingKey(s.order, s.bounds)
	s.boundByWitnesses()

	s.pivot = s.order[0]
	if s.randomPivot {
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
	best := nodes[0]
	var highest uint64
	for _, v := range nodes {
		if !s.isTerminal(v) || s.bounds[v] <= s.failedDraw {
			continue
		}
		if s.hasTightened() && !s.mayBeCentre(v) {
			continue
		}
		priority := s.priority(v)
		if priority > highest {
			best = v
			highest = priority
		}
	}
	return best
}

func (s *sweep) mayBeCentre(v graph.Node) bool { return s.offCentre == nil || !s.offCentre[v] }

// switchPivot starts the sweep afresh, and returns true, if an early cut has most
// of the terminals on its side, since all of those would have to be divided again.
func (s *sweep) switchPivot(try *attempt) bool {
	if !s.isBulk(len(try.side)) || !s.maySwitch() {
		return false
	}
	terminals := s.countTerminals(try.side)
	if !s.isBulk(terminals) {
		return false
	}

	left := witness{value: try.value, side: sets.Complement(try.side, s.net.NumNodes())}
	s.witnesses = append(s.witnesses, left)
	s.markOffCentre(left.side)
	s.offCentre[try.source] = false
	s.choosePivot(try, len(s.terminals)-terminals)

	if s.hasTightened() {
		s.dropCuts()
		s.boundByWitnesses()
	} else {
		s.lowerBounds(left)
		s.dropCuts()
	}
	s.restartSinks()
	return true
}

func (s *sweep) maySwitch() bool {
	return len(s.terminals) > minSwitching && s.switches != maxSwitches && s.ordinarySplits == 0 && s.isEarly()
}

func (s *sweep) markOffCentre(nodes []graph.Node) {
	if s.offCentre == nil {
		s.offCentre = make([]bool, s.net.NumNodes())
	}
	for _, v := range nodes {
		s.offCentre[v] = true
	}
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
	s.switches++
	if s.randomPivot {
		s.judgeRandomPivot(try.value, left)
	} else {
		s.judgeUsualPivot(try.value)
	}
	if !s.randomPivot {
		s.pivot = try.source
		return
	}

	s.pivot = s.draw(try.side)
	if s.pivot == try.source {
		// Further down the path, no terminal may be as well connected as a pivot that failed.
		s.failedDraw = 0
		s.pivot = s.draw(try.side)
	}
}

// judgeRandomPivot decides whether to draw again after a cut of a random pivot. On a path, even
// a poor random pivot keeps many terminals. So if it keeps few, the tree is no path.
func (s *sweep) judgeRandomPivot(value int64, left int) {
	keptMany := left > len(s.terminals)/aloneShare
	hasTriesLeft := s.onRamp && s.switches <= rampDraws
	s.randomPivot = keptMany || hasTriesLeft
	s.lastSwitch = 0
	if !s.randomPivot {
		s.failedDraw = max(s.failedDraw, value)
	}
}

// judgeUsualPivot decides whether to start drawing, because the cuts of the switches fall.
func (s *sweep) judgeUsualPivot(value int64) {
	if value > s.lastSwitch {
		s.falls = 0
	} else {
		s.falls++
	}
	allowedFalls := 0
	if s.hasTightened() {
		allowedFalls = nestedFalls
	}
	s.randomPivot = s.falls > allowedFalls

	s.lastSwitch = value
	if s.lightestSwitch == 0 || value < s.lightestSwitch {
		s.lightestSwitch = value
	}
}

// choosePivotByBounds takes the terminal of highest bound that may be the centre. On a ramp the
// bounds say nothing, so it draws a random terminal.
func (s *sweep) choosePivotByBounds(onRamp bool) {
	first := slices.IndexFunc(s.order, s.mayBeCentre)
	s.pivot = s.order[first]
	s.lastSwitch = 0
	s.onRamp = onRamp
	s.randomPivot = onRamp
	if onRamp {
		s.pivot = s.draw(s.order)
	}
}
