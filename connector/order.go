package connector

import (
	"slices"

	"ghsync/solver/graph"
)

// sortKey is a node, and the bytes of its name by which it is being sorted.
type sortKey struct {
	bytes uint64
	node  graph.Node
}

// orderNodes returns the nodes in the order of [compareNames]. Each worker sorts a share.
func orderNodes(workers int, names []string) []sortKey {
	keys, spare := make([]sortKey, len(names)), make([]sortKey, len(names))
	for v, name := range names {
		keys[v] = sortKey{uint64(len(name)), graph.Node(v)}
	}
	sortShares(workers, names, keys, spare)
	return keys
}

func sortShares(workers int, names []string, keys, spare []sortKey) {
	if workers < 2 || len(keys) < 2*minShare {
		sortByBytes(names, keys, spare, 0)
		return
	}
	bounds := [3]int{0, len(keys) / 2, len(keys)}
	inParallel(2, 2, func(i int) {
		sortShares((workers+i)/2, names, keys[bounds[i]:bounds[i+1]], spare[bounds[i]:bounds[i+1]])
	})
	left, right := spare[:copy(spare, keys[:bounds[1]])], keys[bounds[1]:]
	for i := 0; len(left) > 0; i++ {
		if len(right) > 0 && compareNames(names[right[0].node], names[left[0].node]) < 0 {
			keys[i], right = right[0], right[1:]
		} else {
			keys[i], left = left[0], left[1:]
		}
	}
}

// sortByBytes sorts by the keys, and each run of equal ones by the next eight bytes of its
// names, which are of one length and agree before the offset.
func sortByBytes(names []string, keys, spare []sortKey, offset int) {
	const few, deepest = 64, 256
	if len(keys) < few || offset > deepest {
		slices.SortFunc(keys, func(a, b sortKey) int { return compareNames(names[a.node], names[b.node]) })
		return
	}
	radixSort(keys, spare)
	for from, to := 0, 0; from < len(keys); from = to {
		for to < len(keys) && keys[to].bytes == keys[from].bytes {
			to++
		}
		if to-from == 1 {
			continue
		}
		for i := from; i < to; i++ {
			name := names[keys[i].node]
			keys[i].bytes = 0
			for at := offset; at < min(len(name), offset+8); at++ {
				keys[i].bytes = keys[i].bytes<<8 | uint64(name[at])
			}
		}
		sortByBytes(names, keys[from:to], spare[from:to], offset+8)
	}
}

// radixSort makes a pass for each byte in which the keys differ, the least significant first.
func radixSort(keys, spare []sortKey) {
	var differ uint64
	for _, k := range keys {
		differ |= k.bytes ^ keys[0].bytes
	}
	from, to := keys, spare
	for shift := 0; shift < 64; shift += 8 {
		if byte(differ>>shift) == 0 {
			continue
		}
		var next [256]int32
		for _, k := range from {
			next[byte(k.bytes>>shift)]++
		}
		var total int32
		for digit, count := range next {
			next[digit], total = total, total+count
		}
		for _, k := range from {
			to[next[byte(k.bytes>>shift)]] = k
			next[byte(k.bytes>>shift)]++
		}
		from, to = to, from
	}
	copy(keys, from)
}
