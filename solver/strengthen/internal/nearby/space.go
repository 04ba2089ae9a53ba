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

	// Work counts the nodes and edges that From and Between have looked at.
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

// From returns a function that gives each node's distance from a start.
// The function may give infinity for a node that lies beyond the radius.
func (s *Space) From(start graph.Node, radius float64) func(graph.Node) float64 {
	if s.points != nil {
		return func(v graph.Node) float64 { return s.points[start].distanceTo(s.points[v]) }
	}
	steps := s.stepsFrom(start, none, radius)
	return func(v graph.Node) float64 {
		if distance, reached := steps[v]; reached {
			return distance
		}
		return math.Inf(1)
	}
}

// Between returns the distance between two nodes.
func (s *Space) Between(u, v graph.Node) float64 {
	if s.points != nil {
		return s.points[u].distanceTo(s.points[v])
	}
	return s.stepsFrom(u, v, math.Inf(1))[v]
}

// stepsFrom searches from a start, until it meets the goal or the radius.
func (s *Space) stepsFrom(start, goal graph.Node, radius float64) map[graph.Node]float64 {
	const workPerArc = 8 // A look into a map costs that much more than a distance between points.
	steps := map[graph.Node]float64{start: 0}
	queue := []graph.Node{start}
	for i := 0; i < len(queue) && steps[queue[i]] < radius; i++ {
		next := steps[queue[i]] + 1
		heads, _ := s.web.Neighbors(queue[i])
		for _, v := range heads {
			s.Work += workPerArc
			if _, reached := steps[v]; reached {
				continue
			}
			steps[v] = next
			if v == goal {
				return steps
			}
			queue = append(queue, v)
		}
	}
	return steps
}
