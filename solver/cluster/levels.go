package cluster

import (
	"context"
	"slices"
)

// The resolutions of two levels are at least levelRatio apart, and further if that is what
// it takes for their entropies to differ clearly.
const levelRatio, clearly = 3.0, 0.25

// previousID returns a node's earlier ID at the default level, or none.
func (o *Options) previousID(v int) int64 {
	if v >= len(o.Previous) || len(o.Previous[v]) == 0 {
		return none
	}
	return o.Previous[v][len(o.Previous[v])-1]
}

// shallow reports whether the earlier paths have no more parts than the levels give them.
func (o *Options) shallow() bool {
	return !slices.ContainsFunc(o.Previous, func(path []int64) bool { return len(path) > 3 })
}

// previousCoarse returns the earlier coarse IDs, from the paths if need be, or nil.
func (o *Options) previousCoarse() func(v int) int64 {
	switch {
	case anyID(o.PreviousCoarse):
		return func(v int) int64 { return o.PreviousCoarse[v] }
	case !o.shallow() || !slices.ContainsFunc(o.Previous, func(path []int64) bool { return len(path) > 1 }):
		return nil
	}
	return func(v int) int64 {
		if path := o.Previous[v]; len(path) > 0 {
			return path[belowComponent(path)]
		}
		return none
	}
}

func anyID(ids []int64) bool { return slices.ContainsFunc(ids, func(id int64) bool { return id >= 0 }) }

// divide finds the three levels, and revises the earlier ones where there are any.
func (b *balanced) divide(ctx context.Context) *Clustering {
	revising := !b.Fresh && slices.ContainsFunc(b.Previous, func(path []int64) bool { return len(path) > 0 })
	var now *sketch
	if b.flat.work() > followedGraph && !b.constrained() {
		now = newSketch(b.family, b.damping)
	}
	if before := b.standingBasis(now); revising && before != nil {
		if found, ok := b.follow(ctx, before); ok {
			b.finer = before.Finer
			c := b.addLevels(ctx, found, true, func() bool { return before.Significant })
			c.Basis = b.PreviousBasis
			return c
		}
	}
	found := b.findClusters(ctx)
	if revising {
		var revised grouping
		if revised, revising = b.reviseClusters(ctx, found); revising {
			found.grouping = revised
		}
	}
	c := b.addLevels(ctx, found, revising, func() bool { return b.significant(ctx, found.grouping, found.resolution) })
	if now != nil {
		c.Basis = (&basis{found.resolution, found.low, found.high, b.finer, b.weigh(b.flat, c.Of).saving, c.Significant, *now}).encode()
	}
	return c
}

// addLevels finds the coarse and the fine level side by side, and numbers all three.
func (b *balanced) addLevels(ctx context.Context, found level, revising bool, significant func() bool) (c *Clustering) {
	var fine grouping
	b.workers.all(func() {
		top := b.flat.contract(found.grouping, b.workers)
		coarse := b.findCoarse(ctx, top, found.scale)
		if id := b.previousCoarse(); revising && id != nil {
			coarse.grouping = b.reviseCoarse(ctx, top, found.grouping, id, coarse)
		}
		c = threeLevels(top.components(), coarse.grouping, found.grouping).number(b.Previous, b.firstFreeID())
		c.Coarse, c.Resolution, c.Significant = c.idsAt(belowComponent), found.resolution, significant()
	}, func() {
		fresh := b.findFine(ctx, found.grouping, found.scale)
		if fine = fresh.grouping; revising && anyID(b.PreviousFine) {
			fine = b.reviseFine(ctx, found.grouping, fresh)
		}
	})
	c.numberFine(fine, b.PreviousFine)
	return c
}

// threeLevels returns the hierarchy of components, coarse clusters and clusters. The first
// two group the clusters. In a small component, a level that divides nothing adds no part.
// In a large one it does, or one new cluster could change the length of every path.
func threeLevels(components, coarse, clusters grouping) *hierarchy {
	const small = 100
	nodes := make([]int, components.count)
	for _, i := range clusters.of {
		nodes[components.of[i]]++
	}
	h := &hierarchy{}
	componentOf, coarseIn, clustersIn := coarse.lift(components.of), make([]int, components.count), make([]int, components.count)
	for _, component := range componentOf {
		coarseIn[component]++
	}
	for _, component := range components.of {
		clustersIn[component]++
	}
	for range components.count {
		h.add(none)
	}
	coarsePart, leaf := slices.Clone(componentOf), make([]int32, clusters.count)
	for i, component := range componentOf {
		if coarseIn[component] > 1 {
			coarsePart[i] = h.add(component)
		}
	}
	for i, component := range components.of {
		if leaf[i] = coarsePart[coarse.of[i]]; clustersIn[component] > coarseIn[component] || coarseIn[component] > 1 && nodes[component] > small {
			leaf[i] = h.add(leaf[i])
		}
	}
	h.leafOf = clusters.project(leaf)
	return h
}

// firstFreeID returns the lowest ID that is above all earlier ones.
func (o *Options) firstFreeID() int64 {
	next := o.NextID
	raise := func(ids []int64) {
		for _, id := range ids {
			next = max(next, id+1)
		}
	}
	raise(o.PreviousCoarse)
	raise(o.PreviousFine)
	for _, path := range o.Previous {
		raise(path)
	}
	return next
}

// belowComponent returns the position of the coarse level in a path that levels made.
func belowComponent(path []int64) int { return min(1, len(path)-1) }

// idsAt returns each node's ID at a level, given its position in each cluster's path.
func (c *Clustering) idsAt(depth func(path []int64) int) []int64 {
	ids := make([]int64, len(c.Clusters))
	for i, each := range c.Clusters {
		ids[i] = each.Path[depth(each.Path)]
	}
	return spread(ids, c.Of)
}

// numberFine fills in Fine. A fine cluster takes over the ID of the earlier one that it
// shares most nodes with. It has its own even where it is all of its cluster, or else one
// node that parted from the others would renumber them.
func (c *Clustering) numberFine(fine grouping, previous []int64) {
	shared := map[match]float64{}
	for v, id := range previous {
		if id >= 0 {
			shared[match{fine.of[v], id}]++
		}
	}
	ids, taken := slices.Repeat([]int64{none}, fine.count), map[int64]bool{}
	for _, each := range c.Clusters {
		for _, id := range each.Path {
			taken[id] = true
		}
	}
	for _, m := range bestFirst(shared) {
		if ids[m.part] == none && !taken[m.id] {
			ids[m.part], taken[m.id] = m.id, true
		}
	}
	for part, id := range ids {
		if id == none {
			ids[part], c.NextID = c.NextID, c.NextID+1
		}
	}
	c.Fine = spread(ids, fine.of)
}
