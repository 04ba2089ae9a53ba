package cuttree

import (
	"context"

	"ghsync/solver/graph"
	"ghsync/solver/internal/flow"
)

// sharedEdges is the size from which all workers share one supernode. Smaller
// supernodes go to one worker each.
var sharedEdges = 8192

// auto sweeps the blocks, and then the parts that each sweep leaves.
func (b *builder) auto(ctx context.Context) {
	blocks, known := splitIntoBlocks(b.graph)
	for _, block := range blocks {
		known = append(known, block.shortenChains(b.hashes)...)
		b.total += len(block.terminals) - 1
	}
	b.total += len(known)
	b.links = make([]link, b.total)
	for i, e := range known {
		b.links[i] = link{[2]graph.Node{e.U, e.V}, e.Weight}
	}
	b.usedLinks.Store(int32(len(known)))
	b.report(len(known))

	small := b.divideDownTo(ctx, blocks, sharedEdges, b.solvers)
	inParallel(b.solvers, len(small), func(solver *flow.Solver, i int) {
		b.divideDownTo(ctx, small[i:i+1:i+1], 0, []*flow.Solver{solver})
	})
}

// divideDownTo divides supernodes, and their parts in turn, and returns those
// that have fewer than the given number of edges.
func (b *builder) divideDownTo(ctx context.Context, stack []*supernode, edges int, solvers []*flow.Solver) (small []*supernode) {
	for len(stack) > 0 && ctx.Err() == nil {
		last := len(stack) - 1
		next := stack[last]
		stack[last], stack = nil, stack[:last]
		if len(next.edges) < edges {
			small = append(small, next)
			continue
		}
		s := newSweep(b, next, solvers)
		if s.run(ctx); ctx.Err() == nil {
			b.countFlows(int(s.attempts), s.net)
			s.reserveLinks()
			stack = append(stack, s.contract(false).parts()...)
		}
	}
	return small
}
