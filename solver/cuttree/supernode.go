package cuttree

import (
	"slices"

	"ghsync/internal/team"
	"ghsync/solver/graph"
	"ghsync/solver/internal/flow"
)

// supernode is a task of the Gomory-Hu method: a set of nodes that no cut has parted yet.
// These are its terminals. Links join it to the rest of the tree so far. It has a graph of its
// own, in which all that lies beyond each of those links is contracted to one node.
//
// The nodes of that graph are numbered terminals first, and then one per link end.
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

// isTerminal tells a terminal from a contracted node, by its number in the supernode.
func (s *supernode) isTerminal(v graph.Node) bool { return int(v) < len(s.terminals) }

func (s *supernode) countTerminals(nodes []graph.Node) int {
	count := 0
	for _, v := range nodes {
		if s.isTerminal(v) {
			count++
		}
	}
	return count
}

// network builds the flow network, and drops the edges to free their memory.
func (s *supernode) network(split team.Split) *flow.Network {
	edges := s.edges
	s.edges = nil
	return flow.BuildNetwork(s.numNodes(), edges, split)
}

// hubEdges is the number of edges above which a terminal is a hub.
const hubEdges = 8

// moveHubsToFront renumbers the terminals, in the supernode and in the given list of nodes.
// Hubs come first, since they become sinks first and searches try low numbers first. The other
// terminals keep their order, in which neighbours tend to be close in memory.
func (s *supernode) moveHubsToFront(split team.Split, nodes []graph.Node) {
	if len(s.terminals) <= hubEdges {
		return
	}
	count := make([]int64, s.numNodes())
	for _, e := range s.edges {
		count[e.U]++
		count[e.V]++
	}
	if slices.Max(count[:len(s.terminals)]) <= hubEdges {
		return
	}
	for v := range count {
		count[v] = max(count[v], hubEdges)
	}
	order := identity(len(s.terminals))
	sortByFallingKey(order, count)

	number := identity(s.numNodes())
	terminals := order // each entry is overwritten once it has been read
	for v, old := range order {
		number[old] = graph.Node(v)
		terminals[v] = s.terminals[old]
	}
	s.terminals = terminals
	for i, v := range nodes {
		nodes[i] = number[v]
	}
	split.Ranges(len(s.edges), func(_, from, to int) {
		edges := s.edges[from:to]
		for i, e := range edges {
			edges[i].U = number[e.U]
			edges[i].V = number[e.V]
		}
	})
}

// division is a supernode with the cuts that have been found in it.
type division struct {
	*builder
	*supernode
	net       *flow.Network
	cuts      laminar
	firstLink int // of those that are reserved for the cuts
	// source and sink are the ends of the flow that gave a chain of cuts.
	source, sink graph.Node
}

func newDivision(b *builder, node *supernode, net *flow.Network) *division {
	cuts := newLaminar(net.NumNodes(), node.likelyCuts())
	return &division{builder: b, supernode: node, net: net, cuts: cuts}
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
