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
	findCuts := func(_ *flow.Solver, d *division) { d.packUntilCut(ctx) }
	b.inRounds(ctx, b.components(), findCuts, finishPacked)
	return nil
}

// firstPacking is how many trees a component's first packing may have.
const firstPacking = 4

// packUntilCut doubles the number of trees until a packing finds a cut.
func (d *division) packUntilCut(ctx context.Context) {
	d.packed = max(firstPacking, d.packed)
	for ctx.Err() == nil {
		problem := packing.Problem{
			Nodes:     d.net.NumNodes(),
			Terminals: len(d.terminals),
			Edges:     d.net.Certificate(int64(d.packed)),
		}
		trees := packing.Cuts(ctx, problem, d.packed, d.cuts.addSide)
		d.trees.Add(int64(trees))
		if d.cuts.count() > 0 {
			return
		}
		d.packed *= 2
	}
}

// finishPacked is like [finishPlainly], and tells each part how many trees to pack.
func finishPacked(d *division) []*supernode {
	d.report(d.cuts.count())
	c := d.contract(settleLoneTerminals)
	for set, part := range c.part {
		if part == nil {
			continue
		}
		part.packed = d.packed
		if set == outermost { // no cut below the present number parts its terminals
			part.packed *= 2
		}
	}
	return c.parts()
}
