package strengthen

import (
	"context"
	"slices"

	"ghsync/solver/strengthen/internal/cover"
)

// Choosing among candidates is a covering problem. Each weak cut is a row, which needs some of the
// candidates that cross it. There can be far too many weak cuts to list. So the rows are added as
// they are met: a choice is made for the known rows, and the cuts that it leaves weak become rows too.
// A lower bound for some of the rows holds for all of them.

const (
	// coverWork is the effort of one solution of the covering problem. It takes a few seconds.
	coverWork = 1_200_000_000
	// Where new rows keep turning up, the problem is solved up to mostSolutions times. All but the
	// last time it gets a small share of the effort.
	mostSolutions = 30
	// trimmedRepairs is how many repairs may also drop links, which can leave other cuts weak.
	trimmedRepairs = 30
	// bytesPerEntry is what a candidate takes at the peak for each row that it lies in.
	bytesPerEntry = 24
)

// chooser looks for the cheapest candidates that leave no weak cut.
type chooser struct {
	task
	problem *cover.Problem
	// addRows adds a row for each of some cuts that the links leave weak, and counts those rows.
	// It adds none only if the links reach the aim.
	addRows func(links []Link) (int, error)
}

func (t task) newChooser() *chooser {
	costs := make([]int64, len(t.Candidates))
	for i, c := range t.Candidates {
		costs[i] = c.Cost
	}
	return &chooser{task: t, problem: cover.New(costs, t.Workers)}
}

func (t task) candidatesAt(numbers []int32) []Link {
	links := make([]Link, len(numbers))
	for i, number := range numbers {
		c := t.Candidates[number]
		links[i] = Link{U: c.U, V: c.V, Cost: c.Cost}
	}
	return links
}

func (c *chooser) run(ctx context.Context) (*Plan, error) {
	first, _, err := c.repair(ctx, nil)
	if err != nil {
		return nil, err
	}
	best := newPlan(c.candidatesAt(first), 0)

	// The first solutions are quick ones, which serve to find the rows that matter.
	work := coverWork / mostSolutions
	spent := 0
	for solutions := 1; !best.Optimal; solutions++ {
		chosen, bound := c.problem.Solve(ctx, work)
		chosen, wasWeak, err := c.repair(ctx, chosen)
		if err != nil {
			return nil, err
		}
		bound = max(bound, best.LowerBound)
		if plan := newPlan(c.candidatesAt(chosen), bound); plan.Cost < best.Cost {
			best = plan
		}
		best = newPlan(best.Links, bound)

		const leastPasses = 200 // that a solution makes over all entries, however little work it gets
		spent += max(work, leastPasses*c.problem.Entries())
		switch {
		case work == coverWork:
			return best, nil
		case !wasWeak || solutions == mostSolutions || spent > 2*coverWork:
			work = coverWork
		}
	}
	return best, nil
}

// repair adds candidates to the chosen ones until they reach the aim.
func (c *chooser) repair(ctx context.Context, chosen []int32) (_ []int32, wasWeak bool, err error) {
	for repairs := 0; ctx.Err() == nil; repairs++ {
		added, err := c.addRows(c.candidatesAt(chosen))
		if err != nil || added == 0 {
			return chosen, repairs > 0, err
		}
		chosen = c.problem.Complete(chosen)
		if repairs < trimmedRepairs {
			chosen = c.problem.Trim(chosen)
		}
	}
	return nil, false, ctx.Err()
}

// cutFamily is a set of cuts that may become rows.
type cutFamily struct {
	// wanted holds how many new links each cut should have.
	wanted []int64
	// crossedBy calls a function for each of the cuts that a link crosses.
	crossedBy func(l Link, visit func(cut int32))
}

// addWeak adds a row for each cut of a family that has fewer of the links than it could and should have.
func (c *chooser) addWeak(ctx context.Context, family cutFamily, links []Link) (added int, err error) {
	have := make([]int64, len(family.wanted))
	for _, l := range links {
		family.crossedBy(l, func(cut int32) { have[cut]++ })
	}
	possible := make([]int64, len(family.wanted))
	entries := int64(c.problem.Entries())
	for _, l := range c.Candidates {
		family.crossedBy(l, func(cut int32) {
			possible[cut]++
			entries++
		})
		if err := c.checkMemory(entries, bytesPerEntry, "pairs of a candidate and a cut that it crosses"); err != nil {
			return 0, err
		}
		if ctx.Err() != nil {
			return 0, ctx.Err()
		}
	}

	rowOf := slices.Repeat([]int32{none}, len(family.wanted))
	for cut, wanted := range family.wanted {
		if need := min(wanted, possible[cut]); have[cut] < need {
			rowOf[cut] = c.problem.AddRow(int32(need))
			added++
		}
	}
	for i, l := range c.Candidates {
		family.crossedBy(l, func(cut int32) {
			if rowOf[cut] != none {
				c.problem.Put(rowOf[cut], int32(i))
			}
		})
	}
	return added, nil
}
