package cluster

import (
	"slices"

	"ghsync/solver/internal/sets"
)

// none stands for no node, group, part or ID.
const none = -1

// identity returns the numbers 0 to n-1. As labels, they leave each node alone.
func identity(n int) []int32 { return sets.New(n) }

// grouping assigns each node one of count groups. The groups are numbered in the order of
// their first nodes, so equal partitions are equal values.
type grouping struct {
	of    []int32
	count int
}

// compact returns the groups of equal labels. The labels are below len(labels).
func compact(labels []int32) grouping {
	g := grouping{of: make([]int32, len(labels))}
	number := make([]int32, len(labels)) // per label, 1 + its group, or 0 if it has none yet
	for v, label := range labels {
		if number[label] == 0 {
			g.count++
			number[label] = int32(g.count)
		}
		g.of[v] = number[label] - 1
	}
	return g
}

// byID returns the groups of equal IDs among n nodes. A node without an ID is a group of its own.
func byID(n int, idOf func(v int) int64) grouping {
	labels := identity(n)
	firstWith := map[int64]int32{}
	for v := range labels {
		id := idOf(v)
		if id < 0 {
			continue
		}
		if first, ok := firstWith[id]; ok {
			labels[v] = first
		} else {
			firstWith[id] = int32(v)
		}
	}
	return compact(labels)
}

func (g grouping) equal(h grouping) bool { return slices.Equal(g.of, h.of) }

// members lists the nodes of each group in rising order.
func (g grouping) members() [][]int32 { return sets.Members(g.of, g.count) }

// positions returns the place of each of n nodes among the members of its group.
func positions(members [][]int32, n int) []int32 {
	place := make([]int32, n)
	for _, nodes := range members {
		for i, v := range nodes {
			place[v] = int32(i)
		}
	}
	return place
}

// countLabels returns how often each label below limit occurs.
func countLabels(labels []int32, limit int) []int {
	counts := make([]int, limit)
	for _, label := range labels {
		counts[label]++
	}
	return counts
}

// project takes a label for each group, and gives each node the label of its group.
func (g grouping) project(labels []int32) []int32 { return spread(labels, g.of) }

// spread takes a value for each group, and gives each node the value of its group.
func spread[T int32 | int64](values []T, groupOf []int32) []T {
	all := make([]T, len(groupOf))
	for v, group := range groupOf {
		all[v] = values[group]
	}
	return all
}

// lift takes a label for each node, and gives each group the label that all its nodes share.
func (g grouping) lift(labels []int32) []int32 {
	lifted := make([]int32, g.count)
	for v, group := range g.of {
		lifted[group] = labels[v]
	}
	return lifted
}

// merged joins the groups that have the same label.
func (g grouping) merged(labels []int32) grouping { return compact(g.project(labels)) }

// restricted returns the groups among some of the nodes, which it numbers by their positions.
func (g grouping) restricted(nodes []int32) grouping {
	return byID(len(nodes), func(i int) int64 { return int64(g.of[nodes[i]]) })
}

// majority returns a label for each group. Two groups get the same label if most nodes
// of each lie in the same group of h.
func (g grouping) majority(h grouping) []int32 {
	winners := make([]int64, g.count)
	votes := make([]int32, h.count)
	for group, members := range g.members() {
		winner := h.of[members[0]]
		for _, v := range members {
			candidate := h.of[v]
			votes[candidate]++
			if votes[candidate] > votes[winner] {
				winner = candidate
			}
		}
		winners[group] = int64(winner)

		for _, v := range members {
			votes[h.of[v]] = 0
		}
	}
	return byID(g.count, func(group int) int64 { return winners[group] }).of
}

// meet returns the groups of nodes that are together in both g and h.
func meet(g, h grouping) grouping {
	labels := make([]int32, len(g.of))
	// For each group of h, first holds its first node within the latest group of g that has one.
	first := slices.Repeat([]int32{none}, h.count)
	for _, members := range g.members() {
		for _, v := range members {
			u := first[h.of[v]]
			if u == none || g.of[u] != g.of[v] {
				first[h.of[v]] = v
			}
			labels[v] = first[h.of[v]]
		}
	}
	return compact(labels)
}
