package cuttree

import (
	"slices"

	"ghsync/solver/graph"
	"ghsync/solver/internal/sets"
)

// Tree is a cut tree, or one per connected component where the graph has several.
// The lightest edge on the path between two nodes weighs as much as their minimum
// cut, and removing it leaves the two sides of such a cut. The root of a component
// is its node of highest degree. A Tree is safe for concurrent use.
type Tree struct {
	graph  *graph.Graph
	parent []graph.Node // -1 at a root
	weight []int64      // of the edge to the parent
	// order lists the nodes so that the subtree of v is the size[v] nodes from
	// position[v] on.
	order    []graph.Node
	position []int32
	size     []int32
	root     []graph.Node
	stats    Stats
}

// newTree roots the links.
func newTree(g *graph.Graph, links []link, degrees []int64, hashes []uint64) *Tree {
	n := g.NumNodes()
	t := &Tree{graph: g, parent: slices.Repeat([]graph.Node{-1}, n), weight: make([]int64, n)}
	t.root = findRoots(links, degrees, hashes)

	// Peel off leaves. The one link left at a leaf is the XOR of those not yet peeled.
	count, remaining := make([]int32, n), make([]int32, n)
	for i, l := range links {
		for _, v := range l.ends {
			count[v]++
			remaining[v] ^= int32(i)
		}
	}
	t.size = slices.Repeat([]int32{1}, n)
	peeled := make([]graph.Node, 0, len(links))
	for start := range graph.Node(n) {
		for v := start; count[v] == 1 && t.root[v] != v; v = t.parent[v] {
			l := links[remaining[v]]
			p := l.ends[0] ^ l.ends[1] ^ v
			t.parent[v], t.weight[v] = p, l.weight
			count[v]--
			count[p]--
			remaining[p] ^= remaining[v]
			t.size[p] += t.size[v]
			peeled = append(peeled, v)
		}
	}
	t.arrange(peeled)
	return t
}

// findRoots returns for each node the best-connected one that links join it to.
func findRoots(links []link, degree []int64, hashes []uint64) []graph.Node {
	root := sets.New(len(degree))
	for _, l := range links {
		a, b := root.Find(l.ends[0]), root.Find(l.ends[1])
		a, b = min(a, b), max(a, b)
		if degree[b] > degree[a] || degree[b] == degree[a] && hashes[b] > hashes[a] {
			a, b = b, a
		}
		root.Join(a, b)
	}
	for v := range graph.Node(len(root)) {
		root[v] = root.Find(v)
	}
	return root
}

// arrange fills order and position, given all nodes but the roots, children first.
func (t *Tree) arrange(childrenFirst []graph.Node) {
	n := len(t.parent)
	t.order, t.position = make([]graph.Node, n), make([]int32, n)
	free := make([]int32, n) // where the next child's subtree starts
	place := func(v graph.Node, next *int32) {
		t.order[*next], t.position[v], free[v] = v, *next, *next+1
		*next += t.size[v]
	}
	var nextTree int32
	for v, p := range t.parent {
		if p < 0 {
			place(graph.Node(v), &nextTree)
		}
	}
	for _, v := range slices.Backward(childrenFirst) {
		place(v, &free[t.parent[v]])
	}
}

// Stats returns how much work the tree took.
func (t *Tree) Stats() Stats { return t.stats }

// Edges returns the tree's edges, each from a child U to its parent V, ordered
// by child. Every weight is positive.
func (t *Tree) Edges() []graph.Edge {
	edges := make([]graph.Edge, 0, len(t.parent))
	for v, p := range t.parent {
		if p >= 0 {
			edges = append(edges, graph.Edge{U: graph.Node(v), V: p, Weight: t.weight[v]})
		}
	}
	return edges
}

func (t *Tree) subtree(v graph.Node) []graph.Node {
	return t.order[t.position[v] : t.position[v]+t.size[v]]
}

// isBelow reports whether v is in the subtree of top.
func (t *Tree) isBelow(v, top graph.Node) bool {
	return t.position[top] <= t.position[v] && t.position[v] < t.position[top]+t.size[top]
}
