package cuttree

import (
	"math"

	"ghsync/solver/graph"
)

// shortenChains replaces each chain of a block's lightest edges by one edge, and
// returns the links that hang the chain's inner nodes on one of its ends. A block
// has a second way between those ends, so each inner node alone is a minimum cut.
func (s *supernode) shortenChains(hashes []uint64) (leaves []graph.Edge) {
	lightest := int64(math.MaxInt64)
	for _, e := range s.edges {
		lightest = min(lightest, e.Weight)
	}
	// A node is inner if its count ends at 2. Then the XOR of its neighbours turns
	// either one into the other.
	count, neighbours := make([]int32, len(s.terminals)), make([]graph.Node, len(s.terminals))
	for _, e := range s.edges {
		step := int32(1)
		if e.Weight > lightest {
			step = 3
		}
		count[e.U], neighbours[e.U] = min(3, count[e.U]+step), neighbours[e.U]^e.V
		count[e.V], neighbours[e.V] = min(3, count[e.V]+step), neighbours[e.V]^e.U
	}
	number := make([]graph.Node, len(count))
	var kept []graph.Node
	for v, terminal := range s.terminals {
		if count[v] != 2 {
			number[v], kept = graph.Node(len(kept)), append(kept, terminal)
		}
	}
	if len(kept) == 0 || len(kept) == len(count) { // a ring has no ends
		return nil
	}
	edges := s.edges[:0]
	for _, e := range s.edges {
		start, end := e.U, e.V
		if count[start] == 2 {
			start, end = end, start
		}
		if count[start] == 2 {
			continue
		}
		first := len(leaves)
		for before := start; count[end] == 2; before, end = end, neighbours[end]^before {
			leaves = append(leaves, graph.Edge{U: s.terminals[end], V: s.terminals[start], Weight: 2 * lightest})
		}
		// A chain is walked from both ends, and counts for the one of higher hash.
		if a, b := hashes[s.terminals[start]], hashes[s.terminals[end]]; len(leaves) > first && (a < b || a == b && start < end) {
			leaves = leaves[:first]
		} else {
			edges = append(edges, graph.Edge{U: number[start], V: number[end], Weight: e.Weight})
		}
	}
	s.terminals, s.edges = kept, edges
	return leaves
}
