package cluster

import (
	"cmp"
	"slices"
)

// hierarchy is a forest of parts, each after its parent, with the nodes at its leaves.
type hierarchy struct {
	parent []int32 // none for a connected component
	leafOf []int32
}

func newHierarchy(nodes int) *hierarchy { return &hierarchy{leafOf: make([]int32, nodes)} }

func (h *hierarchy) add(parent int32) int32 {
	h.parent = append(h.parent, parent)
	return int32(len(h.parent) - 1)
}

// fill makes a part the leaf of one piece, or the parent of a leaf for each of several.
func (h *hierarchy) fill(part int32, pieces [][]int32) {
	for _, nodes := range pieces {
		leaf := part
		if len(pieces) > 1 {
			leaf = h.add(part)
		}
		for _, v := range nodes {
			h.leafOf[v] = leaf
		}
	}
}

// number gives the parts their IDs, new ones from next on, and returns the leaves.
func (h *hierarchy) number(previous [][]int64, next int64) *Clustering {
	size := make([]int, len(h.parent))
	for _, leaf := range h.leafOf {
		size[leaf]++
	}
	for part, parent := range slices.Backward(h.parent) {
		if parent != none {
			size[parent] += size[part]
		}
	}
	ids := h.inherit(previous, size)
	c := &Clustering{Of: make([]int32, len(h.leafOf))}
	position := slices.Repeat([]int32{none}, len(h.parent))
	for v, leaf := range h.leafOf {
		if position[leaf] == none {
			var path []int64
			for part := leaf; part != none; part = h.parent[part] {
				if ids[part] == none {
					ids[part], next = next, next+1
				}
				path = append(path, ids[part])
			}
			slices.Reverse(path)
			position[leaf] = int32(len(c.Clusters))
			c.Clusters = append(c.Clusters, Cluster{ID: ids[leaf], Path: path, Size: size[leaf]})
		}
		c.Of[v] = position[leaf]
	}
	c.NextID = next
	return c
}

// match is a part and the ID of an earlier one.
type match struct {
	part int32
	id   int64
}

// inherit hands earlier IDs to the parts, the most similar pairs first, and returns
// none for the rest. Leaves inherit from leaves by the nodes they share, which
// relabels the fewest nodes; inner parts from inner ones by their Jaccard index.
func (h *hierarchy) inherit(previous [][]int64, size []int) []int64 {
	leaves, witness := map[match]float64{}, map[match][]int64{}
	for v, path := range previous {
		if len(path) > 0 {
			m := match{h.leafOf[v], path[len(path)-1]}
			leaves[m]++
			witness[m] = path
		}
	}
	inner, oldSize := map[match]float64{}, map[int64]float64{}
	for m, shared := range leaves {
		for _, id := range witness[m][:len(witness[m])-1] {
			oldSize[id] += shared
			for part := h.parent[m.part]; part != none; part = h.parent[part] {
				inner[match{part, id}] += shared
			}
		}
	}
	for m, shared := range inner {
		inner[m] = shared / (float64(size[m.part]) + oldSize[m.id] - shared)
	}
	ids, taken := slices.Repeat([]int64{none}, len(h.parent)), map[int64]bool{}
	for _, m := range append(bestFirst(leaves), bestFirst(inner)...) {
		if ids[m.part] == none && !taken[m.id] && m.id >= 0 {
			ids[m.part], taken[m.id] = m.id, true
		}
	}
	return ids
}

func bestFirst(scores map[match]float64) []match {
	type scored struct {
		match
		score float64
	}
	all := make([]scored, 0, len(scores))
	for m, score := range scores {
		all = append(all, scored{m, score})
	}
	slices.SortFunc(all, func(a, b scored) int {
		return cmp.Or(cmp.Compare(b.score, a.score), cmp.Compare(a.id, b.id), cmp.Compare(a.part, b.part))
	})
	matches := make([]match, len(all))
	for i, s := range all {
		matches[i] = s.match
	}
	return matches
}
