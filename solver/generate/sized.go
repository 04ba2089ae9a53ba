package generate

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"ghsync/solver/graph"
	"ghsync/solver/internal/sets"
)

// sizes are the options that fix the counts of a graph with a given cactus.
type sizes struct {
	edges, crossing, empty int

	used bool  // whether the kind of graph has looked at the sizes
	err  error // the first failure to meet them
}

// record notes how an attempt to meet the sizes has ended.
func (s *sizes) record(err error) {
	s.used = true
	if s.err == nil {
		s.err = err
	}
}

func (s sizes) given() bool { return s.edges != 0 || s.crossing != 0 || s.empty != 0 }

// failure returns why the graph that was made lacks the sizes, if it does.
func (s sizes) failure() error {
	if s.given() && !s.used {
		return errors.New("only a graph with a cactus takes a number of edges, crossing edges or empty nodes")
	}
	return s.err
}

// realiseSized is [maker.realise] with the given sizes. A component is the set of the graph's nodes
// that lie in one node of the shape.
func (m *maker) realiseSized(shape Shape, count int) (nodeOf []int32, err error) {
	if min(m.sizes.edges, m.sizes.crossing, m.sizes.empty) < 0 || m.sizes.edges > maxEdges {
		return nil, fmt.Errorf("the numbers of edges and of empty nodes must lie between 0 and %d", maxEdges)
	}
	s := m.newSkeleton(shape, count)
	if err := s.emptyNodes(m.sizes.empty); err != nil {
		return nil, err
	}
	if err := s.reduceTo(cmp.Or(m.sizes.crossing, s.size)); err != nil {
		return nil, err
	}

	nodeOf = s.dealNodes()
	members := sets.Members(nodeOf, count)
	simple := simpleEdges{maker: m, has: map[nodePair]bool{}}
	simple.addCrossing(s, members)

	var accompanied []graph.Node // the nodes that are not alone in their component
	for _, nodes := range members {
		if len(nodes) > 1 {
			simple.connect(nodes, int(m.connectivity)+1)
			accompanied = append(accompanied, nodes...)
		}
	}
	if err := m.checkEdgesCanBeMet(accompanied != nil); err != nil {
		return nil, err
	}

	// Random edges within the components make up the number.
	wanted := cmp.Or(m.sizes.edges, m.n*m.degree/2)
	for accompanied != nil && len(m.edges) < wanted {
		simple.addAny(func() (from, to []graph.Node) {
			v := pick(m.rng, accompanied)
			component := members[nodeOf[v]]
			return component, component
		})
	}
	return nodeOf, nil
}

// dealNodes deals the graph's nodes to the shape's nodes that are not empty, at least one to each.
// It returns the shape's node for each node of the graph, sorted.
func (s *skeleton) dealNodes() (nodeOf []int32) {
	var full []int32
	for x, arcs := range s.arcs {
		if len(arcs) > 0 {
			full = append(full, int32(x))
		}
	}
	nodeOf = slices.Clone(full)
	for len(nodeOf) < s.n {
		nodeOf = append(nodeOf, pick(s.rng, full))
	}
	slices.Sort(nodeOf)
	return nodeOf
}

// checkEdgesCanBeMet fails if the graph already has more edges than were asked for, or has fewer and
// no room for more.
func (m *maker) checkEdgesCanBeMet(hasRoom bool) error {
	have := len(m.edges)
	wanted := m.sizes.edges
	if wanted > 0 && wanted < have {
		return fmt.Errorf("these nodes, with this cactus and connectivity, need %d edges, not %d", have, wanted)
	}
	if wanted > have && !hasRoom {
		return fmt.Errorf("with one node in each of the cactus's there are %d edges, not %d", have, wanted)
	}
	return nil
}

// simpleEdges adds unit edges, and avoids parallel ones where it can.
type simpleEdges struct {
	*maker
	has map[nodePair]bool
}

// nodePair holds the ends of an edge, whichever way it was given.
type nodePair struct{ low, high graph.Node }

func pairOf(u, v graph.Node) nodePair { return nodePair{low: min(u, v), high: max(u, v)} }

// addCrossing adds for each edge of the skeleton an edge between random members of its ends.
func (s simpleEdges) addCrossing(between *skeleton, members [][]graph.Node) {
	for x, arcs := range between.arcs {
		for _, a := range arcs {
			if int(a.head) > x {
				s.addAny(func() (from, to []graph.Node) { return members[x], members[a.head] })
			}
		}
	}
}

func (s simpleEdges) link(u, v graph.Node) {
	s.has[pairOf(u, v)] = true
	s.add(int(u), int(v), 1)
}

// addAny adds an edge between random nodes of two lists. Each try asks for the lists anew.
func (s simpleEdges) addAny(lists func() (from, to []graph.Node)) {
	const patience = 30 // After so many tries, a parallel edge will do.
	for try := 0; ; try++ {
		from, to := lists()
		u := pick(s.rng, from)
		v := pick(s.rng, to)
		if u != v && (try > patience || !s.has[pairOf(u, v)]) {
			s.link(u, v)
			return
		}
	}
}

// connect makes the nodes k-edge-connected with the fewest edges (Harary, 1962). The nodes stand in
// a ring. Each is joined to the k/2 nearest on either side, and for an odd k to the node across.
func (s simpleEdges) connect(nodes []graph.Node, k int) {
	n := len(nodes)
	shuffle(s.rng, nodes)

	// The ring works only for k from 2 to n-2. A clique supplies n-1 of the connectivity.
	for k >= n-1 || k == 1 {
		s.addClique(nodes)
		k -= n - 1
	}
	if k <= 0 {
		return
	}

	for i, u := range nodes {
		for step := 1; step <= k/2; step++ {
			s.link(u, nodes[(i+step)%n])
		}
		if k%2 == 1 && i < (n+1)/2 {
			s.link(u, nodes[(i+n/2)%n])
		}
	}
}

func (s simpleEdges) addClique(nodes []graph.Node) {
	for i, u := range nodes {
		for _, v := range nodes[:i] {
			s.link(u, v)
		}
	}
}
