// Package shrink contracts the edges that no light cut crosses. The solvers of
// global cuts share its graph and its rules.
package shrink

import (
	"slices"

	"ghsync/solver/graph"
	"ghsync/solver/internal/sets"
)

// Graph has positive weights, and no self-loops or parallel edges.
type Graph struct {
	first   []int32
	heads   []graph.Node
	weights []int64
	Degree  []int64
}

// New builds a graph from any edges.
func New(n int, edges []graph.Edge) *Graph {
	raw := byNode(n, edges)
	return contract(raw.Neighbors, sets.New(n), n, len(raw.heads))
}

// FromMerged is a quicker [New] for edges without self-loops or parallel ones.
func FromMerged(n int, edges []graph.Edge) *Graph {
	g := byNode(n, edges)
	g.Degree = make([]int64, n)
	for v := range g.Degree {
		for _, weight := range g.weights[g.first[v]:g.first[v+1]] {
			g.Degree[v] += weight
		}
	}
	return g
}

// byNode lists the arcs of positive weight as they come, and leaves out the degrees.
func byNode(n int, edges []graph.Edge) *Graph {
	next := make([]int32, n+2)
	for _, e := range edges {
		if e.Weight > 0 {
			next[e.U+2]++
			next[e.V+2]++
		}
	}
	for v := range n {
		next[v+2] += next[v+1]
	}
	arcs := next[n+1]
	g := &Graph{first: next[:n+1], heads: make([]graph.Node, arcs), weights: make([]int64, arcs)}
	addArc := func(tail, head graph.Node, weight int64) {
		at := next[tail+1]
		g.heads[at] = head
		g.weights[at] = weight
		next[tail+1]++
	}
	for _, e := range edges {
		if e.Weight > 0 {
			addArc(e.U, e.V, e.Weight)
			addArc(e.V, e.U, e.Weight)
		}
	}
	return g
}

// From returns g without its edges of weight zero.
func From(g *graph.Graph) *Graph {
	n := g.NumNodes()
	arcs := 2 * g.NumEdges()
	c := withRoom(n, arcs)
	for v := range graph.Node(n) {
		heads, weights := g.Neighbors(v)
		if slices.Contains(weights, 0) {
			return contract(g.Neighbors, sets.New(n), n, arcs)
		}
		c.heads = append(c.heads, heads...)
		c.weights = append(c.weights, weights...)
		c.first = append(c.first, int32(len(c.heads)))
		c.Degree[v] = g.Degree(v)
	}
	return c
}

// withRoom returns a graph of n nodes whose arcs are yet to be appended, node by node.
func withRoom(n, arcs int) *Graph {
	return &Graph{
		first:   make([]int32, 1, n+1),
		heads:   make([]graph.Node, 0, arcs),
		weights: make([]int64, 0, arcs),
		Degree:  make([]int64, n),
	}
}

// NumNodes returns the number of nodes.
func (g *Graph) NumNodes() int { return len(g.Degree) }

// NumEdges returns the number of edges.
func (g *Graph) NumEdges() int { return len(g.heads) / 2 }

// Neighbors returns the neighbours of v, and the weights of the edges to them.
func (g *Graph) Neighbors(v graph.Node) ([]graph.Node, []int64) {
	return g.heads[g.first[v]:g.first[v+1]], g.weights[g.first[v]:g.first[v+1]]
}

// Edges returns each edge once.
func (g *Graph) Edges() []graph.Edge {
	edges := make([]graph.Edge, 0, g.NumEdges())
	for u := range graph.Node(g.NumNodes()) {
		heads, weights := g.Neighbors(u)
		for i, v := range heads {
			if u < v {
				edges = append(edges, graph.Edge{U: u, V: v, Weight: weights[i]})
			}
		}
	}
	return edges
}

// Contract returns the graph in which each node v has become into[v], one of count.
func (g *Graph) Contract(into []graph.Node, count int) *Graph {
	return contract(g.Neighbors, into, count, min(len(g.heads), count*count))
}

func contract(neighbors func(graph.Node) ([]graph.Node, []int64), into []graph.Node, count, arcs int) *Graph {
	c := withRoom(count, arcs)
	latest := make([]int32, count) // 1 + the position of the last arc to each node
	for u, members := range sets.Members(into, count) {
		for _, member := range members {
			heads, weights := neighbors(member)
			for i, head := range heads {
				v := into[head]
				if int(v) == u || weights[i] == 0 {
					continue
				}
				c.Degree[u] += weights[i]
				if latest[v] > c.first[u] {
					c.weights[latest[v]-1] += weights[i]
					continue
				}
				c.heads = append(c.heads, v)
				c.weights = append(c.weights, weights[i])
				latest[v] = int32(len(c.heads))
			}
		}
		c.first = append(c.first, int32(len(c.heads)))
	}
	return c
}

// Components numbers the connected components in the order of their first nodes.
func (g *Graph) Components() (component []int32, count int) {
	joined := sets.New(g.NumNodes())
	for u := range graph.Node(g.NumNodes()) {
		heads, _ := g.Neighbors(u)
		for _, v := range heads {
			if v < u {
				joined.Join(v, u)
			}
		}
	}
	return joined.Number()
}

// Split returns the subgraph that each part induces, with its nodes in order.
func (g *Graph) Split(part []int32, count int) (subgraphs []*Graph, members [][]graph.Node) {
	members = sets.Members(part, count)
	local := make([]graph.Node, g.NumNodes())
	for _, nodes := range members {
		sub := withRoom(len(nodes), 0)
		for i, v := range nodes {
			local[v] = graph.Node(i)
		}
		for i, u := range nodes {
			heads, weights := g.Neighbors(u)
			for j, v := range heads {
				if part[v] == part[u] {
					sub.heads = append(sub.heads, local[v])
					sub.weights = append(sub.weights, weights[j])
					sub.Degree[i] += weights[j]
				}
			}
			sub.first = append(sub.first, int32(len(sub.heads)))
		}
		subgraphs = append(subgraphs, sub)
	}
	return subgraphs, members
}

// History follows the nodes of a graph through its contractions.
type History [][]graph.Node

// Expand returns, in rising order, the first graph's nodes that have become the given ones.
func (h History) Expand(nodes []graph.Node) []graph.Node {
	nodes = slices.Sorted(slices.Values(nodes))
	for _, into := range slices.Backward(h) {
		chosen := make([]bool, len(into))
		for _, v := range nodes {
			chosen[v] = true
		}
		nodes = nodes[:0]
		for v, u := range into {
			if chosen[u] {
				nodes = append(nodes, graph.Node(v))
			}
		}
	}
	return nodes
}
