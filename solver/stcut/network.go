package stcut

import (
	"errors"
	"iter"
	"math"
	"slices"

	"ghsync/solver/graph"
)

// network is a residual network. The arcs out of v are first[v]:first[v+1].
type network struct {
	roles         []role
	first         []int32
	head, reverse []int32
	residual      []int64
}

// arcPair is an arc and its reverse, with their capacities.
type arcPair struct {
	tail, head        int32
	forward, backward int64
}

// newNetwork reads the pairs twice.
func newNetwork(roles []role, pairs iter.Seq[arcPair]) (*network, error) {
	net, arcs := &network{roles: roles, first: make([]int32, len(roles)+1)}, 0
	for p := range pairs {
		net.first[p.tail+1]++
		net.first[p.head+1]++
		arcs += 2
	}
	if arcs > math.MaxInt32 {
		return nil, errTooLarge
	}
	for v := range roles {
		net.first[v+1] += net.first[v]
	}
	net.head, net.reverse, net.residual = make([]int32, arcs), make([]int32, arcs), make([]int64, arcs)
	next := slices.Clone(net.first)
	for p := range pairs {
		a, b := next[p.tail], next[p.head]
		next[p.tail]++
		next[p.head]++
		net.head[a], net.reverse[a], net.residual[a] = p.head, b, p.forward
		net.head[b], net.reverse[b], net.residual[b] = p.tail, a, p.backward
	}
	return net, nil
}

var errTooLarge = errors.New("the flow network would have more than 2^31-1 nodes or arcs")

// links yields the edges that can carry something.
func (p problem) links(yield func(graph.Edge) bool) {
	for e := range p.edges {
		if e.Weight > 0 && e.U != e.V && !yield(e) {
			return
		}
	}
}

func (p problem) network() (*network, error) {
	if p.RemoveNodes {
		return p.splitNetwork()
	}
	return newNetwork(p.roles, func(yield func(arcPair) bool) {
		for e := range p.links {
			pair := arcPair{e.U, e.V, e.Weight, e.Weight}
			if p.directed {
				pair.backward = 0
			}
			if !yield(pair) {
				return
			}
		}
	})
}

// Under RemoveNodes, the arcs into v end at its entrance and those out of it start at its exit.
func entrance(v graph.Node) int32 { return 2 * v }
func exit(v graph.Node) int32     { return 2*v + 1 }

// splitNetwork joins each inner node's entrance to its exit by an arc of capacity 1 (Even and
// Tarjan, 1975). The edges get capacity 1 too, not infinity: none can carry more, so the flow
// is the same, and the sources emit less that would have to be turned away.
func (p problem) splitNetwork() (*network, error) {
	if p.n >= math.MaxInt32/2 {
		return nil, errTooLarge
	}
	for e := range p.links {
		if p.roles[e.U] == source && p.roles[e.V] == sink {
			return nil, AdjacentError{e.U, e.V}
		} else if !p.directed && p.roles[e.V] == source && p.roles[e.U] == sink {
			return nil, AdjacentError{e.V, e.U}
		}
	}
	roles := make([]role, 2*p.n)
	for v := range graph.Node(p.n) {
		roles[entrance(v)], roles[exit(v)] = p.roles[v], p.roles[v]
	}
	return newNetwork(roles, func(yield func(arcPair) bool) {
		for v := range graph.Node(p.n) {
			if p.roles[v] == inner && !yield(arcPair{entrance(v), exit(v), 1, 0}) {
				return
			}
		}
		for e := range p.links {
			if !yield(arcPair{exit(e.U), entrance(e.V), 1, 0}) || !p.directed && !yield(arcPair{exit(e.V), entrance(e.U), 1, 0}) {
				return
			}
		}
	})
}
