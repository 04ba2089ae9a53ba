// Package flow finds minimum cuts between one node and a growing set of sinks,
// at a cost that depends on the neighbourhood of the cut and not on the size of
// the network.
package flow

import (
	"math"

	"ghsync/solver/graph"
)

type arc struct {
	head     graph.Node
	reverse  int32
	capacity int64
}

// isSink is the drain of a node that is itself a sink.
const isSink = -1

// vertex is the part of a node's state that all solvers share.
type vertex struct {
	// drain is the capacity of the node's edges to sinks. The sinks are in effect
	// contracted: a search never follows such an edge, it reads this number.
	drain int64
	// live:end are the node's arcs, less a leading run of arcs to sinks.
	live, end int32
}

// Network is an undirected graph with a set of sinks. Any number of solvers may
// use it at once, but not while a sink is added.
type Network struct {
	vertices []vertex
	arcs     []arc
	degree   []int64

	lightest, heaviest int64 // capacities
}

// NewNetwork builds a network without sinks from edges of positive weight between
// different nodes, and adds up parallel ones. Searches try a node's lower-numbered
// neighbours first, so the first sinks should have the lowest numbers.
func NewNetwork(n int, edges []graph.Edge) *Network {
	net := &Network{vertices: make([]vertex, n), degree: make([]int64, n), lightest: math.MaxInt64}
	higher, ends := net.groupByLowerEnd(edges)
	var first int32
	for v, counted := range net.vertices {
		net.vertices[v] = vertex{live: first, end: first}
		first += counted.end
	}
	net.arcs = make([]arc, first)
	var from int32
	for u, to := range ends {
		lower := &net.vertices[u]
		for _, a := range higher[from:to] {
			upper := &net.vertices[a.head]
			net.arcs[lower.end] = arc{a.head, upper.end, a.capacity}
			net.arcs[upper.end] = arc{graph.Node(u), lower.end, a.capacity}
			lower.end++
			upper.end++
			net.degree[u] += a.capacity
			net.degree[a.head] += a.capacity
			net.lightest, net.heaviest = min(net.lightest, a.capacity), max(net.heaviest, a.capacity)
		}
		from = to
	}
	return net
}

// groupByLowerEnd returns one arc per pair, to its higher node; those of u end at
// ends[u]. It counts each node's arcs in its vertex's end.
func (net *Network) groupByLowerEnd(edges []graph.Edge) (higher []arc, ends []int32) {
	n := len(net.vertices)
	scratch := make([]int32, 2*n)
	ends, latest := scratch[:n], scratch[n:] // latest: 1 + the position of the last arc to a node
	for _, e := range edges {
		ends[min(e.U, e.V)]++
	}
	var from, kept int32
	for u, count := range ends {
		ends[u], from = from, from+count
	}
	higher = make([]arc, len(edges))
	for _, e := range edges {
		u := min(e.U, e.V)
		higher[ends[u]] = arc{head: max(e.U, e.V), capacity: e.Weight}
		ends[u]++
	}
	from = 0
	for u, to := range ends {
		first := kept
		for _, a := range higher[from:to] {
			if latest[a.head] > first {
				higher[latest[a.head]-1].capacity += a.capacity
				continue
			}
			higher[kept] = a
			kept++
			latest[a.head] = kept
			net.vertices[a.head].end++
		}
		net.vertices[u].end += kept - first
		ends[u], from = kept, to
	}
	return higher, ends
}

// NumArcs returns twice the number of edges.
func (net *Network) NumArcs() int { return len(net.arcs) }

// ClearSinks leaves the network without sinks.
func (net *Network) ClearSinks() {
	var first int32
	for v, at := range net.vertices {
		net.vertices[v] = vertex{live: first, end: at.end}
		first = at.end
	}
}

// NumNodes returns the number of nodes.
func (net *Network) NumNodes() int { return len(net.vertices) }

// Degree returns the total weight of the edges at v.
func (net *Network) Degree(v graph.Node) int64 { return net.degree[v] }

// EachNeighbor calls visit for every edge at v, edges to sinks included.
func (net *Network) EachNeighbor(v graph.Node, visit func(u graph.Node, weight int64)) {
	var first int32
	if v > 0 {
		first = net.vertices[v-1].end
	}
	for _, a := range net.arcs[first:net.vertices[v].end] {
		visit(a.head, a.capacity)
	}
}

// AddSink makes v a sink.
func (net *Network) AddSink(v graph.Node) {
	sink := &net.vertices[v]
	if sink.drain == isSink {
		return
	}
	sink.drain = isSink
	for _, a := range net.arcs[sink.live:sink.end] {
		u := &net.vertices[a.head]
		if u.drain == isSink {
			continue
		}
		u.drain += a.capacity
		if a.reverse == u.live {
			for u.live++; u.live < u.end && net.vertices[net.arcs[u.live].head].drain == isSink; {
				u.live++
			}
		}
	}
}

// Isolate returns a network on the same nodes in which each of the disjoint
// groups sees all nodes outside it as sinks.
func (net *Network) Isolate(groups [][]graph.Node) *Network {
	groupOf := make([]int32, net.NumNodes())
	drain := make([]int64, net.NumNodes())
	var inner []graph.Edge
	for i, group := range groups {
		for _, v := range group {
			groupOf[v] = int32(i + 1)
		}
		for _, v := range group {
			net.EachNeighbor(v, func(u graph.Node, weight int64) {
				if groupOf[u] != groupOf[v] {
					drain[v] += weight
				} else if v < u {
					inner = append(inner, graph.Edge{U: v, V: u, Weight: weight})
				}
			})
		}
	}
	isolated := NewNetwork(net.NumNodes(), inner)
	for v, d := range drain {
		isolated.vertices[v].drain = d
		isolated.degree[v] += d
	}
	return isolated
}
