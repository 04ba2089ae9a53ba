package cluster

import (
	"slices"

	"ghsync/solver/internal/sets"
)

// none stands for no node, group, part or ID.
const none = -1

func identity(n int) []int32 { return sets.New(n) }

// grouping assigns each node one of count groups. They are numbered in the order of
// their first nodes, so equal partitions are equal values.
type grouping struct {
	of    []int32
	count int
}

// compact returns the groups of equal labels, which are below len(labels).
func compact(labels []int32) grouping {
	g, number := grouping{of: make([]int32, len(labels))}, make([]int32, len(labels))
	for v, label := range labels {
		if number[label] == 0 {
			g.count++
			number[label] = int32(g.count)
		}
		g.of[v] = number[label] - 1
	}
	return g
}

// byID returns the groups of equal IDs. A node without one is a group of its own.
func byID(n int, id func(v int) int64) grouping {
	labels, first := identity(n), map[int64]int32{}
	for v := range labels {
		if id(v) < 0 {
			continue
		}
		if u, ok := first[id(v)]; ok {
			labels[v] = u
		} else {
			first[id(v)] = int32(v)
		}
	}
	return compact(labels)
}

func (g grouping) equal(h grouping) bool { return slices.Equal(g.of, h.of) }

// members lists the nodes of each group in rising order.
func (g grouping) members() [][]int32 { return sets.Members(g.of, g.count) }

// project gives each node the label of its group.
func (g grouping) project(labels []int32) []int32 { return spread(labels, g.of) }

func spread[T int32 | int64](values []T, of []int32) []T {
	all := make([]T, len(of))
	for v, group := range of {
		all[v] = values[group]
	}
	return all
}

// lift gives each group the label of its nodes, which all have the same.
func (g grouping) lift(labels []int32) []int32 {
	lifted := make([]int32, g.count)
	for v, group := range g.of {
		lifted[group] = labels[v]
	}
	return lifted
}

// merged joins the groups that have the same label.
func (g grouping) merged(labels []int32) grouping { return compact(g.project(labels)) }

// majority labels the groups alike that have most of their nodes in the same group of h.
func (g grouping) majority(h grouping) []int32 {
	winners, votes := make([]int64, g.count), make([]int32, h.count)
	for group, members := range g.members() {
		best := h.of[members[0]]
		for _, v := range members {
			if votes[h.of[v]]++; votes[h.of[v]] > votes[best] {
				best = h.of[v]
			}
		}
		for _, v := range members {
			votes[h.of[v]] = 0
		}
		winners[group] = int64(best)
	}
	return byID(g.count, func(group int) int64 { return winners[group] }).of
}
