package cactus

import (
	"context"
	"errors"
	"slices"

	"ghsync/solver/graph"
	"ghsync/solver/internal/sets"
	"ghsync/solver/internal/shrink"
	"ghsync/solver/internal/valid"
)

// OfWindows returns the cactus of each window, or nil for one that is disconnected. Windows
// may share a cactus. It fails on edges that [graph.New] would refuse, and when ctx ends.
//
// Consecutive windows that differ little are solved together. Their union, in which a pair
// has its largest weight, gets the only cactus that is built, and each window's comes from
// that by the deletions of a [Dynamic] cactus. Beyond the published method, their
// intersection is contracted first, once for all: nodes that it connects by more than the
// union's minimum cut are parted by no window's. Most deletions vanish with those edges.
func OfWindows(ctx context.Context, f graph.Family) ([]*Cactus, error) {
	windows, err := valid.Windows(f)
	if err != nil {
		return nil, err
	}
	cacti := make([]*Cactus, len(windows))
	for t := 0; t < len(windows); {
		r := newRun(f.Sum.NumNodes(), windows[t:])
		if len(r.surplus) == 1 {
			cacti[t], err = build(ctx, shrink.New(f.Sum.NumNodes(), windows[t].Edges))
		} else {
			err = r.solve(ctx, cacti[t:])
		}
		if err != nil && !errors.Is(err, ErrDisconnected) {
			return nil, err
		}
		t += len(r.surplus)
	}
	return cacti, nil
}

// solve fills in the cactus of each window of the run that is connected.
func (r *run) solve(ctx context.Context, cacti []*Cactus) error {
	classOf, value := r.contractCommon(ctx)
	if value == 0 || ctx.Err() != nil {
		return ctx.Err()
	}
	count := r.common.NumNodes()
	union := shrink.New(count, append(r.common.Edges(), contractEdges(r.extra, classOf, count)...))
	b := builder{draft: newDraft(count, value)}
	whole, err := b.complete(ctx, task{graph: union, nodeOf: sets.New(count)})
	if err != nil {
		return err
	}
	start := Dynamic{graph: newMutable(count, union.Edges())}
	start.adopt(whole)
	expanded := map[*Cactus]*Cactus{}
	for t, surplus := range r.surplus {
		c, err := start.lighterBy(ctx, contractEdges(surplus, classOf, count))
		if errors.Is(err, ErrDisconnected) {
			continue
		} else if err != nil {
			return err
		}
		if expanded[c] == nil {
			expanded[c] = c.expand(classOf)
		}
		cacti[t] = expanded[c]
	}
	return nil
}

// lighterBy returns the cactus with the edges' weights taken off, and leaves d as it was. Once
// the deletions have cost about as much as a build, a build takes their place.
func (d Dynamic) lighterBy(ctx context.Context, edges []graph.Edge) (*Cactus, error) {
	const stepsPerEdge, stepsPerCactusNode = 10, 20
	defer d.graph.addWeights(edges)
	d.graph.steps = 0
	for _, e := range edges {
		if d.graph.steps > 1000+stepsPerEdge*len(d.graph.weights) {
			d.adopt(nil)
		}
		before := d.outline
		if d.update(e.U, e.V, d.graph.set(e.U, e.V, d.graph.weight(e.U, e.V)-e.Weight)); d.outline != before {
			d.graph.steps += stepsPerCactusNode * len(before.Nodes)
		}
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return d.Cactus(ctx)
}

// contractCommon contracts the intersection where no minimum cut of a window can cross it. It
// returns what has become of each node, and the union's minimum cut, which bounds those cuts.
func (r *run) contractCommon(ctx context.Context) (classOf []graph.Node, value int64) {
	degree := slices.Clone(r.common.Degree)
	for _, e := range r.extra {
		degree[e.U] += e.Weight
		degree[e.V] += e.Weight
	}
	if len(degree) < 2 || slices.Min(degree) == 0 {
		return nil, 0
	}
	var scan shrink.Scan
	joined := sets.New(len(degree))
	scan.JoinInseparable(r.common, slices.Min(degree)+1, joined)
	classOf, count := joined.Number()
	r.common = r.common.Contract(classOf, count)
	value, _ = shrink.Lightest(ctx, shrink.New(count, append(r.common.Edges(), contractEdges(r.extra, classOf, count)...)))
	if ctx.Err() != nil {
		return nil, 0
	}
	var history shrink.History
	r.common, history = shrink.Kernel(r.common, value+1)
	for _, into := range history {
		for v, class := range classOf {
			classOf[v] = into[class]
		}
	}
	return classOf, value
}

func contractEdges(edges []graph.Edge, into []graph.Node, count int) []graph.Edge {
	contracted := make([]graph.Edge, len(edges))
	for i, e := range edges {
		contracted[i] = graph.Edge{U: into[e.U], V: into[e.V], Weight: e.Weight}
	}
	return graph.Merge(count, contracted, graph.Sum)
}
