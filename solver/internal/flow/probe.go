package flow

import (
	"slices"

	"ghsync/solver/graph"
)

// probeBudget is how many arcs the probes from one node may scan.
var probeBudget = 64

// probeAll gives each active node a short search of its own. Once the sinks are
// dense this finishes most flows, and each search stops at the first deficit it sees.
func (s *Solver) probeAll() {
	for _, v := range s.active {
		budget := probeBudget
		for budget > 0 && s.isActive(v) {
			budget = s.probe(v, 1, budget)
		}
		s.work += probeBudget - budget
	}
}

// probe searches breadth-first from start, along arcs whose residual capacity is width or
// more, and augments along the search tree to each such deficit. It ends when the excess
// is gone, an arc of the tree is saturated, or the budget is spent, and returns the
// remaining budget. A search that runs out of nodes puts them on the source's side, or
// if it has passed over narrow arcs returns that budget negated.
func (s *Solver) probe(start graph.Node, width int64, budget int) int {
	stamp := s.newSearch()
	arcs := s.net.arcs
	vertices := s.net.vertices
	marks := s.marks
	marks[start].stamp = stamp
	s.queue = append(s.queue[:0], start)
	for i := 0; i < len(s.queue); i++ {
		from := vertices[s.queue[i]]
		for a := from.live; a < from.end; a++ {
			budget--
			if budget < 0 {
				return 0
			}
			v := arcs[a].head
			m := &marks[v]
			if m.stamp >= stamp || vertices[v].toSinks == isSink || arcs[a].capacity-s.flow[a] < width {
				continue
			}
			m.link = a
			if vertices[v].toSinks-m.inflow >= width {
				if !s.augment(start, v) {
					return budget
				}
				if s.residual(a) < width {
					continue
				}
			}
			m.stamp = stamp
			s.queue = append(s.queue, v)
		}
	}
	if width > 1 {
		return -budget
	}
	s.addToSide(s.queue)
	return budget
}

// augmentWide gives the largest excesses a probe along arcs that can take much of them.
// Labels lead along the shortest way however narrow, and are slow to find a long, wide one.
func (s *Solver) augmentWide(budget int) {
	var total int64
	for _, v := range s.active {
		total += s.excess(v)
	}
	for _, v := range s.active {
		width := s.excess(v) / 4
		if width <= 1 || s.excess(v) < total/8 {
			continue
		}
		// The wider the arcs, the fewer there are, and the less a search is likely to waste.
		wideness := width / 4 / s.net.typicalCapacity()
		allowed := budget * int(min(max(1, wideness), 32))
		left := allowed
		for left > 0 && s.excess(v) >= width {
			left = s.probe(v, width, left)
		}
		s.work += allowed - max(left, -left)
	}
	s.dropSettled()
}

// typicalCapacity is the lower quartile of a sample of the arcs.
func (net *Network) typicalCapacity() int64 {
	var sample [9]int64
	for i := range sample {
		sample[i] = net.arcs[len(net.arcs)/len(sample)*i].capacity
	}
	slices.Sort(sample[:])
	return sample[2]
}

// augment sends what it can along the search tree from start to end. It reports
// whether the search can go on: excess remains, and no arc before the last is saturated.
func (s *Solver) augment(start, end graph.Node) bool {
	last := s.marks[end].link
	limit := s.excess(start)
	for v := s.tail(last); v != start; v = s.tail(s.marks[v].link) {
		limit = min(limit, s.residual(s.marks[v].link))
	}
	amount := min(limit, s.residual(last), s.deficit(end))
	for v := end; v != start; v = s.tail(s.marks[v].link) {
		s.push(s.marks[v].link, amount)
	}
	s.addInflow(end, amount)
	s.marks[start].inflow -= amount
	return amount < limit
}

func (s *Solver) tail(a int32) graph.Node {
	return s.net.arcs[s.net.arcs[a].reverse].head
}
