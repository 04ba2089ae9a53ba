package cluster

import (
	"context"

	"ghsync/internal/team"
)

// constrained reports whether the options limit a cluster's size or its minimum cut.
func (b *balanced) constrained() bool { return b.MaxSize > 0 || b.enforces() }

// constrain splits the clusters that are too large, and then those too loosely connected.
func (b *balanced) constrain(ctx context.Context, g grouping, resolution float64) grouping {
	if b.MaxSize > 0 {
		g = b.capSize(ctx, b.flat, g, resolution, b.workers)
	}
	if !b.enforces() {
		return g
	}

	labels := identity(len(g.of))
	members := g.members()
	b.workers.Each(g.count, func(i int) {
		for _, piece := range b.wellConnected(ctx, members[i]) {
			for _, v := range piece {
				labels[v] = piece[0]
			}
		}
	})
	return compact(labels)
}

// capSize divides the groups of more than MaxSize nodes, at rising resolutions.
func (b *balanced) capSize(ctx context.Context, f *flat, g grouping, resolution float64, workers team.Seats) grouping {
	const (
		lowestStart = 0.1 // A resolution near 0 would need many steps to rise.
		growth      = 1.5
	)
	return f.divideEach(g, workers, func(part *flat, _ []int32) []int32 {
		if part.size() <= b.MaxSize || ctx.Err() != nil {
			return make([]int32, part.size())
		}

		pieces := grouping{count: 1}
		higher := max(resolution, lowestStart)
		for pieces.count == 1 {
			higher *= growth
			labels := b.moverAt(higher).louvain(ctx, part)
			pieces = part.pieces(labels)
		}
		return b.capSize(ctx, part, pieces, higher, nil).of
	})
}
