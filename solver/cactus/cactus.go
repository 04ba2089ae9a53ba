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
// the graph's nodes along a minimum cut, and every minimum cut arises in that way.
//
// It is in the cycle-type normal form of Nagamochi and Kameda, which is unique: no
// empty node lies on just three cycles, or on just two of which one has length 2. Its
// numbering is canonical too, so equal families of cuts give equal values.
type Cactus struct {
	// Value is the weight of a minimum cut.
	Value int64
	// Nodes holds the graph's nodes in each cactus node, in rising order.
	Nodes [][]graph.Node
	// NodeOf holds the cactus node of each of the graph's nodes. An edge lies in a
	// minimum cut exactly when its ends have different cactus nodes.
	NodeOf []int32
	// Cycles lists the nodes around each cycle, the one nearest to node 0 first. Nodes
	// are numbered depth-first, so all that lies beyond one comes right after it.
	Cycles [][]int32

	// Seen from node 0, the nodes x+1 to end[x]-1 lie beyond the node x.
	end []int32
	// before[x] counts the graph's nodes in the cactus nodes below x. Its last entry counts all.
	before []int
}

// duplicatesParentCut reports whether a cycle's first node is an empty 2-junction node: one
// that holds nothing and lies on just this cycle and the one towards node 0. Removing its two
// edges on either cycle then gives the same cut, which must be counted only once.
func (c *Cactus) duplicatesParentCut(cycle []int32) bool {
	first := cycle[0]
	last := cycle[len(cycle)-1]
	onlyCycleBeyond := cycle[1] == first+1 && c.end[last] == c.end[first]
	return len(c.Nodes[first]) == 0 && onlyCycleBeyond
}

// Count returns the number of distinct minimum cuts, without listing them.
func (c *Cactus) Count() (count int64) {
	for _, cycle := range c.Cycles {
		edges := int64(len(cycle))
		count += edges * (edges - 1) / 2
		if c.duplicatesParentCut(cycle) {
			count--
		}
	}
	return count
}

// Cuts yields the smaller side of each minimum cut once, in rising order of nodes.
func (c *Cactus) Cuts() iter.Seq[[]graph.Node] {
	return func(yield func([]graph.Node) bool) {
		// Each cut takes a stretch of a cycle that leaves out the cycle's first node.
		for _, cycle := range c.Cycles {
			longest := len(cycle) - 1
			if c.duplicatesParentCut(cycle) {
				longest--
			}
			for length := 1; length <= longest; length++ {
				for i := 1; i+length <= len(cycle); i++ {
					if !yield(c.side(cycle[i], cycle[i+length-1])) {
						return
					}
				}
			}
		}
	}
}

// side returns the smaller side of the cut around a stretch of a cycle, given by its end nodes.
func (c *Cactus) side(from, to int32) []graph.Node {
	nodes := slices.Concat(c.Nodes[from:c.end[to]]...)
	return sets.Smaller(nodes, len(c.NodeOf))
}

// stretchSize counts the graph's nodes in and beyond a stretch of a cycle, given by its end nodes.
func (c *Cactus) stretchSize(from, to int32) int {
	return c.before[c.end[to]] - c.before[from]
}

// MostBalanced returns the smaller side of a minimum cut that has the largest such
// side, in linear time.
func (c *Cactus) MostBalanced() []graph.Node {
	n := len(c.NodeOf)
	most := 0
	var from, to int32
	for _, cycle := range c.Cycles {
		// The stretch from i to j slides round the cycle, and stays near half of the nodes.
		for i, j := 1, 1; j < len(cycle); {
			size := c.stretchSize(cycle[i], cycle[j])
			if smaller := min(size, n-size); smaller > most {
				most = smaller
				from = cycle[i]
				to = cycle[j]
			}
			if i < j && 2*size > n {
				i++
			} else {
				j++
			}
		}
	}
	return c.side(from, to)
}

// index derives Nodes and before from NodeOf.
func (c *Cactus) index() {
	c.Nodes = sets.Members(c.NodeOf, len(c.end))
	c.before = make([]int, len(c.end)+1)
	for x, nodes := range c.Nodes {
		c.before[x+1] = c.before[x] + len(nodes)
	}
}

// expand turns the cactus of a contracted graph into that of the graph. ClassOf gives each node's
// contracted node. The cactus stays canonical if those are numbered in the order of their lowest nodes.
func (c *Cactus) expand(classOf []graph.Node) *Cactus {
	whole := &Cactus{Value: c.Value, NodeOf: make([]int32, len(classOf)), Cycles: c.Cycles, end: c.end}
	for v, class := range classOf {
		whole.NodeOf[v] = c.NodeOf[class]
	}
	whole.index()
	return whole
}
