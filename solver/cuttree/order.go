package cuttree

import (
	"math/bits"

	"ghsync/solver/graph"
	"ghsync/solver/internal/sets"
)

// identity returns the nodes 0 to n-1.
func identity(n int) []graph.Node { return sets.New(n) }

// sortByFallingKey sorts nodes stably by key[node], which is never negative.
func sortByFallingKey(nodes []graph.Node, key []int64) {
	if len(nodes) <= 48 {
		for i, v := range nodes {
			for ; i > 0 && key[nodes[i-1]] < key[v]; i-- {
				nodes[i] = nodes[i-1]
			}
			nodes[i] = v
		}
		return
	}
	var differing int64
	for _, v := range nodes {
		differing |= key[v] ^ key[nodes[0]]
	}
	// A radix sort, with no more digit values than nodes.
	const maxWidth = 11
	var counts [1<<maxWidth + 1]int32
	width := min(maxWidth, bits.Len(uint(len(nodes)))-1)
	from, to, mask := nodes, make([]graph.Node, len(nodes)), int64(1)<<width-1
	for shift := 0; differing>>shift != 0; shift += width {
		next := counts[:mask+2]
		clear(next)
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
