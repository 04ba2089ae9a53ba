package cluster

import (
	"context"
	"math"
	"slices"
)

// An earlier clustering changes only on clear evidence, so that a small change to the graph
// moves few nodes. The evidence is judged over the whole range of the [scale].
const (
	// Two clusters merge only if their cut is too heavy at hysteresis times the highest resolution.
	// A cluster splits only by a cut that is light at the lowest resolution over hysteresis.
	hysteresis = 1.3
	// A node moves only if it gains this share of its volume.
	minGain = 0.1
)

// settle revises a clustering until that changes nothing, so a rerun keeps the result. Fresh is
// the clustering that was found from nothing, which needs no revision. If the revisions go round
// in a circle, each run picks the same clustering from the circle.
func settle(ctx context.Context, g, fresh grouping, revise func(grouping) grouping) grouping {
	const maxRevisions = 30
	var seen []grouping
	for len(seen) < maxRevisions && !g.equal(fresh) && ctx.Err() == nil {
		if i := slices.IndexFunc(seen, g.equal); i >= 0 {
			circle := seen[i:]
			return slices.MinFunc(circle, func(a, b grouping) int { return slices.Compare(a.of, b.of) })
		}
		seen = append(seen, g)
		g = revise(g)
	}
	return g
}

// reviser revises clusterings of one graph, in the light of a fresh one.
type reviser struct {
	*balanced
	graph *flat
	fresh level
	mover mover
	// merges says whether clusters may merge.
	merges bool

	// The last round of [settle] mostly ends its moves where the round before did. So the
	// reviser remembers where the latest moves ended, and how that was regrouped.
	moved, regrouped grouping
}

func (b *balanced) newReviser(f *flat, fresh level) *reviser {
	m := b.moverAt(fresh.resolution)
	m.minGain = minGain
	m.lowGamma = fresh.low / b.volume
	m.highGamma = fresh.high / b.volume
	m.holdsSingletons = slices.ContainsFunc(f.holds, func(nodes int32) bool { return nodes > 1 })
	return &reviser{balanced: b, graph: f, fresh: fresh, mover: m, merges: true}
}

// revise moves single nodes, and then merges and splits clusters.
func (r *reviser) revise(ctx context.Context, g grouping) grouping {
	labels := slices.Clone(g.of)
	r.mover.move(r.graph, labels)

	moved := compact(labels)
	if !moved.equal(r.moved) {
		r.moved = moved
		r.regrouped = r.regroup(ctx, moved)
	}
	return r.regrouped
}

// regroup merges the clusters that have grown together. Then it splits the clusters that have
// grown apart, along cuts of the fresh clustering.
func (r *reviser) regroup(ctx context.Context, g grouping) grouping {
	common, contracted := r.contractCommon(g)
	if r.merges {
		top := contracted.contract(compact(common.lift(g.of)), r.workers)
		labels := r.moverAt(r.fresh.high*hysteresis).louvain(ctx, top)
		merged := g.merged(labels)
		if merged.count < g.count {
			g = merged
			common, contracted = r.contractCommon(g)
		}
	}

	inside := contracted.within(common.lift(g.of))
	labels := r.moverAt(r.fresh.low/hysteresis).louvain(ctx, inside)
	return common.merged(inside.pieces(labels).of)
}

// contractCommon returns the connected sets of nodes that both g and the fresh clustering
// keep together, and the graph with one node for each.
func (r *reviser) contractCommon(g grouping) (grouping, *flat) {
	common := r.graph.pieces(meet(g, r.fresh.grouping).of)
	return common, r.graph.contract(common, r.workers)
}

// inherit returns the groups of earlier IDs. Nodes without an ID are grouped as in fresh.
func inherit(earlierID func(v int) int64, fresh grouping) grouping {
	return byID(len(fresh.of), func(v int) int64 {
		if id := earlierID(v); id >= 0 {
			return id
		}
		// Real IDs count up from 0, so these stand-ins count down from the top.
		return math.MaxInt64 - int64(fresh.of[v])
	})
}

// revision returns a function that revises the default level once, under the windows and the constraints.
func (b *balanced) revision(ctx context.Context, fresh level) func(grouping) grouping {
	r := b.newReviser(b.flat, fresh)
	r.mover.maxSize = b.MaxSize
	r.merges = !b.constrained() // Under a constraint, what was merged would be split again.

	return func(g grouping) grouping {
		g = r.revise(ctx, g)
		g = b.holdOverTime(ctx, g, g.majority(fresh.grouping), fresh.high*hysteresis)
		return b.constrain(ctx, g, fresh.resolution)
	}
}

// reviseClusters returns the earlier default level as revised. It reports false if the fresh
// level describes the graph so much better that it should take the earlier one's place.
func (b *balanced) reviseClusters(ctx context.Context, fresh level) (revised grouping, stands bool) {
	// For the sake of stability, the earlier level may lack this share of what the
	// fresh one saves, and so many nats per node besides.
	const (
		lossOfSaving = 0.1
		lossPerNode  = 0.05
	)
	start := inherit(b.previousID, fresh.grouping)
	revised = settle(ctx, start, fresh.grouping, b.revision(ctx, fresh))

	best := b.weigh(b.flat, fresh.of)
	if b.Resolution > 0 || !b.compresses(best) {
		return revised, true
	}
	mayLack := lossOfSaving
	if fresh.coversRegions {
		mayLack = regionMargin + lossOfSaving
	}
	margin := mayLack*math.Abs(best.saving-b.undivided.saving) + lossPerNode*b.nodes
	return revised, b.weigh(b.flat, revised.of).saving >= best.saving-margin
}

// reviseCoarse revises the earlier coarse level by moving whole default clusters, which are the
// nodes of top. A cluster starts in the coarse cluster that most of its nodes were in.
func (b *balanced) reviseCoarse(
	ctx context.Context, top *flat, clusters grouping, earlierID func(v int) int64, fresh level,
) grouping {
	earlier := inherit(earlierID, clusters.merged(fresh.of))
	start := compact(clusters.majority(earlier))

	r := b.newReviser(top, fresh)
	return settle(ctx, start, fresh.grouping, func(g grouping) grouping {
		g = r.revise(ctx, g)
		return b.cutComponents(ctx, top, g.of, fresh.high)
	})
}

// reviseFine revises the earlier fine level within each default cluster.
func (b *balanced) reviseFine(ctx context.Context, clusters grouping, fresh level) grouping {
	earlier := inherit(func(v int) int64 { return b.PreviousFine[v] }, fresh.grouping)
	start := meet(clusters, earlier)
	if start.equal(fresh.grouping) {
		return start
	}

	return b.flat.divideEach(clusters, b.workers, func(part *flat, nodes []int32) []int32 {
		freshHere := level{grouping: fresh.restricted(nodes), scale: fresh.scale}
		r := b.newReviser(part, freshHere)
		revise := func(g grouping) grouping { return r.revise(ctx, g) }
		return settle(ctx, start.restricted(nodes), freshHere.grouping, revise).of
	})
}
