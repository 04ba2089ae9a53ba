package mincut

import (
	"cmp"
	"context"
	"errors"
	"iter"
	"math"
	"math/big"
	"slices"
	"strconv"

	"ghsync/solver/cactus"
	"ghsync/solver/cuttree"
	"ghsync/solver/graph"
	"ghsync/solver/internal/rising"
	"ghsync/solver/internal/sets"
	"ghsync/solver/internal/shrink"
)

// Listing holds a graph's lightest cuts.
type Listing struct {
	// Cuts are by rising weight, and there is at least one. Truncated says that there are more.
	Cuts      []Cut
	Truncated bool
	// Failure is an upper bound on the chance that a cut is missing.
	Failure float64
}

// List returns the lightest cuts, up to count of them, that weigh at most factor times the
// minimum. A nil factor is 1, and so asks for all minimum cuts.
//
// [KargerStein] finds them by recursive contraction, whose work grows as n^(2·factor). The
// exact methods share one listing: the cactus for minimum cuts, and flows for the rest.
// List fails like [Find], with [cactus.ErrDisconnected], [ErrUnsuitable] and [ErrMemory].
func List(ctx context.Context, g *graph.Graph, factor *big.Rat, count int, opts Options) (l Listing, err error) {
	factor = cmp.Or(factor, big.NewRat(1, 1))
	if err := opts.check(g, 2); err != nil {
		return l, err
	}
	if factor.Cmp(big.NewRat(1, 1)) < 0 || count < 1 {
		return l, errors.New("a list of cuts needs a factor and a count of 1 or more")
	}
	count = min(count, math.MaxInt-1)
	if opts.Algorithm != KargerStein {
		l.Cuts, err = listExactly(ctx, g, factor, count+1, opts.memory())
	} else if _, components := g.Components(); components > 1 {
		err = cactus.ErrDisconnected
	} else {
		l.Cuts, l.Failure, err = listAtRandom(ctx, shrink.From(g), factor, count+1, opts)
	}
	if err := cmp.Or(ctx.Err(), err); err != nil {
		return Listing{}, err
	}
	l.Cuts, l.Truncated = l.Cuts[:min(count, len(l.Cuts))], len(l.Cuts) > count
	return l, nil
}

func listExactly(ctx context.Context, g *graph.Graph, factor *big.Rat, count int, memory uint64) (cuts []Cut, err error) {
	c, err := cactus.Build(ctx, g)
	if err != nil {
		return nil, err
	}
	var held uint64
	keep := func(cut Cut) bool {
		cuts, held = append(cuts, cut), held+bytesOf(cut.Side)
		return len(cuts) < count && held <= memory/2 && ctx.Err() == nil
	}
	if limit := times(factor, c.Value); limit == c.Value || c.Count() >= int64(count) {
		c.Cuts()(func(side []graph.Node) bool { return keep(Cut{c.Value, side}) })
	} else {
		err = within(ctx, g, rising.Limits{Weight: limit, Count: count, Bytes: memory / 2}, keep)
	}
	if held > memory/2 {
		return nil, ErrMemory
	}
	return cuts, err
}

// bytesOf returns about what a listed cut takes.
func bytesOf(side []graph.Node) uint64 { return 128 + 4*uint64(cap(side)) }

// times returns a multiple of a weight, rounded down and capped.
func times(factor *big.Rat, weight int64) int64 {
	product := new(big.Int).Mul(factor.Num(), big.NewInt(weight))
	if product.Div(product, factor.Denom()); !product.IsInt64() {
		return math.MaxInt64
	}
	return product.Int64()
}

// Rising is [RisingOrError] without the error: the sequence just ends early when ctx does.
func Rising(ctx context.Context, g *graph.Graph, limit int64) iter.Seq[Cut] {
	return func(yield func(Cut) bool) {
		RisingOrError(ctx, g, limit)(func(cut Cut, err error) bool { return err == nil && yield(cut) })
	}
}

// RisingOrError yields each cut of at most the given weight once, lightest first. If ctx ends
// before the last, it yields that error and stops.
//
// A cut costs a local flow, and some bytes, per node that light cuts can tell apart. So a low
// limit is much cheaper than math.MaxInt64, and [List], which knows how many are wanted, is
// cheaper still.
func RisingOrError(ctx context.Context, g *graph.Graph, limit int64) iter.Seq2[Cut, error] {
	return func(yield func(Cut, error) bool) {
		wanted := true
		err := within(ctx, g, rising.Limits{Weight: limit, Count: math.MaxInt, Bytes: math.MaxUint64}, func(cut Cut) bool {
			wanted = yield(cut, nil)
			return wanted
		})
		if err != nil && wanted {
			yield(Cut{}, err)
		}
	}
}

// within lists cuts in a contraction of g that keeps enough of them.
func within(ctx context.Context, g *graph.Graph, limits rising.Limits, yield func(Cut) bool) error {
	if limits.Weight < 0 {
		return ctx.Err()
	}
	kernel, history := shrink.Kernel(shrink.From(g), min(limits.Weight, math.MaxInt64-1)+1)
	if kernel.NumNodes() > 2 {
		into, count, err := classesOfTree(ctx, kernel, &limits)
		if err != nil {
			return err
		}
		kernel, history = kernel.Contract(into, count), append(history, into)
	}
	all := sets.New(g.NumNodes())
	for _, into := range history {
		for v, now := range all {
			all[v] = into[now]
		}
	}
	members := sets.Members(all, kernel.NumNodes())
	return rising.Within(ctx, kernel, limits, func(weight int64, side []graph.Node) bool {
		var nodes []graph.Node
		for _, v := range side {
			nodes = append(nodes, members[v]...)
		}
		return yield(Cut{weight, sets.Smaller(nodes, len(all))})
	})
}

// classesOfTree contracts the cut tree but for its lightest edges, as many as cuts are
// wanted and within the limit, which it lowers to the last of them. The classes that this
// leaves keep those edges' cuts, and every cut that is lighter than the last.
func classesOfTree(ctx context.Context, g *shrink.Graph, limits *rising.Limits) (into []graph.Node, count int, err error) {
	named, err := graph.New(numbers(g.NumNodes()), g.Edges())
	if err != nil {
		return nil, 0, err
	}
	tree, err := cuttree.Build(ctx, named, cuttree.Options{})
	if err != nil {
		return nil, 0, err
	}
	edges := tree.Edges()
	slices.SortStableFunc(edges, func(a, b graph.Edge) int { return cmp.Compare(a.Weight, b.Weight) })
	if len(edges) >= limits.Count {
		limits.Weight = min(limits.Weight, edges[limits.Count-1].Weight)
	}
	joined := sets.New(g.NumNodes())
	for i, e := range edges {
		if i >= limits.Count || e.Weight > limits.Weight {
			joined.Join(e.U, e.V)
		}
	}
	into, count = joined.Number()
	return into, count, nil
}

// numbers returns distinct names, by which the cut tree breaks its ties.
func numbers(n int) []string {
	names := make([]string, n)
	for v := range names {
		names[v] = strconv.Itoa(v)
	}
	return names
}
