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
	// Sides holds the smaller side of each.
	Sides [][]graph.Node
	// Distance is the measure f4 of [Measures]. Greedy is what the heuristic reached,
	// and Exact says that no choice has a lower distance.
	Distance, Greedy int64
	Exact            bool
}

// MostSimilar chooses a minimum cut from each of the cacti, which are on one node set,
// so that the cuts are as alike as possible. A greedy choice with repeated improvement
// comes first, and then branch and bound, both within the budget. Where a cactus has
// more cuts than the budget or the memory can hold, the first ones are taken and the result
// is not exact. Whatever the budget, one choice is measured, as by [Compare].
// It fails without cacti, and when ctx ends.
func MostSimilar(ctx context.Context, cacti []*cactus.Cactus, opts Options) (Choice, error) {
	if len(cacti) == 0 || slices.Contains(cacti, nil) || opts.Budget < 0 {
		return Choice{}, errors.New("similar cuts need a cactus for each of one or more windows, and a positive budget")
	}
	c := chooser{n: len(cacti[0].NodeOf), allowance: opts.allowance()}
	if slices.ContainsFunc(cacti, func(other *cactus.Cactus) bool { return len(other.NodeOf) != c.n || len(other.Cycles) == 0 }) {
		return Choice{}, errors.New("the cacti are on different node sets, or were not built")
	}
	complete := c.list(ctx, cacti)
	if err := ctx.Err(); err != nil {
		return Choice{}, err
	}
	c.withShare(2, func() { c.greedily(ctx) })
	greedy := c.least
	c.withShare(4, func() { c.lookAhead(ctx) })
	exact := c.branch(ctx, make([]int, c.forced), c.start) && complete || c.least == 0
	if err := ctx.Err(); err != nil {
		return Choice{}, err
	}
	choice := Choice{Sides: make([][]graph.Node, len(cacti)), Distance: c.least, Greedy: greedy, Exact: exact}
	for level, w := range c.levels {
		choice.Sides[w.window] = w.cuts[c.chosen[level]]
	}
	return choice, nil
}

type chooser struct {
	allowance
	n      int
	levels []level // the windows with the fewest cuts first
	// The first levels, so many, have one cut each, and start holds the cells of those.
	forced int
	start  *cells
	// ahead holds per level a lower bound on what it and the later ones add to the distance.
	ahead []int64

	chosen []int
	least  int64
}

type level struct {
	window int
	cuts   [][]graph.Node
}

// list takes the cuts from the cacti, and reports whether it has taken all.
func (c *chooser) list(ctx context.Context, cacti []*cactus.Cactus) (complete bool) {
	const bytesPerStep, stepsPerCut = 8, 8
	complete = true
	for t, each := range cacti {
		l, steps := level{window: t}, min(c.budget/4, 1<<26, c.memory/bytesPerStep)/int64(len(cacti))
		for side := range each.Cuts() {
			l.cuts = append(l.cuts, side)
			if steps -= int64(len(side) + max(stepsPerCut, c.n/16)); steps < 0 || ctx.Err() != nil {
				break
			}
		}
		complete, c.levels = complete && int64(len(l.cuts)) == each.Count(), append(c.levels, l)
	}
	slices.SortStableFunc(c.levels, func(a, b level) int { return len(a.cuts) - len(b.cuts) })
	for c.start = newCells(c.n); c.forced < len(c.levels) && len(c.levels[c.forced].cuts) == 1 && ctx.Err() == nil; c.forced++ {
		c.start = c.start.with(c.levels[c.forced].cuts[0])
	}
	return complete
}

// rank returns the cuts of a level by the distance that each would lead to, or nil if the
// budget does not last.
func (c *chooser) rank(ctx context.Context, before *cells, level int) (order []int, distance []int64) {
	if !c.afford(ctx, before.pairSteps()) {
		return nil, nil
	}
	f := before.forecast(ctx)
	for i, side := range c.levels[level].cuts {
		d, steps := f.distanceWith(side)
		if order, distance = append(order, i), append(distance, d); !c.spend(ctx, steps) {
			return nil, nil
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(distance[a], distance[b]) })
	return order, distance
}

func (c *chooser) with(before *cells, level, cut int) *cells {
	after := before.with(c.levels[level].cuts[cut])
	c.budget -= int64(c.n + len(after.signatures))
	return after
}

// greedily starts from each cut of the first window that has several, and takes the best fit in
// each next one. Then it replaces one cut of the best choice after another while that helps.
func (c *chooser) greedily(ctx context.Context) {
	c.chosen, c.least = make([]int, len(c.levels)), math.MaxInt64
	if c.forced == len(c.levels) {
		c.least = c.start.distance(ctx)
		return
	}
	for first := 0; first < len(c.levels[c.forced].cuts) && c.least > 0 && (first == 0 || c.spend(ctx, 0)); first++ {
		chosen, now := append(make([]int, c.forced), first), c.with(c.start, c.forced, first)
		for level := c.forced + 1; level < len(c.levels) && ctx.Err() == nil; level++ {
			order, _ := c.rank(ctx, now, level)
			chosen = append(chosen, append(order, 0)[0]) // any cut, once the budget is spent
			now = c.with(now, level, chosen[level])
		}
		if first > 0 && !c.afford(ctx, now.pairSteps()) {
			break
		}
		if distance := now.distance(ctx); distance < c.least {
			c.chosen, c.least = chosen, distance
		}
	}
	for turn, unchanged := 0, 0; unchanged < len(c.levels)-c.forced && c.least > 0; turn, unchanged = turn+1, unchanged+1 {
		level, others := c.forced+turn%(len(c.levels)-c.forced), c.start
		for other := c.forced; other < len(c.levels) && c.spend(ctx, 0); other++ {
			if other != level {
				others = c.with(others, other, c.chosen[other])
			}
		}
		order, distance := c.rank(ctx, others, level)
		if order == nil {
			return
		}
		if distance[order[0]] < c.least {
			c.chosen[level], c.least, unchanged = order[0], distance[order[0]], 0
		}
	}
}

// lookAhead fills in the bounds, from the last level back as far as the budget lasts. The distance
// of some cuts is at least the sum of those of disjoint groups of them, so later windows add at
// least what pairs of neighbours among them are apart at best.
func (c *chooser) lookAhead(ctx context.Context) {
	c.ahead = make([]int64, len(c.levels)+1)
	for level := len(c.levels) - 2; level > c.forced && c.least > 0; level-- {
		c.ahead[level] = max(c.ahead[level+1], c.ahead[level+2]+c.closest(ctx, c.levels[level], c.levels[level+1]))
	}
}

// closest returns the least distance between a cut of each level, or 0 if the budget does not
// last. Two sides that differ in d nodes disagree on d·(n-d) pairs.
func (c *chooser) closest(ctx context.Context, a, b level) int64 {
	steps, least := 0, int64(math.MaxInt64)
	for _, other := range b.cuts {
		steps += 1 + len(other)
	}
	if int64(len(a.cuts))*int64(c.n/8+steps) > c.budget {
		return 0
	}
	for _, side := range a.cuts {
		if least == 0 || !c.spend(ctx, c.n/8+steps) {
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

// branch tries the cuts of the next window, the most promising first, while the distance so far
// and the bound on the rest stay below the best. It returns false if the budget ran out.
func (c *chooser) branch(ctx context.Context, chosen []int, now *cells) bool {
	level := len(chosen)
	if level == len(c.levels) || c.least == 0 {
		return true
	}
	order, distance := c.rank(ctx, now, level)
	for _, cut := range order {
		switch {
		case distance[cut]+c.ahead[level+1] >= c.least:
			return true
		case level+1 == len(c.levels):
			c.chosen, c.least = append(slices.Clone(chosen), cut), distance[cut]
		case !c.branch(ctx, append(chosen, cut), c.with(now, level, cut)):
			return false
		}
	}
	return order != nil
}
