package treecheck

import (
	"math"
	"slices"
)

// Network computes maximum flows the plain way, by shortest augmenting paths
// (Edmonds and Karp, 1972).
type Network struct {
	out      [][]int // the arcs from each node
	head     []int32
	capacity []int64
}

// NewNetwork returns the network of an undirected graph on n nodes.
func NewNetwork(n int, graph []Edge) *Network {
	net := &Network{out: make([][]int, n)}
	for i, e := range graph {
		net.out[e.U] = append(net.out[e.U], 2*i)
		net.out[e.V] = append(net.out[e.V], 2*i+1)
		net.head = append(net.head, e.V, e.U)
		net.capacity = append(net.capacity, e.Weight, e.Weight)
	}
	return net
}

// reverse returns the arc that leads the other way along the same edge.
func reverse(arc int) int { return arc ^ 1 }

// tail returns the node at which an arc starts.
func (net *Network) tail(arc int) int32 { return net.head[reverse(arc)] }

// MaxFlow returns the value of a maximum flow between two different nodes.
func (net *Network) MaxFlow(source, sink int32) int64 {
	residual := slices.Clone(net.capacity)
	var total int64
	for {
		via := net.shortestPaths(residual, source, sink)
		if via[sink] < 0 {
			return total
		}
		amount := int64(math.MaxInt64)
		for v := sink; v != source; v = net.tail(via[v]) {
			amount = min(amount, residual[via[v]])
		}
		for v := sink; v != source; v = net.tail(via[v]) {
			residual[via[v]] -= amount
			residual[reverse(via[v])] += amount
		}
		total += amount
	}
}

// shortestPaths returns the arc by which a search from source reached each node,
// or -1. It stops at sink.
func (net *Network) shortestPaths(residual []int64, source, sink int32) []int {
	via := slices.Repeat([]int{-1}, len(net.out))
	queue := []int32{source}
	for len(queue) > 0 && via[sink] < 0 {
		u := queue[0]
		queue = queue[1:]
		for _, a := range net.out[u] {
			v := net.head[a]
			if residual[a] > 0 && v != source && via[v] < 0 {
				via[v] = a
				queue = append(queue, v)
			}
		}
	}
	return via
}
