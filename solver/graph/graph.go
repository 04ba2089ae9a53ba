// Package graph holds the undirected, integer-weighted graphs that the solvers
// work on, and turns decimal weights into such integers.
package graph

import (
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/sourcegraph/conc"
)

// Node is a node's position in the list of names its graph was built from.
type Node = int32

// Edge is an undirected edge.
type Edge struct {
	U, V   Node
	Weight int64
}

// MaxTotalWeight bounds the sum of a graph's weights, so that twice the sum,
// which degrees and residual capacities can reach, fits an int64.
const MaxTotalWeight = math.MaxInt64 / 2

// ErrOverflow reports weights that add up to more than [MaxTotalWeight].
var ErrOverflow = errors.New("the weights overflow: they add up to more than 2^62-1")

// Graph is an immutable graph without self-loops or parallel edges. It is safe
// for concurrent use.
type Graph struct {
	names   []string
	first   []int32 // the arcs of v are first[v]:first[v+1]
	heads   []Node
	weights []int64
}

// New builds the graph with one node per name. Parallel edges add up and
// self-loops are dropped. An edge of weight zero is kept but connects nothing.
// Solvers break ties by name, so names should be distinct.
//
// It fails on a negative weight, an end that is not a node, and with
// [ErrOverflow]. It keeps neither argument and takes linear time.
func New(names []string, edges []Edge) (*Graph, error) { return Build(names, edges, 1) }

// Build is [New] on up to so many goroutines. The graph is the same for any number.
func Build(names []string, edges []Edge, workers int) (*Graph, error) {
	n := len(names)
	if n >= math.MaxInt32 || len(edges) > math.MaxInt32/2 {
		return nil, fmt.Errorf("%d nodes and %d edges are too many: the limits are 2^31-2 and 2^30-1", n, len(edges))
	}
	merged, err := validate(n, edges)
	if err != nil {
		return nil, err
	}
	if !merged {
		edges = Merge(n, slices.Clone(edges), Sum)
	}
	return fromMerged(slices.Clone(names), edges, workers), nil
}

func fromMerged(names []string, edges []Edge, workers int) *Graph {
	g := &Graph{
		names:   names,
		first:   make([]int32, len(names)+1),
		heads:   make([]Node, 2*len(edges)),
		weights: make([]int64, 2*len(edges)),
	}
	for _, e := range edges {
		g.first[e.U+1]++
		g.first[e.V+1]++
	}
	accumulate(g.first)
	next := slices.Clone(g.first)
	// Each share costs a pass over the edges, so few are best.
	const minShare = 1 << 15
	const maxShares = 4
	shares := min(workers, maxShares, len(edges)/minShare)
	if shares < 2 {
		g.fill(edges, next, 0, Node(len(names)))
		return g
	}
	var helpers conc.WaitGroup
	for i := range shares {
		from, _ := slices.BinarySearch(g.first, int32(i*len(g.heads)/shares))
		to, _ := slices.BinarySearch(g.first, int32((i+1)*len(g.heads)/shares))
		helpers.Go(func() { g.fill(edges, next, Node(from), Node(to)) })
	}
	helpers.Wait()
	return g
}

// fill writes the arcs of the nodes in [from, to), each at its next position.
func (g *Graph) fill(edges []Edge, next []int32, from, to Node) {
	for _, e := range edges {
		if e.U >= to {
			return
		}
		if e.U >= from {
			at := next[e.U]
			g.heads[at] = e.V
			g.weights[at] = e.Weight
			next[e.U]++
		}
		if from <= e.V && e.V < to {
			at := next[e.V]
			g.heads[at] = e.U
			g.weights[at] = e.Weight
			next[e.V]++
		}
	}
}

// validate also reports whether the edges are in the form that [Merge] returns.
func validate(n int, edges []Edge) (merged bool, err error) {
	var total int64
	merged = true
	last := int64(-1)
	for i, e := range edges {
		switch {
		case min(e.U, e.V) < 0 || int(max(e.U, e.V)) >= n:
			return false, fmt.Errorf("edge %d joins nodes %d and %d, but there are %d nodes", i, e.U, e.V, n)
		case e.Weight < 0:
			return false, fmt.Errorf("edge %d has the negative weight %d", i, e.Weight)
		case e.U == e.V:
		case e.Weight > MaxTotalWeight-total:
			return false, ErrOverflow
		default:
			total += e.Weight
		}
		ends := int64(e.U)<<32 | int64(e.V)
		merged = merged && e.U < e.V && last < ends
		last = ends
	}
	return merged, nil
}

// NumNodes returns the number of nodes.
func (g *Graph) NumNodes() int { return len(g.names) }

// NumEdges returns the number of distinct pairs that share an edge.
func (g *Graph) NumEdges() int { return len(g.heads) / 2 }

// Name returns the name of v.
func (g *Graph) Name(v Node) string { return g.names[v] }

// Find returns the node of the given name, in linear time.
func (g *Graph) Find(name string) (Node, bool) {
	v := slices.Index(g.names, name)
	return Node(v), v >= 0
}

// Neighbors returns the neighbours of v in rising order, and the weights of the
// edges to them. The caller must not change either slice.
func (g *Graph) Neighbors(v Node) ([]Node, []int64) {
	from := g.first[v]
	to := g.first[v+1]
	return g.heads[from:to:to], g.weights[from:to:to]
}

// Degree returns the total weight of the edges at v.
func (g *Graph) Degree(v Node) int64 {
	var degree int64
	for _, w := range g.weights[g.first[v]:g.first[v+1]] {
		degree += w
	}
	return degree
}

// Edges yields each edge once, with U < V, ordered by U and then V.
func (g *Graph) Edges() iter.Seq[Edge] {
	return func(yield func(Edge) bool) {
		for u := range Node(len(g.names)) {
			for a := g.first[u]; a < g.first[u+1]; a++ {
				if u < g.heads[a] && !yield(Edge{u, g.heads[a], g.weights[a]}) {
					return
				}
			}
		}
	}
}

// Components numbers the connected components from zero, in the order of their
// first nodes, and returns each node's number and how many there are.
func (g *Graph) Components() (component []int32, count int) {
	component = slices.Repeat([]int32{-1}, len(g.names))
	var stack []Node
	for start := range component {
		if component[start] >= 0 {
			continue
		}
		component[start] = int32(count)
		stack = append(stack, Node(start))
		for len(stack) > 0 {
			heads, weights := g.Neighbors(stack[len(stack)-1])
			stack = stack[:len(stack)-1]
			for i, v := range heads {
				if weights[i] > 0 && component[v] < 0 {
					component[v] = int32(count)
					stack = append(stack, v)
				}
			}
		}
		count++
	}
	return component, count
}
