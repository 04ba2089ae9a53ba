package cluster

import (
	"cmp"
	"slices"
)

// match is a part and the ID of an earlier one.
type match struct {
	part int32
	id   int64
}

// newID returns an ID that has never been used.
func (c *Clustering) newID() int64 {
	id := c.NextID
	c.NextID++
	return id
}

// inherit hands earlier IDs to the parts, and returns none for the parts that get none.
// Leaves inherit from leaves by the nodes they share, which relabels the fewest nodes.
// Inner parts inherit from inner ones by their Jaccard index.
func (h *hierarchy) inherit(previous [][]int64, sizes []int) []int64 {
	leaves := map[match]float64{} // the nodes that a leaf shares with an earlier one
	above := map[match][]int64{}  // the parts that the earlier leaf lay in
	for v, path := range previous {
		if len(path) > 0 {
			last := len(path) - 1
			m := match{part: h.leafOf[v], id: path[last]}
			leaves[m]++
			above[m] = path[:last]
		}
	}

	ids := slices.Repeat([]int64{none}, len(h.parent))
	taken := map[int64]bool{}
	handOut(leaves, ids, taken)
	handOut(h.innerScores(leaves, above, sizes), ids, taken)
	return ids
}

// innerScores returns the Jaccard index of each inner part with each earlier inner part
// that it overlaps. That is the number of nodes in both, over the number in either.
func (h *hierarchy) innerScores(leaves map[match]float64, above map[match][]int64, sizes []int) map[match]float64 {
	inner := map[match]float64{}
	earlierSize := map[int64]float64{}
	for leaf, shared := range leaves {
		for _, id := range above[leaf] {
			earlierSize[id] += shared
			for part := h.parent[leaf.part]; part != none; part = h.parent[part] {
				inner[match{part: part, id: id}] += shared
			}
		}
	}

	for m, shared := range inner {
		inEither := float64(sizes[m.part]) + earlierSize[m.id] - shared
		inner[m] = shared / inEither
	}
	return inner
}

// handOut goes through the matches from the highest score down. It gives a part
// the earlier ID if the part has none yet, and the ID is not taken.
func handOut(scores map[match]float64, ids []int64, taken map[int64]bool) {
	type scored struct {
		match
		score float64
	}
	all := make([]scored, 0, len(scores))
	for m, score := range scores {
		all = append(all, scored{match: m, score: score})
	}
	slices.SortFunc(all, func(a, b scored) int {
		return cmp.Or(cmp.Compare(b.score, a.score), cmp.Compare(a.id, b.id), cmp.Compare(a.part, b.part))
	})

	for _, m := range all {
		if ids[m.part] == none && m.id >= 0 && !taken[m.id] {
			ids[m.part] = m.id
			taken[m.id] = true
		}
	}
}

// numberFine fills in Fine. A fine cluster takes over the ID of the earlier one that it
// shares most nodes with. It has an ID of its own even where it is all of its cluster.
// Otherwise one node that parted from the others would renumber them.
func (c *Clustering) numberFine(fine grouping, previous []int64) {
	shared := map[match]float64{}
	for v, id := range previous {
		if id >= 0 {
			shared[match{part: fine.of[v], id: id}]++
		}
	}

	ids := slices.Repeat([]int64{none}, fine.count)
	handOut(shared, ids, c.idsInPaths())
	for part, id := range ids {
		if id == none {
			ids[part] = c.newID()
		}
	}
	c.Fine = spread(ids, fine.of)
}

// idsInPaths returns the set of the IDs that occur in the clusters' paths.
func (c *Clustering) idsInPaths() map[int64]bool {
	ids := map[int64]bool{}
	for _, each := range c.Clusters {
		for _, id := range each.Path {
			ids[id] = true
		}
	}
	return ids
}

// idsAt returns each node's ID at a level. Depth gives the level's position in a path.
func (c *Clustering) idsAt(depth func(path []int64) int) []int64 {
	ids := make([]int64, len(c.Clusters))
	for i, each := range c.Clusters {
		ids[i] = each.Path[depth(each.Path)]
	}
	return spread(ids, c.Of)
}
