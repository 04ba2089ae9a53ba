package cuttree

import (
	"cmp"
	"slices"

	"ghsync/solver/graph"
	"ghsync/solver/internal/flow"
	"ghsync/solver/internal/tie"
)

// supernode is a task of the Gomory-Hu method: terminals that no cut has parted
// yet, in the graph where all that lies beyond each adjacent link is contracted.
// Its nodes are numbered terminals first, then one per end.
type supernode struct {
	terminals []graph.Node // as nodes of the whole graph; two or more
	ends      []linkEnd    // the near end of the link behind each contracted node
	edges     []graph.Edge
	// lopsided counts the divisions in a row that left this supernode nearly whole.
	lopsided int
}

// intoNetwork renumbers the terminals by falling degree, ties by hash, and
// trades the edges for a network.
func (s *supernode) intoNetwork(hashes []uint64) *flow.Network {
	type ranked struct {
		degree      int64
		hash        uint64
		local, node graph.Node
	}
	n := len(s.terminals) + len(s.ends)
	nodes := make([]ranked, n)
	for _, e := range s.edges {
		nodes[e.U].degree += e.Weight
		nodes[e.V].degree += e.Weight
	}
	for i, v := range s.terminals {
		nodes[i] = ranked{nodes[i].degree, hashes[v], graph.Node(i), v}
	}
	slices.SortFunc(nodes[:len(s.terminals)], func(a, b ranked) int {
		if a.degree != b.degree {
			return cmp.Compare(b.degree, a.degree)
		}
		return cmp.Or(cmp.Compare(a.hash, b.hash), cmp.Compare(a.node, b.node))
	})
	number := make([]graph.Node, n)
	for i, r := range nodes {
		if i < len(s.terminals) {
			number[r.local], s.terminals[i] = graph.Node(i), r.node
		} else {
			number[i] = graph.Node(i)
		}
	}
	edges := s.edges
	s.edges = nil
	for i, e := range edges {
		edges[i].U, edges[i].V = number[e.U], number[e.V]
	}
	return flow.NewNetwork(n, graph.Merge(n, edges, graph.Sum))
}

// pivot chooses the terminal that the others are cut from. The one of highest
// degree is usually the best connected. Where it keeps being peeled off alone,
// as on a ring of rising weights, every other try takes a random one, which
// halves such a graph as a random pivot does in quicksort.
func (s *supernode) pivot(hashes []uint64) graph.Node {
	if s.lopsided == 0 || s.lopsided%2 == 1 {
		return 0
	}
	draw := func(v graph.Node) uint64 { return tie.Mix(hashes[v], uint64(s.lopsided)) }
	chosen := slices.MinFunc(s.terminals, func(a, b graph.Node) int { return cmp.Compare(draw(a), draw(b)) })
	return graph.Node(slices.Index(s.terminals, chosen))
}
