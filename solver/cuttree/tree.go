package cuttree

import (
	"slices"

	"ghsync/solver/graph"
	"ghsync/solver/internal/sets"
)

// noNode stands for a node that does not exist, or is not yet known.
const noNode graph.Node = -1

// Tree is a cut tree, or one per connected component where the graph has several.
// The lightest edge on the path between two nodes weighs as much as their minimum
// cut, and removing it leaves the two sides of such a cut. The root of a component
// is its node of highest degree. A Tree is safe for concurrent use.
type Tree struct {
	graph  *graph.Graph
	parent []graph.Node // noNode at a root
	weight []int64      // of the edge to the parent
	// order lists the nodes so that the subtree of v is the size[v] nodes from
	// position[v] on.
	order    []graph.Node
	position []int32
	size     []int32
	root     []graph.Node
	stats    Stats
}

// newTree turns the links into rooted trees.
func newTree(g *graph.Graph, links []link, degrees []int64, hashes []uint64) *Tree {
	n := g.NumNodes()
	t := &Tree{
		graph:  g,
		parent: slices.Repeat([]graph.Node{noNode}, n),
		weight: make([]int64, n),
		size:   slices.Repeat([]int32{1}, n),
		root:   findRoots(links, degrees, hashes),
	}
	childrenFirst := t.peelLeaves(links)
	t.arrange(childrenFirst)
	return t
}

// findRoots returns for each node the root of its tree. That is the node of highest degree,
// then of highest hash, and then of lowest number.
func findRoots(links []link, degree []int64, hashes []uint64) []graph.Node {
	root := sets.New(len(degree))
	for _, l := range links {
		a := root.Find(l.ends[0])
		b := root.Find(l.ends[1])
		if a > b {
			a, b = b, a
		}
		if degree[b] > degree[a] || (degree[b] == degree[a] && hashes[b] > hashes[a]) {
			a, b = b, a
		}
		root.Join(a, b)
	}
	for v := range graph.Node(len(root)) {
		root[v] = root.Find(v)
	}
	return root
}

// peelLeaves fills parent, weight and size by taking off leaves until only the roots are left.
// It returns the nodes in the order in which they went.
func (t *Tree) peelLeaves(links []link) []graph.Node {
	n := len(t.parent)
	count := make([]int32, n) // of the links that are left at each node
	// remaining is the XOR of the numbers of those links. At a leaf, that is its one link.
	remaining := make([]int32, n)
	for i, l := range links {
		for _, v := range l.ends {
			count[v]++
			remaining[v] ^= int32(i)
		}
	}

	peeled := make([]graph.Node, 0, len(links))
	for start := range graph.Node(n) {
		for v := start; count[v] == 1 && t.root[v] != v; v = t.parent[v] {
			l := links[remaining[v]]
			parent := l.ends[0] ^ l.ends[1] ^ v // the end that is not v
			t.parent[v] = parent
			t.weight[v] = l.weight
			t.size[parent] += t.size[v]

			count[v]--
			count[parent]--
			remaining[parent] ^= remaining[v]
			peeled = append(peeled, v)
		}
	}
	return peeled
}

// arrange fills order and position, given all nodes but the roots, children first.
func (t *Tree) arrange(childrenFirst []graph.Node) {
	n := len(t.parent)
	t.order = make([]graph.Node, n)
	t.position = make([]int32, n)
	nextChild := make([]int32, n) // per node, where the subtree of its next child starts
	place := func(v graph.Node, position int32) {
		t.order[position] = v
		t.position[v] = position
		nextChild[v] = position + 1
	}

	var nextTree int32
	for v := range graph.Node(n) {
		if t.parent[v] == noNode {
			place(v, nextTree)
			nextTree += t.size[v]
		}
	}
	for _, v := range slices.Backward(childrenFirst) {
		parent := t.parent[v]
		place(v, nextChild[parent])
		nextChild[parent] += t.size[v]
	}
}

// Stats returns how much work the tree took.
func (t *Tree) Stats() Stats { return t.stats }

// Edges returns the tree's edges, each from a child U to its parent V, ordered
// by child. Every weight is positive.
func (t *Tree) Edges() []graph.Edge {
	edges := make([]graph.Edge, 0, len(t.parent))
	for v, p := range t.parent {
		if p != noNode {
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
