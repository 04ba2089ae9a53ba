package cluster

import (
	"context"
	"slices"
)

// kept returns the clustering that has exactly the earlier paths, or nil unless they are
// a hierarchy over all nodes, with the components at its top and connected clusters.
func (b *balanced) kept() *Clustering {
	if !b.Keep || b.Fresh || b.Previous == nil || slices.ContainsFunc(b.Previous, func(path []int64) bool { return len(path) == 0 }) {
		return nil
	}
	g := byID(len(b.Previous), b.previousID)
	c := &Clustering{Of: g.of, Clusters: make([]Cluster, g.count), NextID: b.firstFreeID(), Basis: b.PreviousBasis, Kept: true}
	for v, path := range b.Previous {
		each := &c.Clusters[g.of[v]]
		if each.Size++; each.Path == nil {
			each.ID, each.Path = path[len(path)-1], slices.Clone(path)
		}
		if !slices.Equal(each.Path, path) {
			return nil
		}
	}
	if !c.isHierarchy() || b.flat.pieces(g.of).count != g.count || !byID(len(g.of), func(v int) int64 { return b.Previous[v][0] }).equal(b.components) {
		return nil
	}
	return c
}

// isHierarchy reports whether each part has one parent, and no cluster has parts.
func (c *Clustering) isHierarchy() bool {
	type place struct {
		parent int64
		leaf   bool
	}
	known := map[int64]place{}
	for _, each := range c.Clusters {
		parent := int64(none)
		for i, id := range each.Path {
			here := place{parent, i == len(each.Path)-1}
			if before, ok := known[id]; id < 0 || ok && before != here {
				return false
			}
			known[id], parent = here, id
		}
	}
	return true
}

// complete derives what a hierarchy that was not made by levels lacks. It takes the
// earlier levels where they are given and fit.
func (b *balanced) complete(ctx context.Context, c *Clustering) {
	clusters, s := grouping{c.Of, len(c.Clusters)}, scale{resolution: 1}
	if b.Objective != Smallest {
		if s.resolution = b.Resolution; b.Resolution == 0 {
			s, _ = b.chooseScale(ctx)
		}
		c.Resolution, c.Significant = s.resolution, b.significant(ctx, clusters, s.resolution)
	} else {
		c.Significant = b.compresses(b.weigh(b.flat, c.Of))
	}
	if c.Kept && c.fitsCoarse(b.PreviousCoarse) {
		c.Coarse = slices.Clone(b.PreviousCoarse)
	} else {
		c.Coarse = c.idsAt(b.coarseDepth(c, s.resolution/levelRatio))
	}
	switch {
	case c.Kept && b.fitsFine(c):
		c.Fine = slices.Clone(b.PreviousFine)
	case b.Objective == Smallest:
		c.Fine = c.idsAt(func(path []int64) int { return len(path) - 1 })
	default:
		c.numberFine(b.findFine(ctx, clusters, s).grouping, b.PreviousFine)
	}
}

// fitsCoarse reports whether each path holds just one of the IDs, which its nodes have.
func (c *Clustering) fitsCoarse(ids []int64) bool {
	if ids == nil {
		return false
	}
	ofCluster, used := make([]int64, len(c.Clusters)), map[int64]bool{}
	for v, i := range c.Of {
		ofCluster[i] = ids[v]
	}
	for _, id := range ofCluster {
		used[id] = true
	}
	for i, each := range c.Clusters {
		if !slices.Equal(slices.DeleteFunc(slices.Clone(each.Path), func(id int64) bool { return !used[id] }), ofCluster[i:i+1]) {
			return false
		}
	}
	for v, i := range c.Of {
		if ids[v] != ofCluster[i] {
			return false
		}
	}
	return true
}

// fitsFine reports whether the earlier fine IDs name connected parts of the clusters, and
// nothing else.
func (b *balanced) fitsFine(c *Clustering) bool {
	ids := b.PreviousFine
	if ids == nil || slices.ContainsFunc(ids, func(id int64) bool { return id < 0 }) {
		return false
	}
	fine, inPath := byID(len(ids), func(v int) int64 { return ids[v] }), map[int64]bool{}
	for _, each := range c.Clusters {
		for _, id := range each.Path {
			inPath[id] = true
		}
	}
	for _, members := range fine.members() {
		i, id := c.Of[members[0]], ids[members[0]]
		if slices.ContainsFunc(members, func(v int32) bool { return c.Of[v] != i }) ||
			inPath[id] && (id != c.Clusters[i].ID || len(members) != c.Clusters[i].Size) {
			return false
		}
	}
	return b.flat.pieces(fine.of).count == fine.count
}

// coarseDepth picks a coarse level from paths of any depth: the parts below the
// components that have the highest modularity at a resolution.
func (b *balanced) coarseDepth(c *Clustering, resolution float64) func(path []int64) int {
	if !slices.ContainsFunc(c.Clusters, func(each Cluster) bool { return len(each.Path) > 3 }) {
		return belowComponent
	}
	type part struct {
		id, parent int64
		// cut is twice the weight between its children, and gain what the best cuts below it gain.
		volume, cut, childSquares, gain float64
	}
	var parents []*part // each after its own parent
	parts, top := map[int64]*part{none: {}}, b.flat.contract(grouping{c.Of, len(c.Clusters)}, b.workers)
	for i, each := range c.Clusters {
		parent := int64(none)
		for _, id := range each.Path {
			if parts[id] == nil {
				parts[id] = &part{id: id, parent: parent}
				parents = append(parents, parts[id])
			}
			parts[id].volume, parent = parts[id].volume+top.volume[i], id
		}
		for _, a := range top.arcsOf(int32(i)) {
			shared := 0
			for each.Path[shared+1] == c.Clusters[a.head].Path[shared+1] {
				shared++
			}
			parts[each.Path[shared]].cut += float64(a.weight)
		}
	}
	whole := map[int64]bool{}
	for _, p := range slices.Backward(parents) {
		p.gain += resolution*(p.volume*p.volume-p.childSquares)/b.volume - p.cut
		if whole[p.id] = p.childSquares == 0 || p.gain <= 0 && p.parent != none; whole[p.id] {
			p.gain = 0
		}
		parts[p.parent].gain += p.gain
		parts[p.parent].childSquares += p.volume * p.volume
	}
	return func(path []int64) int { return slices.IndexFunc(path, func(id int64) bool { return whole[id] }) }
}
