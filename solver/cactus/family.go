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
// Consecutive windows that differ little are solved together. In their union, a pair has its
// largest weight. Only the union's cactus is built. Each window's cactus comes from that by the
// deletions of a [Dynamic] cactus.
//
// Beyond the published method, the windows' intersection is contracted first, once for all.
// If it connects two nodes by more than the union's minimum cut, then no window's minimum cut
// parts them. Most deletions vanish with the edges between such nodes.
func OfWindows(ctx context.Context, f graph.Family) ([]*Cactus, error) {
	windows, err := valid.Windows(f)
	if err != nil {
		return nil, err
	}

	n := f.Sum.NumNodes()
	cacti := make([]*Cactus, len(windows))
	for t := 0; t < len(windows); {
		similar := leadingSimilar(windows[t:])
		if len(similar.changes) == 1 {
			cacti[t], err = build(ctx, shrink.FromMerged(n, windows[t].Edges))
		} else {
			err = newRun(n, similar).solve(ctx, cacti[t:])
		}
		if err != nil && !errors.Is(err, ErrDisconnected) {
			return nil, err
		}
		t += len(similar.changes)
	}
	return cacti, nil
}

// solve fills in the cactus of each window of the run that is connected.
func (r *run) solve(ctx context.Context, cacti []*Cactus) error {
	classOf, value := r.contractCommon(ctx)
	if value == 0 || ctx.Err() != nil {
		return ctx.Err()
	}

	classes := r.common.NumNodes()
	union := r.union()
	b := builder{draft: newDraft(classes, value)}
	ofUnion, err := b.complete(ctx, task{graph: union, nodeOf: sets.New(classes)})
	if err != nil {
		return err
	}
	start := Dynamic{graph: newMutable(classes, union.Edges())}
	start.adopt(ofUnion)

	expanded := map[*Cactus]*Cactus{} // Windows with the same cactus share its expansion too.
	for t, surplus := range r.surplus {
		c, err := start.lighterBy(ctx, contractEdges(surplus, classOf, classes))
		if errors.Is(err, ErrDisconnected) {
			continue
		}
		if err != nil {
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
	// These are rough costs, in scans of one arc.
	const (
		changePerCactusNode = 20
		buildPerCactusNode  = 60
		buildPerEdge        = 10
	)
	// So many deletions are always tried, and one more for so many of the graph's edges.
	const (
		fewDeletions     = 3
		edgesPerDeletion = 500
	)
	buildSteps := buildPerEdge*len(d.graph.weights) + buildPerCactusNode*len(d.outline.Nodes)
	tooMany := len(edges) > fewDeletions+len(d.graph.weights)/edgesPerDeletion

	// The receiver is a copy, but its graph is shared.
	defer d.graph.addWeights(edges)
	d.graph.steps = 0
	for _, e := range edges {
		if tooMany || d.graph.steps > buildSteps {
			d.adopt(nil)
		}
		before := d.outline
		d.reweigh(e.U, e.V, d.graph.weight(e.U, e.V)-e.Weight)
		if d.outline != before {
			d.graph.steps += changePerCactusNode * len(before.Nodes)
		}
	}

	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return d.Cactus(ctx)
}

// contractCommon contracts the intersection where no minimum cut of a window can cross it. It
// returns what has become of each node, and the union's minimum cut, or 0 if there is no cactus.
//
// Any cut of the union bounds the windows' minimum cuts. The first rounds take the cuts that
// their scans come across. When those rounds stall, the union's minimum cut is computed.
func (r *run) contractCommon(ctx context.Context) (classOf []graph.Node, value int64) {
	classOf = sets.New(r.common.NumNodes())
	value = graph.MaxTotalWeight
	exact := false
	var scan shrink.Scan
	for len(classOf) > 1 && value > 0 && ctx.Err() == nil {
		before := r.common.NumNodes()
		bound := min(value, r.leastDegree())
		joined := sets.New(before)
		scan.JoinInseparable(r.common, bound+1, joined)
		scannedCut := scan.Lightest + r.extraAcross(scan.Order[:scan.Prefix])
		value = min(bound, scannedCut)

		into, count := joined.Number()
		r.common = r.common.Contract(into, count)
		r.extra = contractEdges(r.extra, into, count)
		for v, class := range classOf {
			classOf[v] = into[class]
		}
		if shrankEnough(before, count) || value < bound {
			continue
		}

		if !exact {
			value, _ = shrink.Lightest(ctx, r.union())
			exact = true
		}
		if value == bound {
			return classOf, value
		}
	}
	return nil, 0
}

// contractEdges moves the ends of edges to their contracted nodes, and merges parallel edges.
func contractEdges(edges []graph.Edge, into []graph.Node, count int) []graph.Edge {
	contracted := make([]graph.Edge, len(edges))
	for i, e := range edges {
		contracted[i] = graph.Edge{U: into[e.U], V: into[e.V], Weight: e.Weight}
	}
	return graph.Merge(count, contracted, graph.Sum)
}
