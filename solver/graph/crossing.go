package graph

import "slices"

// Crossing returns the edges of positive weight that cross a cut. The cut is given by the
// nodes of one side, in rising order. Each edge has U in that side, and the edges are ordered
// by U and then V.
//
// Crossing looks only at the edges of the side's nodes, so the smaller side is the quicker.
func (g *Graph) Crossing(side []Node) []Edge {
	inside := g.membership(side)
	var crossing []Edge
	for _, u := range side {
		heads, weights := g.Neighbors(u)
		for i, v := range heads {
			if weights[i] > 0 && !inside(v) {
				crossing = append(crossing, Edge{U: u, V: v, Weight: weights[i]})
			}
		}
	}
	return crossing
}

// marksPerSearch is about how many marks can be cleared in the time that the binary searches
// for one node's neighbours take.
const marksPerSearch = 1024

// membership returns a test for whether a node is among the given ones, which are in rising order.
func (g *Graph) membership(nodes []Node) func(Node) bool {
	if len(nodes) < g.NumNodes()/marksPerSearch {
		return func(v Node) bool {
			_, found := slices.BinarySearch(nodes, v)
			return found
		}
	}
	marked := make([]bool, g.NumNodes())
	for _, v := range nodes {
		marked[v] = true
	}
	return func(v Node) bool { return marked[v] }
}
