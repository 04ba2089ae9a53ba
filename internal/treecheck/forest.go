package treecheck

// forest finds lowest common ancestors with one skew-binary jump pointer per node (Myers, 1983).
// A root is its own parent.
type forest struct {
	parent, jump, depth []int32
	// topDown lists each parent before its children.
	topDown []int32
}

// newForest returns a [Flaw] unless the edges form a forest on n nodes.
func newForest(n int, tree []Edge) (*forest, error) {
	f := &forest{parent: make([]int32, n), jump: make([]int32, n), depth: make([]int32, n)}
	for v := range int32(n) {
		f.parent[v] = v
		f.jump[v] = v
	}

	children, err := f.link(tree)
	if err != nil {
		return nil, err
	}
	f.descend(children)

	for _, e := range tree {
		if f.depth[e.U] == 0 { // No root has reached this child.
			return nil, f.cycleAbove(e.U)
		}
	}
	return f, nil
}

// link sets the parents, and returns each node's children.
func (f *forest) link(tree []Edge) ([][]int32, error) {
	n := len(f.parent)
	children := make([][]int32, n)
	for _, e := range tree {
		switch {
		case min(e.U, e.V) < 0 || int(max(e.U, e.V)) >= n:
			return nil, &Flaw{e.U, e.V, "are not both nodes of the graph"}
		case e.U == e.V:
			return nil, &Flaw{e.U, e.V, "lie on a cycle of the tree"}
		case f.parent[e.U] != e.U:
			return nil, &Flaw{e.U, e.V, "are linked in the tree, but the first has another parent too"}
		}
		f.parent[e.U] = e.V
		children[e.V] = append(children[e.V], e.U)
	}
	return children, nil
}

// descend walks down from the roots, and sets the depth and the jump of each node that it reaches.
func (f *forest) descend(children [][]int32) {
	for v, parent := range f.parent {
		if int(parent) == v {
			f.topDown = append(f.topDown, parent)
		}
	}
	for i := 0; i < len(f.topDown); i++ {
		parent := f.topDown[i]
		jump := f.jumpOfChildren(parent)
		for _, v := range children[parent] {
			f.depth[v] = f.depth[parent] + 1
			f.jump[v] = jump
			f.topDown = append(f.topDown, v)
		}
	}
}

// jumpOfChildren returns where the children of a node jump to. If the next two jumps from the node
// are equally long, a child's jump spans both. Otherwise it leads just to the node.
func (f *forest) jumpOfChildren(parent int32) int32 {
	first := f.jump[parent]
	second := f.jump[first]
	if f.depth[parent]-f.depth[first] == f.depth[first]-f.depth[second] {
		return second
	}
	return parent
}

// cycleAbove takes a node that has no root above it. As many steps up as there are nodes must then
// end on a cycle.
func (f *forest) cycleAbove(v int32) *Flaw {
	for range f.parent {
		v = f.parent[v]
	}
	return &Flaw{v, f.parent[v], "lie on a cycle of the tree"}
}

// meet returns the lowest common ancestor of u and v, or -1 if they have none.
func (f *forest) meet(u, v int32) int32 {
	u = f.ancestorAt(u, f.depth[v])
	v = f.ancestorAt(v, f.depth[u])
	for u != v {
		switch {
		case f.depth[u] == 0:
			return -1
		case f.jump[u] != f.jump[v]:
			u = f.jump[u]
			v = f.jump[v]
		default:
			u = f.parent[u]
			v = f.parent[v]
		}
	}
	return u
}

// ancestorAt returns the ancestor of v at a depth, or v itself if it is no deeper.
func (f *forest) ancestorAt(v, depth int32) int32 {
	for f.depth[v] > depth {
		if f.depth[f.jump[v]] >= depth {
			v = f.jump[v]
		} else {
			v = f.parent[v]
		}
	}
	return v
}
