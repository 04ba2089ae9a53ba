// Package simcut finds cuts for all windows of a family at once: one cut that is
// light in each, or a minimum cut per window, as alike as possible.
package simcut

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"ghsync/solver/cactus"
	"ghsync/solver/graph"
	"ghsync/solver/internal/valid"
)

// Algorithm is an exact method for [Smallest].
type Algorithm string

// The methods.
const (
	// Auto enumerates where some window is connected and has few light cuts, and
	// else splits off.
	Auto Algorithm = "auto"
	// SplittingOff is the branch and bound after Nagamochi, Nishimura and Ibaraki.
	SplittingOff Algorithm = "splitting-off"
	// Enumeration lists the windows' cuts by rising weight, after Vazirani and Yannakakis.
	Enumeration Algorithm = "enumeration"
)

// Algorithms lists the methods.
func Algorithms() []Algorithm { return []Algorithm{Auto, SplittingOff, Enumeration} }

// DefaultBudget is a few seconds' worth of steps.
const DefaultBudget = 200_000_000

// Options tune the searches. The zero value is a good default.
type Options struct {
	// Algorithm is for [Smallest].
	Algorithm Algorithm
	// Balanced has [Smallest] spend what is left of the budget on finding the most balanced
	// of the smallest cuts. With one connected window it takes that cut from the cactus,
	// whatever the budget.
	Balanced bool
	// Budget bounds a search, in steps of about one edge each, so that its result
	// is the same on any machine. 0 means [DefaultBudget].
	Budget int64
	// MaxMemory, if positive, bounds in bytes the cuts that a search holds. One that reaches
	// it ends as at the end of its budget.
	MaxMemory uint64
}

// Cut is one bipartition for all windows.
type Cut struct {
	// Side is the smaller part, in rising order.
	Side []graph.Node
	// Ratio is the largest among Windows.
	Ratio Ratio
	// Windows holds the cut's weight in each window, and that window's minimum.
	// A window without a positive weight has 0/1.
	Windows []Ratio
	// No cut has a ratio below LowerBound.
	LowerBound Ratio
	// Exact says that this cut meets LowerBound.
	Exact bool
}

// Smallest returns the cut whose worst ratio to a window's minimum cut is least. The
// minimum of a disconnected window is that of its components of two or more nodes.
//
// The problem is NP-hard. Heuristics give a first cut. The nodes that no better cut can
// part are contracted, and an exact method searches the rest within the budget.
// Smallest fails on fewer than two nodes, on bad options, on a family whose windows do not
// add up to its sum, and when ctx ends.
func Smallest(ctx context.Context, f graph.Family, opts Options) (Cut, error) {
	f, err := valid.Family(f)
	switch {
	case err != nil:
		return Cut{}, err
	case f.Sum.NumNodes() < 2:
		return Cut{}, errors.New("a cut needs two nodes")
	case opts.Budget < 0:
		return Cut{}, errors.New("the budget cannot be negative")
	case opts.Algorithm != "" && !slices.Contains(Algorithms(), opts.Algorithm):
		return Cut{}, fmt.Errorf("there is no algorithm %q", opts.Algorithm)
	}

	if opts.Balanced && len(f.Windows) <= 1 {
		cut, err := mostBalancedMinimum(ctx, f.Sum)
		if !errors.Is(err, cactus.ErrDisconnected) {
			return cut, err
		}
	}

	s := newSearch(ctx, f, opts.allowance())
	if err := ctx.Err(); err != nil {
		return Cut{}, err
	}
	s.guess(ctx)
	if !s.proven() {
		s.prove(ctx, opts.Algorithm)
	}

	if opts.Balanced && s.proven() && s.best.Weight > 0 {
		s.ties = true
		s.splitOff(ctx, s.kernel(ctx))
	}
	if err := ctx.Err(); err != nil {
		return Cut{}, err
	}
	return s.result(), nil
}

// mostBalancedMinimum needs no search: the smallest cuts of one connected window are its
// minimum cuts, and their cactus holds them all.
func mostBalancedMinimum(ctx context.Context, g *graph.Graph) (Cut, error) {
	c, err := cactus.Build(ctx, g)
	if err != nil {
		return Cut{}, err
	}

	ratio := Ratio{Weight: c.Value, Minimum: c.Value}
	cut := Cut{Side: c.MostBalanced(), Ratio: ratio, Windows: []Ratio{ratio}, LowerBound: ratio, Exact: true}
	return cut, ctx.Err()
}
