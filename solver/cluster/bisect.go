package cluster

import (
	"cmp"
	"math"
	"slices"

	"ghsync/solver/internal/tie"
)

// padding is the share of the mean window that is added to each window's cut and
// expectation. It keeps a nearly empty window, whose ratio is mostly chance, from
// deciding alone.
const padding = 0.2

// bisection is a cut of a part, with its weight and volumes in each window.
type bisection struct {
	*layers
	side          []int32 // 0 or 1 per node
	ones          int
	cut, one, all []float64
}

func newBisection(l *layers) *bisection {
	windows := len(l.totals)
	b := &bisection{layers: l, side: make([]int32, l.size())}
	b.cut, b.one, b.all = make([]float64, windows), make([]float64, windows), make([]float64, windows)
	for _, shares := range l.volumes {
		for _, s := range shares {
			b.all[s.window] += s.volume
		}
	}
	return b
}

func (b *bisection) flip(v int32) {
	sign := 1 - 2*b.side[v]
	b.side[v] ^= 1
	b.ones += int(sign)
	for _, s := range b.volumes[v] {
		b.one[s.window] += float64(sign) * s.volume
	}
	for _, a := range b.arcsOf(v) {
		if b.side[a.head] == b.side[v] {
			b.cut[a.window] -= a.weight
		} else {
			b.cut[a.window] += a.weight
		}
	}
}

// merit is positive if the cut's ratio to the expected weight is below resolution
// in every window. It is the margin in the worst one times the expected weight,
// so of two equally light cuts the more balanced wins.
func (b *bisection) merit(resolution float64) float64 {
	expected := func(t int) float64 { return max(0, b.one[t]*(b.all[t]-b.one[t])/b.totals[t]) }
	var cuts, expectations float64
	for t, cut := range b.cut {
		cuts += cut
		expectations += expected(t)
	}
	if b.ones == 0 || b.ones == b.size() || expectations == 0 {
		return math.Inf(-1)
	}
	pad, worst := padding/float64(len(b.cut)), 0.0
	for t, cut := range b.cut {
		worst = max(worst, (cut+pad*cuts)/(expected(t)+pad*expectations))
	}
	return (resolution - worst) * expectations
}

// bisect returns the best cut that it finds in a connected part of two or more
// nodes, and its merit. It tries each node alone and sweeps along the leading
// eigenvectors, then moves single nodes while that helps.
func (l *layers) bisect(resolution float64, seed uint64) (side []int32, merit float64) {
	b := newBisection(l)
	best, merit := []int32{0}, math.Inf(-1)
	for v := range int32(l.size()) {
		b.flip(v)
		if m := b.merit(resolution); m > merit {
			best, merit = []int32{v}, m
		}
		b.flip(v)
	}
	if l.size() > 3 { // otherwise every cut has a node alone
		for _, order := range l.spectralOrders(seed) {
			b = newBisection(l)
			for i, v := range order {
				b.flip(v)
				if m := b.merit(resolution); m > merit {
					best, merit = order[:i+1], m
				}
			}
		}
	}
	b = newBisection(l)
	for _, v := range best {
		b.flip(v)
	}
	return b.side, b.improve(resolution)
}

func (b *bisection) improve(resolution float64) float64 {
	const maxPasses = 8
	merit := b.merit(resolution)
	for pass, moved := 0, true; moved && pass < maxPasses; pass++ {
		moved = false
		for v := range int32(b.size()) {
			b.flip(v)
			if m := b.merit(resolution); m > merit {
				merit, moved = m, true
			} else {
				b.flip(v)
			}
		}
	}
	return merit
}

// spectralOrders returns the nodes in the order of each of the leading non-trivial
// eigenvectors of a lazy random walk on the summed part, by power iteration.
func (l *layers) spectralOrders(seed uint64) (orders [][]int32) {
	const vectors, iterations = 3, 40
	f := l.flatten(func(id int32) uint64 { return tie.Mix(uint64(id), seed) })
	degree := make([]float64, f.size())
	for v := range degree {
		for _, w := range f.weights[f.first[v]:f.first[v+1]] {
			degree[v] += w
		}
	}
	found := [][]float64{slices.Repeat([]float64{1}, f.size())}
	orthonormalise(found[0], nil, degree)
	for i := range min(vectors, f.size()-1) {
		x, next := make([]float64, f.size()), make([]float64, f.size())
		for v := range x {
			x[v] = float64(int64(tie.Mix(f.rank[v], uint64(i))))
		}
		for range iterations {
			for v := range x {
				var sum float64
				for a := f.first[v]; a < f.first[v+1]; a++ {
					sum += f.weights[a] * x[f.heads[a]]
				}
				next[v] = x[v] + sum/degree[v]
			}
			x, next = next, x
			orthonormalise(x, found, degree)
		}
		order := identity(f.size())
		slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(x[a], x[b]) })
		found, orders = append(found, x), append(orders, order)
	}
	return orders
}

// orthonormalise makes x a unit vector at right angles to the basis, under the
// inner product that weighs each node by its degree.
func orthonormalise(x []float64, basis [][]float64, degree []float64) {
	dot := func(y []float64) (sum float64) {
		for v := range x {
			sum += x[v] * y[v] * degree[v]
		}
		return sum
	}
	for _, y := range basis {
		along := dot(y)
		for v := range x {
			x[v] -= along * y[v]
		}
	}
	if norm := math.Sqrt(dot(x)); norm > 0 {
		for v := range x {
			x[v] /= norm
		}
	}
}
