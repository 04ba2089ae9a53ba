package cactus

import (
	"context"
	"errors"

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
			cacti[t], err = build(ctx, shrink.FromMerged(f.Sum.NumNodes(), windows[t].Edges))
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
	count, union := r.common.NumNodes(), r.union()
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

// lighterBy returns the cactus with the edges' weights taken off, and leaves d as it was. A
// build takes the place of the deletions if they are many, or once they have cost about as much.
func (d Dynamic) lighterBy(ctx context.Context, edges []graph.Edge) (*Cactus, error) {
	const stepsPerCactusNode, edgesPerDeletion = 20, 500
	build := 10*len(d.graph.weights) + 3*stepsPerCactusNode*len(d.outline.Nodes)
	defer d.graph.addWeights(edges)
	d.graph.steps = 0
	for _, e := range edges {
		if d.graph.steps > build || len(edges) > 3+len(d.graph.weights)/edgesPerDeletion {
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
// returns what has become of each node, and the union's minimum cut. Any cut of the union bounds
// the windows' minimum cuts: at first those that the scans come across, and then the lightest.
func (r *run) contractCommon(ctx context.Context) (classOf []graph.Node, value int64) {
	classOf, value = sets.New(r.common.NumNodes()), graph.MaxTotalWeight
	var scan shrink.Scan
	for exact := false; len(classOf) > 1 && value > 0 && ctx.Err() == nil; {
		before := r.common.NumNodes()
		joined := sets.New(before)
		bound := min(value, r.leastDegree())
		scan.JoinInseparable(r.common, bound+1, joined)
		value = min(bound, scan.Lightest+r.extraAcross(scan.Order[:scan.Prefix]))
		into, count := joined.Number()
		r.common, r.extra = r.common.Contract(into, count), contractEdges(r.extra, into, count)
		for v, class := range classOf {
			classOf[v] = into[class]
		}
		if 10*count < 9*before || value < bound {
			continue
		}
		if !exact {
			value, _ = shrink.Lightest(ctx, r.union())
		}
		if exact = true; value == bound {
			return classOf, value
		}
	}
	return nil, 0
}

func contractEdges(edges []graph.Edge, into []graph.Node, count int) []graph.Edge {
	contracted := make([]graph.Edge, len(edges))
	for i, e := range edges {
		contracted[i] = graph.Edge{U: into[e.U], V: into[e.V], Weight: e.Weight}
	}
	return graph.Merge(count, contracted, graph.Sum)
}
