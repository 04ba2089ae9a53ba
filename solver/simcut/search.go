package simcut

import (
	"context"

	"ghsync/solver/graph"
	"ghsync/solver/internal/sets"
	"ghsync/solver/internal/shrink"
)

// search holds the best cut so far, and what is known about better ones.
type search struct {
	allowance
	n       int
	sum     *shrink.Graph
	all     []window
	windows []window // those that have an edge

	side  []graph.Node // one side of the best cut so far, or nil
	best  Ratio        // the worst ratio of that cut
	lower Ratio        // no cut has a worst ratio below this
	// ties says that a cut as good as the best one is worth finding, for its balance.
	ties bool
}

// newSearch finds the windows' minimum cuts. The result means nothing if ctx has ended.
func newSearch(ctx context.Context, f graph.Family, limits allowance) *search {
	s := &search{allowance: limits, n: f.Sum.NumNodes(), sum: shrink.From(f.Sum), lower: zeroRatio}
	for _, given := range f.AllWindows() {
		w := newWindow(ctx, s.n, given.Edges)
		s.all = append(s.all, w)
		if len(w.edges) > 0 {
			s.windows = append(s.windows, w)
		}
	}
	return s
}

// proven reports whether no cut can be better than the best so far.
func (s *search) proven() bool { return !s.lower.below(s.best) }

// balance returns the size of a cut's smaller side, given the size of either side.
func (s *search) balance(size int) int { return min(size, s.n-size) }

// offer keeps a cut of a known ratio if it is better, or as good and more balanced.
// It asks for the side, which has the given size, only then.
func (s *search) offer(ratio Ratio, size int, side func() []graph.Node) {
	if s.side != nil {
		order := ratio.Compare(s.best)
		moreBalanced := s.balance(size) > s.balance(len(s.side))
		if order > 0 || order == 0 && !moreBalanced {
			return
		}
	}
	s.best = ratio
	s.side = side()
}

// try weighs a cut in all windows, and offers it.
func (s *search) try(side []graph.Node) {
	ratio := worst(s.windows, marks(side, s.n))
	s.offer(ratio, len(side), func() []graph.Node { return side })
}

// prove runs an exact method, which raises the lower bound to the best cut if it ends.
func (s *search) prove(ctx context.Context, algorithm Algorithm) {
	const enumerationShare = 4 // Under Auto, enumeration gets a quarter of the budget.

	k := s.kernel(ctx)
	if algorithm == Enumeration {
		s.enumerate(ctx, k)
		return
	}
	if algorithm != SplittingOff && anyConnected(s.windows) {
		s.withShare(enumerationShare, func() { s.enumerate(ctx, k) })
	}
	if s.proven() {
		return
	}

	triedAll := s.splitOff(ctx, k)
	if triedAll {
		s.lower = s.best
	}
}

// result returns the best cut, with its ratio in each window.
func (s *search) result() Cut {
	cut := Cut{Side: sets.Smaller(s.side, s.n), Ratio: s.best, LowerBound: s.lower, Exact: s.proven()}
	if cut.Exact {
		cut.LowerBound = s.best
	}

	inside := marks(s.side, s.n)
	for _, w := range s.all {
		cut.Windows = append(cut.Windows, w.ratio(inside))
	}
	return cut
}
