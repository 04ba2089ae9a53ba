package cluster

import "context"

// findCoarse returns the coarse level, as a grouping of the default clusters, which are
// the nodes of top. It cuts the components from the top at a lower resolution, and lowers
// that further until the level is clearly coarser. Where no such cut divides the graph,
// each component is cut just once, at the default resolution.
func (b *balanced) findCoarse(ctx context.Context, top *flat, s scale) level {
	const attempts = 6
	l, components, entropy := top.layered(b.volume), top.components(), b.weigh(top, identity(top.size())).entropy
	lower := s.times(1 / levelRatio)
	for range attempts {
		labels := l.cutDown(ctx, components.of, lower.resolution, b.Seed, b.workers)
		b.moverAt(lower.resolution).move(top, labels)
		e := b.weigh(top, labels)
		if !b.divides(e) && b.divides(evidence{entropy: entropy}) {
			break
		}
		if e.entropy < entropy-clearly || entropy < b.undivided.entropy+2*clearly {
			return level{b.cutComponents(ctx, top, labels, s.resolution), lower.widened(4)}
		}
		lower = lower.times(0.5)
	}
	return level{b.cutComponents(ctx, top, components.of, s.resolution), scale{lower.resolution, lower.low / 4, s.high}}
}

// cutComponents returns the connected pieces of the labels, after cutting each component
// that they leave whole. So a path's second part is always its coarse cluster.
func (b *balanced) cutComponents(ctx context.Context, top *flat, labels []int32, resolution float64) grouping {
	g, components := top.pieces(labels), top.components()
	pieces := make([]int, components.count)
	for _, component := range g.lift(components.of) {
		pieces[component]++
	}
	return top.divideEach(g, nil, func(part *flat, nodes []int32) []int32 {
		if pieces[components.of[nodes[0]]] > 1 {
			return make([]int32, len(nodes))
		}
		side, _ := part.layered(b.volume).bisect(ctx, resolution, b.Seed)
		return part.pieces(side).of
	})
}
