// Package flow finds minimum cuts between one node and a growing set of sinks,
// at a cost that depends on the neighbourhood of the cut and not on the size of
// the network.
package flow

import "ghsync/solver/graph"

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
}

// NewNetwork builds a network without sinks from edges of positive weight in the
// form that [graph.Merge] returns. Searches try low-numbered neighbours first,
// so the nodes that will become sinks first should have the lowest numbers.
func NewNetwork(n int, edges []graph.Edge) *Network {
	net := &Network{
		vertices: make([]vertex, n),
		arcs:     make([]arc, 2*len(edges)),
		degree:   make([]int64, n),
	}
	for _, e := range edges {
		net.vertices[e.U].end++
		net.vertices[e.V].end++
		net.degree[e.U] += e.Weight
		net.degree[e.V] += e.Weight
	}
	var first int32
	for v, counted := range net.vertices {
		net.vertices[v] = vertex{live: first, end: first}
		first += counted.end
	}
	for _, e := range edges {
		u, v := &net.vertices[e.U], &net.vertices[e.V]
		net.arcs[u.end] = arc{e.V, v.end, e.Weight}
		net.arcs[v.end] = arc{e.U, u.end, e.Weight}
		u.end++
		v.end++
	}
	return net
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

// AddSink makes v, which is not one yet, a sink.
func (net *Network) AddSink(v graph.Node) {
	sink := &net.vertices[v]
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
	isolated := NewNetwork(net.NumNodes(), graph.Merge(net.NumNodes(), inner, graph.Sum))
	for v, d := range drain {
		isolated.vertices[v].drain = d
		isolated.degree[v] += d
	}
	return isolated
}
