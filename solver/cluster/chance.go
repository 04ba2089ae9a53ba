package cluster

import (
	"context"
	"math"

	"ghsync/solver/internal/tie"
)

// compresses reports whether a partition shortens the graph's description by more than a nat.
// Components that are too small to save the cost of naming them are not held against it.
func (b *balanced) compresses(e evidence) bool {
	return e.saving > min(0, b.undivided.saving)+1 && !b.isFragmented(e)
}

// isFragmented reports whether a partition is nearer to single nodes than to the components.
func (b *balanced) isFragmented(e evidence) bool {
	splits := float64(e.groups - b.undivided.groups)
	possibleSplits := b.nodes - float64(b.undivided.groups)
	return 2*splits > possibleSplits
}

// recovered returns the share of the cost of its cuts that a partition's likelihood makes up.
func (b *balanced) recovered(e evidence) float64 {
	saving := e.saving - b.undivided.saving
	cost := e.cost - b.undivided.cost
	return 1 + saving/cost
}

// isWeakSignal reports whether a few large groups compress, but narrowly. Louvain alone
// leaves such groups rough, so even a large graph is then worth more effort.
func (b *balanced) isWeakSignal(e evidence) bool {
	const fewGroups = 50
	narrowly := e.saving < e.cost/2
	few := e.entropy < b.undivided.entropy+math.Log(fewGroups)
	return b.compresses(e) && narrowly && few
}

// divides reports whether a partition does more than cut a few nodes off the connected components.
func (b *balanced) divides(e evidence) bool {
	const leastEntropy = 0.3 // Cutting off about a tenth of the nodes adds this much.
	return e.entropy > b.undivided.entropy+leastEntropy
}

// significant reports whether clusters found at a resolution are better than chance. They are
// if they shorten the description, or if hardly any link leaves them. Faint groups may do
// neither, so they get a slower test.
func (b *balanced) significant(ctx context.Context, clusters grouping, resolution float64) bool {
	// Faint groups recover more of their cost than this, and the last test is slow on a huge graph.
	const leastRecovered = 0.8

	e := b.weigh(b.flat, clusters.of)
	switch {
	case b.isEvident(clusters, e):
		return true
	case e.groups == b.undivided.groups:
		return false
	case b.flat.work() > hugeGraph && b.recovered(e) < leastRecovered:
		return false
	}
	return b.predictsUnseenEdges(ctx, resolution)
}

// isEvident reports whether clusters are better than chance without any further search.
func (b *balanced) isEvident(clusters grouping, e evidence) bool {
	return b.compresses(e) || b.divides(e) && b.areSealed(clusters, e)
}

// areSealed reports whether hardly any link leaves the clusters. The racks of a data centre are
// such clusters. They do not compress, because every tree with the same degrees divides as well.
// Each connected component is judged as a graph of its own, so loose pieces prove nothing.
func (b *balanced) areSealed(clusters grouping, e evidence) bool {
	// These are shares of the expected weight between the clusters.
	const (
		// A random graph has more between its clusters, unless it is nearly a forest.
		hardlyAny = 0.05
		// Small trees and rings have more. They pass if they have at most one link per cluster.
		littleEnough = 0.2
	)
	if e.leaving > littleEnough {
		return false // The expected weight is less than the whole, so its share would be higher still.
	}

	top := b.flat.contract(clusters, b.workers)
	var between, expected float64
	var linkedClusters int
	for _, component := range top.components().members() {
		if len(component) == 1 {
			continue
		}
		var volume, squares float64
		for _, cluster := range component {
			volume += top.volume[cluster]
			squares += top.volume[cluster] * top.volume[cluster]
			for _, a := range top.arcsOf(cluster) {
				between += float64(a.weight)
			}
		}
		expected += volume - squares/volume
		linkedClusters += len(component)
	}

	if b.flat.edgesBetween(clusters) <= linkedClusters {
		return between <= littleEnough*expected
	}
	return between <= hardlyAny*expected
}

// edgesBetween counts the edges whose ends are in different groups.
func (f *flat) edgesBetween(g grouping) (count int) {
	for v := range int32(f.size()) {
		for _, a := range f.arcsOf(v) {
			if g.of[v] < g.of[a.head] {
				count++
			}
		}
	}
	return count
}

// One edge in heldOutOneIn is hidden from the method, to test its clusters on.
const heldOutOneIn = 8

// predictsUnseenEdges clusters most of the edges, from the bottom up and from the top down.
// It reports whether the other edges fall within the clusters of either way.
func (b *balanced) predictsUnseenEdges(ctx context.Context, resolution float64) bool {
	seen, unseen := b.flat.holdOut(b.Seed)
	m := b.moverAt(max(resolution, resolutionAt(fewGroupsIndex)))
	m.gamma *= heldOutOneIn / (heldOutOneIn - 1.0) // The seen graph has so much less volume.

	var bottomUp, topDown bool
	sideBySide(b.workers,
		func() { bottomUp = unseen.agrees(b.tryLouvain(ctx, m, seen)) },
		func() { topDown = unseen.agrees(m.halve(ctx, seen)) },
	)
	return bottomUp || topDown
}

// holdOut deals the edges into a graph to learn from, and a small one to test on.
func (f *flat) holdOut(seed uint64) (seen, unseen *flat) {
	withoutArcs := func() *flat {
		return &flat{
			first:  make([]int32, len(f.first)),
			volume: make([]float64, f.size()),
			holds:  f.holds,
		}
	}
	seen = withoutArcs()
	unseen = withoutArcs()
	seen.arcs = make([]arc, 0, len(f.arcs))

	for v := range int32(f.size()) {
		for _, a := range f.arcsOf(v) {
			// Both arcs of an edge have the same key, so they go to the same graph.
			key := uint64(min(v, a.head))<<32 | uint64(max(v, a.head))
			part := seen
			if tie.Mix(key, seed)%heldOutOneIn == 0 {
				part = unseen
			}
			part.arcs = append(part.arcs, a)
			part.volume[v] += float64(a.weight)
		}
		seen.first[v+1] = int32(len(seen.arcs))
		unseen.first[v+1] = int32(len(unseen.arcs))
	}
	return seen, unseen
}

// agrees reports whether clearly more of the weight lies within the labels than the volumes predict.
func (f *flat) agrees(labels []int32) bool {
	const (
		deviations      = 4    // Chance hardly ever reaches so many standard deviations.
		leastModularity = 0.05 // A smaller excess does not matter, however certain it is.
	)
	var total, inside, squares float64
	for v := range int32(f.size()) {
		for _, a := range f.arcsOf(v) {
			weight := float64(a.weight)
			total += weight
			squares += weight * weight
			if labels[a.head] == labels[v] {
				inside += weight
			}
		}
	}
	if total == 0 {
		return false
	}

	observed := inside / total
	var expected float64
	for _, c := range f.communities(labels) {
		expected += c.volume * c.volume / total / total
	}

	// Where few edges are expected inside, the variance at the observed share is the larger.
	effectiveEdges := total * total / squares / 2
	variance := max(expected*(1-expected), observed*(1-observed)) / effectiveEdges
	return observed-expected > max(leastModularity, deviations*math.Sqrt(variance))
}
