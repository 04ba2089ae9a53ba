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
	first := terminals[0]
	best := noNode
	for _, v := range terminals[1:] {
		if v == first {
			continue
		}
		top := t.lightest(first, v)
		if best == noNode || t.weight[top] < t.weight[best] {
			best = top
		}
	}
	return t.cutAbove(best), nil
}

// Components returns the k-edge-connected components: the classes of nodes that
// no cut lighter than k parts. Each is in rising order, they are ordered by their
// first nodes, and single nodes count. A k below 1 is taken as 1.
func (t *Tree) Components(k int64) [][]graph.Node {
	top := make([]graph.Node, len(t.order)) // per node, the highest node of its class
	for _, v := range t.order {
		top[v] = v
		if t.weight[v] >= max(k, 1) {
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
		if v != terminals[0] {
			different = true
		}
	}
	if !different {
		return errors.New("a cut needs two different nodes")
	}
	return nil
}

// lightest returns the child end of the lightest edge between a and b. Among equals it takes
// the edge nearest to a. If a and b are in two trees, it returns the root of the smaller one.
func (t *Tree) lightest(a, b graph.Node) graph.Node {
	rootA := t.root[a]
	rootB := t.root[b]
	if rootA != rootB {
		if t.size[rootB] < t.size[rootA] {
			return rootB
		}
		return rootA
	}

	// The path climbs from a to the first node above b, and then descends to b.
	up := noNode
	for ; !t.isBelow(b, a); a = t.parent[a] {
		if up == noNode || t.weight[a] < t.weight[up] {
			up = a
		}
	}
	down := noNode
	for ; b != a; b = t.parent[b] {
		if down == noNode || t.weight[b] <= t.weight[down] {
			down = b
		}
	}
	if up == noNode || (down != noNode && t.weight[down] < t.weight[up]) {
		return down
	}
	return up
}

// cutAbove returns the cut around the subtree of top.
func (t *Tree) cutAbove(top graph.Node) Cut {
	root := t.root[top]
	var side []graph.Node
	if top == root || 2*int(t.size[top]) <= int(t.size[root]) {
		side = slices.Clone(t.subtree(top))
	} else {
		side = slices.Clone(t.subtree(root))
		side = slices.DeleteFunc(side, func(v graph.Node) bool { return t.isBelow(v, top) })
	}
	slices.Sort(side)
	return Cut{Value: t.weight[top], Side: side, Crossing: t.graph.Crossing(side)}
}
