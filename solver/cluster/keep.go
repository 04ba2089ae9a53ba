package cluster

import (
	"context"
	"slices"
)

// kept returns the clustering that has exactly the earlier paths, if [Options.Keep] asks for it.
// It returns nil unless the paths are a hierarchy over all nodes, with the components at its
// top and connected clusters at its bottom.
func (b *balanced) kept() *Clustering {
	if !b.Keep || b.Fresh || b.Previous == nil {
		return nil
	}
	c := b.fromPreviousPaths()
	if c == nil || !c.isHierarchy() {
		return nil
	}

	connected := b.flat.pieces(c.Of).count == len(c.Clusters)
	tops := byID(len(c.Of), func(v int) int64 { return b.Previous[v][0] })
	if !connected || !tops.equal(b.components) {
		return nil
	}
	return c
}

// fromPreviousPaths returns the clusters that the earlier paths end in. It returns nil
// if a node has no path, or if two nodes of one cluster have different paths.
func (b *balanced) fromPreviousPaths() *Clustering {
	g := byID(len(b.Previous), b.previousID)
	c := &Clustering{
		Clusters: make([]Cluster, g.count),
		Of:       g.of,
		NextID:   b.firstFreeID(),
		Basis:    b.PreviousBasis,
		Kept:     true,
	}
	for v, path := range b.Previous {
		if len(path) == 0 {
			return nil
		}
		cluster := &c.Clusters[g.of[v]]
		cluster.Size++
		if cluster.Path == nil {
			cluster.ID = path[len(path)-1]
			cluster.Path = slices.Clone(path)
		}
		if !slices.Equal(cluster.Path, path) {
			return nil
		}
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
			here := place{parent: parent, leaf: i == len(each.Path)-1}
			before, seen := known[id]
			if id < 0 || seen && before != here {
				return false
			}
			known[id] = here
			parent = id
		}
	}
	return true
}

// complete adds what kept clusters and those of [Smallest] lack: the verdict on chance, and the
// coarse and fine levels. Kept clusters take the earlier levels where those are given and fit.
func (b *balanced) complete(ctx context.Context, c *Clustering) {
	s := scale{resolution: 1}
	if b.Objective == Smallest {
		c.Significant = b.isEvident(c.grouping(), b.weigh(b.flat, c.Of))
	} else {
		s.resolution = b.Resolution
		if b.Resolution == 0 {
			s, _ = b.chooseScale(ctx)
		}
		c.Resolution = s.resolution
		c.Significant = b.significant(ctx, c.grouping(), s.resolution)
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
		fine := b.findFine(ctx, c.grouping(), s)
		c.numberFine(fine.grouping, b.PreviousFine)
	}
}

// fitsCoarse reports whether the nodes' IDs can be the coarse level. All nodes of a cluster
// must have the same ID, and that must be the only one of the IDs in the cluster's path.
func (c *Clustering) fitsCoarse(ids []int64) bool {
	if ids == nil {
		return false
	}

	ofCluster := make([]int64, len(c.Clusters))
	for v, i := range c.Of {
		ofCluster[i] = ids[v]
	}
	for v, i := range c.Of {
		if ids[v] != ofCluster[i] {
			return false
		}
	}

	isCoarse := map[int64]bool{}
	for _, id := range ofCluster {
		isCoarse[id] = true
	}
	for i, each := range c.Clusters {
		coarseParts := 0
		for _, id := range each.Path {
			if isCoarse[id] {
				coarseParts++
			}
		}
		if coarseParts != 1 || !slices.Contains(each.Path, ofCluster[i]) {
			return false
		}
	}
	return true
}

// fitsFine reports whether the earlier fine IDs can be the fine level. Each must name a connected
// part of one cluster. It may occur in a path only if it names the whole of that cluster.
func (b *balanced) fitsFine(c *Clustering) bool {
	ids := b.PreviousFine
	if ids == nil || slices.ContainsFunc(ids, func(id int64) bool { return id < 0 }) {
		return false
	}

	fine := byID(len(ids), func(v int) int64 { return ids[v] })
	inPath := c.idsInPaths()
	for _, members := range fine.members() {
		id := ids[members[0]]
		i := c.Of[members[0]]
		straddles := slices.ContainsFunc(members, func(v int32) bool { return c.Of[v] != i })
		isWholeCluster := id == c.Clusters[i].ID && len(members) == c.Clusters[i].Size
		if straddles || inPath[id] && !isWholeCluster {
			return false
		}
	}
	return b.flat.pieces(fine.of).count == fine.count
}
