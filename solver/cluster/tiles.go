package cluster

import (
	"context"
	"math"
	"slices"
)

// Links are local if a node's neighbours mostly lie near each other, as in citations, roads and
// nearest-neighbour graphs. The [model] takes each dense neighbourhood there for a group, so the
// shortest description cuts the real groups into pieces. Those pieces are called tiles, and the
// larger clusters that they are merged into are called regions.

// tileSigns tell tiles from real groups.
type tileSigns struct {
	// growth says how fast the clusters multiply as the resolution rises. It is about 0 for
	// real groups, which last over a range of resolutions, and 0.1 to 0.35 for tiles.
	growth float64
	// closure shows local links within the clusters. It is 1 or less for random links,
	// up to 1.2 in contacts and mail, and mostly above 1.4 in tiles.
	closure float64
	// concentration shows local links between the clusters, also in a graph without triangles.
	// It is about 1 for random links, up to about 2 in contacts and mail, and far more in roads.
	concentration float64
}

var (
	// clearTiles are the least signs at which clusters are merged.
	clearTiles = tileSigns{growth: 0.05, closure: 1.3, concentration: 2.5}
	// possibleTiles may have been clear before a small change to the graph.
	possibleTiles = tileSigns{growth: 0.01, closure: 1.2, concentration: 2}
)

// reach reports whether the clusters do not last, and their links are local in either way.
func (signs tileSigns) reach(least tileSigns) bool {
	local := signs.closure >= least.closure || signs.concentration >= least.concentration
	return local && signs.growth >= least.growth
}

const (
	// regionMargin is the share of the best saving that regions may lack.
	regionMargin = 0.3
	// lowestRegionIndex is the lowest at which tiles are merged, with the resolution 0.35.
	lowestRegionIndex = -3
	// The regions' scale is as uncertain as the coarse level's, so a revision allows it as wide a range.
	regionWidening = 4
)

// mergeTiles returns the coarsest regions that the chosen clusters merge into, if those clusters
// are tiles. Otherwise it returns the chosen trial. The scale's range grows to cover both answers,
// so that a small change to the graph does not turn stored tiles into regions, or the reverse.
func (s *scan) mergeTiles(ctx context.Context, chosen trial, chosenScale scale) (trial, scale) {
	signs := tileSigns{growth: s.growth(chosen)}
	if signs.growth < possibleTiles.growth || !s.compresses(chosen.evidence) {
		return chosen, chosenScale
	}

	tiles := compact(chosen.labels)
	top := s.graph.contract(tiles, s.workers)
	signs.concentration = s.concentration(top)
	if signs.concentration < clearTiles.concentration { // Otherwise the closure cannot matter.
		signs.closure = s.flat.closure(s.onWholeGraph(tiles), s.Seed)
	}
	if !signs.reach(possibleTiles) {
		return chosen, chosenScale
	}

	regions, found := s.coarsestRegions(ctx, top, chosen.index)
	if !found {
		return chosen, chosenScale
	}
	chosenScale.low = min(chosenScale.low, regions.resolution()/regionWidening)
	chosenScale.coversRegions = true
	if !signs.reach(clearTiles) {
		return chosen, chosenScale
	}

	regions.labels = tiles.project(regions.labels)
	if s.flat.work() > largeGraph {
		// No V-cycle will follow. Without this, the next revision would move the nodes at the borders.
		s.teamAt(regions.resolution()).move(s.graph, regions.labels)
	}
	chosenScale.resolution = regions.resolution()
	return regions, chosenScale
}

// coarsestRegions clusters the nodes of top at falling indices, for as long as that keeps enough
// of the saving. Top has only a node for each tile, so that takes hardly any time.
func (s *scan) coarsestRegions(ctx context.Context, top *flat, tileIndex int) (regions trial, found bool) {
	for index := tileIndex - 1; index >= lowestRegionIndex && ctx.Err() == nil; index-- {
		labels := s.tryLouvain(ctx, s.moverAt(resolutionAt(index)), top)
		merged := trial{index: index, labels: labels, evidence: s.weigh(top, labels)}
		if !s.near(merged, regionMargin) {
			break
		}
		regions = merged
		found = true
	}
	return regions, found
}

// onWholeGraph takes groups of the nodes that the trials cluster, and returns them for the whole graph.
func (s *scan) onWholeGraph(g grouping) grouping {
	for _, contraction := range slices.Backward(s.steps) {
		g.of = contraction.groups.project(g.of)
	}
	return g
}

// growth returns by how much the entropy changes per index, between the chosen trial and
// the one of its two neighbours that is most like it.
func (s *scan) growth(chosen trial) float64 {
	least := math.Inf(1)
	for _, t := range s.trials {
		if t.index == chosen.index-s.stride || t.index == chosen.index+s.stride {
			least = min(least, math.Abs(t.entropy-chosen.entropy))
		}
	}
	return least / float64(s.stride)
}
