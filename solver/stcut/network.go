package stcut

import (
	"errors"
	"iter"
	"math"
	"slices"

	"ghsync/solver/graph"
)

// network is a residual network. The arcs out of node v have the numbers first[v] to first[v+1]-1.
type network struct {
	roles    []role // per node
	first    []int32
	head     []int32 // per arc, the node that it leads to
	reverse  []int32 // per arc, the arc that leads back
	residual []int64 // per arc, how much more it can carry
}

// degree returns how many arcs leave v.
func (net *network) degree(v int32) int { return int(net.first[v+1] - net.first[v]) }

// arcPair is an arc and its reverse, with their capacities.
type arcPair struct {
	tail, head        int32
	forward, backward int64
}

// unitArc returns an arc of capacity 1, whose reverse has no capacity.
func unitArc(tail, head int32) arcPair { return arcPair{tail: tail, head: head, forward: 1} }

// newNetwork reads the pairs twice: once to count each node's arcs, and once to store them.
func newNetwork(roles []role, pairs iter.Seq[arcPair]) (*network, error) {
	net := &network{roles: roles, first: make([]int32, len(roles)+1)}
	arcs := 0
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

	net.head = make([]int32, arcs)
	net.reverse = make([]int32, arcs)
	net.residual = make([]int64, arcs)
	next := slices.Clone(net.first)
	for p := range pairs {
		there := next[p.tail]
		back := next[p.head]
		next[p.tail]++
		next[p.head]++

		net.head[there] = p.head
		net.reverse[there] = back
		net.residual[there] = p.forward

		net.head[back] = p.tail
		net.reverse[back] = there
		net.residual[back] = p.backward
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

// network returns the residual network of the problem, with no flow in it yet.
func (p problem) network() (*network, error) {
	if p.RemoveNodes {
		return p.splitNetwork()
	}
	return newNetwork(p.roles, func(yield func(arcPair) bool) {
		for e := range p.links {
			pair := arcPair{tail: e.U, head: e.V, forward: e.Weight, backward: e.Weight}
			if p.directed {
				pair.backward = 0
			}
			if !yield(pair) {
				return
			}
		}
	})
}

// Under RemoveNodes, each node v of the graph is split into two halves. The arcs into v end at
// its entrance, and the arcs out of v start at its exit.
func entrance(v graph.Node) int32   { return 2 * v }
func exit(v graph.Node) int32       { return 2*v + 1 }
func wholeOf(half int32) graph.Node { return half / 2 }

// splitNetwork joins each inner node's entrance to its exit by an arc of capacity 1 (Even and
// Tarjan, 1975). The edges get capacity 1 too, where the paper has infinity. No edge can carry
// more, so the flow is the same, and the sources emit less that would have to be turned away.
func (p problem) splitNetwork() (*network, error) {
	if p.n >= math.MaxInt32/2 {
		return nil, errTooLarge
	}
	if err := p.checkNotAdjacent(); err != nil {
		return nil, err
	}

	roles := make([]role, 2*p.n)
	for v := range graph.Node(p.n) {
		roles[entrance(v)] = p.roles[v]
		roles[exit(v)] = p.roles[v]
	}
	return newNetwork(roles, p.splitArcs)
}

// checkNotAdjacent fails if an edge leads straight from a source to a sink.
func (p problem) checkNotAdjacent() error {
	for e := range p.links {
		if p.roles[e.U] == source && p.roles[e.V] == sink {
			return AdjacentError{From: e.U, To: e.V}
		}
		if !p.directed && p.roles[e.V] == source && p.roles[e.U] == sink {
			return AdjacentError{From: e.V, To: e.U}
		}
	}
	return nil
}

// splitArcs yields the arcs of the split network.
func (p problem) splitArcs(yield func(arcPair) bool) {
	for v := range graph.Node(p.n) {
		if p.roles[v] == inner && !yield(unitArc(entrance(v), exit(v))) {
			return
		}
	}
	for e := range p.links {
		if !yield(unitArc(exit(e.U), entrance(e.V))) {
			return
		}
		if !p.directed && !yield(unitArc(exit(e.V), entrance(e.U))) {
			return
		}
	}
}
