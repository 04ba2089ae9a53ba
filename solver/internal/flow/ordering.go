package flow

import (
	"cmp"
	"math"
	"slices"

	"ghsync/solver/graph"
	"ghsync/solver/internal/adjacency"
)

// Certificate returns at most k(n-1) units of the edges of a connected network,
// in which every cut keeps its weight, or else still weighs k or more (Nagamochi
// and Ibaraki, 1992).
func (net *Network) Certificate(k int64) (edges []graph.Edge) {
	net.order(0, func(u, v graph.Node, weight, before int64) {
		if before < k {
			edges = append(edges, graph.Edge{U: u, V: v, Weight: min(weight, k-before)})
		}
	})
	return edges
}

// order returns a maximum adjacency ordering, and shows visit each edge with the
// weight that its later end v had to earlier nodes before.
func (net *Network) order(first graph.Node, visit func(u, v graph.Node, weight, before int64)) (order []graph.Node) {
	var queue adjacency.Queue
	queue.Reset(net.NumNodes(), first, math.MaxInt64)
	for {
		u, ok := queue.Next()
		if !ok {
			return order
		}
		order = append(order, u)
		net.EachNeighbor(u, func(v graph.Node, weight int64) {
			if !queue.Visited(v) {
				after := queue.Attach(v, weight)
				visit(u, v, weight, after-weight)
			}
		})
	}
}

// CutByOrdering finds a maximum flow between the last two nodes of a maximum
// adjacency ordering from first, without a search (Arikati and Mehlhorn, 1999).
// The source alone is a side of its cut. The network must be connected and without
// sinks; it is left with the one sink, for [Solver.Components].
func (s *Solver) CutByOrdering(net *Network, first graph.Node) (source, sink graph.Node) {
	order := net.order(first, func(_, _ graph.Node, _, _ int64) {})
	n := len(order)
	rank := make([]int, n)
	for i, v := range order {
		rank[v] = i
	}
	source = order[n-1]
	sink = order[n-2]
	net.AddSink(sink)
	s.start(net, source)

	// The sink draws what the source sends from its latest neighbours.
	drawn := make([]int64, n)
	open := net.degree[source] - net.vertices[source].toSinks
	for _, v := range slices.Backward(order[:n-2]) {
		drawn[v] = min(open, net.vertices[v].toSinks)
		open -= drawn[v]
	}

	// Then each node, from the last, passes its surplus or its debt to its latest earlier neighbours.
	var earlier []int32
	for _, u := range slices.Backward(order[:n-2]) {
		if s.marks[u].inflow == drawn[u] {
			continue
		}
		earlier = net.earlierArcs(u, rank, earlier)
		for _, a := range earlier {
			surplus := s.marks[u].inflow - drawn[u]
			capacity := net.arcs[a].capacity
			amount := max(-capacity, min(capacity, surplus))
			s.push(a, amount)
			s.addInflow(u, -amount)
			s.addInflow(net.arcs[a].head, amount)
		}
	}
	return source, sink
}

// earlierArcs returns the arcs from u to nodes of lower rank, by falling rank. It reuses buffer.
func (net *Network) earlierArcs(u graph.Node, rank []int, buffer []int32) []int32 {
	earlier := buffer[:0]
	for a := net.vertices[u].live; a < net.vertices[u].end; a++ {
		if rank[net.arcs[a].head] < rank[u] {
			earlier = append(earlier, a)
		}
	}
	slices.SortFunc(earlier, func(a, b int32) int {
		return cmp.Compare(rank[net.arcs[b].head], rank[net.arcs[a].head])
	})
	return earlier
}
