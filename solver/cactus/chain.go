package cactus

import (
	"ghsync/solver/graph"
	"ghsync/solver/internal/flow"
	"ghsync/solver/internal/shrink"
)

// sink is the part of a node that has joined the sinks. One that is in no part has 0.
const sink = -1

// splitter adds the chains of one task.
type splitter struct {
	*builder
	task
	sinkNode int32 // the draft node of the sinks, and of all that no minimum cut parts from them
	part     []int32
	local    []graph.Node
	net      *flow.Network
	sinks    []graph.Node
}

// addChain adds the cuts that are unions of consecutive parts. The first part starts
// with the source, and all other nodes are the last part.
//
// Inner parts that are minimum cuts themselves, and joined to each other by half that
// weight, lie on one cycle. Each other part is a node between two cycles of length 2.
func (s *splitter) addChain(chain [][]graph.Node) {
	var cycle []int32
	var last int32
	closeCycle := func() {
		if cycle != nil {
			last = s.newNode()
			s.addCycle(append(cycle, last)...)
			cycle = nil
		}
	}
	for i, nodes := range chain {
		node, boundary, toPrevious := s.extract(nodes, i == 0)
		if boundary != s.value || 2*toPrevious != s.value {
			closeCycle()
		}
		switch {
		case i == 0:
			last = node
		case boundary != s.value:
			s.addCycle(last, node)
			last = node
		case cycle == nil:
			cycle = []int32{s.newNode(), node}
			s.addCycle(last, cycle[0])
		default:
			cycle = append(cycle, node)
		}
	}
	closeCycle()
	s.addCycle(last, s.sinkNode)
}

// extract makes a task of a part with all else contracted, and returns the draft node of
// the rest, the part's cut, and how much of it leads to the part before. In the first
// part the source joins the rest, since the cuts between them are all known.
func (s *splitter) extract(nodes []graph.Node, first bool) (node int32, boundary, toPrevious int64) {
	own, rest := s.part[nodes[0]], graph.Node(len(nodes))
	if first {
		rest = 0
	}
	var edges []graph.Edge
	var nodeOf []int32
	for i, u := range nodes {
		heads, weights := s.graph.Neighbors(u)
		for j, v := range heads {
			if s.part[v] != own {
				edges, boundary = append(edges, graph.Edge{U: graph.Node(i), V: rest, Weight: weights[j]}), boundary+weights[j]
			} else if u < v {
				edges = append(edges, graph.Edge{U: graph.Node(i), V: s.local[v], Weight: weights[j]})
			}
			if s.part[v] == own-1 {
				toPrevious += weights[j]
			}
		}
		nodeOf = append(nodeOf, s.nodeOf[u])
	}
	if len(nodes) == 1 {
		return nodeOf[0], boundary, toPrevious
	}
	if !first {
		nodeOf = append(nodeOf, s.newNode())
	}
	s.open = append(s.open, task{shrink.New(len(nodeOf), edges), nodeOf, s.depth + 1})
	return nodeOf[rest], boundary, toPrevious
}
