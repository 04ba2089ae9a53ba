// Package mincut finds the lightest cuts of a whole graph.
package mincut

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"ghsync/solver/graph"
	"ghsync/solver/internal/rising"
	"ghsync/solver/internal/sets"
	"ghsync/solver/internal/shrink"
)

// Algorithm is a method for [Find], [List] and [Split].
type Algorithm string

// The methods. Only KargerStein can be wrong.
const (
	// NOI is that of Nagamochi, Ono and Ibaraki, with the contractions of Padberg and Rinaldi.
	NOI         Algorithm = "noi"
	StoerWagner Algorithm = "stoer-wagner"
	KargerStein Algorithm = "karger-stein"
	// Gabow packs a spanning tree per unit of the cut, and fails like [Steiner].
	Gabow Algorithm = "gabow"
)

// Algorithms lists the methods that take any weights, the default first. That is all but [Gabow].
func Algorithms() []Algorithm { return []Algorithm{NOI, StoerWagner, KargerStein} }

// DefaultBudget is about a minute's worth of steps on one core.
const DefaultBudget = 4_000_000_000

// defaultFailure is the chance of a miss that random contraction accepts unless told otherwise.
const defaultFailure = 0.001

// ErrMemory reports a search that does not fit [Options.MaxMemory].
var ErrMemory = rising.ErrMemory

// Options tune the searches. The zero value is a good default.
type Options struct {
	Algorithm Algorithm
	// The next four options are for random contraction. Its result depends on Seed,
	// but not on Workers.
	Seed    uint64
	Workers int
	// Failure is the chance of a miss at which the trials end. 0 means 0.001.
	Failure float64
	// Budget ends the trials sooner, after so many steps of about one edge each. The chance
	// of a miss is then above Failure. 0 means [DefaultBudget].
	Budget int64
	// MaxMemory, if positive, bounds in bytes what a search holds beyond a few copies of
	// the graph.
	MaxMemory uint64
}

func (o Options) check(g *graph.Graph, parts int) error {
	switch {
	case o.Algorithm != "" && o.Algorithm != Gabow && !slices.Contains(Algorithms(), o.Algorithm):
		return fmt.Errorf("there is no algorithm %q", o.Algorithm)
	case o.Failure < 0 || o.Failure >= 1 || math.IsNaN(o.Failure):
		return errors.New("the chance of failure must lie between 0 and 1")
	case o.Budget < 0:
		return errors.New("the budget cannot be negative")
	case parts < 2 || parts > g.NumNodes():
		return fmt.Errorf("a graph of %d nodes cannot be cut into %d parts", g.NumNodes(), parts)
	}
	return nil
}

func (o Options) memory() uint64   { return cmp.Or(o.MaxMemory, math.MaxUint64) }
func (o Options) failure() float64 { return cmp.Or(o.Failure, defaultFailure) }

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
	return find(ctx, shrink.From(g), opts)
}

// failed returns the reason why a search has no result, or nil. A search that ends with its
// context may have no error of its own, so the context's error comes first.
func failed(ctx context.Context, err error) error {
	if ctx.Err() != nil {
		return ctx.Err()
	}
	return err
}

func find(ctx context.Context, g *shrink.Graph, opts Options) (cut Cut, failure float64, err error) {
	switch opts.Algorithm {
	case StoerWagner:
		cut = stoerWagner(ctx, g)
	case KargerStein:
		cut, failure, err = kargerStein(ctx, g, opts)
	case Gabow:
		cut, err = packTrees(ctx, g, sets.New(g.NumNodes()), opts)
	default:
		cut.Value, cut.Side = shrink.Lightest(ctx, g)
	}
	if err := failed(ctx, err); err != nil {
		return Cut{}, 0, err
	}

	cut.Side = sets.Smaller(cut.Side, g.NumNodes())
	return cut, failure, nil
}
