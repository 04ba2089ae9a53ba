package connector

import "ghsync/internal/team"

// minShare is the fewest items that are worth a goroutine of their own.
const minShare = 1 << 14

// workersFor returns how many of the workers are worth starting for so many items.
func workersFor(workers, items int) int { return min(workers, 1+items/minShare) }

// inShares divides the numbers below count into ranges, and calls do for the ranges in parallel.
func inShares(workers, count int, do func(from, to int)) {
	shares := max(1, min(workers, count/minShare))
	team.Each(workers, shares, func(i int) {
		do(i*count/shares, (i+1)*count/shares)
	})
}

// together runs the steps, at the same time if there are enough workers.
func together(workers int, steps ...func()) {
	team.Each(workers, len(steps), func(i int) { steps[i]() })
}
