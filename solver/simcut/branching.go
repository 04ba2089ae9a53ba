package simcut

import (
	"cmp"
	"context"
	"math"
	"slices"

	"ghsync/solver/graph"
	"ghsync/solver/internal/flow"
	"ghsync/solver/internal/sets"
)

// splitOff removes all nodes in one order from every window. Then it puts them back
// on either side, depth-first, while every window's cut stays within the best ratio
// so far. It reports whether it has tried all cuts.
func (s *search) splitOff(ctx context.Context, k kernel) bool {
	n := len(k.members)
	b := branching{
		search:  s,
		k:       k,
		scale:   s.splitScale(),
		order:   k.mostEdgesFirst(),
		splits:  make([][]split, n),
		inside:  make([]bool, n),
		weights: make([]int64, len(k.windows)),
		limits:  make([]int64, len(k.windows)),
	}

	// The windows share half of the budget, and the other half is for putting the nodes back.
	share := s.budget / 2 / int64(len(k.windows))
	solver := new(flow.Solver)
	for t := range k.windows {
		if ctx.Err() != nil {
			return false
		}
		b.removeNodes(ctx, t, share, solver)
	}

	// The first node stays outside, so that each cut is tried only once.
	b.tighten()
	return b.place(ctx, 1, 0)
}

// splitScale returns the factor on all weights. Doubled weights make all cuts even, so that
// no split is a fraction. The weights stay as they are if doubling them could overflow.
func (s *search) splitScale() int64 {
	if slices.Max(s.sum.Degree) > graph.MaxTotalWeight/2/int64(s.n) {
		return 1
	}
	return 2
}

// mostEdgesFirst orders the nodes by their number of edges in all windows.
func (k kernel) mostEdgesFirst() []graph.Node {
	count := make([]int, len(k.members))
	for _, w := range k.windows {
		for _, e := range w.edges {
			count[e.U]++
			count[e.V]++
		}
	}
	order := sets.New(len(k.members))
	slices.SortStableFunc(order, func(u, v graph.Node) int { return cmp.Compare(count[v], count[u]) })
	return order
}

// branching is the depth-first search, in space linear in the splits.
// The weight of a cut only grows as nodes are put back, so a branch ends at the first limit passed.
type branching struct {
	*search
	k      kernel
	scale  int64        // the factor on all weights
	order  []graph.Node // in which the nodes are put back
	splits [][]split    // per node, what its removal took out of the windows

	inside  []bool  // per node that is back, its side
	weights []int64 // per window, the cut among the nodes that are back
	limits  []int64 // per window, the heaviest cut that is worth finding
}

// removeNodes takes all nodes out of the window t, and spends about a share of the budget.
func (b *branching) removeNodes(ctx context.Context, t int, share int64, solver *flow.Solver) {
	w := b.k.windows[t]
	p := splitter{
		search:    b.search,
		window:    int32(t),
		neighbors: make([]map[graph.Node]int64, len(b.order)),
		edges:     len(w.edges),
		required:  b.scale * w.minimum,
		solver:    solver,
	}
	for _, e := range w.edges {
		p.add(e.U, e.V, b.scale*e.Weight)
	}

	reserve := b.budget - share
	for _, v := range slices.Backward(b.order) {
		splits := p.remove(ctx, v, reserve)
		b.splits[v] = append(b.splits[v], splits...)
	}
}

// tighten sets the limits by the best cut so far.
func (b *branching) tighten() {
	for t, w := range b.k.windows {
		heaviest := b.best.heaviest(w.minimum, b.ties)
		b.limits[t] = min(heaviest, math.MaxInt64/b.scale) * b.scale
	}
}

// place tries both sides for the node at a position of the order. Size says how many of
// the graph's nodes are inside so far. It returns false if the budget ran out.
func (b *branching) place(ctx context.Context, position, size int) bool {
	if position == len(b.order) {
		if size > 0 {
			b.reachCut(size)
		}
		return true
	}

	v := b.order[position]
	for _, inside := range [2]bool{false, true} {
		if b.ties && b.balance(len(b.side)) == b.n/2 {
			break // No cut is more balanced.
		}
		b.inside[v] = inside
		if inside {
			size += len(b.k.members[v])
		}

		going := b.spend(ctx, 1+len(b.splits[v]))
		within := b.weigh(v, +1)
		if going && within {
			going = b.place(ctx, position+1, size)
		}
		b.weigh(v, -1)
		if !going {
			return false
		}
	}
	return true
}

// weigh adds to the cuts what v brings back, or with the sign -1 takes that off again.
// It reports whether the cuts that it changes are within their limits.
func (b *branching) weigh(v graph.Node, sign int64) (within bool) {
	within = true
	for _, s := range b.splits[v] {
		if b.inside[s.u] != b.inside[v] && b.inside[s.v] != b.inside[v] {
			b.weights[s.window] += sign * s.weight
			within = within && b.weights[s.window] <= b.limits[s.window]
		}
	}
	return within
}

// reachCut offers the cut that all nodes make now that they are back.
func (b *branching) reachCut(size int) {
	ratio := zeroRatio
	for t, w := range b.k.windows {
		ratio = larger(ratio, Ratio{Weight: b.weights[t] / b.scale, Minimum: w.minimum})
	}
	b.budget -= int64(len(b.weights))

	before := b.best
	b.offerKernel(b.k, ratio, b.inside, size)
	if b.best != before {
		b.tighten()
	}
}
