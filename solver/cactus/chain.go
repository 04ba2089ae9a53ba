package cactus

import (
	"ghsync/solver/graph"
	"ghsync/solver/internal/shrink"
)

// addChain adds the cuts that are unions of consecutive parts. The first part starts
// with the source. The nodes in none of the given parts are the last part.
//
// Inner parts that are minimum cuts themselves, and joined to each other by half that
// weight, lie on one cycle. Each other part is a node between two cycles of length 2.
func (s *splitter) addChain(chain [][]graph.Node) {
	var last int32    // the draft node that the chain has reached
	var cycle []int32 // the cycle that is being laid, or nil
	closeCycle := func() {
		if cycle != nil {
			last = s.newNode()
			s.addCycle(append(cycle, last)...)
			cycle = nil
		}
	}

	for i, nodes := range chain {
		part := s.extract(nodes, i == 0)
		isMinimumCut := part.boundary == s.value
		continuesCycle := isMinimumCut && 2*part.toPrevious == s.value
		if !continuesCycle {
			closeCycle()
		}

		switch {
		case i == 0:
			last = part.node
		case !isMinimumCut:
			s.addCycle(last, part.node)
			last = part.node
		case cycle == nil:
			entry := s.newNode()
			s.addCycle(last, entry)
			cycle = []int32{entry, part.node}
		default:
			cycle = append(cycle, part.node)
		}
	}

	closeCycle()
	s.addCycle(last, s.sinkNode)
}

// chainPart is what a chain needs to know of one of its parts.
type chainPart struct {
	node       int32 // the draft node that stands for the part in the chain
	boundary   int64 // the weight of the cut around the part
	toPrevious int64 // how much of that weight leads to the part before
}

// extract makes a task of a part, with all other nodes contracted into one, called the rest.
// In the first part the source joins the rest, because the cuts between them are all known.
func (s *splitter) extract(nodes []graph.Node, first bool) chainPart {
	own := s.part[nodes[0]]
	rest := graph.Node(len(nodes))
	if first {
		rest = 0
	}

	var part chainPart
	var edges []graph.Edge
	var nodeOf []int32
	for i, u := range nodes {
		nodeOf = append(nodeOf, s.nodeOf[u])
		heads, weights := s.graph.Neighbors(u)
		for j, v := range heads {
			if s.part[v] != own {
				edges = append(edges, graph.Edge{U: graph.Node(i), V: rest, Weight: weights[j]})
				part.boundary += weights[j]
			} else if u < v {
				edges = append(edges, graph.Edge{U: graph.Node(i), V: s.local[v], Weight: weights[j]})
			}
			if s.part[v] == own-1 {
				part.toPrevious += weights[j]
			}
		}
	}

	if len(nodes) == 1 {
		part.node = nodeOf[0]
		return part
	}
	if !first {
		nodeOf = append(nodeOf, s.newNode())
	}
	s.open = append(s.open, task{graph: shrink.New(len(nodeOf), edges), nodeOf: nodeOf, depth: s.depth + 1})
	part.node = nodeOf[rest]
	return part
}
