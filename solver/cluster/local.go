package cluster

import (
	"context"
	"math"
	"slices"
)

// Links are local if a node's neighbours mostly lie near each other, as in citations, roads and
// nearest-neighbour graphs. The [model] takes each dense neighbourhood there for a group, so the
// shortest description cuts the real groups into tiles. Tiles give themselves away twice:
//
//   - They shrink whenever the resolution rises, while real groups last over a range of resolutions.
//   - Each tile sends its links to a few others, while the model scatters them at random.
//
// Tiles are merged into regions, which are large clusters that few links leave.

// tileSigns are the two signs of tiles.
type tileSigns struct {
	// growth is about 0 for real groups, and 0.1 to 0.35 for tiles. See [scan.growth].
	growth float64
	// concentration is about 1 for random links. See [model.concentration].
	concentration float64
}

func (signs tileSigns) reach(least tileSigns) bool {
	return signs.growth >= least.growth && signs.concentration >= least.concentration
}

// regionTest says when clusters count as tiles, and how good a merger of tiles has to be.
type regionTest struct {
	least tileSigns
	// mostLeaving is the share of the weight that may lie between the regions. In contacts and
	// mail more than that lies between any large clusters, so their small groups stay.
	mostLeaving float64
	// mostLost is the share of the best saving that the regions may lack.
	mostLost float64
}

var (
	// clearRegions is the test that decides.
	clearRegions = regionTest{
		least:       tileSigns{growth: 0.05, concentration: 1.15},
		mostLeaving: 0.15,
		mostLost:    0.25,
	}
	// possibleRegions may have been clear before a small change to the graph.
	possibleRegions = regionTest{
		least:       tileSigns{growth: 0.01, concentration: 1.05},
		mostLeaving: 0.18,
		mostLost:    0.3,
	}
)

// mergeTiles returns the coarsest regions that the chosen clusters merge into, if those clusters
// are tiles. Otherwise it returns the chosen trial. The scale's range grows to cover both answers,
// so that a small change to the graph does not turn stored tiles into regions, or the reverse.
func (s *scan) mergeTiles(ctx context.Context, chosen trial, chosenScale scale) (trial, scale) {
	growth := s.growth(chosen)
	if !s.compresses(chosen.evidence) || growth < possibleRegions.least.growth {
		return chosen, chosenScale
	}

	tiles := compact(chosen.labels)
	top := s.graph.contract(tiles, s.workers)
	signs := tileSigns{growth: growth, concentration: s.concentration(top)}
	if !signs.reach(possibleRegions.least) {
		return chosen, chosenScale
	}

	mergers := s.mergers(ctx, top, chosen.index)
	if possible, found := s.coarsest(mergers, possibleRegions); found {
		chosenScale.low = min(chosenScale.low, possible.resolution())
		chosenScale.coversRegions = true
	}

	regions, found := s.coarsest(mergers, clearRegions)
	if !found || !signs.reach(clearRegions.least) {
		return chosen, chosenScale
	}
	regions.labels = tiles.project(regions.labels)
	chosenScale.resolution = regions.resolution()
	return regions, chosenScale
}

// mergers clusters the nodes of top at each index below the given one, until too much of the
// saving is lost. Top has only a node for each tile, so that takes hardly any time.
func (s *scan) mergers(ctx context.Context, top *flat, below int) (mergers []trial) {
	for index := below - 1; index >= lowestIndex && ctx.Err() == nil; index-- {
		labels := s.tryLouvain(ctx, s.moverAt(resolutionAt(index)), top)
		merger := trial{index: index, labels: labels, evidence: s.weigh(top, labels)}
		if !s.near(merger, possibleRegions.mostLost) {
			break
		}
		mergers = append(mergers, merger)
	}
	return mergers
}

// coarsest returns the last of the mergers that passes a test.
func (s *scan) coarsest(mergers []trial, test regionTest) (merger trial, found bool) {
	for _, t := range slices.Backward(mergers) {
		if t.leaving <= test.mostLeaving && s.near(t, test.mostLost) {
			return t, true
		}
	}
	return trial{}, false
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

// concentration says how unevenly the weight between clusters is spread. The clusters are the
// nodes of top. It is the mean ratio of a pair's weight to what random links would give that pair,
// as seen from a link of the pair, and without counting that link. So it is about 1 for random
// links, and about 5 if each cluster sends its links to only a fifth of the others.
func (m model) concentration(top *flat) float64 {
	leaving := make([]float64, top.size())
	var total, squares float64
	for v := range int32(top.size()) {
		for _, a := range top.arcsOf(v) {
			leaving[v] += float64(a.weight)
		}
		total += leaving[v]
		squares += leaving[v] * leaving[v]
	}

	// No link leads from a cluster back to itself, so the squares are left out.
	allProducts := total*total - squares
	var mean float64
	for v := range int32(top.size()) {
		for _, a := range top.arcsOf(v) {
			weight := float64(a.weight)
			expected := total * leaving[v] * leaving[a.head] / allProducts
			ratio := (weight - m.dispersion) / expected
			mean += ratio * weight / total
		}
	}
	return mean
}
