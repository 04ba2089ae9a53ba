// Package centroid labels the nodes of a weighted forest, so that two labels alone answer
// questions about their nodes, whichever other nodes are missing.
//
// Take the path a-b-c-d-e. Its centroid c parts it into the regions a-b and d-e. Each region
// gets a centroid in turn, say b and d, until every node is the centroid of some region. The
// label of a then lists the centroids c, b, a, and the lightest edge on the way to each.
//
// The path between two nodes passes their last common centroid. So the lightest edge on that
// path is the lighter of the two that their labels give for this centroid.
package centroid

import (
	"slices"

	"ghsync/solver/graph"
)

// none stands for a missing node or depth.
const none = -1

// Labels describe a forest on the nodes 0 to n-1.
type Labels struct {
	parent []graph.Node // in the forest; none at a root
	weight []int64      // of the edge to that parent; 0 at a root

	// Each node is the centroid of one region. The centroid of the next larger region is above
	// it, and its depth is the number of larger regions.
	above []graph.Node
	depth []int32

	// lightest[d][v] is the lightest edge between v and its centroid of depth d.
	lightest [][]int64

	// The nodes have positions such that the subtree of v takes those from enter[v] up to leave[v].
	enter, leave []int32
}

// Label labels the forest whose edges run from a child U to its parent V.
//
// With exact centroids, one new edge could move the first centroid, and so change every label.
// Label therefore accepts any node that leaves no piece above two thirds of its region. Among
// those it takes the node of least oldDepth. That is the node's [Labels.Depth] in an earlier
// forest, or negative for a new node.
//
// A label has at most log n / log 1.5 + 1 items, and the same forest gets the same labels again.
func Label(n int, edges []graph.Edge, oldDepth func(graph.Node) int) *Labels {
	l := &Labels{
		parent: slices.Repeat([]graph.Node{none}, n),
		weight: make([]int64, n),
		above:  make([]graph.Node, n),
		depth:  slices.Repeat([]int32{none}, n),
		enter:  make([]int32, n),
		leave:  make([]int32, n),
	}
	for _, e := range edges {
		l.parent[e.U] = e.V
		l.weight[e.U] = e.Weight
	}

	d := newDecomposition(l, edges, oldDepth)
	var placed int32
	for root := range graph.Node(n) {
		if l.parent[root] == none {
			placed = d.place(root, placed)
			d.decompose(root, none, 0)
		}
	}
	return l
}

// Depth counts the centroids above a node.
func (l *Labels) Depth(v graph.Node) int {
	return int(l.depth[v])
}

// Centroids returns the centroids of the regions that v is in, from the whole tree's down to v itself.
func (l *Labels) Centroids(v graph.Node) []graph.Node {
	centroids := make([]graph.Node, l.depth[v]+1)
	for c := v; c != none; c = l.above[c] {
		centroids[l.depth[c]] = c
	}
	return centroids
}

// Weights returns the lightest edge on the way to each of v's centroids. The last centroid is v
// itself, and in its place stands the weight of v's edge to its parent, or 0.
func (l *Labels) Weights(v graph.Node) []int64 {
	weights := make([]int64, l.depth[v]+1)
	for d := range l.depth[v] {
		weights[d] = l.lightest[d][v]
	}
	weights[l.depth[v]] = l.weight[v]
	return weights
}

// Flips returns centroids that describe the subtree of v. A node is in that subtree exactly if
// an odd number of the flips are among its own centroids. A root has no flips.
//
// The edge from v to its parent has two sides: the subtree, and the rest. Go down the centroids
// of the edge's deeper end, starting outside the subtree. A flip is a centroid that lies on
// another side than the one before. Any node reaches the last of these centroids that it shares
// without using the edge, and so lies on that centroid's side.
func (l *Labels) Flips(v graph.Node) []graph.Node {
	if l.parent[v] == none {
		return nil
	}
	deeperEnd := l.parent[v]
	if l.depth[v] > l.depth[deeperEnd] {
		deeperEnd = v
	}

	var flips []graph.Node
	inside := false
	for _, c := range l.Centroids(deeperEnd) {
		if l.isInSubtree(c, v) != inside {
			flips = append(flips, c)
			inside = !inside
		}
	}
	return flips
}

func (l *Labels) isInSubtree(v, top graph.Node) bool {
	return l.enter[top] <= l.enter[v] && l.enter[v] < l.leave[top]
}

// weightBetween returns the weight of the edge between two neighbours.
func (l *Labels) weightBetween(u, v graph.Node) int64 {
	if l.parent[u] == v {
		return l.weight[u]
	}
	return l.weight[v]
}
