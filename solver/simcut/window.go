package simcut

import (
	"context"
	"slices"

	"ghsync/solver/graph"
	"ghsync/solver/internal/shrink"
)

// window is one graph of the family, and what its cuts are measured against.
type window struct {
	edges []graph.Edge // those of positive weight
	// minimum is the least minimum cut of a component, or 1 if there is no edge.
	minimum   int64
	connected bool
}

// newWindow takes edges among n nodes. The result means nothing if ctx has ended.
func newWindow(ctx context.Context, n int, edges []graph.Edge) window {
	w := window{edges: slices.Clone(edges), minimum: 1}
	w.edges = slices.DeleteFunc(w.edges, func(e graph.Edge) bool { return e.Weight == 0 })
	if len(w.edges) == 0 || ctx.Err() != nil {
		return w
	}

	g, nodes := activeGraph(w.edges)
	component, count := g.Components()
	w.connected = count == 1 && len(nodes) == n

	w.minimum = slices.Min(g.Degree)
	hasLighterEdge := slices.ContainsFunc(w.edges, func(e graph.Edge) bool { return e.Weight < w.minimum })
	if !hasLighterEdge {
		return w // Every cut of a component has an edge, so none is lighter.
	}
	parts, _ := g.Split(component, count)
	for _, part := range parts {
		value, _ := shrink.Lightest(ctx, part)
		w.minimum = min(w.minimum, value)
	}
	return w
}

// activeGraph returns the graph on only the nodes that have an edge, so that silent nodes
// cost nothing. It also returns those nodes. There must be an edge.
func activeGraph(edges []graph.Edge) (g *shrink.Graph, nodes []graph.Node) {
	var highest graph.Node
	for _, e := range edges {
		highest = max(highest, e.U, e.V)
	}

	number := make([]graph.Node, highest+1) // per node, 1 + its position in nodes, or 0
	renumber := func(v graph.Node) graph.Node {
		if number[v] == 0 {
			nodes = append(nodes, v)
			number[v] = graph.Node(len(nodes))
		}
		return number[v] - 1
	}
	renumbered := make([]graph.Edge, len(edges))
	for i, e := range edges {
		u := renumber(e.U)
		v := renumber(e.V)
		renumbered[i] = graph.Edge{U: u, V: v, Weight: e.Weight}
	}
	return shrink.New(len(nodes), renumbered), nodes
}

// ratio returns the weight of a cut over the window's minimum.
func (w window) ratio(inside []bool) Ratio {
	r := Ratio{Minimum: w.minimum}
	for _, e := range w.edges {
		if inside[e.U] != inside[e.V] {
			r.Weight += e.Weight
		}
	}
	return r
}

// worst returns the largest ratio that a cut has in any of the windows.
func worst(windows []window, inside []bool) Ratio {
	ratio := zeroRatio
	for _, w := range windows {
		ratio = larger(ratio, w.ratio(inside))
	}
	return ratio
}

func anyConnected(windows []window) bool {
	return slices.ContainsFunc(windows, func(w window) bool { return w.connected })
}

// marks returns for each of n nodes whether it is in a side.
func marks(side []graph.Node, n int) []bool {
	inside := make([]bool, n)
	for _, v := range side {
		inside[v] = true
	}
	return inside
}
