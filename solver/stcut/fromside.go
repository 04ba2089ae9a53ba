package stcut

import (
	"slices"

	"ghsync/solver/graph"
)

// FromSide returns the side of the cut that holds the nodes From, in rising order. The graph g has
// the edges or arcs of the question, without their directions.
//
// Under SideIsTo, that side is whatever lies neither in Side nor in Nodes. It leaves out the
// components that the cut has nothing to do with.
func (c Cut) FromSide(g *graph.Graph, from []graph.Node) []graph.Node {
	if !c.SideIsTo {
		return c.Side
	}
	taken := make([]bool, g.NumNodes())
	for _, v := range slices.Concat(c.Side, c.Nodes) {
		taken[v] = true
	}
	component, count := g.Components()
	involved := make([]bool, count)
	for _, v := range slices.Concat(from, c.Side, c.Nodes) {
		involved[component[v]] = true
	}

	var side []graph.Node
	for v := range graph.Node(g.NumNodes()) {
		if involved[component[v]] && !taken[v] {
			side = append(side, v)
		}
	}
	return side
}
