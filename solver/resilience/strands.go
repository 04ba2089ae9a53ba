package resilience

import (
	"cmp"
	"slices"

	"ghsync/solver/graph"
)

// Strands returns for each node how many others its loss parts from the largest remaining
// piece of its component. That is positive just for the articulation points. Edges of
// weight zero connect nothing. It is one depth-first search (Hopcroft and Tarjan, 1973).
func Strands(g *graph.Graph) []int32 {
	n := g.NumNodes()
	s := search{
		graph: g, number: make([]int32, n), low: make([]int32, n), next: make([]int32, n),
		parted: make([]int32, n), largest: make([]int32, n),
	}
	strands := make([]int32, n)
	for root := range graph.Node(n) {
		if s.number[root] > 0 {
			continue
		}
		component := s.from(root)
		others := int32(len(component) - 1)
		for _, v := range component {
			strands[v] = others - max(s.largest[v], others-s.parted[v])
		}
	}
	return strands
}

// search is the state of a depth-first search for lowpoints.
type search struct {
	graph       *graph.Graph
	number, low []int32 // preorder within the component, from 1
	next        []int32 // the first neighbour not yet tried
	// parted counts the nodes in the subtrees that only a node joins to the rest, and
	// largest those in the largest such subtree.
	parted, largest []int32
	path, visited   []graph.Node
}

// from searches the component of root, and returns its nodes.
func (s *search) from(root graph.Node) []graph.Node {
	s.visited = s.visited[:0]
	for s.enter(root); len(s.path) > 0; {
		u := s.path[len(s.path)-1]
		heads, weights := s.graph.Neighbors(u)
		i := int(s.next[u])
		for ; i < len(heads) && (weights[i] == 0 || s.number[heads[i]] > 0); i++ {
			if weights[i] > 0 {
				s.low[u] = min(s.low[u], s.number[heads[i]])
			}
		}
		if i < len(heads) {
			s.next[u] = int32(i + 1)
			s.enter(heads[i])
		} else {
			s.leave(u)
		}
	}
	return s.visited
}

func (s *search) enter(v graph.Node) {
	s.path, s.visited = append(s.path, v), append(s.visited, v)
	s.number[v], s.low[v] = int32(len(s.visited)), int32(len(s.visited))
}

func (s *search) leave(v graph.Node) {
	if s.path = s.path[:len(s.path)-1]; len(s.path) == 0 {
		return
	}
	p := s.path[len(s.path)-1]
	if s.low[p] = min(s.low[p], s.low[v]); s.low[v] >= s.number[p] {
		size := int32(len(s.visited)) - s.number[v] + 1
		s.parted[p] += size
		s.largest[p] = max(s.largest[p], size)
	}
}

// Critical returns the nodes that strand others, those that strand most first.
func Critical(strands []int32) (nodes []graph.Node) {
	for v, count := range strands {
		if count > 0 {
			nodes = append(nodes, graph.Node(v))
		}
	}
	slices.SortFunc(nodes, func(u, v graph.Node) int { return cmp.Or(cmp.Compare(strands[v], strands[u]), cmp.Compare(u, v)) })
	return nodes
}

// Stranded returns the nodes that [Strands] counts for one node, in rising order. It
// takes linear time.
func Stranded(g *graph.Graph, lost graph.Node) []graph.Node {
	seen := make([]bool, g.NumNodes())
	seen[lost] = true
	var reached []graph.Node
	var from, to int // the largest piece within reached
	starts, startWeights := g.Neighbors(lost)
	for i, start := range starts {
		if seen[start] || startWeights[i] == 0 {
			continue
		}
		first := len(reached)
		reached, seen[start] = append(reached, start), true
		for at := first; at < len(reached); at++ {
			heads, weights := g.Neighbors(reached[at])
			for j, v := range heads {
				if weights[j] > 0 && !seen[v] {
					reached, seen[v] = append(reached, v), true
				}
			}
		}
		if len(reached)-first > to-from {
			from, to = first, len(reached)
		}
	}
	stranded := slices.Concat(reached[:from], reached[to:])
	slices.Sort(stranded)
	return stranded
}
