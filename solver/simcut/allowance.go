package simcut

import (
	"cmp"
	"context"
	"math"
)

// allowance is what a search may still take, in steps and in bytes.
type allowance struct{ budget, memory int64 }

func (o Options) allowance() allowance {
	return allowance{cmp.Or(o.Budget, DefaultBudget), int64(min(cmp.Or(o.MaxMemory, math.MaxInt64), math.MaxInt64))}
}

// spend takes steps from the budget, and reports whether the search may go on.
func (a *allowance) spend(ctx context.Context, steps int) bool {
	a.budget -= int64(steps)
	return a.budget >= 0 && ctx.Err() == nil
}

// afford is spend for work that is not begun unless the budget covers it.
func (a *allowance) afford(ctx context.Context, steps int) bool {
	return int64(steps) <= a.budget && a.spend(ctx, steps)
}

// withShare runs a stage on one of so many equal shares of the budget.
func (a *allowance) withShare(shares int64, stage func()) {
	kept := a.budget - a.budget/shares
	a.budget -= kept
	stage()
	a.budget += kept
}
