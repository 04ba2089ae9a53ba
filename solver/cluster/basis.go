package cluster

import (
	"context"
	"encoding/binary"
	"hash/fnv"
	"math"

	"ghsync/solver/graph"
	"ghsync/solver/internal/tie"
)

// followedGraph is the [flat.work] above which a search is not repeated for a small change.
var followedGraph = 1_000_000

// smallChange is that change, as a share of the squares of the damped weights.
const smallChange = 0.01

// basis is what a search from nothing has found besides the clusters, and on which graph.
// Its fields are exported for package binary.
type basis struct {
	Resolution, Low, High, Finer float64
	Saving                       float64 // that of the default level
	Significant                  bool
	Graph                        sketch
}

// sketch adds each edge's damped weight, with a random sign, to a random one of its sums. The
// squared distance of two sketches then estimates that of their graphs to about an eighth
// (Alon, Matias and Szegedy, 1996). Edges go by their ends' names and their window's label.
type sketch struct {
	Sums    [128]float32
	Squares float64
}

func newSketch(f graph.Family, d *damping) *sketch {
	s := new(sketch)
	var sums [len(s.Sums)]float64
	hashes := tie.Hashes(f.Sum, 0)
	add := func(e graph.Edge, salt uint64) {
		hash, weight := tie.Mix(hashes[e.U]+hashes[e.V], salt), float64(d.of(e.Weight))
		sums[hash%uint64(len(sums))] += weight * float64(int64(hash)>>63|1)
		s.Squares += weight * weight
	}
	if len(f.Windows) < 2 {
		for e := range f.Sum.Edges() {
			add(e, 0)
		}
	} else {
		for _, w := range f.Windows {
			label := fnv.New64a()
			_, _ = label.Write([]byte(w.Label)) // a hash takes all
			for _, e := range w.Edges {
				add(e, label.Sum64())
			}
		}
	}
	for i, sum := range sums {
		s.Sums[i] = float32(sum)
	}
	return s
}

func (s *sketch) isNear(other *sketch) bool {
	var distance float64
	for i := range s.Sums {
		difference := float64(s.Sums[i] - other.Sums[i])
		distance += difference * difference
	}
	return distance < smallChange*min(s.Squares, other.Squares)
}

func (a *basis) encode() []byte {
	text, _ := binary.Append(nil, binary.LittleEndian, a) // its size is fixed
	return text
}

// standingBasis returns the earlier basis if it is still good for a graph that has a sketch, and else nil.
func (b *balanced) standingBasis(now *sketch) *basis {
	var before basis
	size, err := binary.Decode(b.PreviousBasis, binary.LittleEndian, &before)
	sound := err == nil && size == len(b.PreviousBasis) && 0 < before.Low && before.Low <= before.Resolution && before.Resolution <= before.High
	if !sound || now == nil || !before.Graph.isNear(now) || b.Resolution > 0 && b.Resolution != before.Resolution {
		return nil
	}
	return &before
}

// follow revises the earlier clusters at their scale. It looks for new cuts only within each.
// It fails if the result describes the graph clearly worse than before, as when someone has
// edited the clusters.
func (b *balanced) follow(ctx context.Context, before *basis) (level, bool) {
	const ofSaving, perNode = 0.03, 0.03
	s, m, earlier := scale{before.Resolution, before.Low, before.High}, b.moverAt(before.Resolution), byID(b.flat.size(), b.previousID)
	parts := b.flat.divideEach(earlier, b.workers, func(part *flat, _ []int32) []int32 { return part.pieces(m.louvain(ctx, part)).of })
	parts = b.holdOverTime(ctx, parts, parts.lift(earlier.of), s.resolution)
	g := settle(ctx, earlier, grouping{}, b.revision(ctx, level{parts, s}))
	return level{g, s}, b.weigh(b.flat, g.of).saving >= before.Saving-ofSaving*math.Abs(before.Saving)-perNode*b.nodes
}
