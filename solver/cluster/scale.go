package cluster

import (
	"context"
	"math"
	"slices"
)

// scale is a resolution, and the range of those that the evidence cannot tell from it.
type scale struct {
	resolution, low, high float64
	// coversRegions says that the range reaches down to regions. See [scan.mergeTiles].
	coversRegions bool
}

// exactly returns the scale whose range is a single resolution.
func exactly(resolution float64) scale {
	return scale{resolution: resolution, low: resolution, high: resolution}
}

func (s scale) times(factor float64) scale {
	return scale{resolution: s.resolution * factor, low: s.low * factor, high: s.high * factor}
}

// widened returns the scale with its range a factor wider on both sides.
func (s scale) widened(factor float64) scale {
	return scale{resolution: s.resolution, low: s.low / factor, high: s.high * factor}
}

// trial is a clustering at one of the resolutions that [resolutionAt] gives.
type trial struct {
	index  int
	labels []int32
	evidence
}

func (t trial) resolution() float64 { return resolutionAt(t.index) }

// resolutionAt returns √2 to the power of index.
func resolutionAt(index int) float64 { return math.Exp2(float64(index) / 2) }

const (
	// lowestIndex is the lowest that is tried, with the resolution 0.25.
	lowestIndex = -4
	// fewGroupsIndex is where a few large groups are found, if anywhere.
	fewGroupsIndex = -1
	// A scan that tries every index goes at least up to thoroughIndex, with the resolution 4.
	thoroughIndex = 4
)

// scan is a search over resolutions.
type scan struct {
	*balanced
	// graph is what the trials cluster: the whole graph, or a contraction of it.
	graph *flat
	// steps lead from the whole graph to graph.
	steps []step
	// trials are in the order of their indices.
	trials []trial
	// stride is the step between indices. It is 1, or 2 for a large graph.
	stride int
}

// chooseScale tries resolutions, and returns the one that the evidence favours with its labels.
func (b *balanced) chooseScale(ctx context.Context) (scale, []int32) {
	steps, base, start := b.shrink(ctx)
	s := scan{balanced: b, graph: base, steps: steps, stride: 1}
	if b.flat.work() > largeGraph {
		// Only odd indices are tried, so that fewGroupsIndex is among them.
		s.stride = 2
		if start%2 == 0 {
			start++
		}
	}

	s.spreadFrom(ctx, start)
	if s.stride == 1 || !b.compresses(s.best()) {
		s.tryFromTheTop(ctx)
	}

	chosen, chosenScale := s.choose()
	if s.stride > 1 && b.isWeakSignal(chosen.evidence) && s.rivalAbove(chosen) {
		s.try(ctx, []int{chosen.index + 1})
		chosen, chosenScale = s.choose()
	}

	merged, mergedScale := s.mergeTiles(ctx, chosen, chosenScale)
	b.finer = s.finer(chosen)
	if merged.index < chosen.index {
		b.finer = chosen.resolution() // The tiles are the fine level.
	}

	labels := b.teamAt(mergedScale.resolution).uncoarsen(ctx, steps, merged.labels)
	return mergedScale, labels
}

// shrink contracts a large graph by Louvain's first levels, so far as those are clearly
// finer than the best scale. Meshes and road networks become small that way. A graph that keeps
// most of its edges is left as it is. It returns the steps that lead to the graph base, and the
// index at which to start the trials.
func (b *balanced) shrink(ctx context.Context) (steps []step, base *flat, start int) {
	const (
		// A contraction is worth using only if it has this many times fewer arcs than the graph.
		leastReduction = 4
		// Contracting ends at a level that keeps more than this of the arcs before it.
		mostPercentLeft = 70
	)
	base = b.flat
	if b.flat.work() <= largeGraph || b.hasLargeNode(b.flat) {
		return nil, base, 0
	}

	f := b.flat
	stepsToBase := 0
	var saving float64 // that of the nodes of f as groups
	for ctx.Err() == nil {
		g, ok := b.teamAt(1).coarsen(f)
		if !ok {
			break
		}
		next := f.contract(g, b.workers)
		e := b.weigh(next, identity(next.size()))

		// A contraction is clearly finer than the best scale if the next level saves more.
		if f != b.flat {
			if e.saving <= saving {
				break
			}
			if leastReduction*len(f.arcs) < len(b.flat.arcs) {
				base = f
				stepsToBase = len(steps)
				start = startIndex(e)
			}
		}
		if 100*int64(len(next.arcs)) > mostPercentLeft*int64(len(f.arcs)) || b.hasLargeNode(next) {
			break
		}

		steps = append(steps, step{graph: f, groups: g})
		f = next
		saving = e.saving
	}
	return steps[:stepsToBase], base, start
}

// hasLargeNode reports whether a node holds so much of the volume that a further contraction
// might be too coarse for the trials.
func (b *balanced) hasLargeNode(f *flat) bool {
	const fewestGroups = 512
	return slices.Max(f.volume)*fewestGroups > b.volume
}

// startIndex guesses the index of the trial that has about as many groups as a partition.
func startIndex(e evidence) int {
	const groupsAtResolutionOne = 32
	groups := math.Exp(e.entropy)
	return max(0, int(2*math.Log2(groups/groupsAtResolutionOne)))
}

// spreadFrom tries an index and the one below it, and then goes on in both directions for as
// long as that is promising. It makes the first two trials even if ctx has ended.
func (s *scan) spreadFrom(ctx context.Context, start int) {
	s.try(ctx, []int{start - s.stride, start})
	for ctx.Err() == nil {
		next := s.frontier()
		if len(next) == 0 {
			return
		}
		s.try(ctx, next)
	}
}

// try adds a trial for each index. Several trials run side by side, and a single one gets all workers.
func (s *scan) try(ctx context.Context, indices []int) {
	trials := make([]trial, len(indices))
	s.workers.Each(len(indices), func(i int) {
		m := s.moverAt(resolutionAt(indices[i]))
		if len(indices) == 1 {
			m.workers = s.workers
		}
		trials[i] = s.newTrial(indices[i], s.tryLouvain(ctx, m, s.graph))
	})
	s.trials = append(s.trials, trials...)
	slices.SortFunc(s.trials, func(a, b trial) int { return a.index - b.index })
}

func (s *scan) newTrial(index int, labels []int32) trial {
	return trial{index: index, labels: labels, evidence: s.weigh(s.graph, labels)}
}

// tryFromTheTop cuts the whole graph in two. That cut competes with the trials for few
// groups, once as it is and once improved by V-cycles.
func (s *scan) tryFromTheTop(ctx context.Context) {
	m := s.teamAt(resolutionAt(fewGroupsIndex))
	halves := m.halve(ctx, s.graph)
	s.offer(s.newTrial(fewGroupsIndex-s.stride, halves))

	improved := m.improve(ctx, s.graph, halves, max(1, s.trialCycles()))
	s.offer(s.newTrial(fewGroupsIndex, improved))
}

// offer takes a trial that divides the graph, unless its index has a better one.
func (s *scan) offer(offered trial) {
	if !s.divides(offered.evidence) {
		return
	}

	i, found := slices.BinarySearchFunc(s.trials, offered.index, func(t trial, index int) int {
		return t.index - index
	})
	if !found {
		s.trials = slices.Insert(s.trials, i, offered)
		return
	}

	old := s.trials[i]
	saysNothing := !s.divides(old.evidence) && !s.compresses(old.evidence)
	if offered.saving > old.saving || saysNothing {
		s.trials[i] = offered
	}
}

// frontier returns the indices to try next: the one beyond each end that is still promising.
func (s *scan) frontier() (next []int) {
	if s.mayGoLower() {
		next = append(next, s.trials[0].index-s.stride)
	}
	if s.mayGoHigher() {
		next = append(next, s.trials[len(s.trials)-1].index+s.stride)
	}
	return next
}

// mayGoLower reports whether a resolution below all trials is promising.
func (s *scan) mayGoLower() bool {
	bottom := s.trials[0]
	if bottom.index-s.stride < lowestIndex || bottom.groups <= s.undivided.groups {
		return false
	}
	thorough := s.stride == 1 && !s.compresses(s.best())
	return thorough || s.near(bottom, rangeMargin)
}

// mayGoHigher reports whether a resolution above all trials is promising.
func (s *scan) mayGoHigher() bool {
	last := len(s.trials) - 1
	top := s.trials[last]
	if s.isFragmented(top.evidence) || top.resolution() >= s.nodes {
		return false
	}
	rising := top.saving >= s.trials[last-1].saving
	thorough := s.stride == 1 && top.index < thoroughIndex
	return rising || thorough || s.near(top, rangeMargin)
}
