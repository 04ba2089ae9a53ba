package cluster

import (
	"context"

	"ghsync/solver/internal/tie"
)

// step is one contraction: the graph before it, and the groups that it makes nodes.
type step struct {
	graph  *flat
	groups grouping
}

// coarsen moves single nodes into groups and contracts those. It fails if none forms.
func (m mover) coarsen(f *flat) (grouping, bool) {
	labels := identity(f.size())
	m.move(f, labels)
	g := compact(labels)
	return g, g.count < f.size()
}

// uncoarsen carries labels back through the steps, and moves single nodes after each.
func (m mover) uncoarsen(ctx context.Context, steps []step, labels []int32) []int32 {
	for i := len(steps) - 1; i >= 0; i-- {
		if labels = steps[i].groups.project(labels); ctx.Err() == nil {
			m.move(steps[i].graph, labels)
		}
	}
	return labels
}

// louvain labels the nodes so that the weight between two labels stays below gamma ×
// the product of their volumes. It is the Louvain method (Blondel et al., 2008), with
// moves at each level on the way back too (Rotta and Noack, 2011).
func (m mover) louvain(ctx context.Context, f *flat) []int32 {
	var steps []step
	for len(f.arcs) > 0 && ctx.Err() == nil {
		g, ok := m.coarsen(f)
		if !ok {
			break
		}
		steps, f = append(steps, step{f, g}), f.contract(g, m.workers)
	}
	return m.uncoarsen(ctx, steps, identity(f.size()))
}

// improve runs V-cycles: it contracts small groups within the labels, level by level,
// so that whole groups can change their label, as in the Leiden method (Traag et al., 2019).
func (m mover) improve(ctx context.Context, f *flat, labels []int32, cycles int) []int32 {
	for range cycles {
		m.seed = tie.Mix(m.seed, 1)
		var steps []step
		top := f
		for labels = compact(labels).of; len(top.arcs) > 0 && ctx.Err() == nil; {
			g := m.refine(top, labels)
			if 10*g.count > 9*top.size() {
				g = compact(labels)
			}
			if g.count == top.size() {
				break
			}
			steps, top, labels = append(steps, step{top, g}), top.contract(g, m.workers), compact(labels).of
			labels = g.lift(labels)
			m.move(top, labels)
		}
		labels = m.uncoarsen(ctx, steps, labels)
	}
	return labels
}
