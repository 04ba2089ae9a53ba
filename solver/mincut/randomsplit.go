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

// smallLeaf is the most nodes of which all partitions are tried.
const smallLeaf = 6

// splitAtRandom returns the lightest partition that the leaves of recursive contraction show,
// in a graph with fewer components than parts.
//
// Cutting off parts-1 random nodes is a partition too. That bounds the share of the weight
// which crosses the lightest, and so the chance that contracting an edge destroys it.
func splitAtRandom(ctx context.Context, g *shrink.Graph, parts int, opts Options) (partition, float64, error) {
	const stepsOfSmallSplit = 100

	others := float64(parts - 1)
	r := recursion{
		survives:  func(n float64) float64 { return (1 - others/n) * (1 - others/(n-1)) },
		exponent:  2 * others,
		leafSize:  min(g.NumNodes(), max(parts+1, smallLeaf)),
		leafSteps: int64(parts),
		wanted:    1,
	}
	if r.leafSize > parts+1 {
		r.leafSteps = stepsOfSmallSplit
	}

	var searches []*leafSplits // per goroutine
	r.newVisitor = func() func(*trial) error {
		s := &leafSplits{parts: parts, best: partition{value: math.MaxInt64}}
		searches = append(searches, s)
		return s.visit
	}
	failure, err := r.run(ctx, g, opts)

	// Of equal partitions the earliest trial's wins, so the workers do not change the result.
	winner := slices.MinFunc(searches, func(a, b *leafSplits) int {
		return cmp.Or(cmp.Compare(a.best.value, b.best.value), cmp.Compare(a.trial, b.trial))
	})
	return winner.best, failure, err
}

// leafSplits keeps the lightest partition that one goroutine has seen at its leaves.
type leafSplits struct {
	parts int
	best  partition
	trial uint64 // the number of the trial that found best
}

func (s *leafSplits) visit(t *trial) error {
	p := splitLeaf(t.leafSize, t.leaf().edges, s.parts, s.best.value)
	if p.part != nil {
		s.best = partition{value: p.value, part: t.expand(p.part)}
		s.trial = t.number
	}
	return nil
}

// splitLeaf returns the lightest partition of n nodes. Its part is nil unless it is below a bound.
// There are at most smallLeaf nodes, or at most one more than parts.
func splitLeaf(n int, edges []graph.Edge, parts int, bound int64) partition {
	if n > parts+1 {
		s := smallSplit{n: n, parts: int32(parts), best: partition{value: bound}}
		for _, e := range edges {
			s.between[e.V][e.U] = e.Weight
		}
		s.assign(0, 0, 0)
		return s.best
	}

	// All edges are cut, except the heaviest if there is a node to spare.
	var total int64
	var kept graph.Edge
	for _, e := range edges {
		total += e.Weight
		if n > parts && e.Weight > kept.Weight {
			kept = e
		}
	}

	best := partition{value: total - kept.Weight}
	if best.value < bound {
		joined := sets.New(n)
		joined.Join(kept.U, kept.V)
		best.part, _ = joined.Number()
	}
	return best
}

// smallSplit tries all partitions of a small leaf.
type smallSplit struct {
	n       int
	parts   int32
	between [smallLeaf][smallLeaf]int64 // from the higher node to the lower
	part    [smallLeaf]int32
	best    partition
}

// assign tries v in each part that is in use and in a new one, and goes on with the next node.
// The earlier nodes use so many parts, and the weight between those parts is value.
func (s *smallSplit) assign(v int, used int32, value int64) {
	nodesLeft := s.n - v
	if value >= s.best.value || int(used)+nodesLeft < int(s.parts) {
		return
	}
	if nodesLeft == 0 {
		s.best = partition{value: value, part: slices.Clone(s.part[:s.n])}
		return
	}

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
