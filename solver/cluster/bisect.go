package cluster

import (
	"cmp"
	"math"
	"slices"

	"ghsync/solver/internal/tie"
)

// bisection is a cut of a part, with its weight and volumes in each window.
type bisection struct {
	*layers
	side          []int32 // 0 or 1 per node
	ones          int
	cut, one, all []float64
	chance        float64 // 2 ln(windows) grains
}

func newBisection(l *layers) *bisection {
	windows := len(l.totals)
	b := &bisection{layers: l, side: make([]int32, l.size()), chance: 2 * math.Log(float64(windows)) * l.grain}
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

// merit is positive if the cut's ratio to the expected weight is below resolution,
// in total and in every window. It is the margin at the worst of them times the
// expected weight, so of two equally light cuts the more balanced wins.
//
// A window's cut is first reduced by what chance alone would add to the worst of so
// many windows (Bernstein's bound), which leaves a thin window little say.
func (b *bisection) merit(resolution float64) float64 {
	var cuts, expectations, worst float64
	for t, cut := range b.cut {
		expected := max(0, b.one[t]*(b.all[t]-b.one[t])/b.totals[t])
		cuts, expectations = cuts+cut, expectations+expected
		if cut -= b.chance / 3; cut > worst*expected && expected > 0 {
			worst = max(worst, (cut-math.Sqrt(b.chance*resolution*expected))/expected)
		}
	}
	if b.ones == 0 || b.ones == b.size() || expectations == 0 {
		return math.Inf(-1)
	}
	return (resolution - max(worst, cuts/expectations)) * expectations
}

// allLight reports whether each group's cut from the others has merit.
func (l *layers) allLight(g grouping, resolution float64) bool {
	b := newBisection(l)
	for _, members := range g.members() {
		for _, v := range members {
			b.flip(v)
		}
		if b.merit(resolution) <= 0 {
			return false
		}
		for _, v := range members {
			b.flip(v)
		}
	}
	return true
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
