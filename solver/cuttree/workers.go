package cuttree

import (
	"ghsync/internal/team"
	"ghsync/solver/internal/flow"
)

// sharedEdges is the number of edges from which work is worth sharing between workers.
var sharedEdges = 4096

const (
	// maxSharing limits the workers on one supernode, since each holds a flow per arc.
	maxSharing = 8
	// maxParts limits the workers on one pass over its edges, since each holds counters per node.
	maxParts = 4
)

// crew is a solver with the help of those that are idle.
type crew = team.Team[*flow.Solver]

// crewFor returns the crew for work on so many edges. It must be dismissed.
func (b *builder) crewFor(own *flow.Solver, edges int) *crew {
	c := &crew{Own: own, Pool: &b.idle}
	if edges >= sharedEdges {
		c.Helpers = min(b.workers, maxSharing) - 1
	}
	return c
}

// splitFor returns how a crew shares a pass over so many edges.
func splitFor(c *crew, edges int) team.Split {
	if c.Helpers == 0 || edges < sharedEdges {
		return team.Split{}
	}
	return c.Split(min(1+c.Helpers, maxParts))
}

// inParallel calls work for each i below count on all workers, with a solver that no
// other running call has.
func (b *builder) inParallel(count int, work func(solver *flow.Solver, i int)) {
	c := crew{Own: b.first, Pool: &b.idle, Helpers: b.workers - 1}
	defer c.Dismiss()
	c.Each(count, work)
}
