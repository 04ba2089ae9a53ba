package resilience

import (
	"iter"
	"slices"

	"ghsync/solver/cuttree"
	"ghsync/solver/graph"
)

// Ranking holds a graph's bottlenecks. [Rank] makes one. A method that takes a [Link] needs
// a link of the same ranking. The methods are safe for concurrent use.
type Ranking struct {
	// Links are the bottlenecks, the worst first, in the order of [Compare].
	//
	// A long tail of nodes counts once, and not once per edge. For that, a cut is left out if
	// a near-duplicate ranks ahead of it. Two cuts are near-duplicates if one side lies
	// within the other, and is at least half as large.
	Links []Link

	graph  *graph.Graph
	forest forest
}

// Rank ranks the cuts of a tree, which must be the cut tree of g. It takes O(n log n) time.
func Rank(g *graph.Graph, tree *cuttree.Tree) *Ranking {
	f := newForest(g.NumNodes(), tree.Edges(), nil)
	links := f.sortedLinks(f.nearDuplicates(1))
	return &Ranking{Links: links, graph: g, forest: f}
}

// All yields the cut of every edge of the tree, near-duplicates too, ordered by Inside.
func (r *Ranking) All() iter.Seq[Link] { return r.forest.links() }

// Side returns the nodes of a link's side, in rising order.
func (r *Ranking) Side(l Link) []graph.Node {
	side := slices.Clone(r.forest.subtree(l.Inside))
	slices.Sort(side)
	return side
}

// Crossing returns the edges of positive weight that leave a link's side. Each has U in the
// side, and they are ordered by U and then V. It looks only at the edges of the side's nodes.
func (r *Ranking) Crossing(l Link) []graph.Edge { return r.graph.Crossing(r.Side(l)) }

// Holds reports whether v is in a link's side, in constant time.
func (r *Ranking) Holds(l Link, v graph.Node) bool {
	offset := int(r.forest.position[v] - r.forest.position[l.Inside])
	return 0 <= offset && offset < l.Size
}

// Counter returns a function that counts how many of the nodes are in a link's side. Each
// count takes logarithmic time.
func (r *Ranking) Counter(nodes []graph.Node) func(Link) int {
	positions := make([]int32, len(nodes))
	for i, v := range nodes {
		positions[i] = r.forest.position[v]
	}
	slices.Sort(positions)

	return func(l Link) int {
		start := r.forest.position[l.Inside]
		before, _ := slices.BinarySearch(positions, start)
		count, _ := slices.BinarySearch(positions[before:], start+int32(l.Size))
		return count
	}
}

// Component returns the nodes of the connected component of v, in constant time. The caller
// must not change the slice.
func (r *Ranking) Component(v graph.Node) []graph.Node {
	return r.forest.subtree(r.forest.root[v])
}

// Connected reports whether u and v are in one connected component.
func (r *Ranking) Connected(u, v graph.Node) bool { return r.forest.root[u] == r.forest.root[v] }

// Bridges counts the edges whose loss splits a component, in linear time.
func (r *Ranking) Bridges() int {
	// A bridge is the only minimum cut between its ends. So it is an edge of every cut tree,
	// and has its own weight there.
	count := 0
	for e := range r.graph.Edges() {
		if e.Weight > 0 && r.forest.hasEdge(e) {
			count++
		}
	}
	return count
}

// Busiest returns up to count of the nodes, those of highest degree first. Nodes of equal
// degree keep their order. It serves to name a large side by a few well-known members.
func Busiest(g *graph.Graph, nodes []graph.Node, count int) []graph.Node {
	var best []graph.Node
	var degrees []int64
	for _, v := range nodes {
		degree := g.Degree(v)
		place := len(best)
		for place > 0 && degrees[place-1] < degree {
			place--
		}
		if place < count {
			kept := min(len(best)+1, count)
			best = slices.Insert(best, place, v)[:kept]
			degrees = slices.Insert(degrees, place, degree)[:kept]
		}
	}
	return best
}
