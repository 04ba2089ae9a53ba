package cuttree

import (
	"slices"

	"ghsync/solver/graph"
	"ghsync/solver/internal/flow"
)

// splitIntoBlocks returns the 2-connected blocks of the graph. A block of two nodes is a
// bridge, and any other becomes a supernode. No minimum cut needs edges from two blocks, so
// the cut trees of the blocks together are a cut tree of the graph.
//
// The search is serial, so another worker meanwhile ranks the nodes.
func (b *builder) splitIntoBlocks() (blocks []*supernode, bridges []graph.Edge) {
	n := b.graph.NumNodes()
	s := blockSearch{
		graph:  b.graph,
		crew:   b.crewFor(b.first, b.graph.NumEdges()),
		index:  make([]int32, n),
		open:   make([]graph.Node, 0, n),
		upward: make([]int32, n),
		path:   make([]visit, 0, n),
	}
	defer s.crew.Dismiss()

	steps := []func(){s.searchAll, b.rankNodes}
	pair := b.crewFor(b.first, b.graph.NumEdges())
	defer pair.Dismiss()
	pair.Each(len(steps), func(_ *flow.Solver, i int) { steps[i]() })
	return s.blocks, s.bridges
}

// These are the values of [blockSearch.index] for a node that is not open.
const (
	unvisited = 0
	finished  = -1
)

// blockSearch is the depth-first search of Hopcroft and Tarjan (1973).
type blockSearch struct {
	graph *graph.Graph
	crew  *crew

	// open holds the visited nodes whose block has not been cut off yet.
	open []graph.Node
	// index is 1 + a node's position in open, or else unvisited or finished.
	index []int32
	// upward counts, per position in open, the node's edges to the nodes before it.
	upward []int32
	// path leads from the root to the current node. It has room for all nodes.
	path []visit

	blocks  []*supernode
	bridges []graph.Edge
}

// visit is a node on the search's path.
type visit struct {
	node  graph.Node
	index int32
	next  int32 // the first neighbour that has not been tried
	low   int32 // the lowest index that an edge from the node's subtree leads to
}

func (s *blockSearch) searchAll() {
	for v := range s.index {
		if s.index[v] == unvisited {
			s.searchFrom(graph.Node(v))
		}
	}
}

func (s *blockSearch) searchFrom(root graph.Node) {
	s.enter(root)
	for len(s.path) > 0 {
		if child, ok := s.nextChild(&s.path[len(s.path)-1]); ok {
			s.enter(child)
		} else {
			s.leave()
		}
	}
	s.index[root] = finished
	s.open = s.open[:0]
}

func (s *blockSearch) enter(v graph.Node) {
	s.open = append(s.open, v)
	index := int32(len(s.open))
	s.index[v] = index
	s.upward[index-1] = 0
	s.path = append(s.path, visit{node: v, index: index, low: index})
}

// nextChild returns the next unvisited neighbour, and notes the upward edges that it passes.
func (s *blockSearch) nextChild(at *visit) (graph.Node, bool) {
	heads, weights := s.graph.Neighbors(at.node)
	for i := at.next; int(i) < len(heads); i++ {
		index := s.index[heads[i]]
		if weights[i] == 0 || index == finished {
			continue
		}
		if index == unvisited {
			at.next = i + 1
			return heads[i], true
		}
		if index < at.index {
			at.low = min(at.low, index)
			s.upward[at.index-1]++
		}
	}
	return 0, false
}

// leave goes back to the parent. If no edge leads from the subtree past that parent, then the
// parent and the open nodes of the subtree are a block.
func (s *blockSearch) leave() {
	child := s.path[len(s.path)-1]
	s.path = s.path[:len(s.path)-1]
	if len(s.path) == 0 {
		return
	}
	parent := &s.path[len(s.path)-1]
	if child.low >= parent.index {
		s.cutOff(parent.node, child.index)
	}
	parent.low = min(parent.low, child.low)
}

// cutOff records the block made of an articulation point and the open nodes from index first on.
func (s *blockSearch) cutOff(articulation graph.Node, first int32) {
	members := s.open[first-1:]
	s.open = s.open[:first-1]
	if len(members) == 1 {
		s.addBridge(members[0], articulation)
	} else {
		s.addBlock(articulation, members, first)
	}
	for _, v := range members {
		s.index[v] = finished
	}
}

func (s *blockSearch) addBridge(member, articulation graph.Node) {
	heads, weights := s.graph.Neighbors(member)
	i := slices.Index(heads, articulation)
	s.bridges = append(s.bridges, graph.Edge{U: member, V: articulation, Weight: weights[i]})
}

// addBlock numbers the articulation point 0 and the members from 1. It does not scan the edges
// of that point, which may lie in many blocks.
func (s *blockSearch) addBlock(articulation graph.Node, members []graph.Node, first int32) {
	// Each member's count of upward edges becomes the position where those edges start.
	starts := s.upward[first-1:][:len(members)]
	var total int32
	for i, count := range starts {
		starts[i] = total
		total += count
	}

	edges := make([]graph.Edge, total)
	splitFor(s.crew, len(edges)).Ranges(len(edges), func(_, fromEdge, toEdge int) {
		from, _ := slices.BinarySearch(starts, int32(fromEdge))
		to, _ := slices.BinarySearch(starts, int32(toEdge))
		for i := from; i < to; i++ {
			s.copyUpwardEdges(edges[starts[i]:], members[i], first)
		}
	})

	terminals := append([]graph.Node{articulation}, members...)
	s.blocks = append(s.blocks, &supernode{terminals: terminals, edges: edges})
}

// copyUpwardEdges writes a member's edges to earlier nodes, with their numbers in the block.
// The only such node before index first is the articulation point.
func (s *blockSearch) copyUpwardEdges(edges []graph.Edge, member graph.Node, first int32) {
	own := s.index[member]
	heads, weights := s.graph.Neighbors(member)
	next := 0
	for i, u := range heads {
		index := s.index[u]
		if index > 0 && index < own && weights[i] > 0 {
			edges[next] = graph.Edge{U: max(0, index-first+1), V: own - first + 1, Weight: weights[i]}
			next++
		}
	}
}
