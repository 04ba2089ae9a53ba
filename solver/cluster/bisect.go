package cluster

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// bisection is a cut of a part, with its weight and volumes in each window.
type bisection struct {
	*layers
	side          []int32 // 0 or 1 per node
	ones          int
	cut, one, all []float64
	// noise scales the tail bound on a window's cut: the dispersion times 2 ln(windows),
	// from the union bound over the windows.
	noise float64
}

func newBisection(l *layers) *bisection {
	windows := len(l.totals)
	b := &bisection{layers: l, side: make([]int32, l.size()), noise: 2 * math.Log(float64(windows)) * l.dispersion}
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

// margin is positive if the cut's ratio to the expected weight is below resolution,
// in total and in every window. It is the difference at the worst of them times the
// expected weight, so of two equally light cuts the more balanced wins.
//
// Even a light cut is heavy in one of many windows by chance. So each window's weight is first
// reduced by the deviation that Bernstein's inequality allows at a probability of 1/windows,
// noise/3 + √(noise × mean). That discounts a window with few edges most.
func (b *bisection) margin(resolution float64) float64 {
	var cuts, expectations, worst float64
	for t, cut := range b.cut {
		expected := max(0, b.one[t]*(b.all[t]-b.one[t])/b.totals[t])
		cuts, expectations = cuts+cut, expectations+expected
		if cut -= b.noise / 3; cut > worst*expected && expected > 0 {
			worst = max(worst, (cut-math.Sqrt(b.noise*resolution*expected))/expected)
		}
	}
	if b.ones == 0 || b.ones == b.size() || expectations == 0 {
		return math.Inf(-1)
	}
	return (resolution - max(worst, cuts/expectations)) * expectations
}

// bisect returns the best cut that it finds in a connected part of two or more
// nodes, and its margin. It tries each node alone and sweeps along the leading
// eigenvector, then moves single nodes while that helps.
func (l *layers) bisect(ctx context.Context, resolution float64, seed uint64) (side []int32, margin float64) {
	const iterations = 24
	b := newBisection(l)
	best, margin := []int32{0}, math.Inf(-1)
	for v := range int32(l.size()) {
		b.flip(v)
		if m := b.margin(resolution); m > margin {
			best, margin = []int32{v}, m
		}
		b.flip(v)
	}
	if l.size() > 3 { // otherwise every cut has a node alone
		x, order := l.flatten().spectral(ctx, seed, iterations, nil), identity(l.size())
		slices.SortFunc(order, func(a, b int32) int { return cmp.Or(cmp.Compare(x[a], x[b]), cmp.Compare(a, b)) })
		b = newBisection(l)
		for i, v := range order {
			b.flip(v)
			if m := b.margin(resolution); m > margin {
				best, margin = order[:i+1], m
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
	margin := b.margin(resolution)
	for pass, moved := 0, true; moved && pass < maxPasses; pass++ {
		moved = false
		for v := range int32(b.size()) {
			b.flip(v)
			if m := b.margin(resolution); m > margin {
				margin, moved = m, true
			} else {
				b.flip(v)
			}
		}
	}
	return margin
}

// cutDown cuts each part, and again each connected piece of the sides, while it finds a
// cut that is light in every window. It returns labels for the pieces that are left.
func (l *layers) cutDown(ctx context.Context, parts []int32, resolution float64, seed uint64, workers crew) []int32 {
	labels := make([]int32, l.size())
	var divide func(l *layers, sides []int32)
	divide = func(l *layers, sides []int32) {
		pieces := l.split(l.pieces(sides))
		workers.each(len(pieces), func(i int) {
			part := pieces[i]
			if pieces[i] = nil; part.size() > 1 && ctx.Err() == nil {
				if side, margin := part.bisect(ctx, resolution, seed); margin > 0 {
					divide(part, side)
					return
				}
			}
			for _, id := range part.ids {
				labels[id] = part.ids[0]
			}
		})
	}
	divide(l, parts)
	return labels
}
