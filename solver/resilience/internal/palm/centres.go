package palm

import (
	"slices"

	"ghsync/solver/graph"
	"ghsync/solver/internal/sets"
	"ghsync/solver/resilience/internal/pieces"
)

// Centres returns a node of each component that can stand in for its sources. Whichever link or
// other node fails, the centre is in the heaviest piece that remains. The network's own sources
// are ignored.
//
// The centre is the centroid of a spanning tree: no branch at the centre holds half of the
// component. A failure lies within one branch, so more than half stays with the centre.
func Centres(net graph.Network) []graph.Node {
	net.Sources = lowestNodes(net.Links)
	t := Grow(net)
	var centres []graph.Node
	for top := range t.Children(Root) {
		centre := top
		for v := top + 1; v < t.End[top]; v++ {
			if t.outweighsRest(v, top) {
				centre = v
			}
		}
		centres = append(centres, t.Node[centre])
	}
	return centres
}

// lowestNodes returns the lowest node of each component.
func lowestNodes(g *graph.Graph) []graph.Node {
	var lowest []graph.Node
	for _, members := range sets.Members(g.Components()) {
		lowest = append(lowest, members[0])
	}
	return lowest
}

// outweighsRest reports whether the subtree of v is heavier than the rest of the subtree of top.
// The rest wins a tie, since top is the component's lowest node.
func (t *Tree) outweighsRest(v, top int32) bool {
	size, load := t.Measure(t.Subtree(v))
	allSize, allLoad := t.Measure(t.Subtree(top))
	subtree := pieces.Weight{Load: load, Size: size, Lowest: t.Node[v]}
	rest := pieces.Weight{Load: allLoad - load, Size: allSize - size, Lowest: t.Node[top]}
	return subtree.Exceeds(rest)
}

// HeaviestChild returns the child of v with the heaviest subtree, or None for a leaf.
func (t *Tree) HeaviestChild(v int32) int32 {
	heaviest := int32(None)
	var most pieces.Weight
	for child := range t.Children(v) {
		size, load := t.Measure(t.Subtree(child))
		lowest := slices.Min(t.Node[child:t.End[child]])
		weight := pieces.Weight{Load: load, Size: size, Lowest: lowest}
		if weight.Exceeds(most) {
			heaviest = child
			most = weight
		}
	}
	return heaviest
}
