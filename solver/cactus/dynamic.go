package cactus

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"ghsync/solver/graph"
	"ghsync/solver/internal/flow"
	"ghsync/solver/internal/sets"
	"ghsync/solver/internal/shrink"
)

// Dynamic keeps the cactus of a graph whose edges change. A heavier edge costs linear
// time, and a lighter one at most a flow, except where no known cut is left, or the
// graph has fallen apart: then the next call of [Dynamic.Cactus] builds afresh.
// It is not safe for concurrent use.
type Dynamic struct {
	graph *mutable
	// outline is the cactus on classes of nodes that none of its cuts parts, so most
	// changes cost time in its size, not the graph's. It is nil if it must be built afresh.
	outline *Cactus
	classOf []graph.Node
	whole   *Cactus // the cactus on the graph's nodes, if it has been worked out
}

// NewDynamic starts from a copy of g.
func NewDynamic(g *graph.Graph) *Dynamic {
	return &Dynamic{graph: newMutable(g.NumNodes(), slices.Collect(g.Edges()))}
}

// Cactus returns the cactus of the graph as it is now, which later changes leave
// alone. It fails like [Build].
func (d *Dynamic) Cactus(ctx context.Context) (c *Cactus, err error) {
	if d.outline == nil {
		c, err = build(ctx, d.graph.compact())
		d.adopt(c)
	} else if d.whole == nil {
		d.whole = &Cactus{Value: d.outline.Value, NodeOf: make([]int32, len(d.classOf)), Cycles: d.outline.Cycles, end: d.outline.end}
		for v, class := range d.classOf {
			d.whole.NodeOf[v] = d.outline.NodeOf[class]
		}
		d.whole.index()
	}
	return d.whole, err
}

// adopt takes a cactus on the graph's nodes, or nil. Numbering the classes by their
// lowest nodes gives the outline the same canonical form.
func (d *Dynamic) adopt(c *Cactus) {
	if d.whole, d.outline = c, nil; c == nil {
		return
	}
	d.outline, d.classOf = &Cactus{Value: c.Value, Cycles: c.Cycles, end: c.end}, make([]graph.Node, len(c.NodeOf))
	for v, x := range c.NodeOf {
		if lowest := c.Nodes[x][0]; int(lowest) < v {
			d.classOf[v] = d.classOf[lowest]
		} else {
			d.classOf[v], d.outline.NodeOf = graph.Node(len(d.outline.NodeOf)), append(d.outline.NodeOf, x)
		}
	}
	d.outline.index()
}

// SetWeight inserts or reweighs the edge between u and v, or with a weight of 0 deletes
// it. It fails, and changes nothing, on an edge that [graph.New] would refuse or drop.
func (d *Dynamic) SetWeight(ctx context.Context, u, v graph.Node, weight int64) error {
	switch n := len(d.graph.arcs); {
	case u == v || min(u, v) < 0 || int(max(u, v)) >= n:
		return fmt.Errorf("%d and %d are not two of the %d nodes", u, v, n)
	case weight < 0:
		return errors.New("a weight cannot be negative")
	case weight-d.graph.weight(u, v) > graph.MaxTotalWeight-d.graph.total:
		return graph.ErrOverflow
	}
	change := d.graph.set(u, v, weight)
	if d.outline == nil || change == 0 {
		return nil
	}
	// Only cuts that part u from v have changed.
	switch a, b := d.classOf[u], d.classOf[v]; {
	case d.outline.NodeOf[a] != d.outline.NodeOf[b] && change > 0:
		d.outline, d.whole = d.outline.without(a, b), nil
	case d.outline.NodeOf[a] != d.outline.NodeOf[b]:
		d.outline, d.whole = d.outline.onlyBetween(a, b, d.outline.Value+change), nil
	case change < 0 && !d.graph.connects(u, v, d.outline.Value+1):
		d.adopt(d.withCutsBetween(ctx, u, v))
	}
	return nil
}

// without returns the cactus of the cuts that do not part u from v, or nil if there
// are none. It merges the nodes at which the way between them changes cycle.
func (c *Cactus) without(u, v graph.Node) *Cactus {
	d, n := c.open(), int32(len(c.NodeOf))
	d.anchors.Join(u, v)
	for _, cycle := range c.Cycles {
		i, j := c.towards(cycle, c.NodeOf[u]), c.towards(cycle, c.NodeOf[v])
		anchors := make([]int32, len(cycle))
		for k, x := range cycle {
			anchors[k] = n + x
		}
		pieces := [][]int32{anchors}
		if i, j = min(i, j), max(i, j); i != j {
			d.anchors.Join(u, anchors[i])
			d.anchors.Join(u, anchors[j])
			pieces = [][]int32{anchors[i:j:j], slices.Concat(anchors[j:], anchors[:i])}
		}
		for _, piece := range pieces {
			if len(piece) > 1 {
				d.addCycle(piece...)
			}
		}
	}
	if len(d.cycles) == 0 {
		return nil
	}
	return d.finish()
}

// towards returns the position on a cycle from which node x is reached.
func (c *Cactus) towards(cycle []int32, x int32) int {
	if x < cycle[1] || x >= c.end[cycle[len(cycle)-1]] {
		return 0
	}
	i, found := slices.BinarySearch(cycle, x)
	if !found {
		i--
	}
	return i
}

// withCutsBetween returns the cactus, or nil, when cuts between u and v have become
// as light as the minimum. They form a chain. If they are lighter still, that is the
// whole cactus; if they only draw level, they are added to it.
func (d *Dynamic) withCutsBetween(ctx context.Context, u, v graph.Node) *Cactus {
	c, _ := d.Cactus(ctx) // there is an outline, so nothing is built
	g := d.graph.compact()
	net := flow.NewNetwork(g.NumNodes(), g.Edges())
	net.AddSink(v)
	var solver flow.Solver
	value, side := solver.CutAlone(net, u)
	part := make([]int32, g.NumNodes())
	chain := append([][]graph.Node{side}, solver.Components()...)
	for i, nodes := range chain {
		for _, w := range nodes {
			part[w] = int32(len(chain) - i)
		}
	}
	if value < c.Value {
		return chainOf(part, len(chain)+1, value)
	}
	return c.extendedBy(ctx, g, part)
}

// extendedBy runs the recursion on what is left when all nodes are merged that neither
// the cactus nor a chain tells apart.
func (c *Cactus) extendedBy(ctx context.Context, g *shrink.Graph, part []int32) *Cactus {
	b, first := builder{draft: newDraft(g.NumNodes(), c.Value)}, map[[2]int32]graph.Node{}
	for v := range graph.Node(g.NumNodes()) {
		class := [2]int32{c.NodeOf[v], part[v]}
		if u, seen := first[class]; seen {
			b.anchors.Join(u, v)
		} else {
			first[class] = v
		}
	}
	extended, _ := b.complete(ctx, task{graph: g, anchors: sets.New(g.NumNodes())}.contract(b.anchors)) // nil if ctx has ended
	return extended
}

// onlyBetween returns the cactus of the cuts that part u from v, which are the ends of
// an edge, at a new value. The way between them passes neighbours on each cycle, so
// the cuts are a chain that runs the long way round each.
func (c *Cactus) onlyBetween(u, v graph.Node, value int64) *Cactus {
	if value == 0 {
		return nil
	}
	d, n := c.open(), int32(len(c.NodeOf))
	d.value = value
	for _, cycle := range c.Cycles {
		i, j := c.towards(cycle, c.NodeOf[u]), c.towards(cycle, c.NodeOf[v])
		start := min(i, j)
		if max(i, j) == start+1 {
			start++
		}
		for k := start; k < start+len(cycle)-1; k++ {
			if x, y := n+cycle[k%len(cycle)], n+cycle[(k+1)%len(cycle)]; i == j {
				d.anchors.Join(x, y)
			} else {
				d.addCycle(x, y)
			}
		}
	}
	return d.finish()
}

// chainOf returns the cactus whose cuts part the lower-numbered parts from the others,
// or nil for a value of 0.
func chainOf(part []int32, count int, value int64) *Cactus {
	if value == 0 {
		return nil
	}
	d := newDraft(len(part), value)
	members := sets.Members(part, count)
	for i, nodes := range members {
		for _, v := range nodes {
			d.anchors.Join(nodes[0], v)
		}
		if i > 0 {
			d.addCycle(members[i-1][0], nodes[0])
		}
	}
	return d.finish()
}
