package generate

import (
	"cmp"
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
	for next := int32(1); int(next) < nodes; {
		cycle := []int32{m.rng.Int32N(next)}
		for more := true; more && int(next) < nodes; more = connectivity%2 == 0 && m.rng.IntN(3) > 0 {
			cycle, next = append(cycle, next), next+1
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

// shapeNodes is the size of the cactus under a graph of n nodes.
func (m *maker) shapeNodes() int { return max(2, m.n/20) }

func (m *maker) cactusGraph() {
	m.realise(m.randomShape(m.shapeNodes(), m.connectivity), m.shapeNodes())
}

// FromShape returns a graph whose minimum cuts are just those of the shape, and weigh
// the connectivity of opts, with the shape's node that each of its nodes lies in.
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
	lies, number := m.realise(shape, count), m.rng.Perm(m.n)
	if err := m.sizes.failure(); err != nil {
		return nil, nil, err
	}
	nodeOf = make([]int32, m.n)
	for v, x := range lies {
		nodeOf[number[v]] = x
	}
	shuffle(number, m.edges)
	g, err = graph.New(numbers(m.n), m.edges)
	return g, nodeOf, err
}

func (s Shape) check(m *maker) (nodes int, err error) {
	joined, joins := sets.New(m.n), 0
	for _, cycle := range s {
		if len(cycle) < 2 || slices.Min(cycle) < 0 || int(slices.Max(cycle)) >= m.n {
			return 0, fmt.Errorf("%v is no cycle on the nodes 0 to %d", cycle, m.n-1)
		}
		if len(cycle) > 2 && m.connectivity%2 == 1 {
			return 0, errors.New("an odd connectivity allows only cycles of length 2")
		}
		for _, x := range cycle[1:] {
			if joins++; !joined.Join(cycle[0], x) {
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

// realise adds a graph with the shape, and returns the shape's node for each of its
// nodes, which rises with their numbers.
//
// Each edge of the shape becomes unit edges of half the connectivity. Two of them that
// meet at a node, from different cycles, are now and then joined into one, which
// changes no minimum cut. The graph's nodes within a shape node are connected so well that
// no minimum cut parts them.
func (m *maker) realise(shape Shape, count int) (nodeOf []int32) {
	if m.sizes.given() {
		nodeOf, err := m.realiseSized(shape, count)
		m.sizes.used, m.sizes.err = true, cmp.Or(m.sizes.err, err)
		return nodeOf
	}
	for nodeOf = sets.New(count); len(nodeOf) < m.n; {
		nodeOf = append(nodeOf, m.rng.Int32N(int32(count)))
	}
	slices.Sort(nodeOf)
	members := sets.Members(nodeOf, count)
	pick := func(x int32) int { return int(members[x][m.rng.IntN(len(members[x]))]) }
	for _, ends := range m.joinSome(shape, count) {
		m.add(pick(ends[0]), pick(ends[1]), 1)
	}
	for _, nodes := range members {
		// Rings in random orders, each of which any cut of these nodes crosses twice.
		for ring := int64(0); len(nodes) > 1 && (2*ring <= m.connectivity || 2*ring < int64(m.degree)); ring++ {
			m.rng.Shuffle(len(nodes), func(i, j int) { nodes[i], nodes[j] = nodes[j], nodes[i] })
			for i, v := range nodes {
				m.add(int(v), int(nodes[(i+1)%len(nodes)]), 1)
			}
		}
	}
	return nodeOf
}

// joinSome returns the unit edges between the shape's nodes. It joins edges only at a
// node on four or more cycles, and only one pair, so that the node stays connected to the
// rest by more than the connectivity, and no new minimum cut arises.
func (m *maker) joinSome(shape Shape, count int) (edges [][2]int32) {
	firstAt := make([][]int, count) // per node, an edge of each cycle that starts there
	for _, cycle := range shape {
		for i, x := range cycle {
			firstAt[x] = append(firstAt[x], len(edges))
			for range (m.connectivity + int64(i%2)) / 2 {
				edges = append(edges, [2]int32{x, cycle[(i+1)%len(cycle)]})
			}
		}
	}
	for x, at := range firstAt {
		if len(at) >= 4 && m.connectivity > 2 && m.rng.IntN(2) == 0 {
			a, b := &edges[at[0]], &edges[at[1]]
			*a, *b = [2]int32{a[1], b[1]}, [2]int32{int32(x), int32(x)}
		}
	}
	return slices.DeleteFunc(edges, func(ends [2]int32) bool { return ends[0] == ends[1] })
}
