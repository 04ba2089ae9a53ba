package cluster

import (
	"math"
	"slices"

	"ghsync/solver/graph"
	"ghsync/solver/internal/sets"
)

// flat is the sum of the windows with damped weights, or a part or contraction of it.
// A cut that is light in every window is light in their sum, so the sum shows which
// nodes no such cut will part.
type flat struct {
	first []int32 // the arcs of v are first[v]:first[v+1]
	arcs  []arc
	// volume is a node's in the whole graph, so a part is judged as it lies in it.
	volume []float64
	// holds counts the graph's nodes with an edge that each node stands for.
	holds []int32
}

type arc struct {
	head   int32
	weight float32 // positive
}

func (f *flat) size() int { return len(f.volume) }

// work estimates the cost of a pass over the graph, in arcs.
func (f *flat) work() int { return len(f.arcs) + 8*f.size() }

func (f *flat) arcsOf(v int32) []arc { return f.arcs[f.first[v]:f.first[v+1]] }

// damping turns a pair's total weight w into log(1+w), so that a few very busy pairs do
// not outweigh the many that show who belongs together. The least weight becomes 1.
type damping struct {
	unit  float64
	small [64]float32
}

func newDamping(scale graph.Scale) *damping {
	d := &damping{unit: min(max(scale.Float(1), 1e-100), 1e100)}
	for w := range d.small {
		d.small[w] = d.compute(int64(w))
	}
	return d
}

func (d *damping) compute(w int64) float32 {
	return float32(math.Log1p(float64(w)*d.unit) / math.Log1p(d.unit))
}

func (d *damping) of(w int64) float32 {
	if w < int64(len(d.small)) {
		return d.small[w]
	}
	return d.compute(w)
}

func newFlat(g *graph.Graph, d *damping, workers crew) *flat {
	n := g.NumNodes()
	f := &flat{first: make([]int32, n+1), volume: make([]float64, n), holds: make([]int32, n)}
	for v := range int32(n) {
		_, weights := g.Neighbors(v)
		f.first[v+1] = f.first[v]
		for _, w := range weights {
			f.first[v+1] += int32(min(w, 1))
		}
	}
	f.arcs = make([]arc, f.first[n])
	workers.ranges(n, func(from, to int32) {
		for v := from; v < to; v++ {
			heads, weights := g.Neighbors(v)
			arcs, volume := f.arcsOf(v)[:0], 0.0
			for i, w := range weights {
				if w > 0 {
					arcs, volume = append(arcs, arc{heads[i], d.of(w)}), volume+float64(d.of(w))
				}
			}
			f.volume[v], f.holds[v] = volume, int32(min(1, len(arcs)))
		}
	})
	return f
}

// contract returns the graph with one node per group.
func (f *flat) contract(g grouping, workers crew) *flat {
	c := &flat{first: make([]int32, g.count+1), volume: make([]float64, g.count), holds: make([]int32, g.count)}
	members, arcs := g.members(), make([]int, g.count+1) // how many the groups before each have
	for v, group := range g.of {
		c.volume[group] += f.volume[v]
		c.holds[group] += f.holds[v]
		arcs[group+1] += len(f.arcsOf(int32(v)))
	}
	for group := range g.count {
		arcs[group+1] += arcs[group]
	}
	shares := make([][]arc, min(max(1, cap(workers)), 1+f.work()/smallGraph))
	workers.each(len(shares), func(i int) {
		from, _ := slices.BinarySearch(arcs, i*(len(f.arcs)+1)/len(shares))
		to, _ := slices.BinarySearch(arcs, (i+1)*(len(f.arcs)+1)/len(shares))
		from, to = min(from, g.count), min(to, g.count)
		shares[i] = make([]arc, 0, min(int64(arcs[to]-arcs[from]), int64(to-from)*int64(g.count)))
		shares[i] = f.appendContracted(shares[i], g, members[from:to], c.first[from+1:])
	})
	for group := range g.count {
		c.first[group+1] += c.first[group]
	}
	if c.arcs = shares[0]; len(shares) > 1 {
		c.arcs = slices.Concat(shares...)
	}
	return c
}

// appendContracted appends the arcs of some groups, and notes how many each has.
func (f *flat) appendContracted(arcs []arc, g grouping, members [][]int32, degrees []int32) []arc {
	sums, heads := make([]float64, g.count), make([]int32, g.count+1)
	for i, nodes := range members {
		found := 0
		for _, v := range nodes {
			for _, a := range f.arcsOf(v) {
				head := g.of[a.head]
				if heads[found] = head; sums[head] == 0 {
					found++
				}
				sums[head] += float64(a.weight)
			}
		}
		own, before := g.of[nodes[0]], len(arcs)
		for _, head := range heads[:found] {
			if head != own {
				arcs = append(arcs, arc{head, float32(sums[head])})
			}
			sums[head] = 0
		}
		degrees[i] = int32(len(arcs) - before)
	}
	return arcs
}

// within returns the graph without the arcs between different labels.
func (f *flat) within(labels []int32) *flat {
	c := &flat{first: make([]int32, len(f.first)), arcs: make([]arc, 0, len(f.arcs)), volume: f.volume, holds: f.holds}
	for v := range int32(f.size()) {
		for _, a := range f.arcsOf(v) {
			if labels[a.head] == labels[v] {
				c.arcs = append(c.arcs, a)
			}
		}
		c.first[v+1] = int32(len(c.arcs))
	}
	return c
}

// positions returns each node's place among the members of its group.
func positions(members [][]int32, n int) []int32 {
	place := make([]int32, n)
	for _, nodes := range members {
		for i, v := range nodes {
			place[v] = int32(i)
		}
	}
	return place
}

// induce returns the subgraph on all nodes of one label, each at its place.
func (f *flat) induce(nodes, labels, place []int32) *flat {
	c, arcs := &flat{first: make([]int32, len(nodes)+1), volume: make([]float64, len(nodes)), holds: make([]int32, len(nodes))}, 0
	for _, v := range nodes {
		arcs += len(f.arcsOf(v))
	}
	c.arcs = make([]arc, 0, arcs)
	for i, v := range nodes {
		for _, a := range f.arcsOf(v) {
			if labels[a.head] == labels[v] {
				c.arcs = append(c.arcs, arc{place[a.head], a.weight})
			}
		}
		c.first[i+1], c.volume[i], c.holds[i] = int32(len(c.arcs)), f.volume[v], f.holds[v]
	}
	return c
}

// pieces returns the connected components that are left when only nodes with the same
// label stay linked.
func (f *flat) pieces(labels []int32) grouping {
	joined := sets.New(f.size())
	for v := range int32(f.size()) {
		root := v // no earlier node has been joined to it yet
		for _, a := range f.arcsOf(v) {
			if a.head < v && labels[a.head] == labels[v] {
				other := joined.Find(a.head)
				joined[max(root, other)], root = min(root, other), min(root, other)
			}
		}
	}
	of, count := joined.Number()
	return grouping{of, count}
}

func (f *flat) components() grouping { return f.pieces(make([]int32, f.size())) }

// divideEach divides every group on its own. The task labels the nodes of the group's
// subgraph, with labels below their number.
func (f *flat) divideEach(g grouping, workers crew, task func(part *flat, nodes []int32) []int32) grouping {
	members := g.members()
	labels, place := identity(f.size()), positions(members, f.size())
	slices.SortStableFunc(members, func(a, b []int32) int { return len(b) - len(a) })
	workers.each(g.count, func(i int) {
		if nodes := members[i]; len(nodes) > 1 {
			for j, label := range task(f.induce(nodes, g.of, place), nodes) {
				labels[nodes[j]] = nodes[label]
			}
		}
	})
	return compact(labels)
}
