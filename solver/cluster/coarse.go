package cluster

import (
	"context"
	"slices"
)

// findCoarse returns the coarse level, as a grouping of the default clusters, which are
// the nodes of top. It cuts the components from the top at a lower resolution. It halves
// that resolution until the level is clearly coarser. Where no such cut divides the graph,
// each component is cut just once, at the default resolution.
func (b *balanced) findCoarse(ctx context.Context, top *flat, s scale) level {
	const (
		attempts = 6
		// The coarse level's scale is not chosen on evidence, so a revision allows it a wider range.
		widening = 4
	)
	asWindow := top.layered(b.volume)
	components := top.components()
	clusters := b.weigh(top, identity(top.size()))
	noRoomForLevel := clusters.entropy < b.undivided.entropy+2*clearly

	lower := s.times(1 / levelRatio)
	for range attempts {
		labels := asWindow.cutDown(ctx, components.of, lower.resolution, b.Seed, b.workers)
		b.moverAt(lower.resolution).move(top, labels)

		coarse := b.weigh(top, labels)
		if !b.divides(coarse) && b.divides(clusters) {
			break
		}
		if coarse.entropy < clusters.entropy-clearly || noRoomForLevel {
			return level{
				grouping: b.cutComponents(ctx, top, labels, s.resolution),
				scale:    lower.widened(widening),
			}
		}
		lower = lower.times(0.5)
	}

	return level{
		grouping: b.cutComponents(ctx, top, components.of, s.resolution),
		scale:    scale{resolution: lower.resolution, low: lower.low / widening, high: s.high},
	}
}

// cutComponents returns the connected pieces of the labels, after cutting each component
// that they leave whole. So a path's second part is always its coarse cluster.
func (b *balanced) cutComponents(ctx context.Context, top *flat, labels []int32, resolution float64) grouping {
	pieces := top.pieces(labels)
	components := top.components()
	piecesIn := countLabels(pieces.lift(components.of), components.count)

	return top.divideEach(pieces, nil, func(part *flat, nodes []int32) []int32 {
		component := components.of[nodes[0]]
		if piecesIn[component] > 1 {
			return make([]int32, len(nodes))
		}
		side, _ := part.layered(b.volume).bisect(ctx, resolution, b.Seed)
		return part.pieces(side).of
	})
}

// coarseDepth picks a coarse level from paths of any depth. It takes the parts below the
// components that have the highest modularity at a resolution. It returns a function that
// gives the level's position in a path.
func (b *balanced) coarseDepth(c *Clustering, resolution float64) func(path []int64) int {
	isDeep := func(each Cluster) bool { return len(each.Path) > levelsInPath }
	if !slices.ContainsFunc(c.Clusters, isDeep) {
		return belowComponent
	}

	parts, topDown := b.measureParts(c)
	staysWhole := map[int64]bool{}
	for _, p := range slices.Backward(topDown) {
		expected := resolution * (p.volume*p.volume - p.childSquares) / b.volume
		p.gain += expected - p.cut

		isCluster := p.childSquares == 0
		isComponent := p.parent == none
		if isCluster || p.gain <= 0 && !isComponent {
			staysWhole[p.id] = true
			p.gain = 0
		}

		parent := parts[p.parent]
		parent.gain += p.gain
		parent.childSquares += p.volume * p.volume
	}

	return func(path []int64) int {
		return slices.IndexFunc(path, func(id int64) bool { return staysWhole[id] })
	}
}

// pathPart is a part that some clusters have in their paths.
type pathPart struct {
	id, parent int64
	volume     float64
	// cut is twice the weight between the part's children.
	cut float64
	// childSquares is the sum of the squares of the children's volumes.
	childSquares float64
	// gain is the modularity that the best cuts within the part gain.
	gain float64
}

// measureParts returns the parts of all paths with their volumes and cuts. It returns them by
// ID, and also in an order that has each part after its parent. The ID none is the whole graph.
func (b *balanced) measureParts(c *Clustering) (parts map[int64]*pathPart, topDown []*pathPart) {
	parts = map[int64]*pathPart{none: {}}
	top := b.flat.contract(c.grouping(), b.workers)
	for i, each := range c.Clusters {
		parent := int64(none)
		for _, id := range each.Path {
			if parts[id] == nil {
				parts[id] = &pathPart{id: id, parent: parent}
				topDown = append(topDown, parts[id])
			}
			parts[id].volume += top.volume[i]
			parent = id
		}

		for _, a := range top.arcsOf(int32(i)) {
			id := lastSharedPart(each.Path, c.Clusters[a.head].Path)
			parts[id].cut += float64(a.weight)
		}
	}
	return parts, topDown
}

// lastSharedPart returns the smallest part that holds two different clusters of one component.
func lastSharedPart(path, other []int64) int64 {
	depth := 0
	for path[depth+1] == other[depth+1] {
		depth++
	}
	return path[depth]
}
