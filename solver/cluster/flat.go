package cluster

import (
	"slices"

	"ghsync/internal/team"
	"ghsync/solver/graph"
	"ghsync/solver/internal/sets"
)

// flat is the sum of the windows with damped weights, or a part or contraction of it.
// A cut that is light in every window is light in their sum, so the sum shows which
// nodes no such cut will part.
type flat struct {
	first []int32 // the arcs of v are arcs[first[v]:first[v+1]]
	arcs  []arc
	// volume is each node's volume in the whole graph, so a part is judged as it lies in the graph.
	volume []float64
	// holds counts the graph's nodes with an edge that each node stands for.
	holds []int32
}

// arc is one end's view of an edge.
type arc struct {
	head   int32
	weight float32 // positive
}

// emptyFlat returns a graph of n nodes, for the caller to fill in.
func emptyFlat(n int) *flat {
	return &flat{
		first:  make([]int32, n+1),
		volume: make([]float64, n),
		holds:  make([]int32, n),
	}
}

// newFlat damps the weights of a graph, and leaves out the edges of weight 0.
func newFlat(g *graph.Graph, d *damping, workers team.Seats) *flat {
	n := g.NumNodes()
	f := emptyFlat(n)
	var arcs int32
	for v := range int32(n) {
		_, weights := g.Neighbors(v)
		for _, w := range weights {
			if w > 0 {
				arcs++
			}
		}
		f.first[v+1] = arcs
	}

	f.arcs = make([]arc, arcs)
	inRanges(workers, n, func(from, to int32) {
		for v := from; v < to; v++ {
			f.fillNode(v, g, d)
		}
	})
	return f
}

// fillNode sets the arcs and the volume of one node.
func (f *flat) fillNode(v int32, g *graph.Graph, d *damping) {
	heads, weights := g.Neighbors(v)
	arcs := f.arcsOf(v)[:0]
	var volume float64
	for i, w := range weights {
		if w > 0 {
			damped := d.of(w)
			arcs = append(arcs, arc{head: heads[i], weight: damped})
			volume += float64(damped)
		}
	}

	f.volume[v] = volume
	if len(arcs) > 0 {
		f.holds[v] = 1
	}
}

func (f *flat) size() int { return len(f.volume) }

// work estimates the cost of a pass over the graph, in arcs.
func (f *flat) work() int {
	const arcsPerNode = 8 // A visit to a node costs about as much as so many arcs.
	return len(f.arcs) + arcsPerNode*f.size()
}

func (f *flat) arcsOf(v int32) []arc { return f.arcs[f.first[v]:f.first[v+1]] }

// within returns the graph without the arcs between different labels.
func (f *flat) within(labels []int32) *flat {
	inside := &flat{
		first:  make([]int32, len(f.first)),
		arcs:   make([]arc, 0, len(f.arcs)),
		volume: f.volume,
		holds:  f.holds,
	}
	for v := range int32(f.size()) {
		for _, a := range f.arcsOf(v) {
			if labels[a.head] == labels[v] {
				inside.arcs = append(inside.arcs, a)
			}
		}
		inside.first[v+1] = int32(len(inside.arcs))
	}
	return inside
}

// induce returns the subgraph on nodes, which are all the nodes of one label.
// Place gives each node's position in nodes.
func (f *flat) induce(nodes, labels, place []int32) *flat {
	arcs := 0
	for _, v := range nodes {
		arcs += len(f.arcsOf(v))
	}
	part := emptyFlat(len(nodes))
	part.arcs = make([]arc, 0, arcs)

	for i, v := range nodes {
		for _, a := range f.arcsOf(v) {
			if labels[a.head] == labels[v] {
				part.arcs = append(part.arcs, arc{head: place[a.head], weight: a.weight})
			}
		}
		part.first[i+1] = int32(len(part.arcs))
		part.volume[i] = f.volume[v]
		part.holds[i] = f.holds[v]
	}
	return part
}

// pieces returns the connected components that are left when only nodes with the same
// label stay linked.
func (f *flat) pieces(labels []int32) grouping {
	joined := sets.New(f.size())
	for v := range int32(f.size()) {
		// The lowest node of a set is its root. Only earlier nodes are joined so far, so v is alone.
		root := v
		for _, a := range f.arcsOf(v) {
			if a.head < v && labels[a.head] == labels[v] {
				other := joined.Find(a.head)
				higher := max(root, other)
				root = min(root, other)
				joined[higher] = root
			}
		}
	}
	of, count := joined.Number()
	return grouping{of: of, count: count}
}

func (f *flat) components() grouping { return f.pieces(make([]int32, f.size())) }

// divideEach divides every group on its own. The task gets the group's subgraph and its nodes.
// It returns a label for each of those nodes, and the labels are below their number.
func (f *flat) divideEach(g grouping, workers team.Seats, task func(part *flat, nodes []int32) []int32) grouping {
	members := g.members()
	place := positions(members, f.size())
	// The largest groups go first, so that the workers finish at about the same time.
	slices.SortStableFunc(members, func(a, b []int32) int { return len(b) - len(a) })

	labels := identity(f.size())
	workers.Each(g.count, func(i int) {
		nodes := members[i]
		if len(nodes) < 2 {
			return
		}
		part := f.induce(nodes, g.of, place)
		for j, label := range task(part, nodes) {
			labels[nodes[j]] = nodes[label]
		}
	})
	return compact(labels)
}
