package cactus

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"ghsync/solver/graph"
)

// Dynamic keeps the cactus of a graph whose edges change. A heavier edge costs linear
// time, and a lighter one at most a flow. If a change leaves no known cut, or the graph
// falls apart, the next call of [Dynamic.Cactus] builds afresh.
// It is not safe for concurrent use.
type Dynamic struct {
	graph *mutable
	// classOf holds each node's class. No minimum cut parts two nodes of one class.
	classOf []graph.Node
	// outline is the cactus on the classes, so most changes cost time in its size, not the
	// graph's. It is nil if it must be built afresh.
	outline *Cactus
	// whole is the cactus on the graph's nodes, or nil if it has not been worked out.
	whole *Cactus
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
		d.whole = d.outline.expand(d.classOf)
	}
	return d.whole, err
}

// adopt takes a cactus on the graph's nodes, or nil. Numbering the classes by their
// lowest nodes gives the outline the same canonical form.
func (d *Dynamic) adopt(c *Cactus) {
	d.whole = c
	if c == nil {
		d.outline = nil
		return
	}

	d.outline = &Cactus{Value: c.Value, Cycles: c.Cycles, end: c.end}
	d.classOf = make([]graph.Node, len(c.NodeOf))
	for v, x := range c.NodeOf {
		if lowest := c.Nodes[x][0]; int(lowest) < v {
			d.classOf[v] = d.classOf[lowest]
		} else {
			d.classOf[v] = graph.Node(len(d.outline.NodeOf))
			d.outline.NodeOf = append(d.outline.NodeOf, x)
		}
	}
	d.outline.index()
}

// SetWeight inserts or reweighs the edge between u and v, or with a weight of 0 deletes
// it. It fails, and changes nothing, on an edge that [graph.New] would refuse or drop.
func (d *Dynamic) SetWeight(_ context.Context, u, v graph.Node, weight int64) error {
	n := len(d.graph.arcs)
	switch {
	case u == v || min(u, v) < 0 || int(max(u, v)) >= n:
		return fmt.Errorf("%d and %d are not two of the %d nodes", u, v, n)
	case weight < 0:
		return errors.New("a weight cannot be negative")
	case weight-d.graph.weight(u, v) > graph.MaxTotalWeight-d.graph.total:
		return graph.ErrOverflow
	}
	d.reweigh(u, v, weight)
	return nil
}

// reweigh sets an edge's weight, and updates the cactus. Only the cuts between u and v change.
func (d *Dynamic) reweigh(u, v graph.Node, weight int64) {
	change := d.graph.set(u, v, weight)
	if d.outline == nil || change == 0 {
		return
	}

	a := d.classOf[u]
	b := d.classOf[v]
	inMinimumCut := d.outline.NodeOf[a] != d.outline.NodeOf[b]
	switch {
	case inMinimumCut && change > 0:
		d.outline = d.outline.without(a, b)
		d.whole = nil
	case inMinimumCut:
		d.outline = d.outline.onlyBetween(a, b, d.outline.Value+change)
		d.whole = nil
	case change < 0 && !d.graph.connects(u, v, d.outline.Value+1):
		d.adopt(d.withCutsBetween(u, v))
	}
}

// withCutsBetween returns the cactus, or nil, when cuts between u and v have become as light
// as the minimum. If they are lighter still they are the whole cactus, and if they only draw
// level they are added to it.
func (d *Dynamic) withCutsBetween(u, v graph.Node) *Cactus {
	f := newFlowComponents(d.graph.compact(), u, v)
	if f.value < d.outline.Value {
		return f.chain()
	}
	return d.outline.expand(d.classOf).extendedBy(f)
}
