package pieces

import (
	"context"

	"ghsync/solver/graph"
)

// Pair names an edge by its ends, with U < V.
type Pair struct{ U, V graph.Node }

// AfterEach calls visit once for each failure, with the pieces that the failure leaves. A failure
// is given as the edges that it removes. AfterEach fails only when ctx ends.
//
// It first joins the edges that never fail. Then it halves the list of failures. While it works on
// one half, it joins the edges that fail only in the other half. So each removed edge is joined
// O(log k) times for k failures.
func AfterEach(ctx context.Context, net graph.Network, failures [][]Pair, visit func(failure int, f *Forest)) error {
	if len(failures) == 0 {
		return ctx.Err()
	}
	h := halving{forest: newForest(net), visit: visit}
	index := h.indexEdges(failures)
	h.joinLastingEdges(net.Links, index)
	h.run(ctx, 0, len(failures))
	return ctx.Err()
}

// halving is the state of [AfterEach].
//
// Invariant: an edge is joined exactly if no failure in the current range removes it.
type halving struct {
	forest  *Forest
	visit   func(failure int, f *Forest)
	edges   []fragileEdge
	removes [][]int // per failure, indexes into edges
}

// fragileEdge is an edge that some failure removes.
type fragileEdge struct {
	Pair
	removals int // by the failures in the current range
}

// indexEdges fills edges and removes, and returns the index of each fragile edge.
func (h *halving) indexEdges(failures [][]Pair) map[Pair]int {
	index := map[Pair]int{}
	h.removes = make([][]int, len(failures))
	for failure, pairs := range failures {
		for _, pair := range pairs {
			i, known := index[pair]
			if !known {
				i = len(h.edges)
				index[pair] = i
				h.edges = append(h.edges, fragileEdge{Pair: pair})
			}
			h.edges[i].removals++
			h.removes[failure] = append(h.removes[failure], i)
		}
	}
	return index
}

// joinLastingEdges joins for good the edges that no failure removes.
func (h *halving) joinLastingEdges(links *graph.Graph, fragile map[Pair]int) {
	for e := range links.Edges() {
		_, isFragile := fragile[Pair{e.U, e.V}]
		if e.Weight > 0 && !isFragile {
			h.forest.join(e.U, e.V)
			h.forest.history = h.forest.history[:0]
		}
	}
}

// run visits the failures from:to.
func (h *halving) run(ctx context.Context, from, to int) {
	if ctx.Err() != nil {
		return
	}
	if to-from == 1 {
		h.visit(from, h.forest)
		return
	}
	middle := (from + to) / 2
	h.without(h.removes[middle:to], func() { h.run(ctx, from, middle) })
	h.without(h.removes[from:middle], func() { h.run(ctx, middle, to) })
}

// without takes some failures out of the current range while work runs.
func (h *halving) without(failures [][]int, work func()) {
	joins := len(h.forest.history)
	for _, removed := range failures {
		for _, i := range removed {
			e := &h.edges[i]
			e.removals--
			if e.removals == 0 {
				h.forest.join(e.U, e.V)
			}
		}
	}

	work()

	h.forest.undoTo(joins)
	for _, removed := range failures {
		for _, i := range removed {
			h.edges[i].removals++
		}
	}
}
