package cover

import (
	"context"
	"math"
	"slices"
)

// stepsPerBranch is how many steps of the volume algorithm each branch gets. It inherits good prices.
const stepsPerBranch = 40

// search is a branch and bound for a cover that is cheaper than a known one.
type search struct {
	// upper is the cost of the best cover so far. best holds its IDs.
	upper float64
	best  []int32

	// workLeft counts entries of the problem, once for each pass.
	workLeft int
	// isCutShort says that some branch was not searched, so a cheaper cover may exist.
	isCutShort bool
}

// branch searches the covers that hold the taken IDs, which cost so much, and some columns of p.
func (s *search) branch(ctx context.Context, p *problem, taken []int32, spent float64) {
	if spent >= s.upper || !p.isFeasible() {
		return
	}
	if len(p.need) == 0 {
		s.offer(taken, spent)
		return
	}
	if s.workLeft <= 0 || ctx.Err() != nil {
		s.isCutShort = true
		return
	}
	s.workLeft -= stepsPerBranch * p.entries()

	share := p.raisePrices(s.upper-spent, stepsPerBranch)
	r := p.relaxation()
	if canBeat(r.bound, s.upper-spent) {
		cover := p.withoutSpare(p.greedy(nil))
		s.offer(slices.Concat(taken, p.idsOf(cover)), spent+p.costOf(cover))
	}
	if !canBeat(r.bound, s.upper-spent) {
		return
	}

	forced, open := r.fixColumns(s.upper - spent)
	descend := func(chosen []int32) {
		s.branch(ctx, p.after(chosen, open), slices.Concat(taken, p.idsOf(chosen)), spent+p.costOf(chosen))
	}
	if len(open) == 0 {
		descend(forced)
		return
	}

	at := p.mostDoubtful(open, share)
	doubtful := open[at]
	open = slices.Delete(open, at, at+1)
	descend(append(slices.Clone(forced), doubtful))
	descend(forced)
}

func (s *search) offer(ids []int32, cost float64) {
	if cost < s.upper {
		s.upper = cost
		s.best = ids
	}
}

// fixColumns sorts the columns for a cover that is to beat the upper one. Such a cover must hold
// the forced columns. It may hold the open ones, and can hold no others.
func (r relaxation) fixColumns(upper float64) (forced, open []int32) {
	for column, reduced := range r.reduced {
		switch {
		case canBeat(r.bound+math.Abs(reduced)*(1-roundingError), upper):
			open = append(open, int32(column))
		case reduced < 0:
			forced = append(forced, int32(column))
		}
	}
	return forced, open
}

// mostDoubtful returns the place of the open column that has the most cost at stake, since its share
// is far from both 0 and 1.
func (p *problem) mostDoubtful(open []int32, share []float64) (at int) {
	stake := func(column int32) float64 { return (1 + p.cost[column]) * share[column] * (1 - share[column]) }
	for i, column := range open {
		if stake(column) > stake(open[at]) {
			at = i
		}
	}
	return at
}
