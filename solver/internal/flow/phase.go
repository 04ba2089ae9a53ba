package flow

import (
	"math"
	"slices"

	"ghsync/solver/graph"
)

// basePatience is how many times over phases that achieve little may cover the
// largest search.
var basePatience = 1

// patience is greater where capacities are alike, as phases are then few and cheap.
func (net *Network) patience() int {
	if net.isUniform() {
		return 4 * basePatience
	}
	return basePatience
}

func (net *Network) isUniform() bool { return net.heaviest/scaleStep < net.lightest }

// scaleStep is the factor by which the least width of a usable arc falls.
const scaleStep = 8

// runPhases moves the remaining excess by Dinitz's blocking flows, from all active
// nodes at once. Two departures keep the searches near the source. They scale:
// only arcs of a least width count, so that room behind thin edges is no lure. And
// a search ends as soon as it has seen a multiple of the flow still owed, a
// multiple that grows whenever a phase achieves little.
//
// Where that does not help, it leaves the rest to
// push-relabel, and returns the size of region to start with.
func (s *Solver) runPhases() (region int) {
	s.active = slices.DeleteFunc(s.active, s.settled)
	var widest int64
	for _, v := range s.active {
		widest = max(widest, -s.room(v))
	}
	s.width = s.narrowed(widest / 2)
	owed, multiple := math.Inf(1), 1.0 // these only steer the search, so need not be exact
	for wasted, thin := 0, false; len(s.active) > 0 && wasted <= s.net.patience()*region; {
		var excess, placed float64
		for _, v := range s.active {
			excess -= float64(s.room(v))
		}
		owed = min(owed, excess)
		found := s.layer(multiple * owed)
		if region = max(region, len(s.queue)); !found {
			var next int64
			if owed, next = s.boundary(); next == 0 {
				s.trap(s.queue)
				s.active = s.active[:0]
			}
			s.width, multiple = s.narrowed(min(next, s.width/scaleStep)), 1
			continue
		}
		depth := int(s.marks[s.queue[len(s.queue)-1]].level)
		thin = thin || s.width > 1 && depth > 16 && depth*depth > 8*len(s.queue)
		for _, v := range s.rooms {
			if placed < excess {
				placed += float64(s.pull(v))
			}
		}
		if placed < owed/2 {
			multiple *= 2
		}
		// Push-relabel is at its worst on a thin, wide way among short, narrow ones.
		if placed < owed/2 && !thin {
			wasted += len(s.queue)
		}
		owed = max(1, owed-placed)
		s.active = slices.DeleteFunc(s.active, s.settled)
	}
	return 2 * region
}

// narrowed returns a width, or 1 if it would exclude few arcs.
func (s *Solver) narrowed(width int64) int64 {
	if width/2 < s.net.lightest || s.net.isUniform() {
		return 1
	}
	return width
}

// boundary returns the total and the largest of the residual capacities that the
// last search, which found no room, passed over as too narrow.
func (s *Solver) boundary() (total float64, widest int64) {
	if s.width == 1 {
		return 0, 0
	}
	for _, u := range s.queue {
		room := max(0, s.room(u))
		total, widest = total+float64(room), max(widest, room)
		for a, end := s.net.vertices[u].live, s.net.vertices[u].end; a < end; a++ {
			if v := s.net.arcs[a].head; s.marks[v].stamp < s.stamp && s.net.vertices[v].drain != isSink {
				total, widest = total+float64(s.residual(a)), max(widest, s.residual(a))
			}
		}
	}
	return total, widest
}

// layer labels nodes with their distance from the active ones, lists those with
// room, and reports whether there are any. It stops when it has seen the wanted
// room, or twice as many nodes as it took to see the first.
func (s *Solver) layer(wanted float64) bool {
	stamp, width := s.newSearch(), s.width
	arcs, vertices, marks, flow := s.net.arcs, s.net.vertices, s.marks, s.flow
	s.queue, s.rooms = append(s.queue[:0], s.active...), s.rooms[:0]
	queue := s.queue
	for _, v := range queue {
		marks[v].stamp, marks[v].level = stamp, 0
	}
	var seen float64
	limit, work := math.MaxInt, 0
	for i := 0; i < len(queue) && i < limit && seen < wanted; i++ {
		u := queue[i]
		from, level := vertices[u], marks[u].level+1
		work += int(from.end - from.live)
		for a := from.live; a < from.end; a++ {
			v := arcs[a].head
			m := &marks[v]
			if m.stamp >= stamp || arcs[a].capacity-flow[a] < width {
				continue
			}
			to := &vertices[v]
			if to.drain == isSink {
				continue
			}
			m.stamp, m.level, m.arc = stamp, level, to.live
			queue = append(queue, v)
			if room := to.drain - m.load; room >= width {
				s.rooms = append(s.rooms, v)
				seen += float64(room)
				limit = min(limit, 2*len(queue))
			}
		}
	}
	s.queue, s.work = queue, s.work+work
	return len(s.rooms) > 0
}

// step is a node on the path of a pull.
type step struct {
	node        graph.Node
	asked, owed int64 // what it was asked for, and has not yet got
}

// pull fills the room at end from the levels above it, depth-first, and returns how
// much it got. Every labelled node has a way back, so unlike a search from the
// active nodes this seldom meets a dead end.
func (s *Solver) pull(end graph.Node) int64 {
	s.path = append(s.path[:0], step{end, s.room(end), s.room(end)})
	for {
		top := &s.path[len(s.path)-1]
		if m := &s.marks[top.node]; m.level == 0 {
			given := min(top.owed, -s.room(top.node))
			m.load -= given
			top.owed -= given
		} else if top.owed > 0 && s.advance(top.node) {
			ask := min(top.owed, s.net.arcs[m.arc].capacity+s.flow[m.arc])
			s.path = append(s.path, step{s.net.arcs[m.arc].head, ask, ask})
			continue
		}
		got := top.asked - top.owed
		if top.owed > 0 {
			s.marks[top.node].level = blocked
		}
		if s.path = s.path[:len(s.path)-1]; len(s.path) == 0 {
			s.addLoad(end, got)
			return got
		}
		if below := &s.path[len(s.path)-1]; got > 0 {
			s.push(s.marks[below.node].arc, -got)
			below.owed -= got
		}
	}
}

// blocked is the level of a node through which a phase can pull no more.
const blocked = -2

// advance moves the current arc of u to the next one whose reverse comes from the
// level above and is wide enough, and reports whether there is one.
func (s *Solver) advance(u graph.Node) bool {
	arcs, marks := s.net.arcs, s.marks
	level, end := marks[u].level-1, s.net.vertices[u].end
	a := marks[u].arc
	for ; a < end; a++ {
		if m := &marks[arcs[a].head]; m.level == level && m.stamp == s.stamp && arcs[a].capacity+s.flow[a] >= s.width {
			break
		}
	}
	marks[u].arc = a
	return a < end
}
