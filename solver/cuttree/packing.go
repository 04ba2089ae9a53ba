package cuttree

import (
	"context"
	"errors"

	"ghsync/solver/internal/flow"
	"ghsync/solver/internal/packing"
)

// maxPackedWeight bounds the weights for tree packing, which takes an edge of
// weight w as w parallel edges.
const maxPackedWeight = 100

// ErrUnsuitable reports a graph that the chosen algorithm cannot take.
var ErrUnsuitable = errors.New("tree-packing needs whole weights of at most 100")

// treePacking divides each supernode along all the cuts that a packing of up to k
// trees finds, in a sparse certificate for cuts below k. Where terminals stay with
// the root, k doubles. Bhalgat et al. (2007) draw the root at random, to bound the
// depth; here it is the terminal of highest degree, which keeps the tree stable.
func (b *builder) treePacking(ctx context.Context) error {
	for e := range b.graph.Edges() {
		if e.Weight > maxPackedWeight {
			return ErrUnsuitable
		}
	}
	b.inRounds(ctx, b.components(), func(_ *flow.Solver, d *division) {
		for d.packed = max(4, d.packed); ctx.Err() == nil; d.packed *= 2 {
			problem := packing.Problem{Nodes: d.net.NumNodes(), Terminals: len(d.terminals), Edges: d.net.Certificate(int64(d.packed))}
			if b.trees.Add(int64(packing.Cuts(ctx, problem, d.packed, d.cuts.addSide))); d.cuts.count() > 0 {
				return
			}
		}
	}, func(d *division) []*supernode {
		d.report(d.cuts.count())
		c := d.contract(false)
		for set, part := range c.part {
			if part != nil && set == outermost {
				part.packed = 2 * d.packed
			} else if part != nil {
				part.packed = d.packed
			}
		}
		return c.parts()
	})
	return nil
}
