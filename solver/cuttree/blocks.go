package cuttree

import (
	"slices"

	"ghsync/solver/graph"
	"ghsync/solver/internal/flow"
)

// splitIntoBlocks returns the 2-connected blocks of the graph: those of two nodes as
// bridges, the others as supernodes. No minimum cut needs edges from two blocks,
// so the cut trees of the blocks together are a cut tree of it.
// The search is serial, so another worker meanwhile ranks the nodes.
func (b *builder) splitIntoBlocks() (blocks []*supernode, bridges []graph.Edge) {
	n, edges := b.graph.NumNodes(), b.graph.NumEdges()
	s := blockSearch{graph: b.graph, crew: b.crewFor(b.first, edges), index: make([]int32, n)}
	s.open, s.upward, s.path = make([]graph.Node, 0, n), make([]int32, n), make([]visit, 0, n)
	defer s.crew.Dismiss()
	ranking := b.crewFor(b.first, edges)
	defer ranking.Dismiss()
	ranking.Each(2, func(_ *flow.Solver, i int) {
		if i == 1 {
			b.rankNodes()
			return
		}
		for v := range s.index {
			if s.index[v] == 0 {
				s.run(graph.Node(v))
			}
		}
	})
	return s.blocks, s.bridges
}

// blockSearch is the depth-first search of Hopcroft and Tarjan.
type blockSearch struct {
	graph *graph.Graph
	// index is 0 before a node's visit, 1 + its position in open while it is
	// there, and -1 once its block has been cut off.
	index   []int32
	open    []graph.Node
	upward  []int32 // per position in open, the node's edges to those before it
	path    []visit // room for the longest
	crew    *crew
	blocks  []*supernode
	bridges []graph.Edge
}

type visit struct {
	node             graph.Node
	index, next, low int32
}

func (s *blockSearch) run(root graph.Node) {
	enter := func(v graph.Node) visit {
		s.open = append(s.open, v)
		s.index[v] = int32(len(s.open))
		s.upward[len(s.open)-1] = 0
		return visit{node: v, index: s.index[v], low: s.index[v]}
	}
	path := s.path[:1]
	path[0] = enter(root)
descent:
	for {
		top := &path[len(path)-1]
		heads, weights := s.graph.Neighbors(top.node)
		for i := top.next; int(i) < len(heads); i++ {
			switch index := s.index[heads[i]]; {
			case weights[i] == 0 || index < 0:
			case index == 0:
				top.next = i + 1
				path = append(path, enter(heads[i]))
				continue descent
			case index < top.index:
				top.low = min(top.low, index)
				s.upward[top.index-1]++
			}
		}
		if path = path[:len(path)-1]; len(path) == 0 {
			s.index[root], s.open = -1, s.open[:0]
			return
		}
		parent := &path[len(path)-1]
		if top.low >= parent.index {
			s.cutOff(parent.node, top.index)
		}
		parent.low = min(parent.low, top.low)
	}
}

// cutOff records the block made of an articulation point and the open nodes from index first on.
func (s *blockSearch) cutOff(articulation graph.Node, first int32) {
	members := s.open[first-1:]
	s.open = s.open[:first-1]
	if len(members) == 1 {
		heads, weights := s.graph.Neighbors(members[0])
		for i, u := range heads {
			if u == articulation {
				s.bridges = append(s.bridges, graph.Edge{U: members[0], V: articulation, Weight: weights[i]})
			}
		}
	} else {
		s.blocks = append(s.blocks, s.block(articulation, members, first))
	}
	for _, v := range members {
		s.index[v] = -1
	}
}

// block numbers the articulation point 0 and the members from 1. It does not scan the edges of
// that point, which may lie in many blocks.
func (s *blockSearch) block(articulation graph.Node, members []graph.Node, first int32) *supernode {
	starts, count := s.upward[first-1:][:len(members)], int32(0)
	for i, edges := range starts {
		starts[i], count = count, count+edges
	}
	edges := make([]graph.Edge, count)
	splitFor(s.crew, len(edges)).Ranges(len(edges), func(_, from, to int) {
		from, _ = slices.BinarySearch(starts, int32(from))
		to, _ = slices.BinarySearch(starts, int32(to))
		for member := int32(from); int(member) < to; member++ {
			heads, weights := s.graph.Neighbors(members[member])
			next := starts[member]
			for i, u := range heads {
				if index := s.index[u]; index > 0 && index < first+member && weights[i] > 0 {
					edges[next] = graph.Edge{U: max(0, index-first+1), V: member + 1, Weight: weights[i]}
					next++
				}
			}
		}
	})
	return &supernode{terminals: append([]graph.Node{articulation}, members...), edges: edges}
}
