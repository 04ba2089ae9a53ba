package cluster

import (
	"cmp"
	"context"
	"math"
	"slices"

	"ghsync/internal/team"
)

// bisection is a cut of a part into the sides 0 and 1. All nodes start on side 0.
// Every flip keeps the counts, weights and volumes in step with the sides.
type bisection struct {
	*layers
	side []int32 // per node
	ones int     // the number of nodes on side 1

	cut        []float64 // per window, the weight between the sides
	sideVolume []float64 // per window, the volume of side 1
	partVolume []float64 // per window, the volume of both sides

	// noise scales the tail bound on a window's cut. It is the dispersion times 2 ln(windows),
	// which comes from the union bound over the windows.
	noise float64
}

func newBisection(l *layers) *bisection {
	windows := len(l.totals)
	b := &bisection{
		layers:     l,
		side:       make([]int32, l.size()),
		cut:        make([]float64, windows),
		sideVolume: make([]float64, windows),
		partVolume: make([]float64, windows),
		noise:      2 * math.Log(float64(windows)) * l.dispersion,
	}
	for _, shares := range l.volumes {
		for _, s := range shares {
			b.partVolume[s.window] += s.volume
		}
	}
	return b
}

// flip moves a node to the other side.
func (b *bisection) flip(v int32) {
	sign := 1
	if b.side[v] == 1 {
		sign = -1
	}
	b.side[v] = 1 - b.side[v]
	b.ones += sign

	for _, s := range b.volumes[v] {
		b.sideVolume[s.window] += float64(sign) * s.volume
	}
	for _, a := range b.arcsOf(v) {
		if b.side[a.head] == b.side[v] {
			b.cut[a.window] -= a.weight
		} else {
			b.cut[a.window] += a.weight
		}
	}
}

// margin says how light the cut is. A cut's ratio is its weight over its expected weight.
// The margin is positive if the ratio is below the resolution, in total and in every window.
// It is the resolution less the worst ratio, times the expected weight. So of two equally
// light cuts the more balanced wins.
//
// Even a light cut is heavy in one of many windows by chance. So each window's weight is first
// reduced by the deviation that Bernstein's inequality allows at a probability of 1/windows,
// noise/3 + √(noise × mean). That discounts a window with few edges most.
func (b *bisection) margin(resolution float64) float64 {
	var totalCut, totalExpected, worstRatio float64
	for t, cut := range b.cut {
		otherVolume := b.partVolume[t] - b.sideVolume[t]
		expected := max(0, b.sideVolume[t]*otherVolume/b.totals[t])
		totalCut += cut
		totalExpected += expected

		// The square root is taken only for a window that may be the worst.
		reduced := cut - b.noise/3
		if reduced > worstRatio*expected && expected > 0 {
			reduced -= math.Sqrt(b.noise * resolution * expected)
			worstRatio = max(worstRatio, reduced/expected)
		}
	}

	if b.ones == 0 || b.ones == b.size() || totalExpected == 0 {
		return math.Inf(-1)
	}
	worstRatio = max(worstRatio, totalCut/totalExpected)
	return (resolution - worstRatio) * totalExpected
}

// improve moves single nodes while that raises the margin, and returns the margin.
func (b *bisection) improve(resolution float64) float64 {
	const maxPasses = 8
	best := b.margin(resolution)
	for range maxPasses {
		moved := false
		for v := range int32(b.size()) {
			b.flip(v)
			if margin := b.margin(resolution); margin > best {
				best = margin
				moved = true
			} else {
				b.flip(v)
			}
		}
		if !moved {
			break
		}
	}
	return best
}

// bisect returns the best cut that it finds in a connected part of two or more
// nodes, and its margin. It tries each node alone and sweeps along the leading
// eigenvector. Then it moves single nodes while that helps.
func (l *layers) bisect(ctx context.Context, resolution float64, seed uint64) (side []int32, margin float64) {
	best, bestMargin := l.bestSingleNode(resolution)
	if l.size() > 3 { // In a smaller part, every cut has a node alone.
		swept, sweptMargin := l.sweep(l.spectralOrder(ctx, seed), resolution)
		if sweptMargin > bestMargin {
			best = swept
		}
	}

	b := newBisection(l)
	for _, v := range best {
		b.flip(v)
	}
	margin = b.improve(resolution)
	return b.side, margin
}

// bestSingleNode returns the side of one node that has the highest margin.
func (l *layers) bestSingleNode(resolution float64) (side []int32, best float64) {
	b := newBisection(l)
	side = []int32{0}
	best = math.Inf(-1)
	for v := range int32(l.size()) {
		b.flip(v)
		if margin := b.margin(resolution); margin > best {
			side[0] = v
			best = margin
		}
		b.flip(v)
	}
	return side, best
}

// spectralOrder sorts the nodes by their entries in the leading eigenvector.
func (l *layers) spectralOrder(ctx context.Context, seed uint64) []int32 {
	const iterations = 24 // A rough order will do, because single moves follow.
	x := l.flatten().spectral(ctx, seed, iterations, nil)
	order := identity(l.size())
	slices.SortFunc(order, func(u, v int32) int {
		return cmp.Or(cmp.Compare(x[u], x[v]), cmp.Compare(u, v))
	})
	return order
}

// sweep returns the prefix of an order of the nodes that has the highest margin.
func (l *layers) sweep(order []int32, resolution float64) (side []int32, best float64) {
	b := newBisection(l)
	best = math.Inf(-1)
	for i, v := range order {
		b.flip(v)
		if margin := b.margin(resolution); margin > best {
			side = order[:i+1]
			best = margin
		}
	}
	return side, best
}

// cutDown cuts each part, and again each connected piece of the sides, while it finds a
// cut that is light in every window. It returns labels for the pieces that are left.
func (l *layers) cutDown(
	ctx context.Context, parts []int32, resolution float64, seed uint64, workers team.Seats,
) []int32 {
	labels := make([]int32, l.size())
	var divide func(whole *layers, sides []int32)
	divide = func(whole *layers, sides []int32) {
		pieces := whole.split(whole.pieces(sides))
		workers.Each(len(pieces), func(i int) {
			piece := pieces[i]
			pieces[i] = nil // The piece can then be freed as soon as it is split.

			if piece.size() > 1 && ctx.Err() == nil {
				side, margin := piece.bisect(ctx, resolution, seed)
				if margin > 0 {
					divide(piece, side)
					return
				}
			}
			for _, id := range piece.ids {
				labels[id] = piece.ids[0]
			}
		})
	}
	divide(l, parts)
	return labels
}
