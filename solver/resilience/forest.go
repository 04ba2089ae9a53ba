package resilience

import (
	"iter"
	"math"
	"slices"

	"ghsync/solver/graph"
)

// none stands for no node.
const none graph.Node = -1

// forest is a cut tree that is rooted at the centroid of each component. A centroid has no
// more than half of the load below any child. So the lighter side of every edge is the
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
	// load holds the load of each subtree. It is nil if each node has the load 1.
	load []int64
}

// newForest takes a tree's edges, each from a child U to its parent V.
// If loads is nil, each node has the load 1.
func newForest(n int, edges []graph.Edge, loads []int64) forest {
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
	f.weigh(loads)
	if f.moveRootsToCentroids() {
		f.arrange()
		f.weigh(loads)
	}
	return f
}

// weigh adds up the loads of each subtree.
func (f *forest) weigh(loads []int64) {
	if loads == nil {
		return
	}
	f.load = slices.Clone(loads)
	for _, v := range slices.Backward(f.order) {
		if parent := f.up[v]; parent != none {
			f.load[parent] += f.load[v]
		}
	}
}

// loadBelow returns the load of the subtree of v.
func (f *forest) loadBelow(v graph.Node) int64 {
	if f.load == nil {
		return int64(f.size[v])
	}
	return f.load[v]
}

// moveRootsToCentroids reports whether any root has moved.
//
// The subtrees that hold more than half of their component form a path from its root to its
// centroid. Each step down that path turns one edge round.
func (f *forest) moveRootsToCentroids() (moved bool) {
	for _, v := range f.order {
		parent := f.up[v]
		rest := f.loadBelow(f.root[v]) - f.loadBelow(v)
		if parent == none || f.loadBelow(v) <= rest {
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

// roots yields the root of each component.
func (f *forest) roots() iter.Seq[graph.Node] { return f.subtreesIn(f.order) }

func (f *forest) children(v graph.Node) iter.Seq[graph.Node] { return f.subtreesIn(f.subtree(v)[1:]) }

// subtreesIn yields the top of each subtree in a stretch of the order.
func (f *forest) subtreesIn(nodes []graph.Node) iter.Seq[graph.Node] {
	return func(yield func(graph.Node) bool) {
		for len(nodes) > 0 && yield(nodes[0]) {
			nodes = nodes[f.size[nodes[0]]:]
		}
	}
}

// lightestBelow returns the weight of the lightest edge in the subtree of v.
func (f *forest) lightestBelow(v graph.Node) int64 {
	lightest := int64(math.MaxInt64)
	for _, below := range f.subtree(v)[1:] {
		lightest = min(lightest, f.weight[below])
	}
	return lightest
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
