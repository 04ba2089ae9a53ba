package cluster

import (
	"context"
	"encoding/binary"
	"math"
)

// followedGraph is the [flat.work] above which a small change is followed: the earlier clusters
// are revised, and the search for them is not repeated. Smaller graphs are quick to search.
var followedGraph = 1_000_000

// basis is what a search from nothing has found besides the clusters, and on which graph.
// Its fields are exported for package binary, and their order is that of the stored bytes.
type basis struct {
	// Resolution, Low and High are the default level's [scale].
	Resolution, Low, High float64
	// Finer is a resolution at which the clusters are known to divide, or 0.
	Finer float64
	// Saving is the default level's [evidence.saving].
	Saving      float64
	Significant bool
	Graph       sketch
}

func (a *basis) scale() scale {
	return scale{resolution: a.Resolution, low: a.Low, high: a.High}
}

func (a *basis) encode() []byte {
	encoded, _ := binary.Append(nil, binary.LittleEndian, a) // A value of fixed size cannot fail.
	return encoded
}

// decodeBasis returns nil unless the bytes are exactly one basis with a sound scale.
func decodeBasis(encoded []byte) *basis {
	var a basis
	size, err := binary.Decode(encoded, binary.LittleEndian, &a)
	if err != nil || size != len(encoded) {
		return nil
	}
	sound := 0 < a.Low && a.Low <= a.Resolution && a.Resolution <= a.High
	if !sound {
		return nil
	}
	return &a
}

// newBasis records what a search has found on the graph that has the given sketch.
func (b *balanced) newBasis(c *Clustering, s scale, searched *sketch) *basis {
	return &basis{
		Resolution:  s.resolution,
		Low:         s.low,
		High:        s.high,
		Finer:       b.finer,
		Saving:      b.weigh(b.flat, c.Of).saving,
		Significant: c.Significant,
		Graph:       *searched,
	}
}

// standingBasis returns the earlier basis if it is still good for the graph that has the
// sketch now. It returns nil otherwise, and for a graph without a sketch.
func (b *balanced) standingBasis(now *sketch) *basis {
	before := decodeBasis(b.PreviousBasis)
	if before == nil || now == nil || !before.Graph.isNear(now) {
		return nil
	}
	if b.Resolution > 0 && b.Resolution != before.Resolution {
		return nil
	}
	return before
}

// follow revises the earlier clusters at their scale. It looks for new cuts only within each
// cluster. It reports false if the result describes the graph clearly worse than before, as
// when someone has edited the clusters.
func (b *balanced) follow(ctx context.Context, before *basis) (level, bool) {
	// A small change may cost this share of the saving, and so many nats per node besides.
	const (
		lossOfSaving = 0.03
		lossPerNode  = 0.03
	)
	s := before.scale()
	m := b.moverAt(s.resolution)
	earlier := byID(b.flat.size(), b.previousID)

	parts := b.flat.divideEach(earlier, b.workers, func(part *flat, _ []int32) []int32 {
		return part.pieces(m.louvain(ctx, part)).of
	})
	parts = b.holdOverTime(ctx, parts, parts.lift(earlier.of), s.resolution)
	revise := b.revision(ctx, level{grouping: parts, scale: s})
	revised := settle(ctx, earlier, grouping{}, revise)

	saving := b.weigh(b.flat, revised.of).saving
	leastSaving := before.Saving - lossOfSaving*math.Abs(before.Saving) - lossPerNode*b.nodes
	return level{grouping: revised, scale: s}, saving >= leastSaving
}
