package simcut

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"ghsync/solver/cactus"
	"ghsync/solver/graph"
)

// Choice is one minimum cut per window.
type Choice struct {
	// Sides holds the smaller side of each window's cut.
	Sides [][]graph.Node
	// Distance is the measure f4 of [Measures].
	Distance int64
	// Greedy is the distance that the heuristic reached.
	Greedy int64
	// Exact says that no choice has a lower distance.
	Exact bool
}

// MostSimilar chooses a minimum cut from each of the cacti, which are on one node set,
// so that the cuts are as alike as possible. A greedy choice with repeated improvement
// comes first, and then branch and bound, both within the budget. Where a cactus has
// more cuts than the budget or the memory can hold, the first ones are taken and the result
// is not exact. Whatever the budget, one choice is measured, as by [Compare].
// It fails without cacti, and when ctx ends.
func MostSimilar(ctx context.Context, cacti []*cactus.Cactus, opts Options) (Choice, error) {
	// The greedy choice gets half of the budget, and the look-ahead a quarter of what is left.
	const (
		greedyShare    = 2
		lookAheadShare = 4
	)
	if err := checkCacti(cacti, opts); err != nil {
		return Choice{}, err
	}

	c := chooser{n: len(cacti[0].NodeOf), allowance: opts.allowance()}
	listedAll := c.list(ctx, cacti)
	if err := ctx.Err(); err != nil {
		return Choice{}, err
	}

	c.withShare(greedyShare, func() { c.greedily(ctx) })
	greedy := c.least
	c.withShare(lookAheadShare, func() { c.lookAhead(ctx) })
	triedAll := c.branch(ctx, make([]int, c.forced), c.start)
	if err := ctx.Err(); err != nil {
		return Choice{}, err
	}

	choice := Choice{
		Sides:    make([][]graph.Node, len(cacti)),
		Distance: c.least,
		Greedy:   greedy,
		Exact:    listedAll && triedAll || c.least == 0,
	}
	for i, l := range c.levels {
		choice.Sides[l.window] = l.cuts[c.chosen[i]]
	}
	return choice, nil
}

func checkCacti(cacti []*cactus.Cactus, opts Options) error {
	if len(cacti) == 0 || slices.Contains(cacti, nil) || opts.Budget < 0 {
		return errors.New("similar cuts need a cactus for each of one or more windows, and a positive budget")
	}
	for _, each := range cacti {
		if len(each.NodeOf) != len(cacti[0].NodeOf) || len(each.Cycles) == 0 {
			return errors.New("the cacti are on different node sets, or were not built")
		}
	}
	return nil
}

// chooser searches a tree of choices. Each level of the tree chooses the cut of one window.
type chooser struct {
	allowance
	n      int
	levels []level // the windows with the fewest cuts first
	forced int     // how many of the first levels have just one cut
	start  *cells  // the cells that those cuts leave
	// ahead holds per level a lower bound on what it and the later ones add to the distance.
	ahead []int64

	chosen []int // per level, the position of its cut in the best choice so far
	least  int64 // the distance of that choice
}

// level is a window, and the smaller sides of its minimum cuts.
type level struct {
	window int
	cuts   [][]graph.Node
}

// list takes the cuts from the cacti, and reports whether it has taken all.
func (c *chooser) list(ctx context.Context, cacti []*cactus.Cactus) (complete bool) {
	const (
		listShare    = 4       // The lists may take as many steps as a quarter of the budget.
		mostSteps    = 1 << 26 // This keeps the lists to about 512 MiB on any budget.
		bytesPerStep = 8
	)
	steps := min(c.budget/listShare, mostSteps, c.memory/bytesPerStep)
	stepsPerWindow := steps / int64(len(cacti))

	complete = true
	for t, each := range cacti {
		cuts := c.firstCuts(ctx, each, stepsPerWindow)
		c.levels = append(c.levels, level{window: t, cuts: cuts})
		if int64(len(cuts)) != each.Count() {
			complete = false
		}
	}
	slices.SortStableFunc(c.levels, func(a, b level) int { return len(a.cuts) - len(b.cuts) })

	c.start = newCells(c.n)
	for _, l := range c.levels {
		if len(l.cuts) != 1 || ctx.Err() != nil {
			break
		}
		c.start = c.start.with(l.cuts[0])
		c.forced++
	}
	return complete
}

// firstCuts returns as many cuts of a cactus as the steps pay for, and at least one.
func (c *chooser) firstCuts(ctx context.Context, from *cactus.Cactus, steps int64) (cuts [][]graph.Node) {
	// Beside its nodes, a cut costs a few steps, or a quick pass over all nodes if that is more.
	const (
		leastStepsPerCut = 8
		nodesPerStep     = 16
	)
	stepsPerCut := max(leastStepsPerCut, c.n/nodesPerStep)
	for side := range from.Cuts() {
		cuts = append(cuts, side)
		steps -= int64(len(side) + stepsPerCut)
		if steps < 0 || ctx.Err() != nil {
			break
		}
	}
	return cuts
}

// rank returns the distance that each cut of a level would lead to, and the cuts in that order.
// It returns nil if the budget does not last.
func (c *chooser) rank(ctx context.Context, before *cells, level int) (order []int, distance []int64) {
	if !c.afford(ctx, before.pairSteps()) {
		return nil, nil
	}

	f := before.forecast(ctx)
	for i, side := range c.levels[level].cuts {
		d, steps := f.distanceWith(side)
		if !c.spend(ctx, steps) {
			return nil, nil
		}
		order = append(order, i)
		distance = append(distance, d)
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(distance[a], distance[b]) })
	return order, distance
}

// with returns the cells after one cut of a level, and charges them to the budget.
func (c *chooser) with(before *cells, level, cut int) *cells {
	after := before.with(c.levels[level].cuts[cut])
	c.budget -= int64(c.n + len(after.signatures))
	return after
}

// lookAhead fills in the bounds, from the last level back as far as the budget lasts. The distance
// of some cuts is at least the sum of the distances of disjoint groups of them. So the later levels
// add at least the least distances of pairs of neighbouring levels.
func (c *chooser) lookAhead(ctx context.Context) {
	c.ahead = make([]int64, len(c.levels)+1)
	for level := len(c.levels) - 2; level > c.forced && c.least > 0; level-- {
		unpaired := c.ahead[level+1]
		paired := c.ahead[level+2] + c.closest(ctx, c.levels[level], c.levels[level+1])
		c.ahead[level] = max(unpaired, paired)
	}
}

// closest returns the least distance between a cut of each level, or 0 if the budget does not
// last. Two sides that differ in d nodes disagree on d·(n-d) pairs.
func (c *chooser) closest(ctx context.Context, a, b level) int64 {
	const marksPerStep = 8
	stepsPerCut := c.n / marksPerStep
	for _, other := range b.cuts {
		stepsPerCut += 1 + len(other)
	}
	if int64(len(a.cuts))*int64(stepsPerCut) > c.budget {
		return 0
	}

	least := int64(math.MaxInt64)
	for _, side := range a.cuts {
		if least == 0 || !c.spend(ctx, stepsPerCut) {
			return 0
		}
		inside := marks(side, c.n)
		for _, other := range b.cuts {
			differ := int64(len(side) + len(other))
			for _, v := range other {
				if inside[v] {
					differ -= 2
				}
			}
			least = min(least, differ*(int64(c.n)-differ))
		}
	}
	return least
}

// branch tries the cuts of the next level, the most promising first, while the distance so far
// and the bound on the rest stay below the best. It returns false if the budget ran out.
func (c *chooser) branch(ctx context.Context, chosen []int, now *cells) bool {
	level := len(chosen)
	if level == len(c.levels) || c.least == 0 {
		return true
	}
	order, distance := c.rank(ctx, now, level)
	if order == nil {
		return false
	}

	for _, cut := range order {
		if distance[cut]+c.ahead[level+1] >= c.least {
			break
		}
		if level+1 == len(c.levels) {
			c.chosen = append(slices.Clone(chosen), cut)
			c.least = distance[cut]
			continue
		}

		next := c.with(now, level, cut)
		if !c.branch(ctx, append(chosen, cut), next) {
			return false
		}
	}
	return true
}
