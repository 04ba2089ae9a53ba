// Package rising lists the cuts of a graph by rising weight (Vazirani and
// Yannakakis, 1992).
package rising

import (
	"container/heap"
	"slices"

	"ghsync/solver/graph"
	"ghsync/solver/internal/flow"
)

// Enumerator splits the cuts not yet listed into classes, each of which fixes the
// sides of the first few nodes. Node 0 is always outside. Listing the lightest cut
// of a class leaves one new class per free node, and their flows are deferred until
// nothing lighter than the listed cut is left.
type Enumerator struct {
	n       int
	edges   []graph.Edge
	classes classes
	solver  flow.Solver
}

// class is a class's lightest cut, in which the first fixed nodes may not change.
// Once listed it stands for the classes in which the first change is at fixed or later.
type class struct {
	weight int64
	inside []bool
	fixed  int
	listed bool
}

// New starts on a graph whose edges have positive weights. No cut may be lighter than least.
func New(n int, edges []graph.Edge, least int64) *Enumerator {
	e := &Enumerator{n: n, edges: edges}
	if n > 1 { // as if the empty side had been listed
		e.classes = classes{{weight: least, inside: make([]bool, n), fixed: 1, listed: true}}
	}
	return e
}

// Bound returns a weight that no cut still to come is below, and false if none will come.
func (e *Enumerator) Bound() (int64, bool) {
	if len(e.classes) == 0 {
		return 0, false
	}
	return e.classes[0].weight, true
}

// Step either runs one flow and returns nil, or returns the side of the next cut,
// which weighs what Bound said before. The caller must not change it.
func (e *Enumerator) Step() (inside []bool) {
	top := &e.classes[0]
	if top.listed {
		top.fixed++
		defer heap.Push(&e.classes, e.lightest(top.inside, top.fixed)) // once top is back in place
	} else {
		inside = top.inside
		top.listed = true
	}
	if top.fixed == e.n {
		heap.Pop(&e.classes)
	} else {
		heap.Fix(&e.classes, 0)
	}
	return inside
}

// lightest solves the class that follows a cut up to the last fixed node, and differs there.
func (e *Enumerator) lightest(like []bool, fixed int) class {
	const sink, source = 0, 1
	c := class{inside: slices.Clone(like), fixed: fixed}
	c.inside[fixed-1] = !c.inside[fixed-1]
	clear(c.inside[fixed:])
	node := func(v graph.Node) graph.Node {
		switch {
		case int(v) >= fixed:
			return v - graph.Node(fixed) + 2
		case c.inside[v]:
			return source
		}
		return sink
	}
	edges := make([]graph.Edge, 0, len(e.edges))
	for _, edge := range e.edges {
		edge.U = node(edge.U)
		edge.V = node(edge.V)
		if edge.U != edge.V {
			edges = append(edges, edge)
		}
	}
	net := flow.NewNetwork(e.n-fixed+2, edges)
	net.AddSink(sink)
	weight, side := e.solver.CutAlone(net, source)
	for _, v := range side[1:] {
		c.inside[int(v)+fixed-2] = true
	}
	c.weight = weight
	return c
}

// Side returns the nodes that are inside.
func Side(inside []bool) (side []graph.Node) {
	for v, is := range inside {
		if is {
			side = append(side, graph.Node(v))
		}
	}
	return side
}

// classes is a heap with the lightest on top, and known cuts before deferred flows.
type classes []class

func (c classes) Len() int { return len(c) }
func (c classes) Less(i, j int) bool {
	if c[i].weight != c[j].weight {
		return c[i].weight < c[j].weight
	}
	return !c[i].listed && c[j].listed
}
func (c classes) Swap(i, j int) { c[i], c[j] = c[j], c[i] }
func (c *classes) Push(x any)   { *c = append(*c, x.(class)) }
func (c *classes) Pop() any {
	*c = (*c)[:len(*c)-1]
	return nil
}
