package cluster

import (
	"slices"

	"ghsync/solver/graph"
	"ghsync/solver/internal/tally"
)

// layers is a contracted family, or a part of one, with damped weights. Each node stands for
// a group. Volumes are those in the whole graph, so a part is judged as it lies in the graph.
type layers struct {
	ids     []int32 // the group that each node stands for
	first   []int32 // the arcs of v are arcs[first[v]:first[v+1]]
	arcs    []layerArc
	volumes [][]share // per node, for the windows in which it has an edge
	totals  []float64 // per window, the volume of all the graph's nodes
	// dispersion is the mean square of the weights that edges have in windows, over their mean.
	dispersion float64
}

// layerArc is one end's view of an edge in a window.
type layerArc struct {
	head, window int32
	weight       float64
}

// share is a node's volume in one window.
type share struct {
	window int32
	volume float64
}

func (l *layers) size() int { return len(l.ids) }

func (l *layers) arcsOf(v int32) []layerArc { return l.arcs[l.first[v]:l.first[v+1]] }

// layered returns the graph as one window. Total is the volume of the whole graph.
func (f *flat) layered(total float64) *layers {
	l := &layers{
		ids:     identity(f.size()),
		first:   f.first,
		arcs:    make([]layerArc, len(f.arcs)),
		volumes: make([][]share, f.size()),
		totals:  []float64{total},
	}
	for i, a := range f.arcs {
		l.arcs[i] = layerArc{head: a.head, weight: float64(a.weight)}
	}

	shares := make([]share, f.size())
	for v, volume := range f.volume {
		shares[v].volume = volume
		l.volumes[v] = shares[v : v+1]
	}
	return l
}

// flatten adds up the windows' arcs. It leaves the volumes at zero.
func (l *layers) flatten() *flat {
	f := &flat{
		first:  make([]int32, l.size()+1),
		arcs:   make([]arc, 0, len(l.arcs)),
		volume: make([]float64, l.size()),
	}
	weights := tally.New[float64](l.size())
	for v := range int32(l.size()) {
		for _, a := range l.arcsOf(v) {
			weights.Add(a.head, a.weight)
		}
		for _, head := range weights.Keys {
			f.arcs = append(f.arcs, arc{head: head, weight: float32(weights.Sums[head])})
		}
		f.first[v+1] = int32(len(f.arcs))
		weights.Reset()
	}
	return f
}

// contractWindows returns the family with one node per group. The windows share each
// pair's damped weight in proportion to their own.
func contractWindows(f graph.Family, d *damping, g grouping) *layers {
	l := &layers{
		ids:     identity(g.count),
		volumes: make([][]share, g.count),
		totals:  make([]float64, len(f.Windows)),
	}
	leaving := make([][]layerArc, g.count)
	volumes := tally.New[float64](g.count)
	var squares, sum float64

	for t, w := range f.Windows {
		window := int32(t)
		for _, e := range w.Edges {
			if e.Weight == 0 {
				continue
			}
			heads, weights := f.Sum.Neighbors(e.U)
			i, _ := slices.BinarySearch(heads, e.V)
			inAllWindows := weights[i]
			weight := float64(d.of(inAllWindows)) * float64(e.Weight) / float64(inAllWindows)
			squares += weight * weight
			sum += weight

			u := g.of[e.U]
			v := g.of[e.V]
			volumes.Add(u, weight)
			volumes.Add(v, weight)
			if u != v {
				leaving[u] = append(leaving[u], layerArc{head: v, window: window, weight: weight})
				leaving[v] = append(leaving[v], layerArc{head: u, window: window, weight: weight})
			}
		}

		for _, group := range volumes.Keys {
			volume := volumes.Sums[group]
			l.volumes[group] = append(l.volumes[group], share{window: window, volume: volume})
			l.totals[t] += volume
		}
		volumes.Reset()
	}

	l.dispersion = squares / sum
	l.setArcs(leaving)
	return l
}

// setArcs takes each node's arcs in the order of their windows. It merges the arcs
// that have the same head and window.
func (l *layers) setArcs(leaving [][]layerArc) {
	l.first = make([]int32, len(leaving)+1)
	latest := make([]int32, len(leaving)) // per head, 1 + the position of the latest arc to it
	for u, arcs := range leaving {
		for _, a := range arcs {
			i := latest[a.head] - 1
			if i >= l.first[u] && l.arcs[i].window == a.window {
				l.arcs[i].weight += a.weight
			} else {
				l.arcs = append(l.arcs, a)
				latest[a.head] = int32(len(l.arcs))
			}
		}
		l.first[u+1] = int32(len(l.arcs))
	}
}

// pieces returns the connected components that are left when only nodes with the
// same label stay linked.
func (l *layers) pieces(labels []int32) grouping {
	g := grouping{of: slices.Repeat([]int32{none}, l.size())}
	var stack []int32
	for start := range int32(l.size()) {
		if g.of[start] != none {
			continue
		}
		piece := int32(g.count)
		g.count++

		g.of[start] = piece
		stack = append(stack, start)
		for len(stack) > 0 {
			v := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			for _, a := range l.arcsOf(v) {
				if g.of[a.head] == none && labels[a.head] == labels[v] {
					g.of[a.head] = piece
					stack = append(stack, a.head)
				}
			}
		}
	}
	return g
}

// split returns the part that each group induces.
func (l *layers) split(g grouping) []*layers {
	members := g.members()
	place := positions(members, l.size())
	localWindow := slices.Repeat([]int32{none}, len(l.totals))

	parts := make([]*layers, g.count)
	for group, nodes := range members {
		parts[group] = l.induce(nodes, g.of, place, localWindow)
	}
	return parts
}

// induce returns the part on nodes, which are all the nodes of one label. Place gives each node's
// position in nodes. The part has only the windows in which its nodes have an edge.
// LocalWindow is room for their new numbers, and holds only none before and after the call.
func (l *layers) induce(nodes, labels, place, localWindow []int32) *layers {
	var arcCount, shareCount int
	for _, v := range nodes {
		arcCount += len(l.arcsOf(v))
		shareCount += len(l.volumes[v])
	}
	part := &layers{
		first:      make([]int32, len(nodes)+1),
		arcs:       make([]layerArc, 0, arcCount),
		dispersion: l.dispersion,
	}
	shares := make([]share, 0, shareCount)

	for i, v := range nodes {
		part.ids = append(part.ids, l.ids[v])

		from := len(shares)
		for _, s := range l.volumes[v] {
			if localWindow[s.window] == none {
				localWindow[s.window] = int32(len(part.totals))
				part.totals = append(part.totals, l.totals[s.window])
			}
			shares = append(shares, share{window: localWindow[s.window], volume: s.volume})
		}
		part.volumes = append(part.volumes, shares[from:])

		for _, a := range l.arcsOf(v) {
			if labels[a.head] == labels[v] {
				local := layerArc{head: place[a.head], window: localWindow[a.window], weight: a.weight}
				part.arcs = append(part.arcs, local)
			}
		}
		part.first[i+1] = int32(len(part.arcs))
	}

	for _, v := range nodes {
		for _, s := range l.volumes[v] {
			localWindow[s.window] = none
		}
	}
	return part
}
