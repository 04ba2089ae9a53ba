// Package flow finds minimum cuts between one node and a growing set of sinks,
// at a cost that depends on the neighbourhood of the cut and not on the size of
// the network.
package flow

import (
	"ghsync/internal/team"
	"ghsync/solver/graph"
)

type arc struct {
	head     graph.Node
	reverse  int32
	capacity int64
}

// isSink is the toSinks of a node that is itself a sink.
const isSink = -1

// vertex is the part of a node's state that all solvers share.
type vertex struct {
	// toSinks is the capacity of the node's edges to sinks. The sinks are in effect
	// contracted: a search never follows such an edge, it reads this number.
	toSinks int64
	// live:end are the node's arcs, less a leading run of arcs to sinks.
	live, end int32
}

// Network is an undirected graph with a set of sinks. Any number of solvers may
// use it at once, but not while its sinks or labels change.
type Network struct {
	vertices []vertex
	arcs     []arc
	degree   []int64
	sink     []bool
	sinks    int

	// labels are the distance labels that each flow starts from, or empty for zeros.
	labels    []int32
	updates   int // counts the changes to labels, which solvers copy
	charged   int // the work of flows since the last change
	labelWork int // the work of the last search for labels
	// nextLabels and queue serve the search for newer labels.
	nextLabels []int32
	queue      []graph.Node
}

// NumArcs returns twice the number of edges.
func (net *Network) NumArcs() int { return len(net.arcs) }

// ClearSinks leaves the network without sinks.
func (net *Network) ClearSinks() {
	clear(net.sink)
	net.sinks = 0
	net.labels = net.labels[:0]
	net.updates++
	net.charged = 0
	net.labelWork = 0

	var first int32
	for v, at := range net.vertices {
		net.vertices[v] = vertex{live: first, end: at.end}
		first = at.end
	}
}

// NumNodes returns the number of nodes.
func (net *Network) NumNodes() int { return len(net.vertices) }

// NumSinks returns the number of sinks.
func (net *Network) NumSinks() int { return net.sinks }

// Degree returns the total weight of the edges at v.
func (net *Network) Degree(v graph.Node) int64 { return net.degree[v] }

// EachNeighbor calls visit for every edge at v, edges to sinks included.
func (net *Network) EachNeighbor(v graph.Node, visit func(u graph.Node, weight int64)) {
	for _, a := range net.arcsOf(v) {
		visit(a.head, a.capacity)
	}
}

// NumNeighbors returns the number of edges at v, edges to sinks included.
func (net *Network) NumNeighbors(v graph.Node) int { return len(net.arcsOf(v)) }

func (net *Network) arcsOf(v graph.Node) []arc {
	var first int32
	if v > 0 {
		first = net.vertices[v-1].end
	}
	return net.arcs[first:net.vertices[v].end]
}

// AddSink makes v a sink.
func (net *Network) AddSink(v graph.Node) {
	if net.markSink(v) {
		net.joinToSink(v, 0, graph.Node(len(net.vertices)))
	}
}

// AddSinks makes the nodes sinks, and shares the work. It overwrites the list.
func (net *Network) AddSinks(nodes []graph.Node, split team.Split) {
	added := nodes[:0]
	for _, v := range nodes {
		if net.markSink(v) {
			added = append(added, v)
		}
	}
	split.Ranges(len(net.vertices), func(_, from, to int) {
		for _, v := range added {
			net.joinToSink(v, graph.Node(from), graph.Node(to))
		}
	})
}

// markSink reports whether v is a new sink.
func (net *Network) markSink(v graph.Node) bool {
	if net.sink[v] {
		return false
	}
	net.sink[v] = true
	net.vertices[v].toSinks = isSink
	net.sinks++
	return true
}

// joinToSink updates the neighbours of a new sink that are numbered from:to.
func (net *Network) joinToSink(v, from, to graph.Node) {
	at := net.vertices[v]
	for _, a := range net.arcs[at.live:at.end] {
		inRange := uint32(a.head-from) < uint32(to-from)
		if !inRange || net.sink[a.head] {
			continue
		}
		u := &net.vertices[a.head]
		u.toSinks += a.capacity
		if a.reverse != u.live {
			continue
		}
		// The neighbour's first live arc now leads to a sink. Skip it, and any like it that follow.
		u.live++
		for u.live < u.end && net.sink[net.arcs[u.live].head] {
			u.live++
		}
	}
}

// Isolate returns a network on the same nodes in which each of the disjoint
// groups sees all nodes outside it as sinks.
func (net *Network) Isolate(groups [][]graph.Node) *Network {
	groupOf := make([]int32, net.NumNodes())
	toSinks := make([]int64, net.NumNodes())
	var inner []graph.Edge
	for i, group := range groups {
		for _, v := range group {
			groupOf[v] = int32(i + 1)
		}
		for _, v := range group {
			net.EachNeighbor(v, func(u graph.Node, weight int64) {
				if groupOf[u] != groupOf[v] {
					toSinks[v] += weight
				} else if v < u {
					inner = append(inner, graph.Edge{U: v, V: u, Weight: weight})
				}
			})
		}
	}
	isolated := NewNetwork(net.NumNodes(), inner)
	for v, d := range toSinks {
		isolated.vertices[v].toSinks = d
		isolated.degree[v] += d
	}
	return isolated
}
