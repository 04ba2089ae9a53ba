// Package treecheck decides whether a forest is a cut tree of a graph. It works
// on plain edge lists and shares no code with the solver, whose work it checks.
//
// A forest is a cut tree exactly when it spans each connected component, removing
// any of its edges leaves a cut of that edge's weight, and no lighter cut parts
// that edge's ends.
package treecheck

import (
	"fmt"
	"slices"
)

// Edge is an edge of the graph, or of the tree from a child U to its parent V.
type Edge struct {
	U, V   int32
	Weight int64
}

// Flaw says what is wrong at an edge of the tree or the graph.
type Flaw struct {
	U, V    int32
	Problem string
}

func (f *Flaw) Error() string { return fmt.Sprintf("%d-%d: %s", f.U, f.V, f.Problem) }

// Check returns a [Flaw] unless tree is a cut tree of the graph on n nodes. It
// runs a whole maximum flow per tree edge, so it suits small graphs.
func Check(n int, graph, tree []Edge) error {
	if err := CheckCuts(n, graph, tree); err != nil {
		return err
	}
	network := NewNetwork(n, graph)
	for _, e := range tree {
		if flow := network.MaxFlow(e.U, e.V); flow != e.Weight {
			return &Flaw{e.U, e.V, fmt.Sprintf("weighs %d, but a cut of %d parts its ends", e.Weight, flow)}
		}
	}
	return nil
}

// CheckCuts returns a [Flaw] unless each tree edge weighs as much as the cut it
// stands for. A tree that passes is a cut tree if its total weight is that of one.
func CheckCuts(n int, graph, tree []Edge) error {
	weights, err := CutWeights(n, graph, tree)
	if err != nil {
		return err
	}
	for i, e := range tree {
		if e.Weight != weights[i] {
			return &Flaw{e.U, e.V, fmt.Sprintf("weighs %d, but its cut weighs %d", e.Weight, weights[i])}
		}
	}
	return nil
}

// CutWeights returns for each tree edge the weight of the graph's edges that
// leave the subtree under it, in O((n+m) log n) time. It returns a [Flaw] if tree
// is not a forest with one tree per connected component.
func CutWeights(n int, graph, tree []Edge) ([]int64, error) {
	f, err := newForest(n, tree)
	if err != nil {
		return nil, err
	}

	// An edge leaves the subtrees that hold one of its ends but not their meeting point.
	leaving := make([]int64, n)
	for _, e := range graph {
		if e.Weight == 0 {
			continue
		}
		meet := f.meet(e.U, e.V)
		if meet < 0 {
			return nil, &Flaw{e.U, e.V, "are linked in the graph, but not in the tree"}
		}
		leaving[e.U] += e.Weight
		leaving[e.V] += e.Weight
		leaving[meet] -= 2 * e.Weight
	}
	for _, v := range slices.Backward(f.topDown) {
		if p := f.parent[v]; p != v {
			leaving[p] += leaving[v]
		}
	}

	weights := make([]int64, len(tree))
	for i, e := range tree {
		weights[i] = leaving[e.U]
		if weights[i] == 0 {
			return nil, &Flaw{e.U, e.V, "are linked in the tree, but nothing connects them in the graph"}
		}
	}
	return weights, nil
}
