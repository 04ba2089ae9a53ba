package generate

import (
	"errors"
	"fmt"
	"slices"

	"ghsync/solver/graph"
	"ghsync/solver/internal/sets"
)

// Shape is a cactus, as the nodes around each of its cycles. Its nodes are numbered from 0.
// [Options.EmptyNodes] says how many of them are left empty.
type Shape [][]int32

// randomShape hangs cycles of random lengths on random nodes. An odd connectivity
// allows only cycles of length 2.
func (m *maker) randomShape(nodes int, connectivity int64) (shape Shape) {
	next := int32(1)
	for int(next) < nodes {
		cycle := []int32{m.rng.Int32N(next)}
		for int(next) < nodes {
			cycle = append(cycle, next)
			next++
			// After each node, the cycle closes with a chance of one in three.
			if connectivity%2 == 1 || m.rng.IntN(3) == 0 {
				break
			}
		}
		shape = append(shape, cycle)
	}
	return shape
}

func (m *maker) cactus() {
	for _, cycle := range m.randomShape(m.n, 2) {
		for i, x := range cycle {
			m.add(int(x), int(cycle[(i+1)%len(cycle)]), 1)
		}
	}
}

// nodesPerShapeNode is how many nodes of a graph lie in one node of its random cactus, on average.
const nodesPerShapeNode = 20

// shapeNodes returns the number of nodes in the graph's random cactus.
func (m *maker) shapeNodes() int { return max(2, m.n/nodesPerShapeNode) }

func (m *maker) cactusGraph() {
	shape := m.randomShape(m.shapeNodes(), m.connectivity)
	m.realise(shape, m.shapeNodes())
}

// FromShape returns a graph whose minimum cuts are just those of the shape. Each of these cuts
// weighs opts.Connectivity. The graph's node v lies in the shape's node nodeOf[v].
//
// It fails unless the shape is a cactus with at most as many nodes as the graph, and the
// sizes in opts can be met.
func FromShape(shape Shape, opts Options) (g *graph.Graph, nodeOf []int32, err error) {
	m, err := newMaker(opts)
	if err != nil {
		return nil, nil, err
	}
	count, err := shape.check(m)
	if err != nil {
		return nil, nil, err
	}

	beforeShuffle := m.realise(shape, count)
	if err := m.sizes.failure(); err != nil {
		return nil, nil, err
	}

	number := m.shuffleNodes()
	nodeOf = make([]int32, m.n)
	for v, x := range beforeShuffle {
		nodeOf[number[v]] = x
	}
	g, err = graph.New(numbers(m.n), m.edges)
	return g, nodeOf, err
}

// check returns the number of the shape's nodes. It fails if the maker cannot realise the shape.
func (s Shape) check(m *maker) (nodes int, err error) {
	joined := sets.New(m.n)
	joins := 0
	for _, cycle := range s {
		if len(cycle) < 2 || slices.Min(cycle) < 0 || int(slices.Max(cycle)) >= m.n {
			return 0, fmt.Errorf("%v is no cycle on the nodes 0 to %d", cycle, m.n-1)
		}
		if len(cycle) > 2 && m.connectivity%2 == 1 {
			return 0, errors.New("an odd connectivity allows only cycles of length 2")
		}
		for _, x := range cycle[1:] {
			joins++
			if !joined.Join(cycle[0], x) {
				return 0, fmt.Errorf("the cycle %v shares more than a node with the others", cycle)
			}
		}
		nodes = max(nodes, int(slices.Max(cycle))+1)
	}
	if joins != nodes-1 {
		return 0, errors.New("the cycles must form one connected cactus")
	}
	return nodes, nil
}

// realise adds a graph whose minimum cuts are those of the shape, which has count nodes. It returns
// the shape's node that each node of the graph lies in. That list is sorted.
//
// Each edge of the shape becomes as many unit edges as half the connectivity. The graph's nodes
// within one node of the shape are connected so well that no minimum cut parts them.
func (m *maker) realise(shape Shape, count int) (nodeOf []int32) {
	if m.sizes.given() {
		nodeOf, err := m.realiseSized(shape, count)
		m.sizes.record(err)
		return nodeOf
	}

	nodeOf = sets.New(count) // Each node of the shape gets one node, and the rest are dealt at random.
	for len(nodeOf) < m.n {
		nodeOf = append(nodeOf, m.rng.Int32N(int32(count)))
	}
	slices.Sort(nodeOf)
	members := sets.Members(nodeOf, count)

	for _, e := range m.joinSome(shape, count) {
		u := pick(m.rng, members[e.from])
		v := pick(m.rng, members[e.to])
		m.add(int(u), int(v), 1)
	}
	for _, nodes := range members {
		if len(nodes) > 1 {
			m.addRandomRings(nodes)
		}
	}
	return nodeOf
}

// addRandomRings joins the nodes by rings in random orders. Every cut of the nodes crosses each ring
// at least twice. Rings are added until such a cut outweighs the connectivity, and the degree is met.
func (m *maker) addRandomRings(nodes []graph.Node) {
	for crossed := int64(0); crossed <= m.connectivity || crossed < int64(m.degree); crossed += 2 {
		shuffle(m.rng, nodes)
		for i, v := range nodes {
			next := nodes[(i+1)%len(nodes)]
			m.add(int(v), int(next), 1)
		}
	}
}

// unitEdgesAt returns how many unit edges stand for edge i of a cycle: half the connectivity. If
// that is odd, the cycle has two edges, and the second gets the larger half.
func (m *maker) unitEdgesAt(i int) int64 { return (m.connectivity + int64(i%2)) / 2 }

// shapeEdge is an edge from one node of a shape to another.
type shapeEdge struct{ from, to int32 }

// joinSome returns the unit edges between the shape's nodes. Now and then it joins two edges x-u
// and x-v of different cycles into one edge u-v.
//
// It joins at most one pair at x, and only if x lies on four or more cycles. So x stays connected
// to the rest by more than the connectivity, and no new minimum cut arises.
func (m *maker) joinSome(shape Shape, count int) (edges []shapeEdge) {
	leaving := make([][]int, count) // per node and cycle, the index of an edge that starts at the node
	for _, cycle := range shape {
		for i, x := range cycle {
			leaving[x] = append(leaving[x], len(edges))
			for range m.unitEdgesAt(i) {
				edges = append(edges, shapeEdge{from: x, to: cycle[(i+1)%len(cycle)]})
			}
		}
	}

	for _, at := range leaving {
		if len(at) >= 4 && m.connectivity > 2 && m.rng.IntN(2) == 0 {
			first := &edges[at[0]]
			second := &edges[at[1]]
			*first = shapeEdge{from: first.to, to: second.to}
			*second = shapeEdge{} // a loop, which is dropped below
		}
	}
	return slices.DeleteFunc(edges, func(e shapeEdge) bool { return e.from == e.to })
}
