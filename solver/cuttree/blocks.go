package cuttree

import "ghsync/solver/graph"

// splitIntoBlocks returns the 2-connected blocks of g: those of two nodes as
// bridges, the others as supernodes. No minimum cut needs edges from two blocks,
// so the cut trees of the blocks together are a cut tree of g.
func splitIntoBlocks(g *graph.Graph) (blocks []*supernode, bridges []graph.Edge) {
	s := blockSearch{graph: g, index: make([]int32, g.NumNodes())}
	for v := range s.index {
		if s.index[v] == 0 {
			s.run(graph.Node(v))
		}
	}
	return s.blocks, s.bridges
}

// blockSearch is the depth-first search of Hopcroft and Tarjan.
type blockSearch struct {
	graph *graph.Graph
	// index is 0 before a node's visit, 1 + its position in open while it is
	// there, and -1 once its block has been cut off.
	index   []int32
	open    []graph.Node
	blocks  []*supernode
	bridges []graph.Edge
}

func (s *blockSearch) run(root graph.Node) {
	type visit struct {
		node      graph.Node
		next, low int32
	}
	enter := func(v graph.Node) visit {
		s.open = append(s.open, v)
		s.index[v] = int32(len(s.open))
		return visit{node: v, low: s.index[v]}
	}
	path := []visit{enter(root)}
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
			default:
				top.low = min(top.low, index)
			}
		}
		if path = path[:len(path)-1]; len(path) == 0 {
			s.index[root], s.open = -1, s.open[:0]
			return
		}
		parent := &path[len(path)-1]
		if top.low >= s.index[parent.node] {
			s.cutOff(parent.node, s.index[top.node])
		}
		parent.low = min(parent.low, top.low)
	}
}

// cutOff records the block made of joint and the open nodes from index first on.
func (s *blockSearch) cutOff(joint graph.Node, first int32) {
	members := s.open[first-1:]
	s.open = s.open[:first-1]
	if len(members) == 1 {
		heads, weights := s.graph.Neighbors(members[0])
		for i, u := range heads {
			if u == joint {
				s.bridges = append(s.bridges, graph.Edge{U: members[0], V: joint, Weight: weights[i]})
			}
		}
	} else {
		s.blocks = append(s.blocks, s.block(joint, members, first))
	}
	for _, v := range members {
		s.index[v] = -1
	}
}

// block numbers joint 0 and the members from 1. It does not scan the edges of
// joint, which may lie in many blocks.
func (s *blockSearch) block(joint graph.Node, members []graph.Node, first int32) *supernode {
	arcs := 0
	for _, v := range members {
		heads, _ := s.graph.Neighbors(v)
		arcs += len(heads)
	}
	edges := make([]graph.Edge, 0, (arcs+len(members))/2)
	for _, v := range members {
		heads, weights := s.graph.Neighbors(v)
		for i, u := range heads {
			if weights[i] > 0 && s.index[u] > 0 && s.index[u] < s.index[v] {
				edges = append(edges, graph.Edge{U: max(0, s.index[u]-first+1), V: s.index[v] - first + 1, Weight: weights[i]})
			}
		}
	}
	return &supernode{terminals: append([]graph.Node{joint}, members...), edges: edges}
}
