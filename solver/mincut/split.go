package mincut

import (
	"context"
	"math"

	"ghsync/solver/internal/sets"
	"ghsync/solver/internal/shrink"
)

// splitKernel bounds the answer by repeated minimum cuts, contracts what no lighter
// partition can part, and leaves the rest to random contraction.
func splitKernel(ctx context.Context, g *shrink.Graph, parts int, opts Options) (partition, float64) {
	greedy := splitGreedily(ctx, g, parts)
	if ctx.Err() != nil || greedy.value == 0 || parts == 2 {
		return greedy, 0
	}
	// A partition that parts two nodes weighs at least as much as a cut between them.
	kernel, history := shrink.Kernel(g, greedy.value)
	if kernel.NumNodes() < parts {
		return greedy, 0
	}
	found, failure := contractAtRandom(ctx, kernel, parts, opts)
	if found.value >= greedy.value {
		return greedy, failure
	}
	for p, nodes := range sets.Members(found.part, parts) {
		for _, v := range history.Expand(nodes) {
			greedy.part[v] = int32(p)
		}
	}
	return partition{found.value, greedy.part}, failure
}

// splitGreedily takes the lightest cut of any part, again and again. That is within
// twice the minimum (Saran and Vazirani, 1995).
func splitGreedily(ctx context.Context, g *shrink.Graph, parts int) partition {
	p := partition{part: make([]int32, g.NumNodes())}
	for count := 1; count < parts && ctx.Err() == nil; count++ {
		best := Cut{Value: math.MaxInt64}
		subgraphs, members := g.Split(p.part, count)
		for i, sub := range subgraphs {
			if sub.NumNodes() < 2 {
				continue
			}
			if value, side := shrink.Lightest(ctx, sub); value < best.Value {
				for j, v := range side {
					side[j] = members[i][v]
				}
				best = Cut{value, side}
			}
		}
		for _, v := range best.Side {
			p.part[v] = int32(count)
		}
		p.value += best.Value
	}
	return p
}
