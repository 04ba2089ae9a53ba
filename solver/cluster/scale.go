package cluster

import (
	"context"
	"math"
	"slices"
)

// scale is a resolution, and the range of those that the evidence cannot tell from it.
type scale struct{ resolution, low, high float64 }

func (s scale) times(factor float64) scale {
	return scale{s.resolution * factor, s.low * factor, s.high * factor}
}

// widened returns the scale with its range a factor wider on both sides.
func (s scale) widened(factor float64) scale {
	return scale{s.resolution, s.low / factor, s.high * factor}
}

// trial is a clustering at the resolution √2 to the power of its index.
type trial struct {
	index  int
	labels []int32
	evidence
}

func resolutionAt(index int) float64 { return math.Exp2(float64(index) / 2) }

const (
	lowestIndex = -4
	// fewGroupsIndex is where a few large groups are found, if anywhere.
	fewGroupsIndex = -1
	// Savings within these shares of the best one may be chosen, and may have been
	// chosen before a small change.
	choiceMargin, rangeMargin = 0.08, 0.11
)

// scan is a search over resolutions, and holds its trials on a graph by rising resolution.
type scan struct {
	*balanced
	graph  *flat
	trials []trial
	stride int
}

// chooseScale tries resolutions, and returns the one that the evidence favours with its labels.
func (b *balanced) chooseScale(ctx context.Context) (scale, []int32) {
	steps, base, start := b.shrink(ctx)
	l := scan{balanced: b, graph: base, stride: 1}
	if b.flat.work() > largeGraph {
		l.stride, start = 2, start|1
	}
	for next := []int{start - l.stride, start}; len(next) > 0 && (l.trials == nil || ctx.Err() == nil); next = l.frontier() {
		l.try(ctx, next)
	}
	if l.stride == 1 || !b.compresses(l.best()) {
		l.tryFromTheTop(ctx)
	}
	chosen, s := l.choose()
	if l.stride > 1 && b.isWeakSignal(chosen.evidence) && l.rivalAbove(chosen) {
		l.try(ctx, []int{chosen.index + 1})
		chosen, s = l.choose()
	}
	b.finer = l.finer(chosen)
	return s, b.teamAt(s.resolution).uncoarsen(ctx, steps, chosen.labels)
}

// shrink contracts a large graph by Louvain's first levels, so far as those are clearly
// finer than the best scale, and returns the trial to start at. Meshes and road networks
// become small that way. A graph that keeps most of its edges is left as it is.
func (b *balanced) shrink(ctx context.Context) (steps []step, base *flat, start int) {
	const fewestGroups = 512
	base = b.flat
	var last evidence
	for f := base; b.flat.work() > largeGraph && ctx.Err() == nil; {
		if slices.Max(f.volume)*fewestGroups > b.volume {
			break
		}
		g, ok := b.teamAt(1).coarsen(f)
		if !ok {
			break
		}
		next := f.contract(g, b.workers)
		e := b.weigh(next, identity(next.size()))
		if f != b.flat && e.saving > last.saving && 4*len(f.arcs) < len(b.flat.arcs) {
			base, start = f, max(0, int(2*math.Log2(math.Exp(e.entropy)/32)))
		}
		if f != b.flat && e.saving <= last.saving || 10*len(next.arcs) > 7*len(f.arcs) || slices.Max(next.volume)*fewestGroups > b.volume {
			break
		}
		steps, f, last = append(steps, step{f, g}), next, e
	}
	if i := slices.IndexFunc(steps, func(s step) bool { return s.graph == base }); i >= 0 {
		steps = steps[:i]
	}
	return steps, base, start
}

func (l *scan) try(ctx context.Context, indices []int) {
	trials := make([]trial, len(indices))
	l.workers.each(len(indices), func(i int) {
		m := l.moverAt(resolutionAt(indices[i]))
		if len(indices) == 1 {
			m.workers = l.workers
		}
		labels := m.improve(ctx, l.graph, m.louvain(ctx, l.graph), l.trialCycles())
		trials[i] = trial{indices[i], labels, l.weigh(l.graph, labels)}
	})
	l.trials = append(l.trials, trials...)
	slices.SortFunc(l.trials, func(a, b trial) int { return a.index - b.index })
}

// tryFromTheTop offers the trials for few groups a cut of the whole graph, as it is and improved.
func (l *scan) tryFromTheTop(ctx context.Context) {
	m := l.teamAt(resolutionAt(fewGroupsIndex))
	halves := m.halve(ctx, l.graph)
	l.offer(trial{fewGroupsIndex - l.stride, halves, l.weigh(l.graph, halves)})
	improved := m.improve(ctx, l.graph, halves, max(1, l.trialCycles()))
	l.offer(trial{fewGroupsIndex, improved, l.weigh(l.graph, improved)})
}

// offer takes a trial in place of a worse one, or of one that hardly divides the graph.
func (l *scan) offer(r trial) {
	switch i, found := slices.BinarySearchFunc(l.trials, r.index, func(r trial, index int) int { return r.index - index }); {
	case !l.divides(r.evidence):
	case !found:
		l.trials = slices.Insert(l.trials, i, r)
	case r.saving > l.trials[i].saving || !l.divides(l.trials[i].evidence) && !l.compresses(l.trials[i].evidence):
		l.trials[i] = r
	}
}

// frontier returns the trials to try next: beyond each end that is near the best or not falling.
func (l *scan) frontier() (next []int) {
	last := len(l.trials) - 1
	bottom, top := l.trials[0], l.trials[last]
	if bottom.index-l.stride >= lowestIndex && bottom.groups > l.undivided.groups && (l.near(bottom, rangeMargin) || !l.compresses(l.best()) && l.stride == 1) {
		next = append(next, bottom.index-l.stride)
	}
	promising := l.near(top, rangeMargin) || top.saving >= l.trials[last-1].saving || l.stride == 1 && top.index < 4
	if promising && !l.isFragmented(top.evidence) && resolutionAt(top.index) < l.nodes {
		next = append(next, top.index+l.stride)
	}
	return next
}
