package cluster

import (
	"cmp"
	"slices"
)

// flat is a part with its windows added up. A cut that is light in every window
// is light in their sum, so the sum shows which nodes no such cut will part.
type flat struct {
	first   []int32
	heads   []int32
	weights []float64
	volume  []float64
	rank    []uint64 // a hash per node, by which they are tried in turn
	order   []int32  // by rank, once it is needed
}

func (f *flat) size() int { return len(f.volume) }

// flatten adds up the windows.
func (l *layers) flatten(rank func(id int32) uint64) *flat {
	n := l.size()
	f := &flat{first: make([]int32, 1, n+1), volume: make([]float64, n), rank: make([]uint64, n)}
	f.heads, f.weights = make([]int32, 0, len(l.arcs)), make([]float64, 0, len(l.arcs))
	sums := newTally(n)
	for v := range int32(n) {
		for _, s := range l.volumes[v] {
			f.volume[v] += s.volume
		}
		for _, a := range l.arcsOf(v) {
			sums.add(a.head, a.weight)
		}
		f.rank[v] = rank(l.ids[v])
		f.appendArcs(sums)
	}
	return f
}

// appendArcs ends a node, whose arcs are in sums, and clears them.
func (f *flat) appendArcs(sums *tally) {
	for _, head := range sums.keys {
		f.heads, f.weights = append(f.heads, head), append(f.weights, sums.sums[head])
	}
	f.first = append(f.first, int32(len(f.heads)))
	sums.reset()
}

func (f *flat) contract(g grouping) *flat {
	c := &flat{first: make([]int32, 1, g.count+1), volume: make([]float64, g.count), rank: make([]uint64, g.count)}
	sums := newTally(g.count)
	for group, members := range g.members() {
		for _, v := range members {
			c.volume[group] += f.volume[v]
			c.rank[group] = max(c.rank[group], f.rank[v])
			for a := f.first[v]; a < f.first[v+1]; a++ {
				if head := g.of[f.heads[a]]; head != int32(group) {
					sums.add(head, f.weights[a])
				}
			}
		}
		c.appendArcs(sums)
	}
	return c
}

// coarsen labels the nodes so that the weight between two labels stays below
// price × the product of their volumes. It is the multilevel scheme of Blondel
// et al. (2008), with moves of single nodes again at each level on the way back.
func (f *flat) coarsen(price float64) []int32 {
	labels := identity(f.size())
	f.moveNodes(labels, mover{price: price})
	g := compact(labels)
	if g.count == f.size() || g.count == 1 {
		return g.of
	}
	coarse := f.contract(g).coarsen(price)
	for v, group := range g.of {
		labels[v] = coarse[group]
	}
	f.moveNodes(labels, mover{price: price})
	return labels
}

// mover says when a node takes another label.
type mover struct {
	price float64
	// stickiness is the share of its volume that a node must gain to leave others.
	stickiness float64
	// maxSize, if positive, closes labels that have so many nodes.
	maxSize int
}

// moveNodes gives nodes the neighbouring label that they are tied to most in
// excess of the price, until none gains by a move. Labels are below f.size().
func (f *flat) moveNodes(labels []int32, m mover) {
	const maxVisits = 5    // per node on average; without structure, tiny gains go on for long
	const tolerance = 1e-9 // keeps rounding errors from moving a node to and fro
	if f.order == nil {
		f.order = identity(f.size())
		for run := range slices.Chunk(f.order, 256) { // shuffled in runs, which keeps reads close
			slices.SortFunc(run, func(a, b int32) int { return cmp.Or(cmp.Compare(f.rank[a], f.rank[b]), cmp.Compare(a, b)) })
		}
	}
	volume, size := make([]float64, f.size()), make([]int32, f.size())
	for v, label := range labels {
		volume[label] += f.volume[v]
		size[label]++
	}
	ties, queued := newTally(f.size()), slices.Repeat([]bool{true}, f.size())
	for queue, visits := slices.Clone(f.order), 0; len(queue) > 0 && visits < maxVisits*f.size(); queue, visits = queue[1:], visits+1 {
		v := queue[0]
		queued[v] = false
		heads, weights := f.heads[f.first[v]:f.first[v+1]], f.weights[f.first[v]:f.first[v+1]]
		for i, u := range heads {
			ties.add(labels[u], weights[i])
		}
		old, cost := labels[v], m.price*f.volume[v]
		volume[old] -= f.volume[v]
		best, bestGain := old, ties.sums[old]-cost*volume[old]+tolerance*f.volume[v]
		if size[old]--; size[old] > 0 {
			bestGain += m.stickiness * f.volume[v]
		}
		for _, label := range ties.keys {
			if gain := ties.sums[label] - cost*volume[label]; gain > bestGain && (m.maxSize == 0 || int(size[label]) < m.maxSize) {
				best, bestGain = label, gain
			}
		}
		ties.reset()
		labels[v] = best
		size[best]++
		if volume[best] += f.volume[v]; best == old {
			continue
		}
		for _, u := range heads {
			if !queued[u] && labels[u] != best {
				queued[u], queue = true, append(queue, u)
			}
		}
	}
}

// compact numbers the labels in use from zero. Labels are below len(labels).
func compact(labels []int32) grouping {
	g, number := grouping{of: make([]int32, len(labels))}, slices.Repeat([]int32{none}, len(labels))
	for v, label := range labels {
		if number[label] == none {
			number[label] = int32(g.count)
			g.count++
		}
		g.of[v] = number[label]
	}
	return g
}
