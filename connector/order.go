package connector

import (
	"cmp"
	"slices"
	"strings"

	"ghsync/solver/graph"
)

// compareNames is the order of a graph's nodes. It puts short names first, so that numbers come
// in their natural order.
func compareNames(a, b string) int {
	if len(a) != len(b) {
		return cmp.Compare(len(a), len(b))
	}
	return strings.Compare(a, b)
}

// sortKey is a node that is being sorted by its name.
type sortKey struct {
	// rank is what the current round of the sort compares. In the first round it is the length
	// of the name, and in each later round it holds the next rankBytes bytes of the name.
	rank uint64
	node graph.Node
}

const (
	// rankBytes is how many bytes of a name fit into a rank.
	rankBytes = 8
	// minRadixKeys is the fewest keys for which a radix sort pays. Fewer are sorted by comparison.
	minRadixKeys = 64
	// maxRadixOffset bounds the depth of the recursion. Names that agree in more bytes than this
	// are sorted by comparison.
	maxRadixOffset = 256
)

// orderNodes returns the nodes in the order of [compareNames].
func orderNodes(workers int, names []string) []sortKey {
	keys := make([]sortKey, len(names))
	for v, name := range names {
		keys[v] = sortKey{rank: uint64(len(name)), node: graph.Node(v)}
	}
	spare := make([]sortKey, len(names))
	sortInParallel(workers, names, keys, spare)
	return keys
}

// inOrder takes a value for each node, and returns the values in the given order of the nodes.
// It returns nil for nil.
func inOrder[T any](values []T, order []sortKey) []T {
	if values == nil {
		return nil
	}
	sorted := make([]T, len(order))
	for i, key := range order {
		sorted[i] = values[key.node]
	}
	return sorted
}

// sortInParallel is a merge sort that halves the keys until each worker has a share to sort.
func sortInParallel(workers int, names []string, keys, spare []sortKey) {
	if workers < 2 || len(keys) < 2*minShare {
		sortByRanks(names, keys, spare, 0)
		return
	}

	middle := len(keys) / 2
	leftWorkers := workers / 2
	together(workers,
		func() { sortInParallel(leftWorkers, names, keys[:middle], spare[:middle]) },
		func() { sortInParallel(workers-leftWorkers, names, keys[middle:], spare[middle:]) },
	)
	mergeHalves(names, keys, spare, middle)
}

// mergeHalves sorts keys whose parts before and after the middle are each sorted.
func mergeHalves(names []string, keys, spare []sortKey, middle int) {
	left := spare[:middle]
	copy(left, keys)
	right := keys[middle:]

	// Once the left half is used up, the rest of the right half is already in its place.
	for i := 0; len(left) > 0; i++ {
		if len(right) > 0 && compareNames(names[right[0].node], names[left[0].node]) < 0 {
			keys[i] = right[0]
			right = right[1:]
		} else {
			keys[i] = left[0]
			left = left[1:]
		}
	}
}

// sortByRanks sorts the keys by their ranks. Names of equal rank have the same length, and agree
// before the offset. So each run of equal ranks is then sorted by the bytes at the offset.
func sortByRanks(names []string, keys, spare []sortKey, offset int) {
	if len(keys) < minRadixKeys || offset > maxRadixOffset {
		slices.SortFunc(keys, func(a, b sortKey) int { return compareNames(names[a.node], names[b.node]) })
		return
	}
	radixSort(keys, spare)

	for len(keys) > 0 {
		run := keys[:firstRunLength(keys)]
		keys = keys[len(run):]
		if len(run) == 1 {
			continue
		}
		for i := range run {
			run[i].rank = rankAt(names[run[i].node], offset)
		}
		sortByRanks(names, run, spare[:len(run)], offset+rankBytes)
	}
}

// firstRunLength returns how many keys at the start have the same rank.
func firstRunLength(keys []sortKey) int {
	length := 1
	for length < len(keys) && keys[length].rank == keys[0].rank {
		length++
	}
	return length
}

// rankAt returns up to rankBytes bytes of a name, from the offset on, as a big-endian number.
func rankAt(name string, offset int) uint64 {
	var rank uint64
	end := min(len(name), offset+rankBytes)
	for at := offset; at < end; at++ {
		rank = rank<<8 | uint64(name[at])
	}
	return rank
}

// radixSort sorts the keys by their ranks. It makes a pass for each byte in which the ranks
// differ, starting with the least significant.
func radixSort(keys, spare []sortKey) {
	var differingBits uint64
	for _, key := range keys {
		differingBits |= key.rank ^ keys[0].rank
	}

	from := keys
	to := spare
	for shift := 0; shift < 64; shift += 8 {
		if byte(differingBits>>shift) == 0 {
			continue
		}
		var next [256]int32
		for _, key := range from {
			next[byte(key.rank>>shift)]++
		}
		countsToStarts(next[:])
		for _, key := range from {
			digit := byte(key.rank >> shift)
			to[next[digit]] = key
			next[digit]++
		}
		from, to = to, from
	}
	copy(keys, from)
}
