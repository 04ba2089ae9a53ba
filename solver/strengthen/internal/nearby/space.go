// Package nearby says which nodes lie close together, so that new links can be short.
// A distance is a straight line if the nodes have positions, and otherwise a number of steps along links.
package nearby

import (
	"math"
	"slices"

	"ghsync/solver/graph"
)

// none stands for no node and for no site.
const none = -1

// Space measures the distances between the nodes of one network. It is for one goroutine at a time.
type Space struct {
	// web is a connected graph whose edges join nodes that lie close together.
	web *graph.Graph
	// points is nil if distances are steps.
	points []point
	// rank holds each node's place in an order that keeps most close nodes close.
	rank []int32

	searches [2]breadthFirst

	// Work counts the arcs that Around and Between have looked at.
	Work int
}

// BySteps returns the space in which a distance is a number of links. The components of the
// network count as lying in a row, one step apart.
func BySteps(links *graph.Graph) (*Space, error) {
	component, count := links.Components()
	if count <= 1 {
		return &Space{web: links}, nil
	}

	edges := slices.Collect(links.Edges())
	previous := graph.Node(0)
	for v, number := range component {
		if number > component[previous] {
			edges = append(edges, graph.Edge{U: previous, V: graph.Node(v), Weight: 1})
			previous = graph.Node(v)
		}
	}
	web, err := graph.New(make([]string, links.NumNodes()), edges)
	return &Space{web: web}, err
}

// Rank returns a node's place in an order that keeps most close nodes close.
func (s *Space) Rank(v graph.Node) int32 {
	if s.rank == nil {
		s.rank = s.walkBreadthFirstTree()
	}
	return s.rank[v]
}

// walkBreadthFirstTree numbers the nodes of a tree of shortest paths, each subtree in one stretch.
func (s *Space) walkBreadthFirstTree() []int32 {
	n := s.web.NumNodes()
	parent := slices.Repeat([]graph.Node{none}, n)
	parent[0] = 0
	queue := []graph.Node{0}
	for i := 0; i < len(queue); i++ {
		heads, _ := s.web.Neighbors(queue[i])
		for _, v := range heads {
			if parent[v] == none {
				parent[v] = queue[i]
				queue = append(queue, v)
			}
		}
	}

	size := slices.Repeat([]int32{1}, n)
	for _, v := range slices.Backward(queue[1:]) {
		size[parent[v]] += size[v]
	}
	rank := make([]int32, n)
	used := make([]int32, n) // by the children of a node so far
	for _, v := range queue[1:] {
		rank[v] = rank[parent[v]] + 1 + used[parent[v]]
		used[parent[v]] += size[v]
	}
	return rank
}

// Around returns two functions, which give each node's distance from u and from v. They may give
// infinity for a node that lies beyond the radius. They are valid until the space is used again.
func (s *Space) Around(u, v graph.Node, radius float64) (fromU, fromV func(graph.Node) float64) {
	return s.from(u, radius, &s.searches[0]), s.from(v, radius, &s.searches[1])
}

func (s *Space) from(start graph.Node, radius float64, search *breadthFirst) func(graph.Node) float64 {
	if s.points != nil {
		return func(v graph.Node) float64 { return s.points[start].distanceTo(s.points[v]) }
	}
	s.Work += search.run(s.web, start, none, radius)
	return func(v graph.Node) float64 { return search.steps[v] }
}

// Between returns the distance between two nodes.
func (s *Space) Between(u, v graph.Node) float64 {
	if s.points != nil {
		return s.points[u].distanceTo(s.points[v])
	}
	s.Work += s.searches[0].run(s.web, u, v, math.Inf(1))
	return s.searches[0].steps[v]
}

// breadthFirst is a search that costs only as much as it visits, however often it runs.
type breadthFirst struct {
	// steps is infinite for each node that is not among the visited.
	steps   []float64
	visited []graph.Node
}

// run searches from a start, until it meets the goal or the radius. It counts the arcs that it looks at.
func (b *breadthFirst) run(g *graph.Graph, start, goal graph.Node, radius float64) (arcs int) {
	if b.steps == nil {
		b.steps = slices.Repeat([]float64{math.Inf(1)}, g.NumNodes())
	}
	for _, v := range b.visited {
		b.steps[v] = math.Inf(1)
	}
	b.steps[start] = 0
	b.visited = append(b.visited[:0], start)

	for i := 0; i < len(b.visited) && b.steps[b.visited[i]] < radius; i++ {
		u := b.visited[i]
		heads, _ := g.Neighbors(u)
		for _, v := range heads {
			arcs++
			if !math.IsInf(b.steps[v], 1) {
				continue
			}
			b.steps[v] = b.steps[u] + 1
			b.visited = append(b.visited, v)
			if v == goal {
				return arcs
			}
		}
	}
	return arcs
}
