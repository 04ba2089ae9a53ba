package cuttree

import (
	"cmp"
	"slices"

	"ghsync/solver/graph"
	"ghsync/solver/internal/tie"
)

// minSwitching is the size up to which a poor pivot costs less than finding a better one.
var minSwitching = 16

// orderTerminals sorts them by falling degree, ties by hash, and takes the first as pivot.
func (s *sweep) orderTerminals() {
	s.order, s.bounds = identity(len(s.terminals)), make([]int64, len(s.terminals))
	for v, terminal := range s.terminals {
		s.bounds[v] = int64(s.hashes[terminal] >> 31)
	}
	sortByFallingKey(s.order, s.bounds)
	for v := range s.bounds {
		s.bounds[v] = s.net.Degree(graph.Node(v))
	}
	sortByFallingKey(s.order, s.bounds)
	if s.pivot = s.order[0]; s.ramp {
		s.pivot = s.draw(s.order)
	}
}

// draw returns a terminal among nodes that is as good as random, and new at each switch.
func (s *sweep) draw(nodes []graph.Node) graph.Node {
	lot := func(v graph.Node) uint64 {
		if int(v) >= len(s.terminals) {
			return 0
		}
		return tie.Mix(s.hashes[s.terminals[v]], uint64(s.switches))
	}
	return slices.MaxFunc(nodes, func(a, b graph.Node) int { return cmp.Compare(lot(a), lot(b)) })
}

// switchPivot starts the sweep afresh, and returns true, if an early cut has most
// of the terminals on its side, since all of those would have to be divided again.
//
// The best pivot is the one most strongly connected to the bulk, and the source has
// just proved stronger than the pivot. That climb soon ends while the values rise.
// Where they do not, the graph is a ramp, such as a ring of rising weights, and a
// random pivot halves it as in quicksort.
func (s *sweep) switchPivot(try attempt) bool {
	const maxSwitches = 30
	n := len(s.terminals)
	if n <= minSwitching || 4*len(try.side) <= 3*n || s.switches == maxSwitches || s.cuts.count() > 4+n/16 {
		return false
	}
	terminals := 0
	for _, v := range try.side {
		if int(v) < n {
			terminals++
		}
	}
	if 4*terminals <= 3*n {
		return false
	}
	if s.switches++; s.ramp {
		s.ramp, s.climbed = n-terminals > n/64, 0 // on a ramp even a poor pivot parts many
	} else {
		s.ramp, s.climbed = try.value <= s.climbed, try.value
	}
	if s.pivot = try.source; s.ramp {
		s.pivot = s.draw(try.side)
	}
	s.keepBounds(try)
	s.cuts, s.known = newLaminar(s.net.NumNodes(), n), s.known[:0]
	s.restartSinks()
	return true
}

// keepBounds lets the cuts found so far bound the terminals for the next pivot,
// which lies in the side of try.
func (s *sweep) keepBounds(try attempt) {
	beyond := make([]bool, s.net.NumNodes())
	for _, v := range try.side {
		beyond[v] = true
	}
	for v := range s.bounds {
		if set := s.cuts.owner[v]; set != outermost && s.cuts.top[v] != s.cuts.top[s.pivot] {
			s.bounds[v] = min(s.bounds[v], s.cuts.sets[set].value)
		} else if !beyond[v] {
			s.bounds[v] = min(s.bounds[v], try.value)
		}
	}
	sortByFallingKey(s.order, s.bounds)
}
