// Package stcut finds a minimum cut between two sets of nodes by one maximum flow: of edges
// or of nodes, with or without directions, and with the paths that prove its value.
//
// The flow starts by Dinitz's method, and push-relabel finishes it if that takes long.
// For many pairs of one undirected graph, a cut tree is faster.
package stcut

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"

	"ghsync/solver/graph"
)

// Question says which nodes to separate, and whether to remove edges or nodes for that.
type Question struct {
	// From and To are the sources and the sinks. Neither may be empty, and no node may be
	// in both.
	From, To []graph.Node
	// RemoveNodes asks for the fewest nodes outside From and To, in place of the lightest edges.
	RemoveNodes bool
	// Paths asks for [Cut.Paths].
	Paths bool
}

// Cut is a minimum cut. There may be many: this is the one nearest to From or the one nearest
// to To, whichever has the smaller side. It depends on neither the order of the edges nor
// that of the terminals.
type Cut struct {
	// Value is the weight of Crossing, or the number of Nodes.
	Value int64
	// Side holds, in rising order, the nodes that From still reaches once the cut is
	// removed, or under SideIsTo those that still reach To.
	Side     []graph.Node
	SideIsTo bool
	// Crossing holds the edges of positive weight to remove, ordered by U and then V. The end U
	// lies in Side. A directed arc keeps its direction, so under SideIsTo its end V lies in Side.
	Crossing []graph.Edge
	// Nodes holds the nodes to remove, in rising order, under [Question.RemoveNodes].
	Nodes []graph.Node
	// Paths lead from From to To, the heaviest first and then the shortest. Their weights
	// add up to Value, and no edge carries more than its own. Under RemoveNodes each weighs
	// 1, and they share no node but their ends.
	Paths []Path
}

// Path is a part of a maximum flow.
type Path struct {
	Nodes  []graph.Node
	Weight int64
}

// OverlapError reports a node that is both a source and a sink.
type OverlapError struct{ Node graph.Node }

func (e OverlapError) Error() string { return fmt.Sprintf("node %d is in both sets", e.Node) }

// AdjacentError reports an edge from a source to a sink. Removing other nodes cannot separate the two.
type AdjacentError struct{ From, To graph.Node }

func (e AdjacentError) Error() string {
	return fmt.Sprintf("nodes %d and %d are adjacent, so no other nodes part them", e.From, e.To)
}

// Undirected answers a question about a graph. Edges of weight zero connect nothing.
//
// It fails on an empty set or an unknown node, with [OverlapError] or [AdjacentError], and
// when ctx ends. It takes O(n³) time at worst, and on real graphs a few passes over the edges.
func Undirected(ctx context.Context, g *graph.Graph, q Question) (Cut, error) {
	p := problem{Question: q, n: g.NumNodes(), edges: g.Edges()}
	return p.solve(ctx)
}

// Directed is [Undirected] for arcs from U to V among n nodes: the cut leaves no path from
// From to To, whatever leads back. Parallel arcs stay apart, and loops are ignored. It also
// fails where [graph.New] would.
func Directed(ctx context.Context, n int, arcs []graph.Edge, q Question) (Cut, error) {
	var total int64
	for i, a := range arcs {
		switch {
		case min(a.U, a.V) < 0 || int(max(a.U, a.V)) >= n:
			return Cut{}, fmt.Errorf("arc %d joins nodes %d and %d, but there are %d nodes", i, a.U, a.V, n)
		case a.Weight < 0:
			return Cut{}, fmt.Errorf("arc %d has the negative weight %d", i, a.Weight)
		case a.U == a.V: // A loop adds nothing to the total.
		case a.Weight > graph.MaxTotalWeight-total:
			return Cut{}, graph.ErrOverflow
		default:
			total += a.Weight
		}
	}
	p := problem{Question: q, n: n, edges: slices.Values(arcs), directed: true}
	return p.solve(ctx)
}

// role is what a node is to the flow.
type role int8

const (
	inner role = iota
	source
	sink
)

// problem is a question with its graph.
type problem struct {
	Question
	n        int
	edges    iter.Seq[graph.Edge]
	directed bool
	roles    []role
}

// Dinitz's method sees little of most graphs. Once it has scanned the arcs blockingPasses times,
// the graph is not of that kind, and push-relabel takes over. A further blockingAllowance arcs take
// too little time to notice, and let Dinitz's method, whose paths are short, finish a small graph.
const (
	blockingPasses    = 4
	blockingAllowance = 1 << 21
)

// blockingBudget returns how many arcs Dinitz's method may scan. Tests replace it.
var blockingBudget = func(arcs int) int { return blockingPasses*arcs + blockingAllowance }

func (p problem) solve(ctx context.Context) (cut Cut, err error) {
	p.roles, err = p.assignRoles()
	if err != nil {
		return Cut{}, err
	}
	net, err := p.network()
	if err != nil {
		return Cut{}, err
	}
	var capacity []int64
	if p.Paths {
		capacity = slices.Clone(net.residual)
	}

	excess, err := net.maximise(ctx)
	if err != nil {
		return Cut{}, err
	}

	cut = p.nearestCut(net, excess)
	if p.Paths {
		cut.Paths, err = p.paths(ctx, net, capacity)
		if err != nil {
			return Cut{}, err
		}
	}
	return cut, nil
}

// maximise fills the network with a maximum preflow, and returns each node's excess. The excess
// is nil if Dinitz's method was enough, because that leaves a flow.
func (net *network) maximise(ctx context.Context) (excess []int64, err error) {
	isMaximum := net.augment(ctx, blockingBudget(len(net.head)))
	if isMaximum {
		return nil, nil
	}
	flow := newPreflow(net)
	err = flow.maximise(ctx)
	return flow.excess, err
}

func (p problem) assignRoles() ([]role, error) {
	if len(p.From) == 0 || len(p.To) == 0 {
		return nil, errors.New("a cut needs a node on either side")
	}
	for _, v := range slices.Concat(p.From, p.To) {
		if v < 0 || int(v) >= p.n {
			return nil, fmt.Errorf("there is no node %d in a graph of %d nodes", v, p.n)
		}
	}
	roles := make([]role, p.n)
	for _, v := range p.From {
		roles[v] = source
	}
	for _, v := range p.To {
		if roles[v] == source {
			return nil, OverlapError{Node: v}
		}
		roles[v] = sink
	}
	return roles, nil
}
