package strengthen

import (
	"iter"
	"slices"

	"ghsync/solver/graph"
)

// tree is a rooted tree. A node stands for the edge to its parent too.
type tree struct {
	parent []int32
	// weight is that of the edge to the parent.
	weight []int64
	depth  []int32
	// order starts with the root, and has each node after its parent.
	order []int32
}

// newTree roots a forest. Each of its other components hangs on the root, by an edge of weight 0.
func newTree(n int, edges []graph.Edge, root int32) (tree, error) {
	forest, err := graph.New(make([]string, n), edges)
	if err != nil {
		return tree{}, err
	}
	t := tree{parent: slices.Repeat([]int32{none}, n), weight: make([]int64, n), depth: make([]int32, n)}
	t.grow(forest, root)
	for v := range int32(n) {
		if v != root && t.parent[v] == none {
			t.parent[v] = root
			t.depth[v] = 1
			t.grow(forest, v)
		}
	}
	return t, nil
}

// grow adds the component of a node.
func (t *tree) grow(forest *graph.Graph, top int32) {
	next := len(t.order)
	t.order = append(t.order, top)
	for ; next < len(t.order); next++ {
		u := t.order[next]
		heads, weights := forest.Neighbors(u)
		for i, v := range heads {
			if v != t.parent[u] {
				t.parent[v] = u
				t.weight[v] = weights[i]
				t.depth[v] = t.depth[u] + 1
				t.order = append(t.order, v)
			}
		}
	}
}

// path yields the edges between two nodes, in no particular order.
func (t tree) path(u, v int32) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for u != v {
			if t.depth[u] < t.depth[v] {
				u, v = v, u
			}
			if !yield(u) {
				return
			}
			u = t.parent[u]
		}
	}
}

// sumBelow replaces the value of each node by the sum of its subtree's values.
func sumBelow[T int | int64](t tree, values []T) []T {
	for _, v := range slices.Backward(t.order[1:]) {
		values[t.parent[v]] += values[v]
	}
	return values
}

// subtree marks the nodes at and below a top.
func (t tree) subtree(top int32) []bool {
	below := make([]bool, len(t.parent))
	for _, v := range t.order[1:] {
		below[v] = v == top || below[t.parent[v]]
	}
	return below
}
