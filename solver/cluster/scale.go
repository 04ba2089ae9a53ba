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

// rung is a trial clustering at the resolution √2 to the power of its index.
type rung struct {
	index  int
	labels []int32
	evidence
}

func resolutionAt(index int) float64 { return math.Exp2(float64(index) / 2) }

const (
	lowestRung = -4
	// fewGroupsRung is where a few large groups are found, if anywhere.
	fewGroupsRung = -1
	// Savings within these shares of the best one may be chosen, and may have been
	// chosen before a small change.
	choiceMargin, rangeMargin = 0.08, 0.11
)

// ladder holds the trials on a graph, by rising resolution.
type ladder struct {
	*balanced
	graph  *flat
	rungs  []rung
	stride int
}

// chooseScale tries resolutions, and returns the one that the evidence favours with its labels.
func (b *balanced) chooseScale(ctx context.Context) (scale, []int32) {
	steps, base, start := b.shrink(ctx)
	l := ladder{balanced: b, graph: base, stride: 1}
	if b.flat.work() > largeGraph {
		l.stride, start = 2, start|1
	}
	for next := []int{start - l.stride, start}; len(next) > 0 && (l.rungs == nil || ctx.Err() == nil); next = l.frontier() {
		l.try(ctx, next)
	}
	if l.stride == 1 || !b.pays(l.best()) {
		l.tryFromTheTop(ctx)
	}
	chosen, s := l.choose()
	if l.stride > 1 && b.faint(chosen.evidence) && l.rivalAbove(chosen) {
		l.try(ctx, []int{chosen.index + 1})
		chosen, s = l.choose()
	}
	b.finer = l.finer(chosen)
	return s, b.teamAt(s.resolution).uncoarsen(ctx, steps, chosen.labels)
}

// shrink contracts a large graph by Louvain's first levels, so far as those are clearly
// finer than the best scale, and returns the rung to start at. Meshes and road networks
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

func (l *ladder) try(ctx context.Context, indices []int) {
	rungs := make([]rung, len(indices))
	l.workers.each(len(indices), func(i int) {
		m := l.moverAt(resolutionAt(indices[i]))
		if len(indices) == 1 {
			m.workers = l.workers
		}
		labels := m.improve(ctx, l.graph, m.louvain(ctx, l.graph), l.trialCycles())
		rungs[i] = rung{indices[i], labels, l.weigh(l.graph, labels)}
	})
	l.rungs = append(l.rungs, rungs...)
	slices.SortFunc(l.rungs, func(a, b rung) int { return a.index - b.index })
}

// tryFromTheTop offers the rungs for few groups a cut of the whole graph, as it is and improved.
func (l *ladder) tryFromTheTop(ctx context.Context) {
	m := l.teamAt(resolutionAt(fewGroupsRung))
	halves := m.halve(ctx, l.graph)
	l.offer(rung{fewGroupsRung - l.stride, halves, l.weigh(l.graph, halves)})
	improved := m.improve(ctx, l.graph, halves, max(1, l.trialCycles()))
	l.offer(rung{fewGroupsRung, improved, l.weigh(l.graph, improved)})
}

// offer takes a rung in place of a worse one, or of one that hardly divides the graph.
func (l *ladder) offer(r rung) {
	switch i, found := slices.BinarySearchFunc(l.rungs, r.index, func(r rung, index int) int { return r.index - index }); {
	case !l.divides(r.evidence):
	case !found:
		l.rungs = slices.Insert(l.rungs, i, r)
	case r.saving > l.rungs[i].saving || !l.divides(l.rungs[i].evidence) && !l.pays(l.rungs[i].evidence):
		l.rungs[i] = r
	}
}

// frontier returns the rungs to try next: beyond each end that is near the best or not falling.
func (l *ladder) frontier() (next []int) {
	last := len(l.rungs) - 1
	bottom, top := l.rungs[0], l.rungs[last]
	if bottom.index-l.stride >= lowestRung && bottom.groups > l.undivided.groups && (l.near(bottom, rangeMargin) || !l.pays(l.best()) && l.stride == 1) {
		next = append(next, bottom.index-l.stride)
	}
	promising := l.near(top, rangeMargin) || top.saving >= l.rungs[last-1].saving || l.stride == 1 && top.index < 4
	if promising && !l.crumbles(top.evidence) && resolutionAt(top.index) < l.nodes {
		next = append(next, top.index+l.stride)
	}
	return next
}
