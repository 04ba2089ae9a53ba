package cactus

import (
	"slices"

	"ghsync/solver/graph"
	"ghsync/solver/internal/shrink"
)

// mutable is a graph whose edges can change. Arc a^1 is the reverse of a.
type mutable struct {
	arcs    [][]int32 // out of each node
	head    []graph.Node
	weights []int64 // per edge, a/2
	free    []int32 // arcs of deleted edges
	total   int64
	steps   int // about how many arcs have been scanned

	// The state of connects. A search from either end stamps nodes with its own number.
	flow   []int64
	stamp  []int
	via    []int32
	search int
	queues [2][]graph.Node
}

func newMutable(n int, edges []graph.Edge) *mutable {
	m := &mutable{arcs: make([][]int32, n), stamp: make([]int, n), via: make([]int32, n)}
	count, store := make([]int, n), make([]int32, 2*len(edges))
	for _, e := range edges {
		count[e.U]++
		count[e.V]++
	}
	for v, size := range count {
		m.arcs[v], store = store[:0:size], store[size:]
	}
	m.head, m.weights, m.flow = make([]graph.Node, 0, 2*len(edges)), make([]int64, 0, len(edges)), make([]int64, 0, 2*len(edges))
	for _, e := range edges {
		m.add(e.U, e.V, e.Weight)
	}
	return m
}

func (m *mutable) add(u, v graph.Node, weight int64) {
	a := int32(len(m.head))
	if last := len(m.free) - 1; last >= 0 {
		a, m.free = m.free[last], m.free[:last]
	} else {
		m.head, m.weights, m.flow = append(m.head, 0, 0), append(m.weights, 0), append(m.flow, 0, 0)
	}
	m.head[a], m.head[a^1], m.weights[a/2], m.total = v, u, weight, m.total+weight
	m.arcs[u], m.arcs[v] = append(m.arcs[u], a), append(m.arcs[v], a^1)
}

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
		return m.weights[a/2]
	}
	return 0
}

// set returns by how much the edge's weight has changed.
func (m *mutable) set(u, v graph.Node, weight int64) (change int64) {
	change = weight
	if a := m.find(u, v); a >= 0 {
		change, m.total, m.weights[a/2] = weight-m.weights[a/2], m.total-m.weights[a/2], 0
		m.arcs[u] = slices.DeleteFunc(m.arcs[u], func(b int32) bool { return b == a })
		m.arcs[v] = slices.DeleteFunc(m.arcs[v], func(b int32) bool { return b == a^1 })
		m.free = append(m.free, a)
	}
	if weight > 0 {
		m.add(u, v, weight)
	}
	return change
}

func (m *mutable) addWeights(edges []graph.Edge) {
	for _, e := range edges {
		m.set(e.U, e.V, m.weight(e.U, e.V)+e.Weight)
	}
}

func (m *mutable) compact() *shrink.Graph {
	m.steps += 4 * len(m.head)
	edges := make([]graph.Edge, len(m.weights))
	for i, weight := range m.weights {
		edges[i] = graph.Edge{U: m.head[2*i], V: m.head[2*i+1], Weight: weight}
	}
	return shrink.New(len(m.arcs), edges)
}

// connects reports whether a flow of the given value passes from u to v. It searches
// from both ends at once, and so touches little of a well-connected graph.
func (m *mutable) connects(u, v graph.Node, value int64) bool {
	var used []int32
	defer func() {
		for _, a := range used {
			m.flow[a], m.flow[a^1] = 0, 0
		}
	}()
	for value > 0 {
		path := m.shortestPath(u, v)
		if path == nil {
			return false
		}
		amount := value
		for _, a := range path {
			amount = min(amount, m.weights[a/2]-m.flow[a])
		}
		for _, a := range path {
			m.flow[a], m.flow[a^1] = m.flow[a]+amount, m.flow[a^1]-amount
		}
		used, value = append(used, path...), value-amount
	}
	return true
}

// shortestPath returns the arcs, in no order, of a short residual path from u to v.
func (m *mutable) shortestPath(u, v graph.Node) []int32 {
	m.search += 2
	ends, next := [2]graph.Node{u, v}, [2]int{}
	for side, end := range ends {
		m.queues[side], m.stamp[end] = append(m.queues[side][:0], end), m.search+side
	}
	for next[0] < len(m.queues[0]) && next[1] < len(m.queues[1]) {
		side := 0
		if len(m.queues[1]) < len(m.queues[0]) {
			side = 1
		}
		from := m.queues[side][next[side]]
		next[side]++
		m.steps += len(m.arcs[from])
		for _, out := range m.arcs[from] {
			a, to := out^int32(side), m.head[out] // the search from v goes against the arcs
			switch {
			case m.stamp[to] == m.search+side || m.flow[a] == m.weights[a/2]:
			case m.stamp[to] < m.search:
				m.stamp[to], m.via[to], m.queues[side] = m.search+side, a, append(m.queues[side], to)
			default:
				path := []int32{a}
				for w := m.head[a^1]; w != u; w = m.head[m.via[w]^1] {
					path = append(path, m.via[w])
				}
				for w := m.head[a]; w != v; w = m.head[m.via[w]] {
					path = append(path, m.via[w])
				}
				return path
			}
		}
	}
	return nil
}
