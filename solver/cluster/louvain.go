package cluster

import (
	"context"
	"slices"

	"ghsync/solver/internal/tie"
)

// step is one contraction: the graph before it, and the groups that become nodes.
type step struct {
	graph  *flat
	groups grouping
}

// coarsen moves single nodes into groups. It reports false if no group forms.
func (m mover) coarsen(f *flat) (grouping, bool) {
	labels := identity(f.size())
	m.move(f, labels)
	g := compact(labels)
	return g, g.count < f.size()
}

// uncoarsen carries labels back through the steps, and moves single nodes after each.
func (m mover) uncoarsen(ctx context.Context, steps []step, labels []int32) []int32 {
	for _, s := range slices.Backward(steps) {
		labels = s.groups.project(labels)
		if ctx.Err() == nil {
			m.move(s.graph, labels)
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
		steps = append(steps, step{graph: f, groups: g})
		f = f.contract(g, m.workers)
	}
	return m.uncoarsen(ctx, steps, identity(f.size()))
}

// improve runs so many V-cycles, each with the nodes in another order.
func (m mover) improve(ctx context.Context, f *flat, labels []int32, cycles int) []int32 {
	for range cycles {
		m.seed = tie.Mix(m.seed, 1)
		labels = m.vCycle(ctx, f, labels)
	}
	return labels
}

// vCycle contracts small groups within the labels, level by level, and then undoes the
// contractions. It moves nodes at each level. So whole groups can change their label, as in
// the Leiden method (Traag et al., 2019).
func (m mover) vCycle(ctx context.Context, f *flat, labels []int32) []int32 {
	// If more nodes than this would be left, the labels themselves are contracted, to save levels.
	const mostPercentLeft = 90

	var steps []step
	labels = compact(labels).of
	for len(f.arcs) > 0 && ctx.Err() == nil {
		g := m.refine(f, labels)
		if 100*int64(g.count) > mostPercentLeft*int64(f.size()) {
			g = compact(labels)
		}
		if g.count == f.size() {
			break
		}

		steps = append(steps, step{graph: f, groups: g})
		f = f.contract(g, m.workers)
		labels = g.lift(compact(labels).of)
		m.move(f, labels)
	}
	return m.uncoarsen(ctx, steps, labels)
}
