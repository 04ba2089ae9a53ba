package cluster

import (
	"context"

	"ghsync/solver/graph"
)

// The effort falls with a graph's [flat.work], so that small graphs get the best clusters
// and large ones take the time of a few Louvain runs.
const (
	smallGraph = 100_000
	largeGraph = 200_000
	hugeGraph  = 4_000_000
)

// balanced divides a family by cuts that are light relative to their expected weight.
type balanced struct {
	Options
	connector
	model
	family     graph.Family
	damping    *damping
	flat       *flat
	components grouping
	undivided  evidence // for the components as clusters
	workers    crew
	finer      float64 // a resolution at which the chosen clusters are known to divide, or 0
}

// level is a clustering, and the scale that it was found at.
type level struct {
	grouping
	scale
}

func newBalanced(f graph.Family, opts Options, workers crew) *balanced {
	b := &balanced{Options: opts, connector: newConnector(f, opts), family: f, damping: newDamping(f.Scale), workers: workers}
	b.flat = newFlat(f.Sum, b.damping, workers)
	b.model, b.components = newModel(b.flat, f.Scale.Decimals == 0), b.flat.components()
	b.undivided = b.weigh(b.flat, b.components.of)
	return b
}

func (b *balanced) moverAt(resolution float64) mover {
	return mover{gamma: resolution / b.volume, seed: b.Seed}
}

// teamAt returns a mover that shares the work on a large graph among the workers.
func (b *balanced) teamAt(resolution float64) mover {
	return mover{gamma: resolution / b.volume, seed: b.Seed, workers: b.workers}
}

// weigh returns the evidence for labels on the graph or a contraction of it.
func (b *balanced) weigh(f *flat, labels []int32) evidence { return b.evidence(f, labels, b.workers) }

// trialCycles returns how many V-cycles follow each run of Louvain.
func (b *balanced) trialCycles() int {
	if b.flat.work() > smallGraph {
		return 0
	}
	return 2
}

// findClusters returns the default level, found from nothing.
func (b *balanced) findClusters(ctx context.Context) level {
	s, labels := scale{b.Resolution, b.Resolution, b.Resolution}, []int32(nil)
	if b.Resolution == 0 {
		s, labels = b.chooseScale(ctx)
	} else {
		labels = b.teamAt(s.resolution).louvain(ctx, b.flat)
	}
	g := b.flat.pieces(b.polish(ctx, labels, s.resolution))
	g = b.holdOverTime(ctx, g, g.lift(b.components.of), s.resolution)
	found := level{b.constrain(ctx, g, s.resolution), s}
	if !found.equal(g) { // the nodes that a constraint has cut off may fit elsewhere
		found.grouping = settle(ctx, found.grouping, grouping{}, b.revision(ctx, found))
	}
	return found
}

func (b *balanced) constrained() bool { return b.MaxSize > 0 || b.enforces() }

// polish improves the cuts by V-cycles and by flows. At a scale that was chosen on
// evidence, it takes a step back if that lengthens the description.
func (b *balanced) polish(ctx context.Context, labels []int32, resolution float64) []int32 {
	m, best := b.teamAt(resolution), b.weigh(b.flat, labels)
	offer := func(improved []int32) {
		if e := b.weigh(b.flat, improved); e.saving >= best.saving || b.Resolution > 0 {
			labels, best = improved, e
		}
	}
	cycles, budget := 3, largeGraph
	if b.flat.work() > largeGraph {
		if cycles, budget = 0, len(b.flat.arcs)/3; b.isWeakSignal(best) {
			cycles = 1
		}
	}
	if m.seed++; cycles > 0 {
		offer(m.improve(ctx, b.flat, labels, cycles))
	}
	offer(m.refineByFlows(ctx, b.flat, labels, budget, b.workers))
	return labels
}

// holdOverTime cuts each part from the top, between whole groups, and leaves groups
// together where every cut between them is clearly too heavy in some window. No cut is
// too heavy that weighs less than expected, however low the chosen resolution.
func (b *balanced) holdOverTime(ctx context.Context, g grouping, parts []int32, resolution float64) grouping {
	if len(b.family.Windows) < 2 || compact(parts).count == g.count {
		return g
	}
	if b.Resolution == 0 {
		resolution = max(1, resolution)
	}
	return g.merged(contractWindows(b.family, b.damping, g).cutDown(ctx, parts, resolution*hysteresis, b.Seed, b.workers))
}

// constrain splits clusters that are too large, and then those too loosely connected.
func (b *balanced) constrain(ctx context.Context, g grouping, resolution float64) grouping {
	if b.MaxSize > 0 {
		g = b.capSize(ctx, b.flat, g, resolution, b.workers)
	}
	if !b.enforces() {
		return g
	}
	labels, members := identity(len(g.of)), g.members()
	b.workers.each(g.count, func(i int) {
		for _, piece := range b.wellConnected(ctx, members[i]) {
			for _, v := range piece {
				labels[v] = piece[0]
			}
		}
	})
	return compact(labels)
}

// capSize divides the groups of more than MaxSize nodes, at rising resolutions.
func (b *balanced) capSize(ctx context.Context, f *flat, g grouping, resolution float64, workers crew) grouping {
	return f.divideEach(g, workers, func(part *flat, _ []int32) []int32 {
		if part.size() <= b.MaxSize || ctx.Err() != nil {
			return make([]int32, part.size())
		}
		pieces, higher := grouping{count: 1}, max(resolution, 0.1)
		for pieces.count == 1 {
			higher *= 1.5
			pieces = part.pieces(b.moverAt(higher).louvain(ctx, part))
		}
		return b.capSize(ctx, part, pieces, higher, nil).of
	})
}

// findFine returns the fine level, for which each cluster is divided at a higher resolution.
// One that would only fall into single nodes, as a clique does, stays whole.
func (b *balanced) findFine(ctx context.Context, clusters grouping, s scale) level {
	s = s.times(levelRatio)
	s = scale{max(s.resolution, b.finer), s.low, max(s.high, b.finer)}.widened(1.7)
	m := b.moverAt(s.resolution)
	return level{b.flat.divideEach(clusters, b.workers, func(part *flat, _ []int32) []int32 {
		g := part.pieces(m.improve(ctx, part, m.louvain(ctx, part), b.trialCycles()))
		if 2*g.count > part.size() {
			clear(g.of)
		}
		return g.of
	}), s}
}
