package resilience

import (
	"cmp"
	"slices"

	"ghsync/solver/graph"
)

// Strands returns for each node how many others it strands. When a node is lost, its component
// may fall into pieces. The nodes outside the largest piece are then stranded. So the count is
// positive just for the articulation points. Edges of weight zero connect nothing.
//
// It takes one depth-first search (Hopcroft and Tarjan, 1973).
func Strands(g *graph.Graph) []int32 {
	s := newSearch(g)
	strands := make([]int32, g.NumNodes())
	for root := range graph.Node(g.NumNodes()) {
		if s.isVisited(root) {
			continue
		}
		component := s.visitComponent(root)
		others := int32(len(component) - 1)
		for _, v := range component {
			pieceAbove := others - s.parted[v]
			strands[v] = others - max(s.largest[v], pieceAbove)
		}
	}
	return strands
}

// search is the state of a depth-first search for articulation points.
type search struct {
	graph *graph.Graph
	// Per node:
	number  []int32 // its place in the order of visits to its component, from 1
	low     []int32 // the lowest number that an edge from its subtree leads to
	next    []int32 // the first of its neighbours that has not been tried
	parted  []int32 // the nodes in those subtrees that only it joins to the rest
	largest []int32 // the nodes in the largest such subtree

	path    []graph.Node // from the root to the current node
	visited []graph.Node // in the current component
}

func newSearch(g *graph.Graph) *search {
	n := g.NumNodes()
	return &search{
		graph:   g,
		number:  make([]int32, n),
		low:     make([]int32, n),
		next:    make([]int32, n),
		parted:  make([]int32, n),
		largest: make([]int32, n),
	}
}

func (s *search) isVisited(v graph.Node) bool { return s.number[v] > 0 }

// visitComponent searches the component of root, and returns its nodes.
func (s *search) visitComponent(root graph.Node) []graph.Node {
	s.visited = s.visited[:0]
	s.enter(root)
	for len(s.path) > 0 {
		u := s.path[len(s.path)-1]
		if child := s.nextChild(u); child != none {
			s.enter(child)
		} else {
			s.leave(u)
		}
	}
	return s.visited
}

// nextChild returns the next neighbour of u that is not visited, or none. The visited
// neighbours that it passes lower low[u].
func (s *search) nextChild(u graph.Node) graph.Node {
	heads, weights := s.graph.Neighbors(u)
	for i := int(s.next[u]); i < len(heads); i++ {
		if weights[i] == 0 {
			continue
		}
		v := heads[i]
		if !s.isVisited(v) {
			s.next[u] = int32(i + 1)
			return v
		}
		s.low[u] = min(s.low[u], s.number[v])
	}
	return none
}

func (s *search) enter(v graph.Node) {
	s.path = append(s.path, v)
	s.visited = append(s.visited, v)
	s.number[v] = int32(len(s.visited))
	s.low[v] = s.number[v]
}

// leave goes back from v to its parent. If no edge leads from the subtree of v past that
// parent, then the parent's loss parts the subtree from the rest.
func (s *search) leave(v graph.Node) {
	s.path = s.path[:len(s.path)-1]
	if len(s.path) == 0 {
		return
	}
	parent := s.path[len(s.path)-1]
	s.low[parent] = min(s.low[parent], s.low[v])
	if s.low[v] >= s.number[parent] {
		size := int32(len(s.visited)) - s.number[v] + 1
		s.parted[parent] += size
		s.largest[parent] = max(s.largest[parent], size)
	}
}

// Critical takes the result of [Strands], and returns the nodes that strand others. Those
// that strand most come first, and equals are in rising order.
func Critical(strands []int32) []graph.Node {
	var nodes []graph.Node
	for v, count := range strands {
		if count > 0 {
			nodes = append(nodes, graph.Node(v))
		}
	}
	slices.SortFunc(nodes, func(u, v graph.Node) int {
		if strands[u] != strands[v] {
			return cmp.Compare(strands[v], strands[u])
		}
		return cmp.Compare(u, v)
	})
	return nodes
}

// Stranded returns the nodes that the loss of one node strands, in rising order. They are
// those that [Strands] counts. It takes linear time.
func Stranded(g *graph.Graph, lost graph.Node) []graph.Node {
	seen := make([]bool, g.NumNodes())
	seen[lost] = true
	var pieces []graph.Node // one after the other
	var largestStart, largestEnd int
	neighbors, weights := g.Neighbors(lost)
	for i, v := range neighbors {
		if seen[v] || weights[i] == 0 {
			continue
		}
		start := len(pieces)
		pieces = appendPiece(pieces, g, v, seen)
		if len(pieces)-start > largestEnd-largestStart {
			largestStart = start
			largestEnd = len(pieces)
		}
	}

	stranded := slices.Concat(pieces[:largestStart], pieces[largestEnd:])
	slices.Sort(stranded)
	return stranded
}

// appendPiece appends start and all that it reaches through nodes not yet seen, and marks them.
func appendPiece(nodes []graph.Node, g *graph.Graph, start graph.Node, seen []bool) []graph.Node {
	seen[start] = true
	nodes = append(nodes, start)
	for next := len(nodes) - 1; next < len(nodes); next++ {
		heads, weights := g.Neighbors(nodes[next])
		for i, v := range heads {
			if weights[i] > 0 && !seen[v] {
				seen[v] = true
				nodes = append(nodes, v)
			}
		}
	}
	return nodes
}
