package cluster

import (
	"context"

	"ghsync/internal/team"
	"ghsync/solver/graph"
)

// The effort falls with a graph's [flat.work]. So small graphs get the best clusters,
// and large ones take the time of a few Louvain runs.
const (
	// Above smallGraph, only the chosen clusters get V-cycles, and not every trial.
	smallGraph = 100_000
	// Above largeGraph, the chosen clusters get a V-cycle only if they are few and faint. Only
	// every second resolution is tried, meshes are contracted first, and nodes move in two lanes.
	largeGraph = 200_000
	// Above hugeGraph, nodes are visited half as often, and hopeless clusters get no second
	// test against chance.
	hugeGraph = 4_000_000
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
	// undivided is the evidence for taking each connected component as one cluster.
	undivided evidence
	workers   team.Seats
	// finer is a resolution at which the chosen clusters are known to divide, or 0.
	finer float64
}

// level is a clustering, and the scale that it was found at.
type level struct {
	grouping
	scale
}

func newBalanced(f graph.Family, opts Options, workers team.Seats) *balanced {
	b := &balanced{
		Options:   opts,
		connector: newConnector(f, opts),
		family:    f,
		damping:   newDamping(f.Scale),
		workers:   workers,
	}
	b.flat = newFlat(f.Sum, b.damping, workers)
	wholeWeights := f.Scale.Decimals == 0
	b.model = newModel(b.flat, wholeWeights)
	b.components = b.flat.components()
	b.undivided = b.weigh(b.flat, b.components.of)
	return b
}

// moverAt returns a mover that works alone.
func (b *balanced) moverAt(resolution float64) mover {
	return mover{gamma: resolution / b.volume, seed: b.Seed}
}

// teamAt returns a mover that shares the work on a large graph among the workers.
func (b *balanced) teamAt(resolution float64) mover {
	m := b.moverAt(resolution)
	m.workers = b.workers
	return m
}

// weigh returns the evidence for labels on the graph or a contraction of it.
func (b *balanced) weigh(f *flat, labels []int32) evidence {
	return b.evidence(f, labels, b.workers)
}

// tryLouvain runs the Louvain method, and then V-cycles if the whole graph is small.
func (b *balanced) tryLouvain(ctx context.Context, m mover, f *flat) []int32 {
	labels := m.louvain(ctx, f)
	return m.improve(ctx, f, labels, b.trialCycles())
}

// trialCycles returns how many V-cycles follow each run of Louvain.
func (b *balanced) trialCycles() int {
	if b.flat.work() > smallGraph {
		return 0
	}
	return 2
}

// findClusters returns the default level, found from nothing.
func (b *balanced) findClusters(ctx context.Context) level {
	var s scale
	var labels []int32
	if b.Resolution == 0 {
		s, labels = b.chooseScale(ctx)
	} else {
		s = exactly(b.Resolution)
		labels = b.teamAt(s.resolution).louvain(ctx, b.flat)
	}

	labels = b.polish(ctx, labels, s.resolution)
	groups := b.flat.pieces(labels)
	groups = b.holdOverTime(ctx, groups, groups.lift(b.components.of), s.resolution)

	found := level{grouping: b.constrain(ctx, groups, s.resolution), scale: s}
	if !found.equal(groups) {
		// The nodes that a constraint has cut off may fit elsewhere.
		found.grouping = settle(ctx, found.grouping, grouping{}, b.revision(ctx, found))
	}
	return found
}

// polish improves the cuts by V-cycles and by flows. At a scale that was chosen on
// evidence, it drops an improvement that lengthens the graph's description, or that leaves
// the graph undivided.
func (b *balanced) polish(ctx context.Context, labels []int32, resolution float64) []int32 {
	best := b.weigh(b.flat, labels)
	offer := func(improved []int32) {
		e := b.weigh(b.flat, improved)
		undoesCuts := b.divides(best) && !b.divides(e)
		if e.saving >= best.saving && !undoesCuts || b.Resolution > 0 {
			labels = improved
			best = e
		}
	}

	cycles, flowBudget := b.polishEffort(best)
	m := b.teamAt(resolution)
	m.seed++ // The trials have tried the nodes in the order of the first seed.
	if cycles > 0 {
		offer(m.improve(ctx, b.flat, labels, cycles))
	}
	offer(m.refineByFlows(ctx, b.flat, labels, flowBudget, b.workers))
	return labels
}

// polishEffort returns how many V-cycles some clusters get, and how many arcs their flows may see.
func (b *balanced) polishEffort(e evidence) (cycles, flowBudget int) {
	if b.flat.work() <= largeGraph {
		return 3, largeGraph
	}

	flowBudget = len(b.flat.arcs) / 3
	if b.isWeakSignal(e) {
		return 1, flowBudget
	}
	return 0, flowBudget
}

// holdOverTime joins the groups whose cuts do not hold over time. Parts gives each group the
// label of a part. Each part is cut from the top, between whole groups. Groups stay together
// where every cut between them is clearly too heavy in some window.
func (b *balanced) holdOverTime(ctx context.Context, g grouping, parts []int32, resolution float64) grouping {
	if len(b.family.Windows) < 2 || compact(parts).count == g.count {
		return g
	}
	if b.Resolution == 0 {
		// A cut that weighs less than expected is never too heavy, however low the chosen resolution.
		resolution = max(1, resolution)
	}

	windows := contractWindows(b.family, b.damping, g)
	labels := windows.cutDown(ctx, parts, resolution*hysteresis, b.Seed, b.workers)
	return g.merged(labels)
}

// findFine returns the fine level, for which each cluster is divided at a higher resolution.
// A cluster that would mostly fall into single nodes, as a clique does, stays whole.
func (b *balanced) findFine(ctx context.Context, clusters grouping, s scale) level {
	// The fine level's scale is not chosen on evidence, so a revision allows it a wider range.
	const widening = 1.7

	s = s.times(levelRatio)
	s.resolution = max(s.resolution, b.finer)
	s.high = max(s.high, b.finer)
	s = s.widened(widening)

	m := b.moverAt(s.resolution)
	fine := b.flat.divideEach(clusters, b.workers, func(part *flat, _ []int32) []int32 {
		pieces := part.pieces(b.tryLouvain(ctx, m, part))
		if 2*pieces.count > part.size() {
			clear(pieces.of)
		}
		return pieces.of
	})
	return level{grouping: fine, scale: s}
}
