package flow

import "ghsync/solver/graph"

// probeBudget is how many arcs the probes from one node may scan.
var probeBudget = 256

// probeAll gives each active node a short search of its own. Once the sinks are
// dense this finishes most flows, and each search stops at the first room it sees.
func (s *Solver) probeAll() {
	for _, v := range s.active {
		for budget := probeBudget; budget > 0 && !s.settled(v); {
			budget = s.probe(v, budget)
		}
	}
}

// probe searches breadth-first from start, sending its excess to the room it
// meets, until the excess is gone or trapped, an arc of the search tree is full,
// or the budget is spent. It returns the remaining budget.
func (s *Solver) probe(start graph.Node, budget int) int {
	stamp := s.newSearch()
	arcs, vertices, marks := s.net.arcs, s.net.vertices, s.marks
	marks[start].stamp = stamp
	s.queue = append(s.queue[:0], start)
	for i := 0; i < len(s.queue); i++ {
		from := vertices[s.queue[i]]
		for a := from.live; a < from.end; a++ {
			if budget--; budget < 0 {
				return 0
			}
			v := arcs[a].head
			m := &marks[v]
			if m.stamp >= stamp || vertices[v].drain == isSink || arcs[a].capacity == s.flow[a] {
				continue
			}
			m.arc = a
			if vertices[v].drain > m.load {
				if !s.augment(start, v) {
					return budget
				}
				if s.residual(a) == 0 {
					continue
				}
			}
			m.stamp = stamp
			s.queue = append(s.queue, v)
		}
	}
	s.trap(s.queue)
	return budget
}

// augment sends what it can along the search tree from start to end. It reports
// whether the search can go on: excess remains, and no arc before the last is full.
func (s *Solver) augment(start, end graph.Node) bool {
	last := s.marks[end].arc
	limit := -s.room(start)
	for v := s.tail(last); v != start; v = s.tail(s.marks[v].arc) {
		limit = min(limit, s.residual(s.marks[v].arc))
	}
	amount := min(limit, s.residual(last), s.room(end))
	for v := end; v != start; v = s.tail(s.marks[v].arc) {
		s.push(s.marks[v].arc, amount)
	}
	s.addLoad(end, amount)
	s.marks[start].load -= amount
	return amount < limit
}

func (s *Solver) tail(a int32) graph.Node {
	return s.net.arcs[s.net.arcs[a].reverse].head
}
