package cluster

import (
	"context"
	"slices"

	"ghsync/solver/graph"
	"ghsync/solver/internal/tie"
)

// What stands is kept unless the evidence against it is clear: a cut stays up to
// leeway times the resolution, a cluster splits only below the resolution over
// leeway, and a node moves only for a gain of this share of its volume.
const (
	leeway     = 1.3
	stickiness = 0.1
)

// balanced divides parts by cuts that are light relative to their expected weight.
// It works on groups of nodes that no such cut is likely to part, and returns to
// single nodes when a part is down to one group.
type balanced struct {
	Options
	*hierarchy
	connector
	whole  *layers
	flat   *flat
	hashes []uint64
	volume float64 // of the whole graph, over all windows
	// indivisible holds the sets of nodes known not to split, by their hash.
	indivisible map[uint64]bool
}

// group is a set of nodes, with its path in the clustering before, if it has one.
type group struct {
	*layers
	path []int64
}

// divideBalanced revises a clustering, the previous one or a first guess, until that
// changes nothing. The result is thus its own revision, and a rerun keeps it. Should
// revisions go round in a circle, each run picks the same clustering from it.
func divideBalanced(ctx context.Context, f graph.Family, opts Options) (*hierarchy, float64) {
	const maxRevisions = 30
	b := balanced{Options: opts, connector: newConnector(f, opts), whole: newLayers(f), hashes: tie.Hashes(f.Sum, opts.Seed), indivisible: map[uint64]bool{}}
	for _, total := range b.whole.totals {
		b.volume += total
	}
	b.volume, b.flat = max(b.volume, 1e-300), b.whole.flatten(b.rank)
	paths := b.start(ctx)
	var results []*hierarchy
	for seen := []uint64{fingerprint(paths)}; ; {
		b.revise(ctx, paths)
		paths, results = b.number(nil, 0).paths(), append(results, b.hierarchy)
		latest := fingerprint(paths)
		first := slices.Index(seen, latest)
		if seen = append(seen, latest); first >= 0 {
			return results[first+slices.Index(seen[first+1:], slices.Min(seen[first+1:]))], b.Resolution
		}
		if len(results) == maxRevisions || ctx.Err() != nil {
			return b.hierarchy, b.Resolution
		}
	}
}

func (b *balanced) rank(v int32) uint64 { return b.hashes[v] }

// start settles the resolution, and returns the paths to revise first.
func (b *balanced) start(ctx context.Context) [][]int64 {
	var labels []int32
	if b.Resolution == 0 {
		b.Resolution, labels = b.flat.estimateResolution(ctx, b.volume)
	}
	if !b.Fresh && slices.ContainsFunc(b.Previous, func(path []int64) bool { return len(path) > 0 }) {
		return b.Previous
	}
	if labels == nil {
		labels = b.flat.coarsen(b.Resolution / b.volume)
	}
	paths := make([][]int64, len(labels))
	for v, label := range labels {
		paths[v] = []int64{int64(label)}
	}
	return paths
}

// fingerprint hashes a clustering, whatever its IDs.
func fingerprint(paths [][]int64) (hash uint64) {
	number := map[int64]uint64{}
	for _, path := range paths {
		for _, id := range path {
			if number[id] == 0 {
				number[id] = uint64(len(number) + 1)
			}
			hash = tie.Mix(hash, number[id])
		}
		hash = tie.Mix(hash, 0)
	}
	return hash
}

// revise moves single nodes, merges clusters that have grown together, and then
// divides the graph from the top, along the old cuts where they still hold.
func (b *balanced) revise(ctx context.Context, paths [][]int64) {
	labels, first := identity(len(paths)), map[int64]int32{}
	for v, path := range paths {
		if len(path) > 0 {
			if _, ok := first[path[len(path)-1]]; !ok {
				first[path[len(path)-1]] = int32(v)
			}
			labels[v] = first[path[len(path)-1]]
		}
	}
	b.flat.moveNodes(labels, mover{price: b.Resolution / b.volume, stickiness: stickiness, maxSize: b.MaxSize})
	grouped := b.whole.pieces(b.mergeClose(labels))
	groups := make([]group, grouped.count)
	for i, l := range b.whole.split(grouped) {
		groups[i] = group{l, paths[commonest(l.ids, labels)]}
	}
	b.hierarchy = newHierarchy(len(paths))
	coarse := b.whole.contract(grouped)
	for _, component := range coarse.split(coarse.pieces(make([]int32, coarse.size()))) {
		b.divideGroups(ctx, component, groups, b.Resolution*leeway, b.add(none))
	}
}

// mergeClose returns labels in which clusters are one if their cut is clearly too heavy.
func (b *balanced) mergeClose(labels []int32) []int32 {
	if b.MaxSize > 0 || b.enforces() { // they would be split again
		return labels
	}
	g := compact(labels)
	merged := identity(g.count)
	b.flat.contract(g).moveNodes(merged, mover{price: b.Resolution * leeway / b.volume})
	for v, group := range g.of {
		g.of[v] = merged[group]
	}
	return g.of
}

func commonest(nodes, labels []int32) (best int32) {
	count := map[int32]int{}
	for _, v := range nodes {
		if count[labels[v]]++; count[labels[v]] > count[best] {
			best = labels[v]
		}
	}
	return best
}

func (b *balanced) tooLarge(nodes int) bool { return b.MaxSize > 0 && nodes > b.MaxSize }

// divideNodes divides a connected part whose nodes are the graph's.
func (b *balanced) divideNodes(ctx context.Context, l *layers, part int32) {
	var hash uint64
	for _, v := range l.ids {
		hash += b.hashes[v]
	}
	if l.size() == 1 || b.indivisible[hash] || ctx.Err() != nil {
		b.settle(ctx, l.ids, part)
		return
	}
	f, resolution := l.flatten(b.rank), b.Resolution/leeway
	grouped := l.pieces(f.coarsen(resolution / b.volume))
	for grouped.count == 1 && b.tooLarge(l.size()) {
		resolution *= 1.5
		grouped = l.pieces(f.coarsen(resolution / b.volume))
	}
	if b.indivisible[hash] = grouped.count == 1; grouped.count == 1 {
		b.settle(ctx, l.ids, part)
		return
	}
	groups := make([]group, grouped.count)
	for i, piece := range l.split(grouped) {
		groups[i].layers = piece
	}
	b.divideGroups(ctx, l.contract(grouped), groups, resolution, part)
}

// divideGroups divides a connected part whose nodes stand for groups.
func (b *balanced) divideGroups(ctx context.Context, l *layers, groups []group, resolution float64, part int32) {
	if l.size() == 1 {
		b.divideNodes(ctx, groups[l.ids[0]].layers, part)
		return
	}
	nodes := 0
	for _, i := range l.ids {
		nodes += groups[i].size()
	}
	labels := formerParts(l, groups)
	if labels == nil || !b.tooLarge(nodes) && !l.allLight(compact(labels), resolution) {
		var merit float64
		if labels, merit = l.bisect(resolution, b.Seed); merit <= 0 && !b.tooLarge(nodes) || ctx.Err() != nil {
			var all []int32
			for _, i := range l.ids {
				all = append(all, groups[i].ids...)
			}
			b.settle(ctx, slices.Sorted(slices.Values(all)), part)
			return
		}
	}
	for _, piece := range l.split(l.pieces(labels)) {
		b.divideGroups(ctx, piece, groups, resolution, b.add(part))
	}
}

// formerParts labels the groups by the highest former cut that parts them, or
// returns nil if none does. A group without a former place is a part of its own.
func formerParts(l *layers, groups []group) []int32 {
	for depth := 1; ; depth++ {
		labels, first := identity(l.size()), map[int64]int32{}
		for v, i := range l.ids {
			// A path of one part says nothing about cuts: it is a guess, or a whole component.
			if path := groups[i].path; len(path) > 1 {
				id := path[min(depth, len(path)-1)]
				if _, ok := first[id]; !ok {
					first[id] = int32(v)
				}
				labels[v] = first[id]
			}
		}
		if len(first) > 1 {
			return labels
		}
		if !slices.ContainsFunc(l.ids, func(i int32) bool { return len(groups[i].path) > depth+1 }) {
			return nil
		}
	}
}

// settle makes a leaf of the graph's nodes, or several if they are too loosely connected.
func (b *balanced) settle(ctx context.Context, nodes []int32, part int32) {
	b.fill(part, b.wellConnected(ctx, nodes))
}
