// Package cactus represents all minimum cuts of a graph in one structure of linear
// size (Dinitz, Karzanov and Lomonosov, 1976).
package cactus

import (
	"iter"
	"slices"

	"ghsync/solver/graph"
	"ghsync/solver/internal/sets"
)

// Cactus is a graph in which every edge lies on exactly one cycle. Each of its nodes
// holds some of the graph's nodes, or none. Removing two edges of one cycle splits
// those along a minimum cut, and every minimum cut arises so.
//
// It is in the cycle-type normal form of Nagamochi and Kameda, which is unique: no
// empty node lies on just three cycles, or on just two of which one has length 2. Its
// numbering is canonical too, so equal families of cuts give equal values.
type Cactus struct {
	// Value is the weight of a minimum cut.
	Value int64
	// Nodes holds the graph's nodes in each cactus node, in rising order, and NodeOf
	// the reverse. An edge lies in a minimum cut exactly when its ends differ here.
	Nodes  [][]graph.Node
	NodeOf []int32
	// Cycles lists the nodes around each cycle, the one nearest to node 0 first. Nodes
	// are numbered depth-first, so all that lies beyond one comes right after it.
	Cycles [][]int32

	end    []int32 // per node, the first one after it that does not lie beyond it
	before []int   // per node and one more, how many of the graph's nodes the earlier ones hold
}

// duplicatesParentCut reports whether a cycle's first node is an empty 2-junction node: one
// that holds nothing and lies on just this cycle and the one towards node 0. Removing its two
// edges on either cycle then gives the same cut, which must be counted only once.
func (c *Cactus) duplicatesParentCut(cycle []int32) bool {
	first := cycle[0]
	return len(c.Nodes[first]) == 0 && cycle[1] == first+1 && c.end[cycle[len(cycle)-1]] == c.end[first]
}

// Count returns the number of distinct minimum cuts, without listing them.
func (c *Cactus) Count() (count int64) {
	for _, cycle := range c.Cycles {
		if count += int64(len(cycle)) * int64(len(cycle)-1) / 2; c.duplicatesParentCut(cycle) {
			count--
		}
	}
	return count
}

// Cuts yields the smaller side of each minimum cut once, in rising order of nodes.
func (c *Cactus) Cuts() iter.Seq[[]graph.Node] {
	return func(yield func([]graph.Node) bool) {
		for _, cycle := range c.Cycles {
			for length := 1; length < len(cycle) && (length < len(cycle)-1 || !c.duplicatesParentCut(cycle)); length++ {
				for i := 1; i+length <= len(cycle); i++ {
					if !yield(c.side(cycle[i], cycle[i+length-1])) {
						return
					}
				}
			}
		}
	}
}

func (c *Cactus) side(from, to int32) []graph.Node {
	return sets.Smaller(slices.Concat(c.Nodes[from:c.end[to]]...), len(c.NodeOf))
}

// MostBalanced returns the smaller side of a minimum cut that has the largest such
// side, in linear time.
func (c *Cactus) MostBalanced() []graph.Node {
	n, most := len(c.NodeOf), 0
	var from, to int32
	for _, cycle := range c.Cycles {
		size := func(i, j int) int { return c.before[c.end[cycle[j]]] - c.before[cycle[i]] }
		for i, j := 1, 1; j < len(cycle); {
			if smaller := min(size(i, j), n-size(i, j)); smaller > most {
				most, from, to = smaller, cycle[i], cycle[j]
			}
			if i < j && 2*size(i, j) > n {
				i++
			} else {
				j++
			}
		}
	}
	return c.side(from, to)
}
