package cactus

import (
	"slices"

	"ghsync/solver/graph"
	"ghsync/solver/internal/shrink"
)

// mutable is a graph whose edges can change. The edge i has the arcs 2i and 2i+1, one each way.
type mutable struct {
	arcs    [][]int32    // per node, the arcs out of it
	head    []graph.Node // per arc
	weights []int64      // per edge
	free    []int32      // an arc of each deleted edge, for reuse
	total   int64        // the weight of all edges
	steps   int          // about how many arcs have been scanned

	// The rest is the state of [mutable.connects].
	flow   []int64         // per arc
	search int             // the present search has the stamps search+forward and search+backward
	stamp  []int           // per node, the stamp of the latest search that reached it
	via    []int32         // per node, the arc by which that search reached it
	queues [2][]graph.Node // per direction
}

func reverse(arc int32) int32 { return arc ^ 1 }

func edgeOf(arc int32) int32 { return arc / 2 }

func newMutable(n int, edges []graph.Edge) *mutable {
	m := &mutable{
		arcs:    make([][]int32, n),
		head:    make([]graph.Node, 0, 2*len(edges)),
		weights: make([]int64, 0, len(edges)),
		flow:    make([]int64, 0, 2*len(edges)),
		stamp:   make([]int, n),
		via:     make([]int32, n),
	}

	// All nodes' lists start out in one allocation.
	count := make([]int, n)
	for _, e := range edges {
		count[e.U]++
		count[e.V]++
	}
	store := make([]int32, 2*len(edges))
	for v, size := range count {
		m.arcs[v] = store[:0:size]
		store = store[size:]
	}

	for _, e := range edges {
		m.add(e.U, e.V, e.Weight)
	}
	return m
}

// newArc returns one arc of an unused edge.
func (m *mutable) newArc() int32 {
	if last := len(m.free) - 1; last >= 0 {
		a := m.free[last]
		m.free = m.free[:last]
		return a
	}

	a := int32(len(m.head))
	m.head = append(m.head, 0, 0)
	m.flow = append(m.flow, 0, 0)
	m.weights = append(m.weights, 0)
	return a
}

// add inserts an edge between two nodes that have none.
func (m *mutable) add(u, v graph.Node, weight int64) {
	a := m.newArc()
	m.head[a] = v
	m.head[reverse(a)] = u
	m.arcs[u] = append(m.arcs[u], a)
	m.arcs[v] = append(m.arcs[v], reverse(a))
	m.weights[edgeOf(a)] = weight
	m.total += weight
}

// remove deletes the edge of an arc.
func (m *mutable) remove(a int32) {
	u := m.tail(a)
	v := m.head[a]
	m.arcs[u] = slices.DeleteFunc(m.arcs[u], func(b int32) bool { return b == a })
	m.arcs[v] = slices.DeleteFunc(m.arcs[v], func(b int32) bool { return b == reverse(a) })
	m.total -= m.weights[edgeOf(a)]
	m.weights[edgeOf(a)] = 0
	m.free = append(m.free, a)
}

func (m *mutable) tail(a int32) graph.Node { return m.head[reverse(a)] }

// find returns the arc from u to v, or -1.
func (m *mutable) find(u, v graph.Node) int32 {
	for _, a := range m.arcs[u] {
		if m.head[a] == v {
			return a
		}
	}
	return -1
}

func (m *mutable) weight(u, v graph.Node) int64 {
	if a := m.find(u, v); a >= 0 {
		return m.weights[edgeOf(a)]
	}
	return 0
}

// set gives an edge a new weight, and returns by how much the weight has changed.
func (m *mutable) set(u, v graph.Node, weight int64) (change int64) {
	var old int64
	if a := m.find(u, v); a >= 0 {
		old = m.weights[edgeOf(a)]
		m.remove(a)
	}
	if weight > 0 {
		m.add(u, v, weight)
	}
	return weight - old
}

func (m *mutable) addWeights(edges []graph.Edge) {
	for _, e := range edges {
		m.set(e.U, e.V, m.weight(e.U, e.V)+e.Weight)
	}
}

// compact returns a copy of the graph in the form that the solvers take.
func (m *mutable) compact() *shrink.Graph {
	const stepsPerArc = 4 // This covers the copy and the flow that follows it.
	m.steps += stepsPerArc * len(m.head)

	edges := make([]graph.Edge, len(m.weights))
	for i, weight := range m.weights {
		edges[i] = graph.Edge{U: m.head[2*i], V: m.head[2*i+1], Weight: weight}
	}
	return shrink.New(len(m.arcs), edges)
}
