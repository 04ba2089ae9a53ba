// Package mincut finds the lightest cuts of a whole graph.
package mincut

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"

	"ghsync/solver/graph"
	"ghsync/solver/internal/rising"
	"ghsync/solver/internal/sets"
	"ghsync/solver/internal/shrink"
)

// Algorithm is a method for [Find].
type Algorithm string

// The methods. Only KargerStein can be wrong.
const (
	// NOI is that of Nagamochi, Ono and Ibaraki, with the contractions of Padberg and Rinaldi.
	NOI         Algorithm = "noi"
	StoerWagner Algorithm = "stoer-wagner"
	KargerStein Algorithm = "karger-stein"
)

// Algorithms lists the methods, the default first.
func Algorithms() []Algorithm { return []Algorithm{NOI, StoerWagner, KargerStein} }

// Options tune [Find] and [Split]. The zero value is a good default.
type Options struct {
	Algorithm Algorithm
	// The other fields are for the random methods, whose result depends on Seed but
	// not on Workers. They repeat until the chance of missing the minimum is at most
	// Failure, 0.001 if it is 0, or until their work has reached a fixed limit.
	Seed    uint64
	Workers int
	Failure float64
}

// Cut splits a graph's nodes in two.
type Cut struct {
	Value int64
	// Side is the smaller part, in rising order.
	Side []graph.Node
}

// Find returns a minimum cut, and an upper bound on the chance that it is not one,
// which is 0 but for [KargerStein]. A disconnected graph has a cut of 0. Find fails
// on fewer than two nodes, on bad options, and when ctx ends.
func Find(ctx context.Context, g *graph.Graph, opts Options) (cut Cut, failure float64, err error) {
	if err := opts.check(g, 2); err != nil {
		return cut, 0, err
	}
	switch compact := shrink.From(g); opts.Algorithm {
	case "", NOI:
		cut.Value, cut.Side = shrink.Lightest(ctx, compact)
	case StoerWagner:
		cut = stoerWagner(ctx, compact)
	case KargerStein:
		var best partition
		if best, failure = contractAtRandom(ctx, compact, 2, opts); ctx.Err() == nil {
			cut = Cut{best.value, sets.Members(best.part, 2)[0]}
		}
	default:
		return cut, 0, fmt.Errorf("there is no algorithm %q", opts.Algorithm)
	}
	if err := ctx.Err(); err != nil {
		return Cut{}, 0, err
	}
	cut.Side = sets.Smaller(cut.Side, g.NumNodes())
	return cut, failure, nil
}

func (o Options) check(g *graph.Graph, parts int) error {
	switch {
	case !(0 <= o.Failure && o.Failure < 1):
		return errors.New("the chance of failure must lie between 0 and 1")
	case parts < 2 || parts > g.NumNodes():
		return fmt.Errorf("a graph of %d nodes cannot be cut into %d parts", g.NumNodes(), parts)
	}
	return nil
}

// Partition splits a graph's nodes into several parts.
type Partition struct {
	// Value is the total weight of the edges between parts.
	Value int64
	// Parts are each in rising order, and ordered by their first nodes.
	Parts [][]graph.Node
	// Failure is an upper bound on the chance that a lighter partition exists.
	Failure float64
}

// Split returns a lightest partition into the given number of parts, by random
// contraction (Karger and Stein, 1996). The work for a small chance of failure grows
// as n^(2·parts-2), so on large graphs the bound says little. It fails like [Find].
func Split(ctx context.Context, g *graph.Graph, parts int, opts Options) (Partition, error) {
	if err := opts.check(g, parts); err != nil {
		return Partition{}, err
	}
	best, failure := splitKernel(ctx, shrink.From(g), parts, opts)
	if err := ctx.Err(); err != nil {
		return Partition{}, err
	}
	members := sets.Members(best.part, parts)
	slices.SortFunc(members, slices.Compare)
	return Partition{best.value, members, failure}, nil
}

// Rising yields each cut of at most the given weight once, lightest first. A cut
// costs up to one flow per node that light cuts can tell apart, so a low limit is
// much faster than math.MaxInt64. The sequence ends early when ctx does.
func Rising(ctx context.Context, g *graph.Graph, limit int64) iter.Seq[Cut] {
	return func(yield func(Cut) bool) {
		kernel, history := shrink.Kernel(shrink.From(g), min(limit, math.MaxInt64-1)+1)
		if kernel.NumNodes() < 2 {
			return
		}
		least, _ := shrink.Lightest(ctx, kernel)
		for cuts := rising.New(kernel.NumNodes(), kernel.Edges(), least); ctx.Err() == nil; {
			weight, more := cuts.Bound()
			if !more || weight > limit {
				return
			}
			if inside := cuts.Step(); inside != nil && !yield(Cut{weight, sets.Smaller(history.Expand(rising.Side(inside)), g.NumNodes())}) {
				return
			}
		}
	}
}
