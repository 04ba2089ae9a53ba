package cuttree

import (
	"cmp"
	"slices"

	"ghsync/solver/graph"
	"ghsync/solver/internal/sets"
)

// identity returns the nodes 0 to n-1.
func identity(n int) []graph.Node { return sets.New(n) }

// sortByFallingKey sorts nodes stably by key[node], which is never negative.
func sortByFallingKey(nodes []graph.Node, key []int64) {
	if len(nodes) < 128 {
		slices.SortStableFunc(nodes, func(a, b graph.Node) int { return cmp.Compare(key[b], key[a]) })
		return
	}
	const bits, mask = 11, 1<<11 - 1
	var differing int64
	for _, v := range nodes {
		differing |= key[v] ^ key[nodes[0]]
	}
	from, to := nodes, make([]graph.Node, len(nodes))
	for shift := 0; differing>>shift != 0; shift += bits {
		var next [mask + 2]int32
		for _, v := range from {
			next[^key[v]>>shift&mask+1]++
		}
		for digit := range mask {
			next[digit+1] += next[digit]
		}
		for _, v := range from {
			digit := ^key[v] >> shift & mask
			to[next[digit]] = v
			next[digit]++
		}
		from, to = to, from
	}
	copy(nodes, from)
}
