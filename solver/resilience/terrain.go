package resilience

import (
	"context"
	"slices"

	"ghsync/solver/cuttree"
	"ghsync/solver/graph"
)

// terrain is a graph in which the side of every cut is simply the part with the lighter load.
//
// For that, all sources are merged into one node, the supply. The supply gets more load than all
// other nodes together, so it is never in a side.
type terrain struct {
	graph *graph.Graph
	// loads is nil if each node has the load 1.
	loads []int64
	// supply is none in a network without sources.
	supply graph.Node
	// forest is the cut tree of the terrain's graph.
	forest forest

	// unmerged and sources say what the supply stands for.
	unmerged *graph.Graph
	sources  []graph.Node
}

// newTerrain takes the cut tree of g, or nil.
func newTerrain(
	ctx context.Context, g *graph.Graph, tree *cuttree.Tree, network graph.Network, workers int,
) (_ *terrain, err error) {
	t := &terrain{graph: g, loads: network.Loads, supply: none, unmerged: g, sources: network.Sources}
	if len(network.Sources) > 0 {
		t.supply = network.Sources[0]
		t.loads = loadsWithSupply(network, g.NumNodes())
	}
	if len(network.Sources) > 1 {
		tree = nil
		t.graph, err = mergeNodes(g, network.Sources, workers)
		if err != nil {
			return nil, err
		}
	}

	if tree == nil {
		tree, err = cuttree.Build(ctx, t.graph, cuttree.Options{Workers: workers})
		if err != nil {
			return nil, err
		}
	}
	t.forest = newForest(g.NumNodes(), tree.Edges(), t.loads)
	return t, nil
}

// loadsWithSupply returns loads in which the first source outweighs all other nodes.
func loadsWithSupply(network graph.Network, n int) []int64 {
	loads := make([]int64, n)
	var total int64
	for v := range graph.Node(n) {
		loads[v] = network.Load(v)
		total += loads[v]
	}
	for _, source := range network.Sources {
		loads[source] = 0
	}
	loads[network.Sources[0]] = total + 1
	return loads
}

// mergeNodes gives all edges of some nodes to the first of them. The others keep their numbers.
func mergeNodes(g *graph.Graph, nodes []graph.Node, workers int) (*graph.Graph, error) {
	isMerged := make([]bool, g.NumNodes())
	for _, v := range nodes {
		isMerged[v] = true
	}
	edges := slices.AppendSeq(make([]graph.Edge, 0, g.NumEdges()), g.Edges())
	for i, e := range edges {
		if isMerged[e.U] {
			edges[i].U = nodes[0]
		}
		if isMerged[e.V] {
			edges[i].V = nodes[0]
		}
	}

	names := make([]string, g.NumNodes())
	for v := range names {
		names[v] = g.Name(graph.Node(v))
	}
	return graph.Build(names, edges, workers)
}

func (t *terrain) loadOf(v graph.Node) int64 {
	if t.loads == nil {
		return 1
	}
	return t.loads[v]
}

// canBeCutOff is false for a node that reaches no source to begin with.
func (t *terrain) canBeCutOff(v graph.Node) bool {
	return t.supply == none || t.forest.root[v] == t.supply
}

// unmerge returns the edges of the network that an edge of the terrain stands for.
func (t *terrain) unmerge(e graph.Edge) []graph.Edge {
	if e.U != t.supply && e.V != t.supply {
		return []graph.Edge{e}
	}
	other := e.U
	if other == t.supply {
		other = e.V
	}

	var edges []graph.Edge
	for _, source := range t.sources {
		if weight := weightBetween(t.unmerged, other, source); weight > 0 {
			edges = append(edges, graph.Edge{U: min(other, source), V: max(other, source), Weight: weight})
		}
	}
	return edges
}

// rankTreeCuts returns the tree's cuts that hold a load and at least so many nodes, the worst first.
// Among those, it leaves out the near-duplicates.
func (t *terrain) rankTreeCuts(minSize int) []Link {
	hidden := t.forest.nearDuplicates(minSize)
	for v := range graph.Node(len(hidden)) {
		if !t.canBeCutOff(v) || t.forest.loadBelow(v) == 0 {
			hidden[v] = true
		}
	}
	return t.forest.sortedLinks(hidden)
}

// treeCut returns the cut around the subtree of v.
func (t *terrain) treeCut(v graph.Node) candidate {
	return candidate{side: t.forest.subtree(v), load: t.forest.loadBelow(v), weight: t.forest.weight[v]}
}
