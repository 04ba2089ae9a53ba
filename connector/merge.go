package connector

import (
	"math/bits"

	"ghsync/solver/graph"
)

// bucketBits makes few enough buckets for the cache to hold a line of each, and most of
// them small enough to be sorted within it.
const bucketBits = 8

// mergeInParallel is [graph.Merge] for many edges, on several workers. It deals the edges
// into buckets by their lesser ends, so that the buckets have no pair in common and follow
// each other in order, and merges each on its own.
func mergeInParallel(workers, n int, edges []graph.Edge, combine func(a, b int64) int64) []graph.Edge {
	if len(edges) < 2*minShare {
		return graph.Merge(n, edges, combine)
	}
	nodeBits := bits.Len(uint(n - 1))
	shift := max(0, nodeBits-bucketBits)
	dealt, first := deal(max(1, workers), shift, edges)
	var merged [1 << bucketBits][]graph.Edge
	inParallel(workers, len(merged), func(b int) {
		home := edges[first[b]:first[b+1]]
		merged[b] = fold(home[:0], sortBucket(dealt[first[b]:first[b+1]], home, nodeBits, shift), combine)
	})
	count := 0
	for b, bucket := range merged {
		if count < first[b] {
			copy(edges[count:], bucket)
		}
		count += len(bucket)
	}
	return edges[:count]
}

// deal returns the edges with U ≤ V, ordered by the bits of U from shift on, and where each bucket starts.
func deal(workers, shift int, edges []graph.Edge) (dealt []graph.Edge, first [1<<bucketBits + 1]int) {
	next := make([][1 << bucketBits]int, min(workers, len(edges)/minShare))
	share := func(i int) []graph.Edge { return edges[i*len(edges)/len(next) : (i+1)*len(edges)/len(next)] }
	inParallel(workers, len(next), func(i int) {
		for _, e := range share(i) {
			next[i][uint8(min(e.U, e.V)>>shift)]++
		}
	})
	for b := range 1 << bucketBits {
		first[b+1] = first[b]
		for i := range next {
			next[i][b], first[b+1] = first[b+1], first[b+1]+next[i][b]
		}
	}
	dealt = make([]graph.Edge, len(edges))
	inParallel(workers, len(next), func(i int) {
		at := &next[i]
		for _, e := range share(i) {
			u, v := min(e.U, e.V), max(e.U, e.V)
			dealt[at[uint8(u>>shift)]] = graph.Edge{U: u, V: v, Weight: e.Weight}
			at[uint8(u>>shift)]++
		}
	})
	return dealt, first
}

// sortBucket is a radix sort by U and then V, for edges whose U differ in the low bits alone.
// It returns whichever of the two slices holds the result.
func sortBucket(edges, spare []graph.Edge, nodeBits, lowBits int) []graph.Edge {
	const maxDigit = 10
	key := func(e graph.Edge) uint64 { return uint64(e.U)<<(nodeBits&63) | uint64(e.V) }
	sorted := true
	for i := 1; i < len(edges) && sorted; i++ {
		sorted = key(edges[i-1]) <= key(edges[i])
	}
	if sorted {
		return edges
	}
	keyBits := nodeBits + lowBits
	passes := (keyBits + maxDigit - 1) / maxDigit
	digitBits := (keyBits + passes - 1) / passes
	mask := uint64(1)<<digitBits - 1
	for shift := 0; shift < keyBits; shift += digitBits {
		var next [1 << maxDigit]int32
		for _, e := range edges {
			next[key(e)>>(shift&63)&mask%(1<<maxDigit)]++
		}
		var total int32
		for digit, count := range next[:mask+1] {
			next[digit], total = total, total+count
		}
		for _, e := range edges {
			digit := key(e) >> (shift & 63) & mask % (1 << maxDigit)
			spare[next[digit]] = e
			next[digit]++
		}
		edges, spare = spare, edges
	}
	return edges
}

// fold appends one edge for each pair of the sorted ones, and none for a loop. It may write over them.
func fold(merged, sorted []graph.Edge, combine func(a, b int64) int64) []graph.Edge {
	for _, e := range sorted {
		switch last := len(merged) - 1; {
		case e.U == e.V:
		case last >= 0 && merged[last].V == e.V && merged[last].U == e.U:
			merged[last].Weight = combine(merged[last].Weight, e.Weight)
		default:
			merged = append(merged, e)
		}
	}
	return merged
}
