package connector

import (
	"math/bits"

	"ghsync/internal/team"
	"ghsync/solver/graph"
)

// The buckets are few enough for the cache to hold a line of each while the edges are dealt.
// They are many enough for most buckets to fit the cache while they are sorted.
const (
	bucketBits = 8
	buckets    = 1 << bucketBits
)

// mergeInParallel is [graph.Merge] for many edges, on several workers.
//
// It deals the edges into buckets by the highest bits of their lesser ends. So no two buckets
// share a pair of nodes, and the buckets follow each other in order. Then it sorts and merges
// each bucket on its own.
func mergeInParallel(workers, n int, edges []graph.Edge, combine func(a, b int64) int64) []graph.Edge {
	if len(edges) < 2*minShare {
		return graph.Merge(n, edges, combine)
	}
	nodeBits := bits.Len(uint(n - 1))
	lowBits := max(0, nodeBits-bucketBits)
	dealt, first := deal(max(1, workers), lowBits, edges)

	// The edges have been copied, so each bucket may use its own range of them for its result.
	var merged [buckets][]graph.Edge
	team.Each(workers, buckets, func(b int) {
		bucket := dealt[first[b]:first[b+1]]
		room := edges[first[b]:first[b+1]]
		sorted := sortBucket(bucket, room, nodeBits, lowBits)
		merged[b] = appendMerged(room[:0], sorted, combine)
	})

	// Close the gaps between the buckets' results.
	count := 0
	for b, bucket := range merged {
		if count < first[b] {
			copy(edges[count:], bucket)
		}
		count += len(bucket)
	}
	return edges[:count]
}

// deal returns a copy of the edges in which U ≤ V, grouped into buckets. The bucket of an edge is
// its U without the low bits. Bucket b is dealt[first[b]:first[b+1]].
func deal(workers, lowBits int, edges []graph.Edge) (dealt []graph.Edge, first [buckets + 1]int) {
	shares := min(workers, len(edges)/minShare)
	share := func(i int) []graph.Edge {
		return edges[i*len(edges)/shares : (i+1)*len(edges)/shares]
	}
	bucketOf := func(u graph.Node) uint8 { return uint8(u >> lowBits) }

	// Count the edges that each share has for each bucket.
	next := make([][buckets]int, shares)
	team.Each(workers, shares, func(i int) {
		for _, e := range share(i) {
			next[i][bucketOf(min(e.U, e.V))]++
		}
	})

	// Turn each count into the position at which the share puts its next edge for the bucket.
	position := 0
	for b := range buckets {
		for i := range next {
			count := next[i][b]
			next[i][b] = position
			position += count
		}
		first[b+1] = position
	}

	dealt = make([]graph.Edge, len(edges))
	team.Each(workers, shares, func(i int) {
		at := &next[i]
		for _, e := range share(i) {
			u := min(e.U, e.V)
			v := max(e.U, e.V)
			b := bucketOf(u)
			dealt[at[b]] = graph.Edge{U: u, V: v, Weight: e.Weight}
			at[b]++
		}
	})
	return dealt, first
}

// maxDigitBits limits a digit of the radix sort, so that the counters of a pass stay in the cache.
const (
	maxDigitBits = 10
	maxDigits    = 1 << maxDigitBits
)

// pairKey returns a number that orders edges by U and then by V.
//
// Here and in digitOf, "& 63" and "% maxDigits" change no value. They show the compiler that a
// shift or an index is in range, which spares it a check in the innermost loops.
func pairKey(e graph.Edge, nodeBits int) uint64 {
	return uint64(e.U)<<(nodeBits&63) | uint64(e.V)
}

// digitOf returns the bits of a key that the mask selects after a shift.
func digitOf(key uint64, shift int, mask uint64) uint64 {
	shifted := key >> (shift & 63)
	return (shifted & mask) % maxDigits
}

// sortBucket is a radix sort by U and then V, for edges whose U differ only in the low bits.
// It moves the edges between the two slices, and returns the one that holds the result.
func sortBucket(edges, spare []graph.Edge, nodeBits, lowBits int) []graph.Edge {
	if isSortedByPair(edges, nodeBits) {
		return edges
	}

	// Take the fewest passes that cover the key, with digits of equal size.
	keyBits := nodeBits + lowBits
	passes := divideRoundingUp(keyBits, maxDigitBits)
	digitBits := divideRoundingUp(keyBits, passes)
	mask := uint64(1)<<digitBits - 1

	for shift := 0; shift < keyBits; shift += digitBits {
		var next [maxDigits]int32
		for _, e := range edges {
			next[digitOf(pairKey(e, nodeBits), shift, mask)]++
		}
		countsToStarts(next[:mask+1])
		for _, e := range edges {
			digit := digitOf(pairKey(e, nodeBits), shift, mask)
			spare[next[digit]] = e
			next[digit]++
		}
		edges, spare = spare, edges
	}
	return edges
}

func isSortedByPair(edges []graph.Edge, nodeBits int) bool {
	for i := 1; i < len(edges); i++ {
		if pairKey(edges[i-1], nodeBits) > pairKey(edges[i], nodeBits) {
			return false
		}
	}
	return true
}

func divideRoundingUp(x, by int) int { return (x + by - 1) / by }

// countsToStarts replaces each count by the sum of the counts before it. In a radix sort, that
// sum is the position of the first item that has the digit.
func countsToStarts(counts []int32) {
	var total int32
	for digit, count := range counts {
		counts[digit] = total
		total += count
	}
}

// appendMerged appends one edge for each pair of nodes among the sorted edges, and drops
// self-loops. The two slices may start at the same place in memory.
func appendMerged(merged, sorted []graph.Edge, combine func(a, b int64) int64) []graph.Edge {
	for _, e := range sorted {
		if e.U == e.V {
			continue
		}
		last := len(merged) - 1
		if last >= 0 && merged[last].V == e.V && merged[last].U == e.U {
			merged[last].Weight = combine(merged[last].Weight, e.Weight)
		} else {
			merged = append(merged, e)
		}
	}
	return merged
}
