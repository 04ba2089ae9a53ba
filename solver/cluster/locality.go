package cluster

import (
	"cmp"
	"math/rand/v2"
	"slices"
)

// closure says how often two neighbours of a node in its own cluster are linked themselves, which
// closes a triangle. It is the ratio to what random links within the clusters would close, with the
// same degrees. It comes from a sample. The graph must be the whole one, whose arcs are sorted.
func (f *flat) closure(clusters grouping, seed uint64) float64 {
	const (
		mostSamples    = 4096
		samplesPerNode = 8
		// This is added to each sample's chance, so that a few stray triangles prove nothing.
		leastChance = 0.01
	)
	degree, volume := f.degreesWithin(clusters)
	random := rand.NewPCG(seed, 0)
	below := func(n int) int { return int(random.Uint64() % uint64(n)) }

	var closed float64
	expected := leastChance // This keeps the ratio defined if no node has two neighbours.
	var neighbors []int32
	for range min(mostSamples, samplesPerNode*f.size()) {
		v := int32(below(f.size()))
		if degree[v] < 2 {
			continue
		}
		neighbors = f.appendNeighborsWithin(neighbors[:0], v, clusters)
		i := below(len(neighbors))
		j := (i + 1 + below(len(neighbors)-1)) % len(neighbors) // any place but i
		first := neighbors[i]
		second := neighbors[j]

		chance := float64(degree[first]) * float64(degree[second]) / volume[clusters.of[v]]
		expected += min(1, chance) + leastChance
		if f.hasEdge(first, second) {
			closed++
		}
	}
	return closed / expected
}

// degreesWithin counts each node's neighbours in its own cluster, and adds those up by cluster.
func (f *flat) degreesWithin(clusters grouping) (degree []int32, volume []float64) {
	degree = make([]int32, f.size())
	volume = make([]float64, clusters.count)
	for v, own := range clusters.of {
		for _, a := range f.arcsOf(int32(v)) {
			if clusters.of[a.head] == own {
				degree[v]++
			}
		}
		volume[own] += float64(degree[v])
	}
	return degree, volume
}

// appendNeighborsWithin appends the neighbours that a node has in its own cluster.
func (f *flat) appendNeighborsWithin(neighbors []int32, v int32, clusters grouping) []int32 {
	for _, a := range f.arcsOf(v) {
		if clusters.of[a.head] == clusters.of[v] {
			neighbors = append(neighbors, a.head)
		}
	}
	return neighbors
}

// hasEdge reports whether two nodes are linked, in a graph whose arcs are sorted by their heads.
func (f *flat) hasEdge(u, v int32) bool {
	_, found := slices.BinarySearchFunc(f.arcsOf(u), v, func(a arc, head int32) int {
		return cmp.Compare(a.head, head)
	})
	return found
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
