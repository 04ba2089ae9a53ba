package mincut

import (
	"cmp"
	"context"
	"math"
	"slices"

	"ghsync/solver/graph"
	"ghsync/solver/internal/sets"
	"ghsync/solver/internal/shrink"
)

// splitAtRandom returns the lightest partition that the leaves of recursive contraction show,
// in a graph with fewer components than parts.
//
// Cutting off parts-1 random nodes is a partition too. That bounds the share of the weight
// which crosses the lightest, and so the chance that contracting an edge destroys it.
func splitAtRandom(ctx context.Context, g *shrink.Graph, parts int, opts Options) (partition, float64, error) {
	type found struct {
		partition
		trial uint64
	}
	var bests []*found // per goroutine
	others := float64(parts - 1)
	r := recursion{
		survives: func(n float64) float64 { return (1 - others/n) * (1 - others/(n-1)) }, exponent: 2 * others,
		leafSize: min(g.NumNodes(), max(parts+1, 6)), leafSteps: int64(parts), wanted: 1,
	}
	if r.leafSize > parts+1 {
		r.leafSteps = 100
	}
	r.newVisitor = func() func(*trial) error {
		best := &found{partition: partition{value: math.MaxInt64}}
		bests = append(bests, best)
		return func(t *trial) error {
			if p := splitLeaf(t.leafSize, t.leaf().edges, parts, best.value); p.part != nil {
				*best = found{partition{p.value, t.expand(p.part)}, t.number}
			}
			return nil
		}
	}
	failure, err := r.run(ctx, g, opts)
	return slices.MinFunc(bests, func(a, b *found) int { return cmp.Or(cmp.Compare(a.value, b.value), cmp.Compare(a.trial, b.trial)) }).partition, failure, err
}

// splitLeaf returns the lightest partition, if it is below a bound, of at most six nodes or
// of at most one more than parts.
func splitLeaf(n int, edges []graph.Edge, parts int, bound int64) partition {
	if n > parts+1 {
		s := smallSplit{n: n, parts: int32(parts), best: partition{value: bound}}
		for _, e := range edges {
			s.between[e.V][e.U] = e.Weight
		}
		s.assign(0, 0, 0)
		return s.best
	}
	var best partition
	var kept graph.Edge // the one edge that is not cut
	for _, e := range edges {
		if best.value += e.Weight; n > parts && e.Weight > kept.Weight {
			kept = e
		}
	}
	if best.value -= kept.Weight; best.value < bound {
		joined := sets.New(n)
		joined.Join(kept.U, kept.V)
		best.part, _ = joined.Number()
	}
	return best
}

// smallSplit tries all partitions.
type smallSplit struct {
	n       int
	parts   int32
	between [6][6]int64 // from the higher node to the lower
	part    [6]int32
	best    partition
}

// assign puts v into each part that is in use and into a new one, given the weight so far.
func (s *smallSplit) assign(v int, used int32, value int64) {
	switch {
	case value >= s.best.value || int(used)+s.n-v < int(s.parts):
	case v == s.n:
		s.best = partition{value, slices.Clone(s.part[:v])}
	default:
		for p := range min(used+1, s.parts) {
			crossing := value
			for u, weight := range s.between[v][:v] {
				if s.part[u] != p {
					crossing += weight
				}
			}
			s.part[v] = p
			s.assign(v+1, max(used, p+1), crossing)
		}
	}
}
