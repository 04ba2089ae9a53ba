package palm

import (
	"slices"

	"ghsync/solver/internal/sets"
)

// Many is a count of parallel links that two failures cannot cut.
const Many = 3

// BackLink stands for the links outside the tree that join a node to one ancestor.
type BackLink struct {
	From, To int32
	// Count is their number, or Many if there are more. The root has Many to each source.
	Count int32
}

// BackLinks returns all back links, by rising To.
func (t *Tree) BackLinks() []BackLink {
	var links []BackLink
	for _, source := range t.net.Sources {
		links = append(links, BackLink{From: t.Number[source], To: Root, Count: Many})
	}
	for to := int32(1); to < t.Len(); to++ {
		neighbors, counts := t.net.Links.Neighbors(t.Node[to])
		for i, neighbor := range neighbors {
			from := t.Number[neighbor]
			if from < to {
				continue
			}
			count := counts[i]
			if t.Parent[from] == to {
				count-- // one link is in the tree
			}
			if count > 0 {
				links = append(links, BackLink{From: from, To: to, Count: int32(min(count, Many))})
			}
		}
	}
	return links
}

// High returns for each v the nearest ancestor above limit(v) that a back link from the subtree
// of v leads to, or None. The limit is either v or its parent.
//
// The back links are taken by falling To. Each settles the nodes on its way up that no earlier
// one has settled, and disjoint sets skip the settled nodes.
func (t *Tree) High(links []BackLink, limit func(v int32) int32) []int32 {
	high := slices.Repeat([]int32{None}, len(t.Node))
	unsettled := sets.New(len(t.Node))
	for _, link := range slices.Backward(links) {
		for v := unsettled.Find(link.From); link.To < limit(v); v = unsettled.Find(v) {
			high[v] = link.To
			unsettled.Join(t.Parent[v], v)
		}
	}
	return high
}
