package simcut

import (
	"context"
	"math"
	"slices"

	"ghsync/solver/graph"
	"ghsync/solver/internal/sets"
	"ghsync/solver/internal/shrink"
)

// guess finds a first cut and a first lower bound. It tries each node alone, and
// minimum cuts of the maximum graph and of the sum.
func (s *search) guess(ctx context.Context) {
	component, count := s.sum.Components()
	if count > 1 {
		s.try(halve(sets.Members(component, count), s.n))
		return
	}

	s.trySingleNodes()
	_, side := shrink.Lightest(ctx, s.maximumGraph())
	s.try(side)
	leastInSum, side := shrink.Lightest(ctx, s.sum)
	s.try(side)

	// The sum is connected, so a cut splits a component of some window, and has a ratio of at least 1.
	// Its worst ratio is also at least its weight in the sum, over the sum of the minima.
	var minima int64
	for _, w := range s.windows {
		minima += w.minimum
	}
	s.lower = larger(unitRatio, Ratio{Weight: leastInSum, Minimum: minima})
}

// trySingleNodes offers the cut around each node, in time linear in the windows' edges.
func (s *search) trySingleNodes() {
	ratios := slices.Repeat([]Ratio{zeroRatio}, s.n)
	degree := make([]int64, s.n)
	for _, w := range s.windows {
		for _, e := range w.edges {
			for _, v := range [2]graph.Node{e.U, e.V} {
				degree[v] += e.Weight
				ratios[v] = larger(ratios[v], Ratio{Weight: degree[v], Minimum: w.minimum})
			}
		}
		for _, e := range w.edges {
			degree[e.U] = 0
			degree[e.V] = 0
		}
	}

	for v, ratio := range ratios {
		s.offer(ratio, 1, func() []graph.Node { return []graph.Node{graph.Node(v)} })
	}
}

// maximumGraph gives each pair its largest weight relative to a window's minimum.
func (s *search) maximumGraph() *shrink.Graph {
	const (
		unitsPerMinimum = 1024    // The relative weights must be whole numbers.
		heaviest        = 1 << 30 // This keeps their sum from overflowing.
	)
	var relative []graph.Edge
	for _, w := range s.windows {
		for _, e := range w.edges {
			units := unitsPerMinimum * float64(e.Weight) / float64(w.minimum)
			e.Weight = int64(math.Ceil(min(heaviest, units)))
			relative = append(relative, e)
		}
	}
	merged := graph.Merge(s.n, relative, func(a, b int64) int64 { return max(a, b) })
	return shrink.New(s.n, merged)
}

// halve returns whole groups that hold about half of the n nodes, and not all.
func halve(groups [][]graph.Node, n int) (side []graph.Node) {
	slices.SortStableFunc(groups, func(a, b []graph.Node) int { return len(b) - len(a) })
	for _, group := range groups {
		if 2*(len(side)+len(group)) <= n {
			side = append(side, group...)
		}
	}
	return side
}
