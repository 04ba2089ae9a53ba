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

	used bool
	err  error
}

func (s sizes) given() bool { return s.edges != 0 || s.crossing != 0 || s.empty != 0 }

// failure returns why the graph that was made lacks the sizes, if it does.
func (s sizes) failure() error {
	if s.given() && !s.used {
		return errors.New("only a graph with a cactus takes a number of edges, crossing edges or empty nodes")
	}
	return s.err
}

// realiseSized is [maker.realise] with the given sizes. It joins edges between the shape's nodes,
// deals the graph's nodes to those that are not empty, connects each such component by more than
// the connectivity, and adds random edges within components until there are enough.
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
	full := slices.DeleteFunc(sets.New(count), func(x int32) bool { return len(s.arcs[x]) == 0 })
	for nodeOf = slices.Clone(full); len(nodeOf) < m.n; {
		nodeOf = append(nodeOf, full[m.rng.IntN(len(full))])
	}
	slices.Sort(nodeOf)
	members, simple := sets.Members(nodeOf, count), simpleEdges{m, map[[2]graph.Node]bool{}}
	for x, arcs := range s.arcs {
		for _, a := range arcs {
			if int(a.head) > x {
				simple.addAny(func() (from, to []graph.Node) { return members[x], members[a.head] })
			}
		}
	}
	var shared []graph.Node // the nodes that are not alone in their component
	for _, nodes := range members {
		if len(nodes) > 1 {
			simple.connect(nodes, int(m.connectivity)+1)
			shared = append(shared, nodes...)
		}
	}
	switch wanted := m.sizes.edges; {
	case wanted > 0 && wanted < len(m.edges):
		return nil, fmt.Errorf("these nodes, with this cactus and connectivity, need %d edges, not %d", len(m.edges), wanted)
	case wanted > len(m.edges) && shared == nil:
		return nil, fmt.Errorf("with one node in each of the cactus's there are %d edges, not %d", len(m.edges), wanted)
	}
	for shared != nil && len(m.edges) < cmp.Or(m.sizes.edges, m.n*m.degree/2) {
		simple.addAny(func() (from, to []graph.Node) {
			nodes := members[nodeOf[shared[m.rng.IntN(len(shared))]]]
			return nodes, nodes
		})
	}
	return nodeOf, nil
}

// simpleEdges adds unit edges, and avoids parallel ones where it can.
type simpleEdges struct {
	*maker
	has map[[2]graph.Node]bool
}

func (s simpleEdges) link(u, v graph.Node) {
	s.has[[2]graph.Node{min(u, v), max(u, v)}] = true
	s.add(int(u), int(v), 1)
}

// addAny adds an edge between random nodes of two lists.
func (s simpleEdges) addAny(lists func() (from, to []graph.Node)) {
	const patience = 30
	for try := 0; ; try++ {
		from, to := lists()
		if u, v := from[s.rng.IntN(len(from))], to[s.rng.IntN(len(to))]; u != v && (try > patience || !s.has[[2]graph.Node{min(u, v), max(u, v)}]) {
			s.link(u, v)
			return
		}
	}
}

// connect makes nodes k-edge-connected with the fewest edges: each is joined to its nearest on a
// ring, and for an odd k to the one across (Harary, 1962). Too few nodes for that get all pairs first.
func (s simpleEdges) connect(nodes []graph.Node, k int) {
	n := len(nodes)
	s.rng.Shuffle(n, func(i, j int) { nodes[i], nodes[j] = nodes[j], nodes[i] })
	for ; k >= n-1 || k == 1; k -= n - 1 {
		for i, u := range nodes {
			for _, v := range nodes[:i] {
				s.link(u, v)
			}
		}
	}
	for i := 0; i < n && k > 0; i++ {
		for step := 1; step <= k/2; step++ {
			s.link(nodes[i], nodes[(i+step)%n])
		}
		if k%2 == 1 && i < (n+1)/2 {
			s.link(nodes[i], nodes[(i+n/2)%n])
		}
	}
}
