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
	// Cuts are by rising weight, and there is at least one.
	Cuts []Cut
	// Truncated says that more cuts are light enough.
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
	one := big.NewRat(1, 1)
	if factor == nil {
		factor = one
	}
	if err := opts.check(g, 2); err != nil {
		return Listing{}, err
	}
	if factor.Cmp(one) < 0 || count < 1 {
		return Listing{}, errors.New("a list of cuts needs a factor and a count of 1 or more")
	}

	// One cut more than was asked for shows whether the list is truncated.
	count = min(count, math.MaxInt-1)
	if opts.Algorithm == KargerStein {
		l.Cuts, l.Failure, err = listIfConnected(ctx, g, factor, count+1, opts)
	} else {
		l.Cuts, err = listExactly(ctx, g, factor, count+1, opts.memory())
	}
	if err := failed(ctx, err); err != nil {
		return Listing{}, err
	}

	if len(l.Cuts) > count {
		l.Cuts = l.Cuts[:count]
		l.Truncated = true
	}
	return l, nil
}

// listIfConnected lists at random, and refuses a disconnected graph as the exact listing does.
func listIfConnected(
	ctx context.Context, g *graph.Graph, factor *big.Rat, count int, opts Options,
) (cuts []Cut, failure float64, err error) {
	_, components := g.Components()
	if components > 1 {
		return nil, 0, cactus.ErrDisconnected
	}
	return listAtRandom(ctx, shrink.From(g), factor, count, opts)
}

// listExactly reads the cuts off the cactus if minimum cuts fill the list, and else searches by flows.
func listExactly(ctx context.Context, g *graph.Graph, factor *big.Rat, count int, memory uint64) ([]Cut, error) {
	c, err := cactus.Build(ctx, g)
	if err != nil {
		return nil, err
	}

	share := memory / 2 // The list and the search each get half.
	var cuts []Cut
	var held uint64
	keep := func(cut Cut) (more bool) {
		cuts = append(cuts, cut)
		held += bytesOf(cut.Side)
		return len(cuts) < count && held <= share && ctx.Err() == nil
	}

	limit := times(factor, c.Value)
	if limit == c.Value || c.Count() >= int64(count) {
		for side := range c.Cuts() {
			if !keep(Cut{Value: c.Value, Side: side}) {
				break
			}
		}
	} else {
		err = within(ctx, g, rising.Limits{Weight: limit, Count: count, Bytes: share}, keep)
	}

	if held > share {
		return nil, ErrMemory
	}
	return cuts, err
}

// bytesOf returns about how much memory a listed cut takes.
func bytesOf(side []graph.Node) uint64 {
	const (
		bytesPerCut  = 128
		bytesPerNode = 4
	)
	return bytesPerCut + bytesPerNode*uint64(cap(side))
}

// times returns a multiple of a weight, rounded down and capped.
func times(factor *big.Rat, weight int64) int64 {
	product := new(big.Int).Mul(factor.Num(), big.NewInt(weight))
	product.Div(product, factor.Denom())
	if !product.IsInt64() {
		return math.MaxInt64
	}
	return product.Int64()
}

// Rising is [RisingOrError] without the error: the sequence just ends early when ctx does.
//
// Deprecated: Use [RisingOrError], which tells a complete sequence from one that was cut short.
func Rising(ctx context.Context, g *graph.Graph, limit int64) iter.Seq[Cut] {
	return func(yield func(Cut) bool) {
		for cut, err := range RisingOrError(ctx, g, limit) {
			if err != nil || !yield(cut) {
				return
			}
		}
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
		limits := rising.Limits{Weight: limit, Count: math.MaxInt, Bytes: math.MaxUint64}
		err := within(ctx, g, limits, func(cut Cut) bool {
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

	tooHeavy := min(limits.Weight, math.MaxInt64-1) + 1
	kernel, history := shrink.Kernel(shrink.From(g), tooHeavy)
	if kernel.NumNodes() > 2 {
		into, count, err := classesOfTree(ctx, kernel, &limits)
		if err != nil {
			return err
		}
		kernel = kernel.Contract(into, count)
		history = append(history, into)
	}

	kernelNodeOf := sets.New(g.NumNodes())
	for _, into := range history {
		for v, now := range kernelNodeOf {
			kernelNodeOf[v] = into[now]
		}
	}
	members := sets.Members(kernelNodeOf, kernel.NumNodes())

	return rising.Within(ctx, kernel, limits, func(weight int64, side []graph.Node) bool {
		var nodes []graph.Node
		for _, v := range side {
			nodes = append(nodes, members[v]...)
		}
		return yield(Cut{Value: weight, Side: sets.Smaller(nodes, g.NumNodes())})
	})
}

// classesOfTree contracts all edges of the cut tree but the lightest. It keeps as many edges as
// cuts are wanted, if they are within the limit on the weight. If there are so many, it lowers that
// limit to the last of them. The classes that are left keep those edges' cuts, and every cut that
// is lighter than the last.
func classesOfTree(
	ctx context.Context, g *shrink.Graph, limits *rising.Limits,
) (into []graph.Node, count int, err error) {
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
