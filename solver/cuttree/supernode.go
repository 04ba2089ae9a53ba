package cuttree

import (
	"slices"

	"ghsync/internal/team"
	"ghsync/solver/graph"
	"ghsync/solver/internal/flow"
)

// supernode is a task of the Gomory-Hu method: terminals that no cut has parted
// yet, in the graph where all that lies beyond each adjacent link is contracted.
// Its nodes are numbered terminals first, then one per end.
type supernode struct {
	terminals []graph.Node // as nodes of the whole graph; two or more
	ends      []linkEnd    // the near end of the link behind each contracted node
	edges     []graph.Edge

	// Each field below serves one algorithm.

	// strategy is how a sweep is to treat it.
	strategy
	// partner is the leaf-cut graph: per end, a node from which the end's own link is
	// known to be a minimum cut.
	partner []graph.Node
	// packed is how many trees to pack.
	packed int
}

func (s *supernode) numNodes() int { return len(s.terminals) + len(s.ends) }

// network trades the edges for a network.
func (s *supernode) network(split team.Split) *flow.Network {
	edges := s.edges
	s.edges = nil
	return flow.BuildNetwork(s.numNodes(), edges, split)
}

// hubsFirstNetwork is network after a renumbering. It moves the terminals with many
// edges to the front, since they become sinks first, but else keeps their order,
// in which neighbours tend to be close in memory. It renumbers the given nodes too.
func (s *supernode) hubsFirstNetwork(split team.Split, nodes []graph.Node) *flow.Network {
	const many = 8
	n := s.numNodes()
	if len(s.terminals) <= many {
		return s.network(split)
	}
	count := make([]int64, n)
	for _, e := range s.edges {
		count[e.U]++
		count[e.V]++
	}
	if slices.Max(count[:len(s.terminals)]) <= many {
		return s.network(split)
	}
	for v := range count {
		count[v] = max(count[v], many)
	}
	old, number := identity(n), identity(n)
	sortByFallingKey(old[:len(s.terminals)], count)
	for v, was := range old[:len(s.terminals)] {
		number[was], old[v] = graph.Node(v), s.terminals[was]
	}
	s.terminals = old[:len(s.terminals)]
	for i, v := range nodes {
		nodes[i] = number[v]
	}
	split.Ranges(len(s.edges), func(_, from, to int) {
		edges := s.edges[from:to]
		for i, e := range edges {
			edges[i].U, edges[i].V = number[e.U], number[e.V]
		}
	})
	return s.network(split)
}

// division is a supernode with the cuts that have been found in it.
type division struct {
	*builder
	*supernode
	net       *flow.Network
	cuts      laminar
	firstLink int
	// source and sink are the ends of the flow that gave a chain of cuts.
	source, sink graph.Node
}

func newDivision(b *builder, node *supernode, net *flow.Network) *division {
	return &division{builder: b, supernode: node, net: net, cuts: newLaminar(net.NumNodes(), node.likelyCuts())}
}

// likelyCuts returns for how many cuts to make room.
func (s *supernode) likelyCuts() int {
	if s.contractsEarly {
		return min(len(s.terminals), minContracted)
	}
	return len(s.terminals)
}

// reserveLinks sets a link aside for each cut.
func (d *division) reserveLinks() { d.firstLink = d.takeLinks(d.cuts.count()) }
