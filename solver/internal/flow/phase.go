package flow

import (
	"math"
	"slices"

	"ghsync/solver/graph"
)

// runPhases moves the remaining excess by Dinitz's blocking flows, from all
// active nodes at once. It departs from Dinitz in the depth of a phase: the
// search goes on past the nearest room until it has seen a multiple of the
// excess, and the multiple grows whenever a phase achieves little.
func (s *Solver) runPhases() {
	multiple, before := 1.0, math.Inf(1)
	for {
		s.active = slices.DeleteFunc(s.active, s.settled)
		if len(s.active) == 0 {
			return
		}
		var excess float64 // only steers the search, so it need not be exact
		for _, v := range s.active {
			excess -= float64(s.room(v))
		}
		if excess > before/2 {
			multiple *= 2
		}
		before = excess
		if !s.layer(multiple * excess) {
			s.trap(s.queue)
			return
		}
		for _, v := range s.active {
			s.marks[v].load -= s.descend(v, -s.room(v))
		}
	}
}

// layer labels nodes with their distance from the active ones, until it has seen
// the wanted room or all that they reach. It reports whether it saw any room.
func (s *Solver) layer(wanted float64) bool {
	stamp := s.newSearch()
	arcs, vertices, marks := s.net.arcs, s.net.vertices, s.marks
	s.queue = append(s.queue[:0], s.active...)
	queue := s.queue
	for _, v := range queue {
		marks[v].stamp, marks[v].level, marks[v].arc = stamp, 0, vertices[v].end
	}
	var seen float64
	for i := 0; i < len(queue) && seen < wanted; i++ {
		u := queue[i]
		from, level := vertices[u], marks[u].level+1
		marks[u].arc = from.live
		for a := from.live; a < from.end; a++ {
			v := arcs[a].head
			m := &marks[v]
			if m.stamp >= stamp || vertices[v].drain == isSink || arcs[a].capacity == s.flow[a] {
				continue
			}
			// Until v is scanned in its turn, a descent finds no arcs at it.
			m.stamp, m.level, m.arc = stamp, level, vertices[v].end
			queue = append(queue, v)
			if room := vertices[v].drain - m.load; room > 0 {
				seen += float64(room)
			}
		}
	}
	s.queue = queue
	return seen > 0
}

// step is a node on the path of a descent.
type step struct {
	node          graph.Node
	offered, left int64 // what it was offered, and has not yet placed
}

// descend offers an amount to the levels below start, depth-first, and returns
// how much of it found room.
func (s *Solver) descend(start graph.Node, amount int64) int64 {
	s.path = append(s.path[:0], step{start, amount, amount})
	for {
		top := &s.path[len(s.path)-1]
		if top.left > 0 && s.advance(top.node) {
			a := s.marks[top.node].arc
			v, offer := s.net.arcs[a].head, min(top.left, s.residual(a))
			kept := min(offer, max(0, s.room(v)))
			if kept > 0 {
				s.addLoad(v, kept)
			}
			s.path = append(s.path, step{v, offer, offer - kept})
			continue
		}
		placed, blocked := top.offered-top.left, top.left > 0
		if s.path = s.path[:len(s.path)-1]; len(s.path) == 0 {
			return placed
		}
		parent := &s.path[len(s.path)-1]
		if placed > 0 {
			s.push(s.marks[parent.node].arc, placed)
			parent.left -= placed
		}
		if blocked {
			s.marks[top.node].level = -1 // off the levels for the rest of the phase
		}
	}
}

// advance moves the current arc of u to the next one that leads a level down and
// is not full, and reports whether there is one.
func (s *Solver) advance(u graph.Node) bool {
	arcs, marks := s.net.arcs, s.marks
	level, end := marks[u].level+1, s.net.vertices[u].end
	a := marks[u].arc
	for ; a < end; a++ {
		if m := &marks[arcs[a].head]; m.level == level && m.stamp == s.stamp && arcs[a].capacity != s.flow[a] {
			break
		}
	}
	marks[u].arc = a
	return a < end
}
