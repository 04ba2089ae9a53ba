package cluster

import (
	"context"

	"ghsync/solver/graph"
	"ghsync/solver/internal/tie"
)

// balanced divides parts by cuts that are light relative to their expected weight.
// It first coarsens a part into groups, seeks cuts between whole groups, and
// returns to single nodes when a part is down to one group.
type balanced struct {
	Options
	*hierarchy
	hashes []uint64
	volume float64 // of the whole graph, over all windows
}

func divideBalanced(ctx context.Context, f graph.Family, opts Options, h *hierarchy) {
	b := balanced{Options: opts, hierarchy: h, hashes: tie.Hashes(f.Sum, opts.Seed)}
	whole := newLayers(f)
	for _, total := range whole.totals {
		b.volume += total
	}
	for _, component := range whole.split(whole.pieces(make([]int32, whole.size()))) {
		b.divideNodes(ctx, component, h.add(none))
	}
}

func (b *balanced) tooLarge(nodes int) bool { return b.MaxSize > 0 && nodes > b.MaxSize }

// divideNodes divides a connected part whose nodes are the graph's.
func (b *balanced) divideNodes(ctx context.Context, l *layers, part int32) {
	if l.size() == 1 || ctx.Err() != nil {
		b.settle(l, part)
		return
	}
	f := l.flatten(func(v int32) uint64 { return b.hashes[v] })
	resolution := b.Resolution
	groups := l.pieces(f.coarsen(resolution / b.volume))
	for groups.count == 1 && b.tooLarge(l.size()) {
		resolution *= 1.5
		groups = l.pieces(f.coarsen(resolution / b.volume))
	}
	if groups.count == 1 {
		b.settle(l, part)
		return
	}
	b.divideGroups(ctx, l.contract(groups), l.split(groups), resolution, part)
}

// divideGroups divides a connected part whose nodes stand for groups.
func (b *balanced) divideGroups(ctx context.Context, l *layers, groups []*layers, resolution float64, part int32) {
	if l.size() == 1 {
		b.divideNodes(ctx, groups[l.ids[0]], part)
		return
	}
	nodes := 0
	for _, group := range l.ids {
		nodes += groups[group].size()
	}
	side, merit := l.bisect(resolution, b.Seed)
	if merit <= 0 && !b.tooLarge(nodes) || ctx.Err() != nil {
		for _, group := range l.ids {
			b.settle(groups[group], part)
		}
		return
	}
	for _, piece := range l.split(l.pieces(side)) {
		b.divideGroups(ctx, piece, groups, resolution, b.add(part))
	}
}

// settle puts the graph's nodes in l into a leaf.
func (b *balanced) settle(l *layers, leaf int32) {
	for _, v := range l.ids {
		b.leafOf[v] = leaf
	}
}
