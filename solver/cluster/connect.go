package cluster

import (
	"context"
	"slices"

	"ghsync/solver/graph"
	"ghsync/solver/internal/sets"
	"ghsync/solver/internal/shrink"
)

// connector splits clusters until they are connected well enough.
type connector struct {
	graph *graph.Graph
	// demand returns the weight that a cluster's minimum cut must exceed. It may be nil.
	demand func(size int) int64
}

func newConnector(f graph.Family, opts Options) connector {
	return connector{graph: f.Sum, demand: opts.MinCutAbove}
}

// enforces reports whether there is a demand on the clusters' minimum cuts.
func (c connector) enforces() bool { return c.demand != nil }

// induce returns the subgraph on nodes, which are in rising order.
func (c connector) induce(nodes []graph.Node) *shrink.Graph {
	var edges []graph.Edge
	for i, u := range nodes {
		heads, weights := c.graph.Neighbors(u)
		for j, v := range heads {
			if local, found := slices.BinarySearch(nodes[:i], v); found {
				edges = append(edges, graph.Edge{U: graph.Node(i), V: graph.Node(local), Weight: weights[j]})
			}
		}
	}
	return shrink.New(len(nodes), edges)
}

// wellConnected splits a connected set of nodes, which are in rising order, along
// minimum cuts until each piece has one node or a minimum cut above the demand.
func (c connector) wellConnected(ctx context.Context, cluster []graph.Node) (pieces [][]graph.Node) {
	if !c.enforces() {
		return [][]graph.Node{cluster}
	}

	open := [][]graph.Node{cluster}
	for len(open) > 0 {
		nodes := open[len(open)-1]
		open = open[:len(open)-1]

		var parts [][]graph.Node
		if len(nodes) > 1 && ctx.Err() == nil {
			parts = c.splitWeak(ctx, c.induce(nodes))
		}
		if parts == nil {
			pieces = append(pieces, nodes)
		}
		for _, part := range parts {
			for i, local := range part {
				part[i] = nodes[local]
			}
			open = append(open, part)
		}
	}
	return pieces
}

// splitWeak splits a graph along cuts that miss the demand. It returns nil if there is none.
func (c connector) splitWeak(ctx context.Context, g *shrink.Graph) [][]graph.Node {
	component, count := g.Components()
	if count > 1 {
		return sets.Members(component, count)
	}
	value, side := shrink.Lightest(ctx, g)
	if value > c.demand(g.NumNodes()) || ctx.Err() != nil {
		return nil
	}

	// All nodes that are a minimum cut by themselves go at once, or each would cost a search.
	var parts [][]graph.Node
	var cutOff []graph.Node
	for v, degree := range g.Degree {
		if degree == value {
			parts = append(parts, []graph.Node{graph.Node(v)})
			cutOff = append(cutOff, graph.Node(v))
		}
	}
	if len(cutOff) == 0 {
		parts = append(parts, slices.Clone(side))
		cutOff = side
	}

	rest := sets.Complement(cutOff, g.NumNodes())
	if len(rest) > 0 {
		parts = append(parts, rest)
	}
	return parts
}
