package cluster

import (
	"context"
	"math"
	"slices"
)

// An earlier clustering changes only on clear evidence: a cut stays up to hysteresis
// times the highest plausible resolution, a cluster splits only below the lowest over
// hysteresis, and a node moves only for a gain of this share of its volume.
const (
	hysteresis = 1.3
	minGain    = 0.1
)

// settle revises a clustering until that changes nothing, so a rerun keeps the result. The
// one that was found from nothing needs no revision. Should revisions go round in a
// circle, each run picks the same clustering from it.
func settle(ctx context.Context, g, fresh grouping, revise func(grouping) grouping) grouping {
	const maxRevisions = 30
	var seen []grouping
	for len(seen) < maxRevisions && !g.equal(fresh) && ctx.Err() == nil {
		if i := slices.IndexFunc(seen, g.equal); i >= 0 {
			return slices.MinFunc(seen[i:], func(a, b grouping) int { return slices.Compare(a.of, b.of) })
		}
		seen, g = append(seen, g), revise(g)
	}
	return g
}

// reviser returns a function that moves single nodes, and then regroups. The last round of
// [settle] mostly ends its moves where the one before did, and then need not regroup again.
func (b *balanced) reviser(ctx context.Context, f *flat, fresh level, maxSize int, merge bool) func(grouping) grouping {
	m := b.moverAt(fresh.resolution)
	m.minGain, m.low, m.high, m.maxSize = minGain, fresh.low/b.volume, fresh.high/b.volume, maxSize
	m.holdsSingletons = slices.ContainsFunc(f.holds, func(nodes int32) bool { return nodes > 1 })
	var moved, regrouped grouping
	return func(g grouping) grouping {
		labels := slices.Clone(g.of)
		m.move(f, labels)
		if g = compact(labels); !g.equal(moved) {
			moved, regrouped = g, b.regroup(ctx, f, g, fresh, merge)
		}
		return regrouped
	}
}

// regroup merges the clusters that have grown together, and splits those that have grown
// apart along cuts of the fresh clustering. Unless some merge, it contracts the graph once.
func (b *balanced) regroup(ctx context.Context, f *flat, g grouping, fresh level, merge bool) grouping {
	common := f.pieces(meet(g, fresh.grouping).of)
	contracted := f.contract(common, b.workers)
	if merge {
		top := contracted.contract(compact(common.lift(g.of)), b.workers)
		if merged := g.merged(b.moverAt(fresh.high*hysteresis).louvain(ctx, top)); merged.count < g.count {
			return b.regroup(ctx, f, merged, fresh, false)
		}
	}
	inside := contracted.within(common.lift(g.of))
	return common.merged(inside.pieces(b.moverAt(fresh.low/hysteresis).louvain(ctx, inside)).of)
}

// meet returns the groups of nodes that are together in both.
func meet(g, h grouping) grouping {
	labels, first := make([]int32, len(g.of)), slices.Repeat([]int32{none}, h.count)
	for _, members := range g.members() {
		for _, v := range members {
			if u := first[h.of[v]]; u == none || g.of[u] != g.of[v] {
				first[h.of[v]] = v
			}
			labels[v] = first[h.of[v]]
		}
	}
	return compact(labels)
}

// inherit returns the groups of earlier IDs. Nodes without one are grouped as in fresh.
func inherit(id func(v int) int64, fresh grouping) grouping {
	return byID(len(fresh.of), func(v int) int64 {
		if id(v) < 0 {
			return math.MaxInt64 - int64(fresh.of[v])
		}
		return id(v)
	})
}

// revision returns one revision of the default level, under the windows and the constraints.
func (b *balanced) revision(ctx context.Context, fresh level) func(grouping) grouping {
	// Under a constraint, what was merged would be split again.
	revise := b.reviser(ctx, b.flat, fresh, b.MaxSize, !b.constrained())
	return func(g grouping) grouping {
		g = revise(g)
		g = b.holdOverTime(ctx, g, g.majority(fresh.grouping), fresh.high*hysteresis)
		return b.constrain(ctx, g, fresh.resolution)
	}
}

// reviseClusters returns the previous default level as revised, or false if the fresh
// one describes the graph so much better that it should take its place.
func (b *balanced) reviseClusters(ctx context.Context, fresh level) (grouping, bool) {
	const ofSaving, perNode = 0.1, 0.05
	g := settle(ctx, inherit(b.previousID, fresh.grouping), fresh.grouping, b.revision(ctx, fresh))
	best := b.weigh(b.flat, fresh.of)
	margin := ofSaving*math.Abs(best.saving-b.undivided.saving) + perNode*b.nodes
	return g, b.Resolution > 0 || !b.compresses(best) || b.weigh(b.flat, g.of).saving >= best.saving-margin
}

// reviseCoarse revises earlier coarse IDs, by moving whole default clusters.
func (b *balanced) reviseCoarse(ctx context.Context, top *flat, clusters grouping, id func(v int) int64, fresh level) grouping {
	start := compact(clusters.majority(inherit(id, clusters.merged(fresh.of))))
	revise := b.reviser(ctx, top, fresh, 0, true)
	return settle(ctx, start, fresh.grouping, func(g grouping) grouping {
		return b.cutComponents(ctx, top, revise(g).of, fresh.high)
	})
}

// reviseFine revises earlier fine IDs, within the default clusters.
func (b *balanced) reviseFine(ctx context.Context, clusters grouping, fresh level) grouping {
	start := meet(clusters, inherit(func(v int) int64 { return b.PreviousFine[v] }, fresh.grouping))
	if start.equal(fresh.grouping) {
		return start
	}
	return b.flat.divideEach(clusters, b.workers, func(part *flat, nodes []int32) []int32 {
		local := level{byID(len(nodes), func(i int) int64 { return int64(fresh.of[nodes[i]]) }), fresh.scale}
		return settle(ctx, byID(len(nodes), func(i int) int64 { return int64(start.of[nodes[i]]) }), local.grouping, b.reviser(ctx, part, local, 0, true)).of
	})
}
