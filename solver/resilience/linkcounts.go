package resilience

import (
	"slices"

	"ghsync/solver/graph"
)

// oneLinkPerEdge returns the links of a graph whose edges are one link each.
func oneLinkPerEdge(g *graph.Graph) (*graph.Graph, error) {
	links := make([]graph.Edge, 0, g.NumEdges())
	for e := range g.Edges() {
		e.Weight = min(e.Weight, 1)
		links = append(links, e)
	}
	return graph.New(make([]string, g.NumNodes()), links)
}

func haveSameEdges(a, b *graph.Graph) bool {
	if a == b {
		return true
	}
	for v := range graph.Node(a.NumNodes()) {
		aHeads, aWeights := a.Neighbors(v)
		bHeads, bWeights := b.Neighbors(v)
		if !slices.Equal(aHeads, bHeads) || !slices.Equal(aWeights, bWeights) {
			return false
		}
	}
	return true
}

// countBridges takes the forest of g's cut tree. A bridge is the only minimum cut between its
// ends. So it is an edge of every cut tree, and has its own weight there.
func countBridges(g, links *graph.Graph, f *forest) (bridges, singleLinks int) {
	for v, parent := range f.up {
		if parent == none || weightBetween(g, graph.Node(v), parent) != f.weight[v] {
			continue
		}
		bridges++
		if weightBetween(links, graph.Node(v), parent) == 1 {
			singleLinks++
		}
	}
	return bridges, singleLinks
}

func weightBetween(g *graph.Graph, u, v graph.Node) int64 {
	heads, weights := g.Neighbors(u)
	if i, found := slices.BinarySearch(heads, v); found {
		return weights[i]
	}
	return 0
}
