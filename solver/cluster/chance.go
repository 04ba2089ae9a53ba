package cluster

import (
	"context"
	"math"

	"ghsync/solver/internal/tie"
)

// compresses reports whether a partition shortens the graph's description. Components that
// are too small to save the cost of naming them are not held against it.
func (b *balanced) compresses(e evidence) bool {
	return e.saving > min(0, b.undivided.saving)+1 && !b.isFragmented(e)
}

// isFragmented reports whether a partition is nearer to single nodes than to the components.
func (b *balanced) isFragmented(e evidence) bool {
	return 2*float64(e.groups-b.undivided.groups) > b.nodes-float64(b.undivided.groups)
}

// recovered returns the share of the cost of its cuts that a partition's likelihood makes up.
func (b *balanced) recovered(e evidence) float64 {
	return 1 + (e.saving-b.undivided.saving)/(e.cost-b.undivided.cost)
}

// isWeakSignal reports whether a few large groups compress, but narrowly. Louvain alone leaves such groups
// rough, so even a large graph is then worth more effort.
func (b *balanced) isWeakSignal(e evidence) bool {
	return b.compresses(e) && e.saving < e.cost/2 && e.entropy < b.undivided.entropy+math.Log(50)
}

// divides reports whether a partition does more than cut a few nodes off the connected components.
func (b *balanced) divides(e evidence) bool { return e.entropy > b.undivided.entropy+0.3 }

// significant reports whether clusters found at a resolution are better than chance: they
// shorten the description or, as faint groups may not, the method predicts unseen edges.
func (b *balanced) significant(ctx context.Context, clusters grouping, resolution float64) bool {
	e := b.weigh(b.flat, clusters.of)
	if b.compresses(e) || e.groups == b.undivided.groups {
		return b.compresses(e)
	}
	// Faint groups recover more of their cost than this, and the test takes long.
	if b.flat.work() > hugeGraph && b.recovered(e) < 0.8 {
		return false
	}
	seen, unseen := b.flat.holdOut(b.Seed)
	m := b.moverAt(max(resolution, resolutionAt(fewGroupsIndex)))
	m.gamma *= heldOutOneIn / (heldOutOneIn - 1.0)
	var bottomUp, topDown bool
	b.workers.all(
		func() { bottomUp = unseen.agrees(m.improve(ctx, seen, m.louvain(ctx, seen), b.trialCycles())) },
		func() { topDown = unseen.agrees(m.halve(ctx, seen)) },
	)
	return bottomUp || topDown
}

const heldOutOneIn = 8

// holdOut deals the edges into a graph to learn from, and a small one to test on.
func (f *flat) holdOut(seed uint64) (seen, unseen *flat) {
	var parts [2]*flat
	for i := range parts {
		parts[i] = &flat{first: make([]int32, len(f.first)), volume: make([]float64, f.size()), holds: f.holds}
	}
	seen, unseen = parts[0], parts[1]
	seen.arcs = make([]arc, 0, len(f.arcs))
	for v := range int32(f.size()) {
		for _, a := range f.arcsOf(v) {
			part := seen
			if tie.Mix(uint64(min(v, a.head))<<32|uint64(max(v, a.head)), seed)%heldOutOneIn == 0 {
				part = unseen
			}
			part.arcs = append(part.arcs, a)
			part.volume[v] += float64(a.weight)
		}
		seen.first[v+1], unseen.first[v+1] = int32(len(seen.arcs)), int32(len(unseen.arcs))
	}
	return seen, unseen
}

// agrees reports whether clearly more of the weight lies within the labels than the
// volumes predict: by four standard deviations, and by enough to matter.
func (f *flat) agrees(labels []int32) bool {
	const deviations, leastModularity = 4, 0.05
	var total, inside, squares, expected float64
	for v := range int32(f.size()) {
		for _, a := range f.arcsOf(v) {
			w := float64(a.weight)
			if total, squares = total+w, squares+w*w; labels[a.head] == labels[v] {
				inside += w
			}
		}
	}
	if total == 0 {
		return false
	}
	for _, c := range f.communities(labels) {
		expected += c.volume * c.volume / total / total
	}
	// The variance at the observed share is the larger where few edges are expected.
	share, edges := inside/total, total*total/squares/2
	variance := max(expected*(1-expected), share*(1-share)) / edges
	return share-expected > max(leastModularity, deviations*math.Sqrt(variance))
}
