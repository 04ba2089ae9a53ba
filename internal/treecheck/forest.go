package treecheck

// forest finds lowest common ancestors with one skew-binary jump pointer per
// node (Myers, 1983). A root is its own parent.
type forest struct {
	parent, jump, depth []int32
	topDown             []int32 // parents before their children
}

func newForest(n int, tree []Edge) (*forest, error) {
	f := &forest{parent: make([]int32, n), jump: make([]int32, n), depth: make([]int32, n)}
	for v := range int32(n) {
		f.parent[v], f.jump[v] = v, v
	}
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
	for v, p := range f.parent {
		if int(p) == v {
			f.topDown = append(f.topDown, p)
		}
	}
	for i := 0; i < len(f.topDown); i++ {
		p := f.topDown[i]
		jump := p
		if j := f.jump[p]; f.depth[p]-f.depth[j] == f.depth[j]-f.depth[f.jump[j]] {
			jump = f.jump[j]
		}
		for _, v := range children[p] {
			f.depth[v], f.jump[v] = f.depth[p]+1, jump
			f.topDown = append(f.topDown, v)
		}
	}
	for _, e := range tree {
		if v := e.U; f.depth[v] == 0 { // no root reached it, so n steps up end on a cycle
			for range n {
				v = f.parent[v]
			}
			return nil, &Flaw{v, f.parent[v], "lie on a cycle of the tree"}
		}
	}
	return f, nil
}

// meet returns the lowest common ancestor of u and v, or -1 if they have none.
func (f *forest) meet(u, v int32) int32 {
	if f.depth[u] < f.depth[v] {
		u, v = v, u
	}
	for f.depth[u] > f.depth[v] {
		if f.depth[f.jump[u]] >= f.depth[v] {
			u = f.jump[u]
		} else {
			u = f.parent[u]
		}
	}
	for u != v {
		switch {
		case f.depth[u] == 0:
			return -1
		case f.jump[u] != f.jump[v]:
			u, v = f.jump[u], f.jump[v]
		default:
			u, v = f.parent[u], f.parent[v]
		}
	}
	return u
}
