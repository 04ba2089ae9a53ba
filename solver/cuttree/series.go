package cuttree

import (
	"math"

	"ghsync/solver/graph"
)

// chains finds the chains of a block. A chain is a path of the block's lightest edges, whose
// inner nodes have no other edges.
type chains struct {
	lightest int64
	// count is the number of a node's edges, up to tooMany. A heavier edge makes it tooMany.
	count []int32
	// neighbours is the XOR of a node's neighbours. At an inner node, an XOR with one
	// neighbour gives the other.
	neighbours []graph.Node
}

const tooMany = 3

func findChains(block *supernode) chains {
	c := chains{
		lightest:   math.MaxInt64,
		count:      make([]int32, len(block.terminals)),
		neighbours: make([]graph.Node, len(block.terminals)),
	}
	for _, e := range block.edges {
		c.lightest = min(c.lightest, e.Weight)
	}
	for _, e := range block.edges {
		step := int32(1)
		if e.Weight > c.lightest {
			step = tooMany
		}
		c.count[e.U] = min(tooMany, c.count[e.U]+step)
		c.count[e.V] = min(tooMany, c.count[e.V]+step)
		c.neighbours[e.U] ^= e.V
		c.neighbours[e.V] ^= e.U
	}
	return c
}

func (c *chains) isInner(v graph.Node) bool { return c.count[v] == 2 }

// shortenChains replaces each chain of a block by one edge. It returns the links that hang the
// chain's inner nodes on one of its ends. A block has a second way between those ends, so each
// inner node alone is a minimum cut.
func (s *supernode) shortenChains(hashes []uint64) (leaves []graph.Edge) {
	c := findChains(s)
	number := make([]graph.Node, len(s.terminals)) // among the nodes that are kept
	var kept []graph.Node
	for v, terminal := range s.terminals {
		if !c.isInner(graph.Node(v)) {
			number[v] = graph.Node(len(kept))
			kept = append(kept, terminal)
		}
	}
	isRing := len(kept) == 0
	if isRing || len(kept) == len(s.terminals) {
		return nil
	}

	edges := s.edges[:0]
	for _, e := range s.edges {
		start := e.U
		end := e.V
		if c.isInner(start) {
			start, end = end, start
		}
		if c.isInner(start) {
			continue
		}
		firstLeaf := len(leaves)
		for before := start; c.isInner(end); {
			leaves = append(leaves, graph.Edge{U: s.terminals[end], V: s.terminals[start], Weight: 2 * c.lightest})
			after := c.neighbours[end] ^ before
			before = end
			end = after
		}
		// A chain is walked from both ends, and only one of the walks may count.
		isChain := len(leaves) > firstLeaf
		if isChain && s.yieldsTo(start, end, hashes) {
			leaves = leaves[:firstLeaf]
			continue
		}
		edges = append(edges, graph.Edge{U: number[start], V: number[end], Weight: e.Weight})
	}
	s.terminals = kept
	s.edges = edges
	return leaves
}

// yieldsTo reports whether terminal u loses a tie with v, by its lower hash.
func (s *supernode) yieldsTo(u, v graph.Node, hashes []uint64) bool {
	ofU := hashes[s.terminals[u]]
	ofV := hashes[s.terminals[v]]
	if ofU != ofV {
		return ofU < ofV
	}
	return u < v
}
