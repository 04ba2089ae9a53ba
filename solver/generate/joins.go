package generate

import (
	"fmt"
	"slices"
)

// skeleton is a multigraph on the nodes of a shape, whose minimum cuts are the shape's. Joining
// two edges u-x and x-v into u-v, which is splitting them off x, makes it smaller.
//
// The published conditions on a join look only at x, and joins at several nodes can together make
// a new minimum cut that each alone would not. So flows check each one in the graph as it is.
type skeleton struct {
	*maker
	arcs   [][]arc // per node; an empty node has none
	size   int     // in edges
	cycles [][]int // per node, the lengths of those that it lies on
}

// arc is an edge as one end sees it, with the cycles along which it leaves and arrives.
type arc struct{ head, leaves, arrives int32 }

// tries is how many random joins must fail at a node before it is given up.
const tries = 12

func (m *maker) newSkeleton(shape Shape, count int) *skeleton {
	s := &skeleton{maker: m, arcs: make([][]arc, count), cycles: make([][]int, count)}
	for c, cycle := range shape {
		for i, x := range cycle {
			s.cycles[x] = append(s.cycles[x], len(cycle))
			for range (m.connectivity + int64(i%2)) / 2 {
				s.link(x, arc{cycle[(i+1)%len(cycle)], int32(c), int32(c)})
			}
		}
	}
	return s
}

func (s *skeleton) link(x int32, a arc) {
	s.arcs[x], s.arcs[a.head] = append(s.arcs[x], a), append(s.arcs[a.head], arc{x, a.arrives, a.leaves})
	s.size++
}

func (s *skeleton) unlink(x int32, a arc) {
	i, j := slices.Index(s.arcs[x], a), slices.Index(s.arcs[a.head], arc{x, a.arrives, a.leaves})
	s.arcs[x], s.arcs[a.head] = slices.Delete(s.arcs[x], i, i+1), slices.Delete(s.arcs[a.head], j, j+1)
	s.size--
}

// emptyNodes joins all edges at so many nodes. In the normal form an empty node lies on four or
// more cycles, or on two that are both longer than 2.
func (s *skeleton) emptyNodes(wanted int) error {
	done := 0
	for _, x := range s.rng.Perm(len(s.cycles)) {
		lengths := s.cycles[x]
		canBeEmpty := len(lengths) == 2 && slices.Min(lengths) > 2 || len(lengths) >= 4 && len(s.arcs[x])%2 == 0
		for try := 0; canBeEmpty && try < tries && done < wanted && len(s.arcs[x]) > 0; try++ {
			if s.join(int32(x), len(s.arcs[x])/2) {
				done++
			}
		}
	}
	if done < wanted {
		return fmt.Errorf("only %d of this cactus's nodes could be left empty, not %d: more can with a higher connectivity, or more cycles that meet", done, wanted)
	}
	return nil
}

// reduceTo joins edges at random nodes until so many are left.
func (s *skeleton) reduceTo(edges int) error {
	if edges > s.size {
		return fmt.Errorf("this cactus has at most %d crossing edges, not %d", s.size, edges)
	}
	var open []int32 // each junction node, once for each failure that it has left
	for x, lengths := range s.cycles {
		if len(lengths) > 1 && len(s.arcs[x]) > 0 {
			open = append(open, slices.Repeat([]int32{int32(x)}, tries)...)
		}
	}
	for s.size > edges {
		if len(open) == 0 {
			return fmt.Errorf("this cactus kept %d crossing edges, not %d: ask for more, or leave more of its nodes empty", s.size, edges)
		}
		if i := s.rng.IntN(len(open)); !s.join(open[i], 1) {
			open[i], open = open[len(open)-1], open[:len(open)-1]
		}
	}
	return nil
}

// join joins one pair of edges at x, or all, and reports whether that has kept the minimum cuts.
// If not it takes the joins back.
func (s *skeleton) join(x int32, count int) (kept bool) {
	pairs := s.drawPairs(x, count)
	if pairs == nil {
		return false
	}
	var ends []arc
	for _, p := range pairs {
		s.unlink(x, p[0])
		s.unlink(x, p[1])
		s.link(p[0].head, arc{p[1].head, p[0].arrives, p[1].arrives})
		ends = append(ends, p[0], p[1])
	}
	if len(s.arcs[x]) > 0 { // just the cuts between x and both far ends have become lighter
		kept = s.exceedsConnectivity([]int32{x}, []int32{ends[0].head, ends[1].head})
	} else {
		slices.SortFunc(ends, func(a, b arc) int { return int(a.head - b.head) })
		ends = slices.CompactFunc(ends, func(a, b arc) bool { return a.head == b.head })
		kept = s.keepsCuts(ends[1:], ends[:1:1], nil)
	}
	for i := 0; i < len(pairs) && !kept; i++ {
		s.unlink(pairs[i][0].head, arc{pairs[i][1].head, pairs[i][0].arrives, pairs[i][1].arrives})
		s.link(x, pairs[i][0])
		s.link(x, pairs[i][1])
	}
	return kept
}

// drawPairs returns so many pairs of arcs that leave x along different cycles, or nil.
func (s *skeleton) drawPairs(x int32, count int) (pairs [][2]arc) {
	arcs, left := slices.Clone(s.arcs[x]), map[int32]int{}
	for _, a := range arcs {
		left[a.leaves]++
	}
	s.rng.Shuffle(len(arcs), func(i, j int) { arcs[i], arcs[j] = arcs[j], arcs[i] })
	take := func(i int) arc {
		a := arcs[i]
		arcs, left[a.leaves] = slices.Delete(arcs, i, i+1), left[a.leaves]-1
		return a
	}
	for range count {
		// A cycle with half of the arcs that are left must be in every further pair.
		a := take(max(0, slices.IndexFunc(arcs, func(a arc) bool { return 2*left[a.leaves] >= len(arcs) })))
		other := slices.IndexFunc(arcs, func(b arc) bool { return b.leaves != a.leaves })
		if other < 0 {
			return nil
		}
		pairs = append(pairs, [2]arc{a, take(other)})
	}
	return pairs
}

// keepsCuts deals the open neighbours of a node that was emptied to two sides in every way, as long
// as a light cut parts those. Such a cut is an old one only if a side lies along a single cycle.
func (s *skeleton) keepsCuts(open, one, other []arc) bool {
	heads := func(arcs []arc) (nodes []int32) {
		for _, a := range arcs {
			nodes = append(nodes, a.head)
		}
		return nodes
	}
	alongOneCycle := func(arcs []arc) bool {
		return !slices.ContainsFunc(arcs, func(a arc) bool { return a.leaves != arcs[0].leaves })
	}
	switch {
	case len(other) > 0 && s.exceedsConnectivity(heads(other), heads(one)):
		return true
	case len(open) == 0:
		return alongOneCycle(one) || alongOneCycle(other)
	}
	return s.keepsCuts(open[1:], append(one, open[0]), other) && s.keepsCuts(open[1:], one, append(other, open[0]))
}

// exceedsConnectivity reports whether more edge-disjoint paths than that join sources and sinks.
func (s *skeleton) exceedsConnectivity(sources, sinks []int32) bool {
	flow := map[[2]int32]int{}
	for range s.connectivity + 1 {
		parent, queue := map[int32]int32{}, slices.Clone(sources)
		for _, x := range sources {
			parent[x] = x
		}
		for ; len(queue) > 0 && !slices.Contains(sinks, queue[0]); queue = queue[1:] {
			x, capacity := queue[0], map[int32]int{}
			for _, a := range s.arcs[x] {
				capacity[a.head]++
				if _, seen := parent[a.head]; !seen && capacity[a.head] > flow[[2]int32{x, a.head}] {
					parent[a.head], queue = x, append(queue, a.head)
				}
			}
		}
		if len(queue) == 0 {
			return false
		}
		for x := queue[0]; parent[x] != x; x = parent[x] {
			flow[[2]int32{parent[x], x}]++
			flow[[2]int32{x, parent[x]}]--
		}
	}
	return true
}
