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
	core  int32 // the anchor of the sinks, with all that no cut has parted from them
	part  []int32
	local []graph.Node
	net   *flow.Network
	sinks []graph.Node
}

// addChain adds the cuts that are unions of consecutive parts. The first part starts
// with the source, and all other nodes are the last part.
//
// Inner parts that are minimum cuts themselves, and tied to each other with half of
// that, lie on one cycle. Each other part is a node between two cycles of length 2.
func (s *splitter) addChain(chain [][]graph.Node) {
	var cycle []int32
	var last int32
	closeCycle := func() {
		if cycle != nil {
			last = s.newAnchor()
			s.addCycle(append(cycle, last)...)
			cycle = nil
		}
	}
	for i, nodes := range chain {
		anchor, boundary, toPrevious := s.extract(nodes, i == 0)
		if boundary != s.value || 2*toPrevious != s.value {
			closeCycle()
		}
		switch {
		case i == 0:
			last = anchor
		case boundary != s.value:
			s.addCycle(last, anchor)
			last = anchor
		case cycle == nil:
			cycle = []int32{s.newAnchor(), anchor}
			s.addCycle(last, cycle[0])
		default:
			cycle = append(cycle, anchor)
		}
	}
	closeCycle()
	s.addCycle(last, s.core)
}

// extract makes a task of a part with all else contracted, and returns the anchor of
// the rest, the part's cut, and how much of it leads to the part before. In the first
// part the source joins the rest, since the cuts between them are all known.
func (s *splitter) extract(nodes []graph.Node, first bool) (anchor int32, boundary, toPrevious int64) {
	own, rest := s.part[nodes[0]], graph.Node(len(nodes))
	if first {
		rest = 0
	}
	var edges []graph.Edge
	var anchors []int32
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
		anchors = append(anchors, s.anchors[u])
	}
	if len(nodes) == 1 {
		return anchors[0], boundary, toPrevious
	}
	if !first {
		anchors = append(anchors, s.newAnchor())
	}
	s.open = append(s.open, task{shrink.New(len(anchors), edges), anchors, s.depth + 1})
	return anchors[rest], boundary, toPrevious
}
