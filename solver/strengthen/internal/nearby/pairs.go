package nearby

import (
	"cmp"
	"slices"

	"ghsync/solver/graph"
)

// Pair is two nodes that lie close together.
type Pair struct {
	U, V graph.Node
	// length is at least their distance.
	length float64
}

// hubDegree is the number of neighbours from which a node counts as a hub.
const hubDegree = 8

// ClosePairs returns pairs of nodes from different teams, the closest first. The function teamOf
// is negative for a node that is not wanted. If there are two or more teams, each is in some pair.
//
// Every node belongs to the cell of the nearest wanted node. Wherever the cells of two teams
// touch, their wanted nodes make a pair (Mehlhorn, 1988). So it takes about linear time.
func (s *Space) ClosePairs(teamOf func(graph.Node) int32) []Pair {
	c := s.cellsAround(func(v graph.Node) bool { return teamOf(v) >= 0 })
	if len(c.origin) == 0 || c.origin[0] == none {
		return nil
	}
	team := make([]int32, len(c.origin))
	for v, origin := range c.origin {
		team[v] = teamOf(origin)
	}

	var pairs []Pair
	offer := func(u, v graph.Node, steps float64) {
		if team[u] == team[v] {
			return
		}
		pair := Pair{U: c.origin[u], V: c.origin[v], length: c.distance[u] + steps + c.distance[v]}
		if s.points != nil {
			pair.length = s.Between(pair.U, pair.V)
		}
		pairs = append(pairs, pair)
	}
	for u := range graph.Node(len(c.origin)) {
		heads, _ := s.web.Neighbors(u)
		for i, v := range heads {
			if u < v {
				offer(u, v, 1)
			}
			// The cells around a hub touch only the hub's cell, but they are close to each other too.
			if i > 0 && len(heads) >= hubDegree && s.points == nil {
				offer(heads[i-1], v, 2)
			}
		}
	}
	slices.SortFunc(pairs, func(a, b Pair) int {
		if a.length != b.length {
			return cmp.Compare(a.length, b.length)
		}
		return cmp.Or(cmp.Compare(a.U, b.U), cmp.Compare(a.V, b.V))
	})
	return slices.Compact(pairs)
}

// cells gives each node the nearest of some origins, and its distance from that origin.
type cells struct {
	origin   []graph.Node
	distance []float64
}

func (s *Space) cellsAround(isOrigin func(graph.Node) bool) cells {
	n := s.web.NumNodes()
	c := cells{origin: slices.Repeat([]graph.Node{none}, n), distance: make([]float64, n)}
	queue := make([]graph.Node, 0, n)
	for v := range graph.Node(n) {
		if isOrigin(v) {
			c.origin[v] = v
			queue = append(queue, v)
		}
	}

	// With steps, the first visit to a node is the best one. With positions, a later one may be better.
	for i := 0; i < len(queue); i++ {
		u := queue[i]
		heads, _ := s.web.Neighbors(u)
		for _, v := range heads {
			if c.origin[v] == c.origin[u] {
				continue
			}
			distance := c.distance[u] + 1
			if s.points != nil {
				distance = s.Between(c.origin[u], v)
			}
			if c.origin[v] == none || distance < c.distance[v] {
				c.origin[v] = c.origin[u]
				c.distance[v] = distance
				queue = append(queue, v)
			}
		}
	}
	return c
}
