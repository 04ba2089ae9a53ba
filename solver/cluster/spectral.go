package cluster

import (
	"context"
	"math"

	"ghsync/solver/internal/tie"
)

// spectral returns the leading eigenvector of the modularity matrix, normalised by the
// degrees plus their mean. That term keeps the vector from gathering on the dangling
// trees of a sparse graph (Qin and Rohe, 2013). It runs power iteration with momentum.
func (f *flat) spectral(ctx context.Context, seed uint64, iterations int, workers crew) []float64 {
	const shift = 0.5 // lifts the negative eigenvalues, which would otherwise compete
	n := f.size()
	degree, x, before, next := make([]float64, n), make([]float64, n), make([]float64, n), make([]float64, n)
	var total, momentum float64
	for v := range x {
		for _, a := range f.arcsOf(int32(v)) {
			degree[v] += float64(a.weight)
		}
		total, x[v] = total+degree[v], float64(int64(tie.Mix(uint64(v), seed)))/math.MaxInt64
	}
	for i := 0; i < iterations && total > 0 && ctx.Err() == nil; i++ {
		var mean, image, norm float64
		for v := range x {
			mean += x[v] * degree[v]
		}
		mean /= total
		workers.ranges(n, func(from, to int32) {
			for v := from; v < to; v++ {
				sum := -degree[v] * mean
				for _, a := range f.arcsOf(v) {
					sum += float64(a.weight) * x[a.head]
				}
				next[v] = sum
			}
		})
		for v := range x {
			regularised := degree[v] + total/float64(n)
			y := next[v]/regularised + shift*x[v]
			image, norm = image+y*x[v]*regularised, norm+x[v]*x[v]*regularised
			next[v] = y - momentum*before[v]
		}
		if norm == 0 {
			break
		}
		scale, eigenvalue := 1/math.Sqrt(norm), image/norm
		for v := range x {
			before[v], x[v] = x[v]*scale, next[v]*scale
		}
		momentum = 0.97 * eigenvalue * eigenvalue / 4
	}
	return x
}

// halve cuts the graph by the signs of its spectral vector, and then moves single nodes.
// It finds two large sparse groups, which merging from the bottom up mixes beyond repair.
func (m mover) halve(ctx context.Context, f *flat) []int32 {
	const iterations = 60
	labels := make([]int32, f.size())
	for v, x := range f.spectral(ctx, m.seed, iterations, m.workers) {
		if x > 0 && f.size() > 1 {
			labels[v] = 1
		}
	}
	m.move(f, labels)
	return f.pieces(labels).of
}
