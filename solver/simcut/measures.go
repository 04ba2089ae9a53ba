package simcut

import (
	"context"
	"fmt"
	"slices"

	"ghsync/solver/graph"
	"ghsync/solver/internal/valid"
)

// Measures say how far apart one cut per window lie. Each is 0 for equal cuts of equal graphs.
type Measures struct {
	// F1 counts the nodes that are in some of the sides but not in all, with each cut
	// turned so that they are fewest.
	F1 int
	// F2 adds up the pairs that are crossing edges in some windows but not in all, each
	// at the largest weight with which it crosses.
	F2 int64
	// F3 counts the nodes that have a crossing edge in some windows but not in all.
	F3 int
	// F4 adds up, over all pairs of nodes, how many cuts disagree with the majority on
	// whether to part them.
	F4 int64
}

// Measure is [Compare] without a way to cancel or to fail: for bad input it returns zeros.
//
// Deprecated: Use [Compare], which reports bad input.
func Measure(f graph.Family, sides [][]graph.Node) (m Measures) {
	m, _ = Compare(context.Background(), f, sides)
	return m
}

// Compare measures cuts, given by one side for each window of f. It takes linear space. Beyond
// about twenty windows its time is quadratic in the classes of nodes that the sides tell apart.
// It fails if there is not one side per window, on an invalid node or edge, and when ctx ends.
func Compare(ctx context.Context, f graph.Family, sides [][]graph.Node) (m Measures, err error) {
	windows, err := valid.Windows(f)
	if err != nil {
		return m, err
	}
	if len(sides) != len(windows) {
		return m, fmt.Errorf("there are %d sides for %d windows", len(sides), len(windows))
	}

	n := f.Sum.NumNodes()
	all := newCells(n)
	crossed := crossings{pairs: map[[2]graph.Node]crossing{}, windowsAt: make([]int, n)}
	for t, w := range windows {
		if slices.ContainsFunc(sides[t], func(v graph.Node) bool { return v < 0 || int(v) >= n }) {
			return m, fmt.Errorf("side %d is not among the %d nodes", t, n)
		}
		if ctx.Err() != nil {
			return m, ctx.Err()
		}
		all = all.with(sides[t])
		crossed.add(w.Edges, marks(sides[t], n))
	}

	m = Measures{
		F1: n - int(all.agreeing()),
		F2: crossed.unsteadyWeight(),
		F3: crossed.unsteadyNodes(),
		F4: all.distance(ctx),
	}
	if ctx.Err() != nil {
		return Measures{}, ctx.Err()
	}
	return m, nil
}

// crossings counts in how many windows each pair and each node has an edge across the window's cut.
type crossings struct {
	windows   int
	pairs     map[[2]graph.Node]crossing
	windowsAt []int // per node
}

// crossing says in how many windows a pair crosses the cut, and with what weight at most.
type crossing struct {
	windows  int
	heaviest int64
}

// add counts one window.
func (c *crossings) add(edges []graph.Edge, inside []bool) {
	c.windows++
	isEnd := make([]bool, len(inside))
	for _, e := range edges {
		if e.Weight == 0 || inside[e.U] == inside[e.V] {
			continue
		}
		pair := [2]graph.Node{e.U, e.V}
		before := c.pairs[pair]
		c.pairs[pair] = crossing{windows: before.windows + 1, heaviest: max(before.heaviest, e.Weight)}
		isEnd[e.U] = true
		isEnd[e.V] = true
	}

	for v := range isEnd {
		if isEnd[v] {
			c.windowsAt[v]++
		}
	}
}

// unsteadyWeight returns [Measures.F2].
func (c *crossings) unsteadyWeight() (weight int64) {
	for _, pair := range c.pairs {
		if pair.windows < c.windows {
			weight += pair.heaviest
		}
	}
	return weight
}

// unsteadyNodes returns [Measures.F3].
func (c *crossings) unsteadyNodes() (count int) {
	for _, windows := range c.windowsAt {
		if 0 < windows && windows < c.windows {
			count++
		}
	}
	return count
}
