package cluster

import (
	"slices"

	"ghsync/solver/graph"
)

// layers is a contracted family, or a part of one, with damped weights.
// Volumes are those in the whole graph, so a part is judged as it lies in it.
type layers struct {
	ids     []int32 // the group that each node stands for
	first   []int32 // the arcs of v are first[v]:first[v+1]
	arcs    []layerArc
	volumes [][]share // per node, for the windows in which it is active
	totals  []float64 // per window, the volume of all the graph's nodes
	// dispersion is the mean square of the weights that edges have in windows, over their mean.
	dispersion float64
}

type layerArc struct {
	head, window int32
	weight       float64
}

type share struct {
	window int32
	volume float64
}

func (l *layers) size() int { return len(l.ids) }

func (l *layers) arcsOf(v int32) []layerArc { return l.arcs[l.first[v]:l.first[v+1]] }

// layered returns the graph as one window.
func (f *flat) layered(total float64) *layers {
	l := &layers{ids: identity(f.size()), first: f.first, arcs: make([]layerArc, len(f.arcs)), volumes: make([][]share, f.size()), totals: []float64{total}}
	for i, a := range f.arcs {
		l.arcs[i] = layerArc{a.head, 0, float64(a.weight)}
	}
	shares := make([]share, f.size())
	for v, volume := range f.volume {
		shares[v].volume, l.volumes[v] = volume, shares[v:v+1]
	}
	return l
}

// flatten adds up the windows' arcs.
func (l *layers) flatten() *flat {
	f := &flat{first: make([]int32, l.size()+1), arcs: make([]arc, 0, len(l.arcs)), volume: make([]float64, l.size())}
	sums := newTally(l.size())
	for v := range int32(l.size()) {
		for _, a := range l.arcsOf(v) {
			sums.add(a.head, a.weight)
		}
		for _, head := range sums.keys {
			f.arcs = append(f.arcs, arc{head, float32(sums.sums[head])})
		}
		f.first[v+1] = int32(len(f.arcs))
		sums.reset()
	}
	return f
}

// contractWindows returns the family with one node per group. The windows share each
// pair's damped weight in proportion to their own.
func contractWindows(f graph.Family, d *damping, g grouping) *layers {
	l := &layers{ids: identity(g.count), first: make([]int32, 1, g.count+1), volumes: make([][]share, g.count), totals: make([]float64, len(f.Windows))}
	leaving, volumes := make([][]layerArc, g.count), newTally(g.count)
	var squares, sum float64
	for t, w := range f.Windows {
		for _, e := range w.Edges {
			if e.Weight == 0 {
				continue
			}
			heads, weights := f.Sum.Neighbors(e.U)
			i, _ := slices.BinarySearch(heads, e.V)
			u, v, weight := g.of[e.U], g.of[e.V], float64(d.of(weights[i]))*float64(e.Weight)/float64(weights[i])
			volumes.add(u, weight)
			volumes.add(v, weight)
			if squares, sum = squares+weight*weight, sum+weight; u != v {
				leaving[u], leaving[v] = append(leaving[u], layerArc{v, int32(t), weight}), append(leaving[v], layerArc{u, int32(t), weight})
			}
		}
		for _, group := range volumes.keys {
			l.volumes[group] = append(l.volumes[group], share{int32(t), volumes.sums[group]})
			l.totals[t] += volumes.sums[group]
		}
		volumes.reset()
	}
	l.dispersion = squares / sum
	latest := make([]int32, g.count) // 1 + the position of the last arc to each group
	for u, arcs := range leaving {
		for _, a := range arcs {
			if i := latest[a.head]; i > l.first[u] && l.arcs[i-1].window == a.window {
				l.arcs[i-1].weight += a.weight
			} else {
				l.arcs = append(l.arcs, a)
				latest[a.head] = int32(len(l.arcs))
			}
		}
		l.first = append(l.first, int32(len(l.arcs)))
	}
	return l
}

// pieces returns the connected components that are left when only nodes with the
// same label stay linked.
func (l *layers) pieces(labels []int32) grouping {
	g := grouping{of: slices.Repeat([]int32{none}, l.size())}
	var stack []int32
	for start := range g.of {
		if g.of[start] != none {
			continue
		}
		g.of[start] = int32(g.count)
		for stack = append(stack, int32(start)); len(stack) > 0; {
			v := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			for _, a := range l.arcsOf(v) {
				if g.of[a.head] == none && labels[a.head] == labels[v] {
					g.of[a.head] = int32(g.count)
					stack = append(stack, a.head)
				}
			}
		}
		g.count++
	}
	return g
}

// split returns the part that each group induces, with only the windows in which
// it is active.
func (l *layers) split(g grouping) []*layers {
	parts := make([]*layers, g.count)
	local, window := make([]int32, l.size()), slices.Repeat([]int32{none}, len(l.totals))
	for group, members := range g.members() {
		part, arcs, shares := &layers{first: make([]int32, 1, len(members)+1), dispersion: l.dispersion}, 0, 0
		for i, v := range members {
			local[v] = int32(i)
			arcs, shares = arcs+len(l.arcsOf(v)), shares+len(l.volumes[v])
		}
		part.arcs = make([]layerArc, 0, arcs)
		store := make([]share, 0, shares)
		for _, v := range members {
			from := len(store)
			for _, s := range l.volumes[v] {
				if window[s.window] == none {
					window[s.window] = int32(len(part.totals))
					part.totals = append(part.totals, l.totals[s.window])
				}
				store = append(store, share{window[s.window], s.volume})
			}
			for _, a := range l.arcsOf(v) {
				if g.of[a.head] == int32(group) {
					part.arcs = append(part.arcs, layerArc{local[a.head], window[a.window], a.weight})
				}
			}
			part.ids, part.volumes = append(part.ids, l.ids[v]), append(part.volumes, store[from:])
			part.first = append(part.first, int32(len(part.arcs)))
		}
		for _, v := range members {
			for _, s := range l.volumes[v] {
				window[s.window] = none
			}
		}
		parts[group] = part
	}
	return parts
}

// tally adds up positive amounts by key, and clears in the time it took to fill.
type tally struct {
	sums []float64
	keys []int32 // those with a sum, as first added
}

func newTally(keys int) *tally { return &tally{sums: make([]float64, keys)} }

func (t *tally) add(key int32, amount float64) {
	if t.sums[key] == 0 {
		t.keys = append(t.keys, key)
	}
	t.sums[key] += amount
}

func (t *tally) reset() {
	for _, key := range t.keys {
		t.sums[key] = 0
	}
	t.keys = t.keys[:0]
}
