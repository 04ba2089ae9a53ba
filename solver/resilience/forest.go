package resilience

import (
	"iter"
	"slices"

	"ghsync/solver/graph"
)

const none graph.Node = -1

// forest is a cut tree rooted at the centroid of each component, so that the smaller side
// of every edge is the subtree below it.
type forest struct {
	up      []graph.Node // none at a centroid
	weight  []int64      // of the edge to up
	flipped []bool       // up is the node's child in the cut tree
	root    []graph.Node
	// The subtree of v is the size[v] nodes of order from position[v] on.
	order          []graph.Node
	position, size []int32
}

func newForest(n int, edges []graph.Edge) forest {
	f := forest{up: slices.Repeat([]graph.Node{none}, n), weight: make([]int64, n), flipped: make([]bool, n)}
	for _, e := range edges {
		f.up[e.U], f.weight[e.U] = e.V, e.Weight
	}
	f.arrange()
	// The subtrees that hold more than half of their component form a path from its root to
	// its centroid. Each step down that path turns one edge round.
	turned := false
	for _, v := range f.order {
		if p := f.up[v]; p != none && 2*int(f.size[v]) > int(f.size[f.root[v]]) {
			f.up[p], f.weight[p], f.flipped[p] = v, f.weight[v], true
			f.up[v], turned = none, true
		}
	}
	if turned {
		f.arrange()
	}
	return f
}

// arrange derives root, order, position and size from up.
func (f *forest) arrange() {
	n := len(f.up)
	waiting := make([]int32, n) // children that are not counted yet; -1 once the node is
	for _, p := range f.up {
		if p != none {
			waiting[p]++
		}
	}
	f.size = slices.Repeat([]int32{1}, n)
	childrenFirst := make([]graph.Node, 0, n)
	for start := range graph.Node(n) {
		for v := start; v != none && waiting[v] == 0; v = f.up[v] {
			childrenFirst, waiting[v] = append(childrenFirst, v), -1
			if p := f.up[v]; p != none {
				f.size[p] += f.size[v]
				waiting[p]--
			}
		}
	}
	f.order, f.position, f.root = make([]graph.Node, n), make([]int32, n), make([]graph.Node, n)
	free, nextTree := waiting, int32(0) // where the next subtree starts, below a node or at the top
	for _, v := range slices.Backward(childrenFirst) {
		next := &nextTree
		if f.root[v] = v; f.up[v] != none {
			next, f.root[v] = &free[f.up[v]], f.root[f.up[v]]
		}
		f.order[*next], f.position[v], free[v] = v, *next, *next+1
		*next += f.size[v]
	}
}

func (f *forest) subtree(v graph.Node) []graph.Node {
	return f.order[f.position[v] : f.position[v]+f.size[v] : f.position[v]+f.size[v]]
}

func (f *forest) link(v graph.Node) Link {
	l := Link{Child: v, Parent: f.up[v], Inside: v, Outside: f.up[v], Value: f.weight[v], Size: int(f.size[v])}
	if f.flipped[v] {
		l.Child, l.Parent = l.Parent, l.Child
	}
	return l
}

// All yields the cut of every edge of the tree, near-duplicates too, ordered by Inside.
func (f *forest) All() iter.Seq[Link] {
	return func(yield func(Link) bool) {
		for v, p := range f.up {
			if p != none && !yield(f.link(graph.Node(v))) {
				return
			}
		}
	}
}

// Holds reports whether v is in a link's side.
func (f *forest) Holds(l Link, v graph.Node) bool {
	return uint32(f.position[v]-f.position[l.Inside]) < uint32(l.Size)
}

// Counter returns a function that counts how many of the nodes are in a link's side, in
// logarithmic time.
func (f *forest) Counter(nodes []graph.Node) func(Link) int {
	positions := make([]int32, len(nodes))
	for i, v := range nodes {
		positions[i] = f.position[v]
	}
	slices.Sort(positions)
	return func(l Link) int {
		from, _ := slices.BinarySearch(positions, f.position[l.Inside])
		count, _ := slices.BinarySearch(positions[from:], f.position[l.Inside]+int32(l.Size))
		return count
	}
}

// Component returns the nodes that are connected to v, and v, in constant time. The
// caller must not change the slice.
func (f *forest) Component(v graph.Node) []graph.Node { return f.subtree(f.root[v]) }

// Connected reports whether u and v are in one component.
func (f *forest) Connected(u, v graph.Node) bool { return f.root[u] == f.root[v] }
