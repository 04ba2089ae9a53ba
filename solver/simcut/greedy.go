package simcut

import (
	"context"
	"math"
)

// greedily makes a first choice. It starts from each cut of the first level that has several, and
// completes that start. Then it improves the best of those choices. The first start is
// completed and measured whatever the budget.
func (c *chooser) greedily(ctx context.Context) {
	c.chosen = make([]int, len(c.levels))
	if c.forced == len(c.levels) {
		c.least = c.start.distance(ctx)
		return
	}

	c.least = math.MaxInt64
	for start := range c.levels[c.forced].cuts {
		optional := start > 0
		if c.least == 0 || optional && !c.lasts(ctx) {
			break
		}
		chosen, now := c.completeFrom(ctx, start)
		if optional && !c.afford(ctx, now.pairSteps()) {
			break
		}
		if distance := now.distance(ctx); distance < c.least {
			c.chosen = chosen
			c.least = distance
		}
	}
	c.improve(ctx)
}

// completeFrom takes one cut of the first level that has several, and the best fit in each
// later level. It returns that choice and its cells.
func (c *chooser) completeFrom(ctx context.Context, start int) (chosen []int, now *cells) {
	chosen = make([]int, len(c.levels))
	chosen[c.forced] = start
	now = c.with(c.start, c.forced, start)

	for level := c.forced + 1; level < len(c.levels) && ctx.Err() == nil; level++ {
		// Once the budget is spent, there is no order, and the level keeps its first cut.
		order, _ := c.rank(ctx, now, level)
		if order != nil {
			chosen[level] = order[0]
		}
		now = c.with(now, level, chosen[level])
	}
	return chosen, now
}

// improve goes round the levels, and gives each the cut that best fits all other levels' cuts.
// It ends when every level has had its turn since the last change.
func (c *chooser) improve(ctx context.Context) {
	free := len(c.levels) - c.forced
	settled := 0 // the levels that are known to have their best cut
	for turn := 0; settled < free && c.least > 0; turn++ {
		level := c.forced + turn%free
		order, distance := c.rank(ctx, c.cellsWithout(ctx, level), level)
		if order == nil {
			return
		}

		best := order[0]
		if distance[best] < c.least {
			c.chosen[level] = best
			c.least = distance[best]
			settled = 0
		}
		settled++
	}
}

// cellsWithout returns the cells of the chosen cuts of all levels but one.
// The result means nothing if the budget does not last.
func (c *chooser) cellsWithout(ctx context.Context, level int) *cells {
	now := c.start
	for other := c.forced; other < len(c.levels) && c.lasts(ctx); other++ {
		if other != level {
			now = c.with(now, other, c.chosen[other])
		}
	}
	return now
}
