package cluster

import "context"

const (
	// levelRatio is the least factor between the resolutions of two levels. The factor is
	// greater where the levels would otherwise not differ clearly.
	levelRatio = 3.0
	// Two levels differ clearly if their entropies are this far apart. The finer then has
	// about 1.3 times as many groups.
	clearly = 0.25
)

// divide finds the three levels, and revises the earlier ones where there are any.
func (b *balanced) divide(ctx context.Context) *Clustering {
	revising := !b.Fresh && b.longestPreviousPath() > 0

	var now *sketch
	if b.flat.work() > followedGraph && !b.constrained() {
		now = newSketch(b.family, b.damping)
	}
	if revising {
		if c := b.followLevels(ctx, now); c != nil {
			return c
		}
	}

	found := b.findClusters(ctx)
	if revising {
		revised, stands := b.reviseClusters(ctx, found)
		if stands {
			found.grouping = revised
		}
		revising = stands
	}

	significant := func() bool { return b.significant(ctx, found.grouping, found.resolution) }
	c := b.addLevels(ctx, found, revising, significant)
	if now != nil {
		c.Basis = b.newBasis(c, found.scale, now).encode()
	}
	return c
}

// followLevels revises the earlier levels without a search, for the graph that has the
// sketch now. It returns nil if a search is needed.
func (b *balanced) followLevels(ctx context.Context, now *sketch) *Clustering {
	before := b.standingBasis(now)
	if before == nil {
		return nil
	}
	found, ok := b.follow(ctx, before)
	if !ok {
		return nil
	}

	const revising = true
	b.finer = before.Finer
	c := b.addLevels(ctx, found, revising, func() bool { return before.Significant })
	c.Basis = b.PreviousBasis
	return c
}

// addLevels finds the coarse and the fine level side by side, and numbers all three.
// The test for significance may be slow, so it too runs beside the fine level.
func (b *balanced) addLevels(ctx context.Context, found level, revising bool, significant func() bool) *Clustering {
	var c *Clustering
	var fine grouping
	sideBySide(b.workers,
		func() {
			c = b.withCoarseLevel(ctx, found, revising)
			c.Significant = significant()
		},
		func() { fine = b.fineLevel(ctx, found, revising) },
	)
	c.numberFine(fine, b.PreviousFine)
	return c
}

// withCoarseLevel returns the default clusters with their paths and their coarse level.
func (b *balanced) withCoarseLevel(ctx context.Context, found level, revising bool) *Clustering {
	top := b.flat.contract(found.grouping, b.workers)
	coarse := b.findCoarse(ctx, top, found.scale)
	earlierID := b.previousCoarse()
	if revising && earlierID != nil {
		coarse.grouping = b.reviseCoarse(ctx, top, found.grouping, earlierID, coarse)
	}

	h := threeLevels(top.components(), coarse.grouping, found.grouping)
	c := h.number(b.Previous, b.firstFreeID())
	c.Coarse = c.idsAt(belowComponent)
	c.Resolution = found.resolution
	return c
}

// fineLevel returns the fine clusters within the default ones.
func (b *balanced) fineLevel(ctx context.Context, found level, revising bool) grouping {
	fresh := b.findFine(ctx, found.grouping, found.scale)
	if revising && anyID(b.PreviousFine) {
		return b.reviseFine(ctx, found.grouping, fresh)
	}
	return fresh.grouping
}
