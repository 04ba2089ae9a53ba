package writeback

import (
	"cmp"
	"maps"
	"slices"

	"ghsync/solver/graph"
)

// A tree's marks refer to nodes and components by numbers of ghsync's own, because the server
// reuses its ids. Stored numbers are kept where possible, so that few marks are written again.

// isUsable reports whether a stored number can be kept. A number that someone has edited must
// leave room for new numbers above it.
func isUsable(number int64) bool {
	const limit = 1 << 62
	return 0 <= number && number < limit
}

// numberNodes numbers the nodes with the ids, for centroid labels. A node keeps its number if it
// holds such a label. The depth that it had among the centroids is returned too, and is none for
// a node with a new number.
func (m *marks) numberNodes(ids []int64, isLabel func(*holding) bool) (number []int64, oldDepth []int32) {
	number = make([]int64, len(ids))
	oldDepth = slices.Repeat([]int32{none}, len(ids))
	isTaken := make(map[int64]bool, len(m.nodes))
	var next int64

	for v, id := range ids {
		stored := m.on(id)
		if !isLabel(stored.holding) {
			continue
		}
		// If someone has copied a node with its properties, only the first keeps the number.
		old := stored.endOfSignature()
		if !isUsable(old) || isTaken[old] {
			continue
		}

		number[v] = old
		oldDepth[v] = int32(len(stored.signature) - 1)
		isTaken[old] = true
		next = max(next, old+1)
	}

	for v, depth := range oldDepth {
		if depth == none {
			number[v] = next
			next++
		}
	}
	return number, oldDepth
}

// appendNumbers appends the number of each of the nodes to a list.
func appendNumbers(list, number []int64, nodes []graph.Node) []int64 {
	for _, v := range nodes {
		list = append(list, number[v])
	}
	return list
}

// numberComponents returns the number of each node's component, for a tree of relationships.
// A component keeps the number that most of its nodes have, unless another has more of them.
func (m *marks) numberComponents(ids []int64, components [][]graph.Node) []int64 {
	number := slices.Repeat([]int64{none}, len(components))
	isTaken := map[int64]bool{}
	var next int64

	for _, o := range m.overlapsBySize(ids, components) {
		if number[o.component] == none && !isTaken[o.oldNumber] {
			number[o.component] = o.oldNumber
			isTaken[o.oldNumber] = true
		}
		next = max(next, o.oldNumber+1)
	}

	byNode := make([]int64, len(ids))
	for c, nodes := range components {
		if number[c] == none {
			number[c] = next
			next++
		}
		for _, v := range nodes {
			byNode[v] = number[c]
		}
	}
	return byNode
}

// overlap stands for the nodes of a component that have one stored number.
type overlap struct {
	component int
	oldNumber int64
}

// overlapsBySize returns the overlaps of the components with the stored ones, the largest first.
func (m *marks) overlapsBySize(ids []int64, components [][]graph.Node) []overlap {
	sizes := map[overlap]int{}
	for c, nodes := range components {
		for _, v := range nodes {
			if old := m.on(ids[v]).componentNumber(); isUsable(old) {
				sizes[overlap{component: c, oldNumber: old}]++
			}
		}
	}

	return slices.SortedFunc(maps.Keys(sizes), func(a, b overlap) int {
		return cmp.Or(
			cmp.Compare(sizes[b], sizes[a]),
			cmp.Compare(a.component, b.component),
			cmp.Compare(a.oldNumber, b.oldNumber),
		)
	})
}

// componentNumber returns the number of a node's component in a stored tree of relationships, or none.
func (h *holding) componentNumber() int64 {
	if !h.isSigned() || h.isCentroidLabel() {
		return none
	}
	return h.signature[0]
}
