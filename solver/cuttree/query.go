package cuttree

import (
	"errors"
	"fmt"
	"slices"

	"ghsync/solver/graph"
)

// Cut is a minimum cut.
type Cut struct {
	// Value is the total weight of the crossing edges.
	Value int64
	// Side is the smaller of the two parts into which the cut splits its connected
	// component, in rising order. Between two components it is the smaller one.
	Side []graph.Node
	// Crossing holds the edges of positive weight that leave Side, with U in it.
	Crossing []graph.Edge
}

// Value returns the weight of a minimum cut between a and b, 0 if nothing
// connects them, in time proportional to their distance in the tree. It fails
// unless they are two different nodes of the graph.
func (t *Tree) Value(a, b graph.Node) (int64, error) {
	if err := t.checkTerminals([]graph.Node{a, b}); err != nil {
		return 0, err
	}
	return t.weight[t.lightest(a, b)], nil
}

// MinCut returns a minimum cut between a and b. It fails like [Tree.Value].
func (t *Tree) MinCut(a, b graph.Node) (Cut, error) { return t.SteinerCut(a, b) }

// SteinerCut returns a lightest cut that leaves terminals on both sides. It
// fails unless they are nodes of the graph, two or more of them different.
func (t *Tree) SteinerCut(terminals ...graph.Node) (Cut, error) {
	if err := t.checkTerminals(terminals); err != nil {
		return Cut{}, err
	}
	first, best := terminals[0], graph.Node(-1)
	for _, v := range terminals[1:] {
		if v == first {
			continue
		}
		if top := t.lightest(first, v); best < 0 || t.weight[top] < t.weight[best] {
			best = top
		}
	}
	return t.cutAbove(best), nil
}

// Components returns the k-edge-connected components: the classes of nodes that
// no cut lighter than k parts. Each is in rising order, they are ordered by their
// first nodes, and single nodes count. A k below 1 is taken as 1.
func (t *Tree) Components(k int64) [][]graph.Node {
	top := make([]graph.Node, len(t.order))
	for _, v := range t.order {
		if top[v] = v; t.weight[v] >= max(k, 1) {
			top[v] = top[t.parent[v]]
		}
	}
	var components [][]graph.Node
	number := make([]int, len(top)) // per top node, counted from 1
	for v, top := range top {
		if number[top] == 0 {
			components = append(components, nil)
			number[top] = len(components)
		}
		components[number[top]-1] = append(components[number[top]-1], graph.Node(v))
	}
	return components
}

func (t *Tree) checkTerminals(terminals []graph.Node) error {
	different := false
	for _, v := range terminals {
		if v < 0 || int(v) >= len(t.parent) {
			return fmt.Errorf("there is no node %d in a graph of %d nodes", v, len(t.parent))
		}
		different = different || v != terminals[0]
	}
	if !different {
		return errors.New("a cut needs two different nodes")
	}
	return nil
}

// lightest returns the child end of the lightest edge between a and b, the one
// nearest to a among equals. Between two trees it returns the smaller one's root.
func (t *Tree) lightest(a, b graph.Node) graph.Node {
	if ra, rb := t.root[a], t.root[b]; ra != rb {
		if t.size[rb] < t.size[ra] {
			return rb
		}
		return ra
	}
	up, down := graph.Node(-1), graph.Node(-1)
	for ; !t.isBelow(b, a); a = t.parent[a] {
		if up < 0 || t.weight[a] < t.weight[up] {
			up = a
		}
	}
	for ; b != a; b = t.parent[b] {
		if down < 0 || t.weight[b] <= t.weight[down] {
			down = b
		}
	}
	if up < 0 || down >= 0 && t.weight[down] < t.weight[up] {
		return down
	}
	return up
}

// cutAbove returns the cut around the subtree of top.
func (t *Tree) cutAbove(top graph.Node) Cut {
	cut := Cut{Value: t.weight[top]}
	if root := t.root[top]; top == root || 2*int(t.size[top]) <= int(t.size[root]) {
		cut.Side = slices.Clone(t.subtree(top))
	} else {
		cut.Side = slices.DeleteFunc(slices.Clone(t.subtree(root)), func(v graph.Node) bool { return t.isBelow(v, top) })
	}
	slices.Sort(cut.Side)
	for _, u := range cut.Side {
		heads, weights := t.graph.Neighbors(u)
		for i, v := range heads {
			if weights[i] > 0 && t.isBelow(u, top) != t.isBelow(v, top) {
				cut.Crossing = append(cut.Crossing, graph.Edge{U: u, V: v, Weight: weights[i]})
			}
		}
	}
	return cut
}
