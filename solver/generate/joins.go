package generate

import (
	"cmp"
	"fmt"
	"slices"
)

// skeleton is a multigraph on the nodes of a shape, whose minimum cuts are the shape's.
//
// A join makes the skeleton smaller: it replaces two edges u-x and x-v by one edge u-v. The
// literature calls this splitting the edges off x. The published conditions on a join look only at
// x. But joins at several nodes can together make a new minimum cut that each alone would not.
// So flows check every join in the skeleton as it is then.
type skeleton struct {
	*maker
	arcs         [][]arc // per node; an empty node has none
	size         int     // the number of edges
	cycleLengths [][]int // per node, the lengths of the cycles that it lies on
}

// arc is an edge as one of its ends sees it. An edge that a join has made can leave along one
// cycle of the shape, and arrive along another.
type arc struct {
	head    int32
	leaves  int32 // the cycle at this end
	arrives int32 // the cycle at the head
}

// reverse returns the arc out of tail as its head sees it.
func (a arc) reverse(tail int32) arc { return arc{head: tail, leaves: a.arrives, arrives: a.leaves} }

// arcPair holds two arcs out of one node, which are to be joined.
type arcPair struct{ first, second arc }

// joined returns the arc from the head of the first arc to the head of the second.
func (p arcPair) joined() arc {
	return arc{head: p.second.head, leaves: p.first.arrives, arrives: p.second.arrives}
}

// tries is how many random joins must fail at a node before the node is given up.
const tries = 12

func (m *maker) newSkeleton(shape Shape, count int) *skeleton {
	s := &skeleton{maker: m, arcs: make([][]arc, count), cycleLengths: make([][]int, count)}
	for c, cycle := range shape {
		for i, x := range cycle {
			s.cycleLengths[x] = append(s.cycleLengths[x], len(cycle))
			next := cycle[(i+1)%len(cycle)]
			for range m.unitEdgesAt(i) {
				s.link(x, arc{head: next, leaves: int32(c), arrives: int32(c)})
			}
		}
	}
	return s
}

// link adds the edge that x sees as a.
func (s *skeleton) link(x int32, a arc) {
	s.arcs[x] = append(s.arcs[x], a)
	s.arcs[a.head] = append(s.arcs[a.head], a.reverse(x))
	s.size++
}

// unlink removes the edge that x sees as a.
func (s *skeleton) unlink(x int32, a arc) {
	s.removeArc(x, a)
	s.removeArc(a.head, a.reverse(x))
	s.size--
}

func (s *skeleton) removeArc(x int32, a arc) {
	i := slices.Index(s.arcs[x], a)
	s.arcs[x] = slices.Delete(s.arcs[x], i, i+1)
}

// emptyNodes leaves the wanted number of random nodes empty, by joining all their edges.
func (s *skeleton) emptyNodes(wanted int) error {
	done := 0
	for _, x := range s.rng.Perm(len(s.arcs)) {
		if done < wanted && s.canBeEmpty(int32(x)) && s.tryToEmpty(int32(x)) {
			done++
		}
	}
	if done < wanted {
		return fmt.Errorf("only %d of this cactus's nodes could be left empty, not %d: "+
			"more can with a higher connectivity, or more cycles that meet", done, wanted)
	}
	return nil
}

// canBeEmpty reports whether the normal form of a cactus allows x to be empty. There, an empty node
// lies on two cycles that are both longer than 2, or on four or more cycles.
func (s *skeleton) canBeEmpty(x int32) bool {
	lengths := s.cycleLengths[x]
	if len(lengths) == 2 {
		return slices.Min(lengths) > 2
	}
	arcsPairUp := len(s.arcs[x])%2 == 0
	return len(lengths) >= 4 && arcsPairUp
}

// tryToEmpty tries random ways to join all edges at x, and reports whether one has worked.
func (s *skeleton) tryToEmpty(x int32) bool {
	for try := 0; try < tries && len(s.arcs[x]) > 0; try++ {
		if s.join(x, len(s.arcs[x])/2) {
			return true
		}
	}
	return false
}

// reduceTo joins edges at random nodes until the given number of edges is left.
func (s *skeleton) reduceTo(edges int) error {
	if edges > s.size {
		return fmt.Errorf("this cactus has at most %d crossing edges, not %d", s.size, edges)
	}

	// Each node at which cycles meet has a ticket for each failure that it is still allowed.
	var tickets []int32
	for x, lengths := range s.cycleLengths {
		if len(lengths) > 1 && len(s.arcs[x]) > 0 {
			for range tries {
				tickets = append(tickets, int32(x))
			}
		}
	}

	for s.size > edges {
		if len(tickets) == 0 {
			return fmt.Errorf("this cactus kept %d crossing edges, not %d: "+
				"ask for more, or leave more of its nodes empty", s.size, edges)
		}
		i := s.rng.IntN(len(tickets))
		if !s.join(tickets[i], 1) {
			last := len(tickets) - 1
			tickets[i] = tickets[last]
			tickets = tickets[:last]
		}
	}
	return nil
}

// join joins count random pairs of edges at x, which must be one pair or all of them. It reports
// whether that has kept the minimum cuts. If not, it takes the joins back.
func (s *skeleton) join(x int32, count int) (kept bool) {
	pairs := s.drawPairs(x, count)
	if pairs == nil {
		return false
	}
	for _, p := range pairs {
		s.unlink(x, p.first)
		s.unlink(x, p.second)
		s.link(p.first.head, p.joined())
	}
	if s.joinsKeptCuts(x, pairs) {
		return true
	}

	for _, p := range pairs {
		s.unlink(p.first.head, p.joined())
		s.link(x, p.first)
		s.link(x, p.second)
	}
	return false
}

// joinsKeptCuts reports whether joining the pairs at x has made no new minimum cut.
func (s *skeleton) joinsKeptCuts(x int32, pairs []arcPair) bool {
	if len(s.arcs[x]) > 0 {
		// One pair was joined. Only the cuts between x and both far ends have become lighter.
		farEnds := []int32{pairs[0].first.head, pairs[0].second.head}
		return s.exceedsConnectivity([]int32{x}, farEnds)
	}

	var neighbours []arc // one arc to each former neighbour of x
	for _, p := range pairs {
		neighbours = append(neighbours, p.first, p.second)
	}
	slices.SortFunc(neighbours, func(a, b arc) int { return cmp.Compare(a.head, b.head) })
	neighbours = slices.CompactFunc(neighbours, func(a, b arc) bool { return a.head == b.head })
	return s.keepsCuts(neighbours[1:], []arc{neighbours[0]}, nil)
}

// drawPairs returns count random pairs of arcs out of x. The two arcs of a pair leave along
// different cycles. It returns nil if it finds no such pairs.
func (s *skeleton) drawPairs(x int32, count int) (pairs []arcPair) {
	if len(s.arcs[x]) < 2*count {
		return nil
	}
	arcs := slices.Clone(s.arcs[x])
	shuffle(s.rng, arcs)
	arcsOnCycle := map[int32]int{}
	for _, a := range arcs {
		arcsOnCycle[a.leaves]++
	}
	take := func(i int) arc {
		a := arcs[i]
		arcs = slices.Delete(arcs, i, i+1)
		arcsOnCycle[a.leaves]--
		return a
	}

	for range count {
		// A cycle with half of the remaining arcs must be in every further pair.
		// Without such a cycle, the first arc will do.
		urgent := slices.IndexFunc(arcs, func(a arc) bool { return 2*arcsOnCycle[a.leaves] >= len(arcs) })
		first := take(max(0, urgent))

		partner := slices.IndexFunc(arcs, func(a arc) bool { return a.leaves != first.leaves })
		if partner < 0 {
			return nil
		}
		second := take(partner)
		pairs = append(pairs, arcPair{first: first, second: second})
	}
	return pairs
}

// keepsCuts reports whether emptying a node has made no new minimum cut. It deals the node's
// undealt neighbours to the sides left and right in every way, as long as a minimum cut parts the
// sides. Such a cut is one of the shape's only if a whole side lies along a single cycle.
func (s *skeleton) keepsCuts(undealt, left, right []arc) bool {
	if len(right) > 0 && s.exceedsConnectivity(headsOf(right), headsOf(left)) {
		return true
	}
	if len(undealt) == 0 {
		return alongOneCycle(left) || alongOneCycle(right)
	}
	next := undealt[0]
	rest := undealt[1:]
	return s.keepsCuts(rest, append(left, next), right) && s.keepsCuts(rest, left, append(right, next))
}

func headsOf(arcs []arc) (nodes []int32) {
	for _, a := range arcs {
		nodes = append(nodes, a.head)
	}
	return nodes
}

func alongOneCycle(arcs []arc) bool {
	for _, a := range arcs {
		if a.leaves != arcs[0].leaves {
			return false
		}
	}
	return true
}

// exceedsConnectivity reports whether more edge-disjoint paths than the connectivity lead from the
// sources to the sinks.
func (s *skeleton) exceedsConnectivity(sources, sinks []int32) bool {
	flow := map[shapeEdge]int{}
	for range s.connectivity + 1 {
		if !s.augment(flow, sources, sinks) {
			return false
		}
	}
	return true
}

// augment sends one more unit of flow along a shortest path, and reports whether there was a path.
// It keeps its state in maps, because a search sees only a few nodes of a large skeleton.
func (s *skeleton) augment(flow map[shapeEdge]int, sources, sinks []int32) bool {
	parent := map[int32]int32{}
	for _, x := range sources {
		parent[x] = x
	}
	queue := slices.Clone(sources)
	for len(queue) > 0 && !slices.Contains(sinks, queue[0]) {
		x := queue[0]
		queue = queue[1:]
		capacity := map[int32]int{} // per neighbour, the parallel edges so far
		for _, a := range s.arcs[x] {
			capacity[a.head]++
			_, seen := parent[a.head]
			if !seen && capacity[a.head] > flow[shapeEdge{from: x, to: a.head}] {
				parent[a.head] = x
				queue = append(queue, a.head)
			}
		}
	}
	if len(queue) == 0 {
		return false
	}

	for x := queue[0]; parent[x] != x; x = parent[x] {
		flow[shapeEdge{from: parent[x], to: x}]++
		flow[shapeEdge{from: x, to: parent[x]}]--
	}
	return true
}
