package graph

import (
	"cmp"
	"slices"
)

// Sum is the rule for [Merge] under which parallel edges add up.
func Sum(a, b int64) int64 { return a + b }

// Merge rewrites edges in place, and returns the part that then holds one edge
// per pair, with U < V, ordered by U and then V. It drops self-loops, and folds
// the weights of parallel edges with combine. Every end must be in [0, n).
func Merge(n int, edges []Edge, combine func(a, b int64) int64) []Edge {
	for i, e := range edges {
		edges[i].U = min(e.U, e.V)
		edges[i].V = max(e.U, e.V)
	}
	sortByEnds(n, edges)
	merged := edges[:0]
	for _, e := range edges {
		last := len(merged) - 1
		switch {
		case e.U == e.V:
		case last >= 0 && merged[last].U == e.U && merged[last].V == e.V:
			merged[last].Weight = combine(merged[last].Weight, e.Weight)
		default:
			merged = append(merged, e)
		}
	}
	return merged
}

func compareEnds(a, b Edge) int {
	return cmp.Compare(int64(a.U)<<32|int64(a.V), int64(b.U)<<32|int64(b.V))
}

// sortByEnds is a radix sort with a node as its digit, unless the edges are too
// few to pay for a pass over all nodes.
func sortByEnds(n int, edges []Edge) {
	if slices.IsSortedFunc(edges, compareEnds) {
		return
	}
	if len(edges) < 16+n/16 {
		slices.SortFunc(edges, compareEnds)
		return
	}
	nextU := make([]int32, n+1)
	nextV := make([]int32, n+1)
	for _, e := range edges {
		nextU[e.U+1]++
		nextV[e.V+1]++
	}
	accumulate(nextU)
	accumulate(nextV)
	byV := make([]Edge, len(edges))
	for _, e := range edges {
		byV[nextV[e.V]] = e
		nextV[e.V]++
	}
	for _, e := range byV {
		edges[nextU[e.U]] = e
		nextU[e.U]++
	}
}

// accumulate replaces counts by their running totals.
func accumulate(counts []int32) {
	for i := 1; i < len(counts); i++ {
		counts[i] += counts[i-1]
	}
}
