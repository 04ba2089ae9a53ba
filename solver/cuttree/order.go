package cuttree

import (
	"math/bits"

	"ghsync/solver/graph"
	"ghsync/solver/internal/sets"
)

// identity returns the nodes 0 to n-1.
func identity(n int) []graph.Node { return sets.New(n) }

// maxInsertionSort is the most nodes for which an insertion sort beats a radix sort.
const maxInsertionSort = 48

// sortByFallingKey sorts nodes stably by key[node], which is never negative. Every sweep sorts
// its terminals at least twice, and a sort by comparisons would be slower.
func sortByFallingKey(nodes []graph.Node, key []int64) {
	if len(nodes) <= maxInsertionSort {
		insertionSort(nodes, key)
	} else {
		radixSort(nodes, key)
	}
}

func insertionSort(nodes []graph.Node, key []int64) {
	for i, v := range nodes {
		for i > 0 && key[nodes[i-1]] < key[v] {
			nodes[i] = nodes[i-1]
			i--
		}
		nodes[i] = v
	}
}

// radixSort takes digits with no more values than there are nodes. It skips the high digits
// in which all keys agree.
func radixSort(nodes []graph.Node, key []int64) {
	var differing int64 // the bits in which some keys differ
	for _, v := range nodes {
		differing |= key[v] ^ key[nodes[0]]
	}

	const maxWidth = 11 // bits of a digit
	var counts [1<<maxWidth + 1]int32
	width := min(maxWidth, bits.Len(uint(len(nodes)))-1)
	mask := int64(1)<<width - 1
	from := nodes
	to := make([]graph.Node, len(nodes))
	for shift := 0; differing>>shift != 0; shift += width {
		// The complement of a key makes the order a falling one.
		digitOf := func(v graph.Node) int64 { return (^key[v] >> shift) & mask }
		next := counts[:mask+2]
		clear(next)
		for _, v := range from {
			next[digitOf(v)+1]++
		}
		for digit := range mask {
			next[digit+1] += next[digit]
		}
		for _, v := range from {
			digit := digitOf(v)
			to[next[digit]] = v
			next[digit]++
		}
		from, to = to, from
	}
	copy(nodes, from)
}
