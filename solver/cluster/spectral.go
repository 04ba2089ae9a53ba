package cluster

import (
	"context"
	"math"

	"ghsync/internal/team"
	"ghsync/solver/internal/tie"
)

// spectral returns the leading eigenvector of the modularity matrix, normalised by the
// degrees plus their mean. That term keeps the vector from gathering on the dangling
// trees of a sparse graph (Qin and Rohe, 2013). It runs power iteration with momentum.
func (f *flat) spectral(ctx context.Context, seed uint64, iterations int, workers team.Seats) []float64 {
	p := newPowerIteration(f, seed)
	for i := 0; i < iterations && p.total > 0 && ctx.Err() == nil; i++ {
		p.multiply(workers)
		if !p.advance() {
			break
		}
	}
	return p.x
}

// powerIteration multiplies a vector by a matrix again and again, which turns
// the vector towards the leading eigenvector.
type powerIteration struct {
	*flat
	degree []float64 // per node, within this graph
	total  float64   // the sum of the degrees

	before, x, next []float64 // the last vector, the present one, and room for the next
	momentum        float64   // how much of the last vector is taken off the next
}

// newPowerIteration starts from a vector with random entries between -1 and 1.
func newPowerIteration(f *flat, seed uint64) *powerIteration {
	n := f.size()
	p := &powerIteration{
		flat:   f,
		degree: make([]float64, n),
		before: make([]float64, n),
		x:      make([]float64, n),
		next:   make([]float64, n),
	}
	for v := range int32(n) {
		for _, a := range f.arcsOf(v) {
			p.degree[v] += float64(a.weight)
		}
		p.total += p.degree[v]

		random := int64(tie.Mix(uint64(v), seed))
		p.x[v] = float64(random) / math.MaxInt64
	}
	return p
}

// multiply sets next to the modularity matrix times x.
func (p *powerIteration) multiply(workers team.Seats) {
	x := p.x
	var mean float64
	for v := range x {
		mean += x[v] * p.degree[v]
	}
	mean /= p.total

	inRanges(workers, len(x), func(from, to int32) {
		for v := from; v < to; v++ {
			sum := -p.degree[v] * mean
			for _, a := range p.arcsOf(v) {
				sum += float64(a.weight) * x[a.head]
			}
			p.next[v] = sum
		}
	})
}

// advance makes the product in next the new x. It reports false if x has vanished.
func (p *powerIteration) advance() bool {
	const (
		// shift lifts the negative eigenvalues, which would otherwise compete.
		shift = 0.5
		// The iteration converges only while the momentum is below a quarter of the squared eigenvalue.
		ofMomentumLimit = 0.97
	)
	meanDegree := p.total / float64(len(p.x))
	var image, norm float64
	for v, x := range p.x {
		regularised := p.degree[v] + meanDegree
		y := p.next[v]/regularised + shift*x
		image += y * x * regularised
		norm += x * x * regularised
		p.next[v] = y - p.momentum*p.before[v]
	}
	if norm == 0 {
		return false
	}

	factor := 1 / math.Sqrt(norm)
	for v, x := range p.x {
		p.before[v] = x * factor
		p.x[v] = p.next[v] * factor
	}
	eigenvalue := image / norm
	p.momentum = ofMomentumLimit * eigenvalue * eigenvalue / 4
	return true
}

// halve cuts the graph by the signs of its spectral vector, and then moves single nodes.
// It finds two large sparse groups, which merging from the bottom up mixes beyond repair.
func (m mover) halve(ctx context.Context, f *flat) []int32 {
	const iterations = 60
	labels := make([]int32, f.size())
	for v, x := range f.spectral(ctx, m.seed, iterations, m.workers) {
		if x > 0 && f.size() > 1 { // A graph of one node has no label 1.
			labels[v] = 1
		}
	}
	m.move(f, labels)
	return f.pieces(labels).of
}
