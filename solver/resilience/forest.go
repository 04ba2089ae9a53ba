package resilience

import (
	"iter"
	"slices"

	"ghsync/solver/graph"
)

// none stands for no node.
const none graph.Node = -1

// forest is a cut tree that is rooted at the centroid of each component. A centroid has no
// more than half of the nodes below any child. So the smaller side of every edge is the
// subtree below that edge.
type forest struct {
	up      []graph.Node // each node's parent, or none at a centroid
	weight  []int64      // of the edge to that parent
	flipped []bool       // whether the cut tree has that edge the other way round
	root    []graph.Node

	// The subtree of v is the size[v] nodes of order from position[v] on.
	order    []graph.Node
	position []int32
	size     []int32
}

// newForest takes a tree's edges, each from a child U to its parent V.
func newForest(n int, edges []graph.Edge) forest {
	f := forest{
		up:      slices.Repeat([]graph.Node{none}, n),
		weight:  make([]int64, n),
		flipped: make([]bool, n),
	}
	for _, e := range edges {
		f.up[e.U] = e.V
		f.weight[e.U] = e.Weight
	}
	f.arrange()
	if f.moveRootsToCentroids() {
		f.arrange()
	}
	return f
}

// moveRootsToCentroids reports whether any root has moved.
//
// The subtrees that hold more than half of their component form a path from its root to its
// centroid. Each step down that path turns one edge round.
func (f *forest) moveRootsToCentroids() (moved bool) {
	for _, v := range f.order {
		parent := f.up[v]
		if parent == none || 2*int(f.size[v]) <= int(f.size[f.root[v]]) {
			continue
		}
		f.up[parent] = v
		f.weight[parent] = f.weight[v]
		f.flipped[parent] = true
		f.up[v] = none
		moved = true
	}
	return moved
}

// arrange derives root, order, position and size from up.
func (f *forest) arrange() {
	n := len(f.up)
	scratch := make([]int32, n)
	childrenFirst := f.measureSubtrees(scratch)

	f.order = make([]graph.Node, n)
	f.position = make([]int32, n)
	f.root = make([]graph.Node, n)
	nextChild := scratch // per node, where the subtree of its next child starts
	var nextTree int32
	for _, v := range slices.Backward(childrenFirst) {
		if parent := f.up[v]; parent == none {
			f.root[v] = v
			f.position[v] = nextTree
			nextTree += f.size[v]
		} else {
			f.root[v] = f.root[parent]
			f.position[v] = nextChild[parent]
			nextChild[parent] += f.size[v]
		}
		f.order[f.position[v]] = v
		nextChild[v] = f.position[v] + 1
	}
}

// measureSubtrees fills size, and returns all nodes with children before their parents.
// It takes a zero per node in waiting, where it counts the children that are not yet measured.
func (f *forest) measureSubtrees(waiting []int32) []graph.Node {
	const measured = -1
	for _, parent := range f.up {
		if parent != none {
			waiting[parent]++
		}
	}

	n := len(f.up)
	f.size = slices.Repeat([]int32{1}, n)
	childrenFirst := make([]graph.Node, 0, n)
	for start := range graph.Node(n) {
		for v := start; v != none && waiting[v] == 0; v = f.up[v] {
			childrenFirst = append(childrenFirst, v)
			waiting[v] = measured
			if parent := f.up[v]; parent != none {
				f.size[parent] += f.size[v]
				waiting[parent]--
			}
		}
	}
	return childrenFirst
}

func (f *forest) subtree(v graph.Node) []graph.Node {
	start := f.position[v]
	return slices.Clip(f.order[start : start+f.size[v]])
}

// hasEdge reports whether the tree joins the ends of e with the weight of e.
func (f *forest) hasEdge(e graph.Edge) bool {
	switch {
	case f.up[e.U] == e.V:
		return f.weight[e.U] == e.Weight
	case f.up[e.V] == e.U:
		return f.weight[e.V] == e.Weight
	}
	return false
}

// link returns the cut around the subtree of v, which is not a root.
func (f *forest) link(v graph.Node) Link {
	l := Link{
		Child:   v,
		Parent:  f.up[v],
		Inside:  v,
		Outside: f.up[v],
		Value:   f.weight[v],
		Size:    int(f.size[v]),
	}
	if f.flipped[v] {
		l.Child, l.Parent = l.Parent, l.Child
	}
	return l
}

// links yields the cut of every edge, ordered by Inside.
func (f *forest) links() iter.Seq[Link] {
	return func(yield func(Link) bool) {
		for v, parent := range f.up {
			if parent != none && !yield(f.link(graph.Node(v))) {
				return
			}
		}
	}
}
