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
	graph   *graph.Graph
	exceeds func(size int) int64
}

func newConnector(f graph.Family, opts Options) connector { return connector{f.Sum, opts.MinCutAbove} }

func (c connector) enforces() bool { return c.exceeds != nil }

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
func (c connector) wellConnected(ctx context.Context, nodes []graph.Node) (pieces [][]graph.Node) {
	if !c.enforces() {
		return [][]graph.Node{nodes}
	}
	for open := [][]graph.Node{nodes}; len(open) > 0; {
		nodes, open = open[len(open)-1], open[:len(open)-1]
		var parts [][]graph.Node
		if len(nodes) > 1 && ctx.Err() == nil {
			parts = c.splitWeak(ctx, c.induce(nodes))
		}
		if parts == nil {
			pieces = append(pieces, nodes)
		}
		for _, part := range parts {
			for i, v := range part {
				part[i] = nodes[v]
			}
			open = append(open, part)
		}
	}
	return pieces
}

// splitWeak returns the parts of a graph after light cuts, or nil if it has none.
func (c connector) splitWeak(ctx context.Context, g *shrink.Graph) [][]graph.Node {
	if component, count := g.Components(); count > 1 {
		return sets.Members(component, count)
	}
	value, side := shrink.Lightest(ctx, g)
	if value > c.exceeds(g.NumNodes()) || ctx.Err() != nil {
		return nil
	}
	// Take all nodes that are minimum cuts alone at once, or each would cost a search.
	var parts [][]graph.Node
	var alone []graph.Node
	for v, degree := range g.Degree {
		if degree == value {
			parts, alone = append(parts, []graph.Node{graph.Node(v)}), append(alone, graph.Node(v))
		}
	}
	if len(alone) == 0 {
		parts, alone = [][]graph.Node{slices.Clone(side)}, side
	}
	if rest := sets.Complement(alone, g.NumNodes()); len(rest) > 0 {
		parts = append(parts, rest)
	}
	return parts
}
