package cluster

import (
	"math"
	"slices"

	"ghsync/solver/graph"
	"ghsync/solver/internal/sets"
)

// layers is a part of a family, or a contraction of one, with damped weights.
// Volumes are those in the whole graph, so a part is judged as it lies in it.
type layers struct {
	ids     []int32 // what each node stands for: a node of the graph, or a group
	first   []int32 // the arcs of v are first[v]:first[v+1]
	arcs    []layerArc
	volumes [][]share // per node, for the windows in which it is active
	totals  []float64 // per window, the volume of all the graph's nodes
	grain   float64   // the typical weight of an edge in a window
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

// newLayers damps each pair's total weight w to log(1+w), so that a few very busy
// pairs do not outweigh the many that show who belongs together. The windows share
// that in proportion to their weights.
func newLayers(f graph.Family) *layers {
	n, windows := f.Sum.NumNodes(), f.AllWindows()
	l := &layers{ids: identity(n), first: make([]int32, n+1), volumes: make([][]share, n), totals: make([]float64, len(windows))}
	for _, w := range windows {
		for _, e := range w.Edges {
			if e.Weight > 0 {
				l.first[e.U+1]++
				l.first[e.V+1]++
			}
		}
	}
	for v := range n {
		l.first[v+1] += l.first[v]
	}
	l.arcs = make([]layerArc, l.first[n])
	next, unit := slices.Clone(l.first), max(f.Scale.Float(1), 1e-100)
	add := func(u, v, window int32, weight float64) {
		l.arcs[next[u]] = layerArc{v, window, weight}
		next[u]++
		if last := len(l.volumes[u]) - 1; last < 0 || l.volumes[u][last].window != window {
			l.volumes[u] = append(l.volumes[u], share{window: window})
		}
		l.volumes[u][len(l.volumes[u])-1].volume += weight
		l.totals[window] += weight
	}
	var squares, sum float64
	for t, w := range windows {
		for _, e := range w.Edges {
			if e.Weight == 0 {
				continue
			}
			total := e.Weight
			if len(windows) > 1 {
				heads, weights := f.Sum.Neighbors(e.U)
				i, _ := slices.BinarySearch(heads, e.V)
				total = weights[i]
			}
			weight := math.Log1p(float64(total)*unit) * float64(e.Weight) / float64(total)
			add(e.U, e.V, int32(t), weight)
			add(e.V, e.U, int32(t), weight)
			squares, sum = squares+weight*weight, sum+weight
		}
	}
	l.grain = squares / sum
	return l
}

func identity(n int) []int32 { return sets.New(n) }

// grouping assigns each node one of count groups, none of them empty.
type grouping struct {
	of    []int32
	count int
}

// members lists the nodes of each group in rising order.
func (g grouping) members() [][]int32 { return sets.Members(g.of, g.count) }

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
		part, arcs, shares := &layers{first: make([]int32, 1, len(members)+1), grain: l.grain}, 0, 0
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

// contract returns the layers with one node per group.
func (l *layers) contract(g grouping) *layers {
	c := &layers{ids: identity(g.count), first: []int32{0}, volumes: make([][]share, g.count), totals: l.totals, grain: l.grain}
	volumes := newTally(len(l.totals))
	for group, members := range g.members() {
		position := map[[2]int32]int{}
		for _, v := range members {
			for _, s := range l.volumes[v] {
				volumes.add(s.window, s.volume)
			}
			for _, a := range l.arcsOf(v) {
				if a.head = g.of[a.head]; a.head == int32(group) {
					continue
				}
				if i, ok := position[[2]int32{a.head, a.window}]; ok {
					c.arcs[i].weight += a.weight
				} else {
					position[[2]int32{a.head, a.window}] = len(c.arcs)
					c.arcs = append(c.arcs, a)
				}
			}
		}
		for _, window := range volumes.keys {
			c.volumes[group] = append(c.volumes[group], share{window, volumes.sums[window]})
		}
		volumes.reset()
		c.first = append(c.first, int32(len(c.arcs)))
	}
	return c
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
