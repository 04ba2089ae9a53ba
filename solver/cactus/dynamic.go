package cactus

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"ghsync/solver/graph"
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
		d.whole = d.outline.expand(d.classOf)
	}
	return d.whole, err
}

// expand turns the cactus of a contracted graph into that of the graph. It stays canonical if
// the classes are numbered in the order of their lowest nodes.
func (c *Cactus) expand(classOf []graph.Node) *Cactus {
	whole := &Cactus{Value: c.Value, NodeOf: make([]int32, len(classOf)), Cycles: c.Cycles, end: c.end}
	for v, class := range classOf {
		whole.NodeOf[v] = c.NodeOf[class]
	}
	whole.index()
	return whole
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
func (d *Dynamic) SetWeight(_ context.Context, u, v graph.Node, weight int64) error {
	switch n := len(d.graph.arcs); {
	case u == v || min(u, v) < 0 || int(max(u, v)) >= n:
		return fmt.Errorf("%d and %d are not two of the %d nodes", u, v, n)
	case weight < 0:
		return errors.New("a weight cannot be negative")
	case weight-d.graph.weight(u, v) > graph.MaxTotalWeight-d.graph.total:
		return graph.ErrOverflow
	}
	d.update(u, v, d.graph.set(u, v, weight))
	return nil
}

// update follows a change of one edge's weight, which only the cuts between its ends share.
func (d *Dynamic) update(u, v graph.Node, change int64) {
	if d.outline == nil || change == 0 {
		return
	}
	switch a, b := d.classOf[u], d.classOf[v]; {
	case d.outline.NodeOf[a] != d.outline.NodeOf[b] && change > 0:
		d.outline, d.whole = d.outline.without(a, b), nil
	case d.outline.NodeOf[a] != d.outline.NodeOf[b]:
		d.outline, d.whole = d.outline.onlyBetween(a, b, d.outline.Value+change), nil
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
