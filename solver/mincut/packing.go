package mincut

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"ghsync/solver/graph"
	"ghsync/solver/internal/flow"
	"ghsync/solver/internal/packing"
	"ghsync/solver/internal/sets"
	"ghsync/solver/internal/shrink"
)

// ErrUnsuitable reports a question that the chosen algorithm cannot take.
var ErrUnsuitable = errors.New("the algorithm does not suit")

// maxTrees bounds a packing, whose time grows at least with the square of its trees.
const maxTrees = 1000

// Steiner returns a lightest cut that leaves terminals on both sides, by packing trees that
// span them (Bhalgat, Hariharan, Kavitha and Panigrahi, 2007). It runs no flow. The side is
// the smaller part of the terminals' component, or their smallest component if they lie in
// several. Of the options only MaxMemory counts.
//
// It takes a tree per unit of the cut, the unit being the weights' greatest common divisor.
// It fails with [ErrUnsuitable] if the edges of each terminal weigh more than 1,000 units,
// with [ErrMemory], unless two or more terminals are different nodes of g, and when ctx ends.
func Steiner(ctx context.Context, g *graph.Graph, terminals []graph.Node, opts Options) (Cut, error) {
	terminals = slices.Clone(terminals)
	slices.Sort(terminals)
	terminals = slices.Compact(terminals)
	switch {
	case len(terminals) < 2:
		return Cut{}, errors.New("a cut needs two different nodes")
	case terminals[0] < 0 || int(terminals[len(terminals)-1]) >= g.NumNodes():
		return Cut{}, fmt.Errorf("the terminals must be among the %d nodes", g.NumNodes())
	}

	cut, err := packTrees(ctx, shrink.From(g), terminals, opts)
	if err := failed(ctx, err); err != nil {
		return Cut{}, err
	}
	return cut, nil
}

// packTrees finds the Steiner cut of distinct terminals. Where all nodes are terminals it is
// the edge connectivity of Gabow (1995).
func packTrees(ctx context.Context, g *shrink.Graph, terminals []graph.Node, opts Options) (Cut, error) {
	component, count := g.Components()
	members := sets.Members(component, count)
	home := component[terminals[0]]
	if slices.ContainsFunc(terminals, func(v graph.Node) bool { return component[v] != home }) {
		smallest := members[home]
		for _, v := range terminals {
			if nodes := members[component[v]]; len(nodes) < len(smallest) {
				smallest = nodes
			}
		}
		return Cut{Side: smallest}, nil
	}

	// The packing wants the terminals first. The best connected is its root.
	order := slices.Clone(terminals)
	slices.SortStableFunc(order, func(u, v graph.Node) int { return cmp.Compare(g.Degree[v], g.Degree[u]) })
	for _, v := range sets.Complement(terminals, g.NumNodes()) {
		if component[v] == home {
			order = append(order, v)
		}
	}

	edges, unit := inUnits(g, order)
	cut, err := packInCertificates(ctx, flow.NewNetwork(len(order), edges), len(terminals), opts.memory())
	if err != nil {
		return Cut{}, err
	}

	side := sets.Smaller(cut.Side, len(order))
	for i, v := range side {
		side[i] = order[v]
	}
	slices.Sort(side)
	return Cut{Value: cut.Value * unit, Side: side}, nil
}

// inUnits returns the edges of a component, whose nodes it numbers in the given order, with
// their weights divided by their greatest common divisor.
func inUnits(g *shrink.Graph, order []graph.Node) (edges []graph.Edge, unit int64) {
	number := make([]graph.Node, g.NumNodes())
	for i, v := range order {
		number[v] = graph.Node(i)
	}

	for _, u := range order {
		heads, weights := g.Neighbors(u)
		for i, v := range heads {
			if u > v {
				continue
			}
			edges = append(edges, graph.Edge{U: number[u], V: number[v], Weight: weights[i]})
			unit = greatestCommonDivisor(unit, weights[i])
		}
	}

	for i := range edges {
		edges[i].Weight /= unit
	}
	return edges, unit
}

func greatestCommonDivisor(a, b int64) int64 {
	for b > 0 {
		remainder := a % b
		a = b
		b = remainder
	}
	return a
}

// packInCertificates packs up to k trees in a sparse certificate for cuts below k (Nagamochi
// and Ibaraki, 1992), and doubles k until a cut stops them. The last terminal has the least
// degree, and if the trees get that far it is the cut.
func packInCertificates(ctx context.Context, net *flow.Network, terminals int, memory uint64) (Cut, error) {
	const bytesPerNodeAndTree = 200

	weakest := graph.Node(terminals - 1)
	cut := Cut{Value: net.Degree(weakest), Side: []graph.Node{weakest}}
	if cut.Value > maxTrees {
		return cut, fmt.Errorf("%w: it packs a tree per unit of weight, and at most %d, but this cut may take %d",
			ErrUnsuitable, maxTrees, cut.Value)
	}

	ctx, stop := context.WithCancel(ctx)
	defer stop()
	takeFirst := func(value int64, side []graph.Node) {
		cut = Cut{Value: value, Side: side}
		stop() // The first cut that a packing finds is the lightest.
	}

	for k := int64(1); k < cut.Value && ctx.Err() == nil; {
		k = min(2*k, cut.Value)
		if bytesPerNodeAndTree*uint64(k)*uint64(net.NumNodes()) > memory {
			return cut, ErrMemory
		}
		problem := packing.Problem{Nodes: net.NumNodes(), Terminals: terminals, Edges: net.Certificate(k)}
		packing.Cuts(ctx, problem, int(k), takeFirst)
	}
	return cut, nil
}
