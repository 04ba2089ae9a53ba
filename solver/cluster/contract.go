package cluster

import (
	"slices"

	"ghsync/internal/team"
)

// contract returns the graph with one node per group. The workers each take a run of
// the groups, and the runs have about the same number of arcs.
func (f *flat) contract(g grouping, workers team.Seats) *flat {
	c := emptyFlat(g.count)
	arcsBefore := make([]int, g.count+1) // per group, the arcs of all earlier groups
	for v, group := range g.of {
		c.volume[group] += f.volume[v]
		c.holds[group] += f.holds[v]
		arcsBefore[group+1] += len(f.arcsOf(int32(v)))
	}
	for group := range g.count {
		arcsBefore[group+1] += arcsBefore[group]
	}

	runs := min(max(1, cap(workers)), 1+f.work()/smallGraph)
	startOf := func(run int) int {
		group, _ := slices.BinarySearch(arcsBefore, run*(len(f.arcs)+1)/runs)
		return min(group, g.count)
	}
	members := g.members()
	arcsOfRun := make([][]arc, runs)
	workers.Each(runs, func(run int) {
		from := startOf(run)
		to := startOf(run + 1)
		uncontracted := int64(arcsBefore[to] - arcsBefore[from])
		pairs := int64(to-from) * int64(g.count)
		arcs := make([]arc, 0, min(uncontracted, pairs))
		arcsOfRun[run] = f.appendContracted(arcs, g, members[from:to], c.first[from+1:])
	})

	// So far, first[group+1] holds the number of the group's own arcs.
	for group := range g.count {
		c.first[group+1] += c.first[group]
	}
	c.arcs = arcsOfRun[0]
	if runs > 1 {
		c.arcs = slices.Concat(arcsOfRun...)
	}
	return c
}

// appendContracted appends the arcs of the groups that have the given members.
// It notes in degrees how many arcs each of those groups has.
func (f *flat) appendContracted(arcs []arc, g grouping, members [][]int32, degrees []int32) []arc {
	sums := make([]float64, g.count)
	heads := make([]int32, g.count+1)
	for i, nodes := range members {
		found := 0
		for _, v := range nodes {
			for _, a := range f.arcsOf(v) {
				// Every head is written, but only a new one is kept. That needs no jump.
				head := g.of[a.head]
				heads[found] = head
				if sums[head] == 0 {
					found++
				}
				sums[head] += float64(a.weight)
			}
		}

		own := g.of[nodes[0]]
		before := len(arcs)
		for _, head := range heads[:found] {
			if head != own {
				arcs = append(arcs, arc{head: head, weight: float32(sums[head])})
			}
			sums[head] = 0
		}
		degrees[i] = int32(len(arcs) - before)
	}
	return arcs
}
