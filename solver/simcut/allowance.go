package simcut

import (
	"cmp"
	"context"
	"math"
)

// allowance is what a search may still take, in steps and in bytes.
type allowance struct{ budget, memory int64 }

func (o Options) allowance() allowance {
	a := allowance{budget: cmp.Or(o.Budget, DefaultBudget), memory: math.MaxInt64}
	if o.MaxMemory > 0 {
		a.memory = int64(min(o.MaxMemory, math.MaxInt64))
	}
	return a
}

// lasts reports whether the search may go on.
func (a *allowance) lasts(ctx context.Context) bool {
	return a.budget >= 0 && ctx.Err() == nil
}

// spend takes steps from the budget, and reports whether the search may go on.
func (a *allowance) spend(ctx context.Context, steps int) bool {
	a.budget -= int64(steps)
	return a.lasts(ctx)
}

// afford is spend for work that is not begun unless the budget covers it.
func (a *allowance) afford(ctx context.Context, steps int) bool {
	return int64(steps) <= a.budget && a.spend(ctx, steps)
}

// withShare runs a stage on one of so many equal shares of the budget.
// What the stage leaves of its share stays in the budget.
func (a *allowance) withShare(shares int64, stage func()) {
	kept := a.budget - a.budget/shares
	a.budget -= kept
	stage()
	a.budget += kept
}
