package cluster

import (
	"cmp"
	"context"
	"math"
	"slices"

	"ghsync/solver/graph"
	"ghsync/solver/internal/flow"
)

// boundary is the cut between two clusters.
type boundary struct {
	sides  [2]int32
	weight float64
	nodes  []int32 // the ends of its edges, some more than once
}

// boundaries lists the cuts between clusters, the heaviest first.
func (f *flat) boundaries(g grouping) (all []boundary) {
	latest := make([]int, g.count) // 1 + the position of the last border with each cluster
	for i, members := range g.members() {
		from := len(all)
		for _, v := range members {
			for _, a := range f.arcsOf(v) {
				j := g.of[a.head]
				if j <= int32(i) {
					continue
				}
				if latest[j] <= from {
					all = append(all, boundary{sides: [2]int32{int32(i), j}})
					latest[j] = len(all)
				}
				b := &all[latest[j]-1]
				b.weight, b.nodes = b.weight+float64(a.weight), append(b.nodes, v, a.head)
			}
		}
	}
	slices.SortStableFunc(all, func(a, b boundary) int { return cmp.Compare(b.weight, a.weight) })
	return all
}

// flowRefiner moves the cut between two clusters to a minimum cut of a corridor around
// it, as in graph partitioning. That shifts many nodes at once, where each alone would lose.
type flowRefiner struct {
	*flat
	gamma    float64
	labels   []int32
	clusters []community
	local    []int32 // a node's number in its corridor's network, or 0
}

// The terminals of a corridor's network, which stand for the rest of its two clusters.
const source, sink, terminals = 0, 1, 2

// refineByFlows improves the heaviest cuts, until their corridors have had about budget arcs.
// Each round takes cuts that share no cluster, side by side.
func (m mover) refineByFlows(ctx context.Context, f *flat, labels []int32, budget int, workers crew) []int32 {
	g := compact(labels)
	r := flowRefiner{f, m.gamma, g.of, f.communities(g.of), make([]int32, f.size())}
	for open := f.boundaries(g); len(open) > 0 && budget > 0 && ctx.Err() == nil; {
		var round []boundary
		busy, later := make([]bool, g.count), open[:0]
		for _, b := range open {
			if busy[b.sides[0]] || busy[b.sides[1]] {
				later = append(later, b)
			} else if budget > 0 {
				round, busy[b.sides[0]], busy[b.sides[1]] = append(round, b), true, true
				budget -= r.cost(b)
			}
		}
		moves := make([][]int32, len(round))
		workers.each(len(round), func(i int) { moves[i] = r.improve(round[i]) })
		for i, b := range round {
			for _, v := range moves[i] {
				r.clusters[r.labels[v]].volume -= f.volume[v]
				r.labels[v] ^= b.sides[0] ^ b.sides[1]
				r.clusters[r.labels[v]].volume += f.volume[v]
			}
		}
		open, budget = later, budget-len(later)/8
	}
	return r.labels
}

// width returns the volume that a corridor may take from one side.
func (r *flowRefiner) width(b boundary, side int) float64 {
	const perCutWeight, ofCluster = 24, 0.4
	return min(perCutWeight*b.weight, ofCluster*r.clusters[b.sides[side]].volume)
}

// cost estimates the arcs in a corridor.
func (r *flowRefiner) cost(b boundary) int {
	return len(b.nodes) + int((r.width(b, 0)+r.width(b, 1))/b.weight*float64(len(b.nodes)/2))
}

// corridor numbers the nodes nearest to a cut, breadth first, and returns them.
func (r *flowRefiner) corridor(b boundary) (nodes []int32) {
	allowance := [2]float64{r.width(b, 0), r.width(b, 1)}
	add := func(v int32) {
		if side := b.sideOf(r.labels[v]); side != none && r.local[v] == 0 && r.volume[v] <= allowance[side] {
			allowance[side] -= r.volume[v]
			r.local[v], nodes = int32(terminals+len(nodes)), append(nodes, v)
		}
	}
	for _, v := range b.nodes {
		add(v)
	}
	for i := 0; i < len(nodes); i++ {
		for _, a := range r.arcsOf(nodes[i]) {
			add(a.head)
		}
	}
	return nodes
}

func (b boundary) sideOf(label int32) int32 {
	switch label {
	case b.sides[0]:
		return source
	case b.sides[1]:
		return sink
	}
	return none
}

// network returns a corridor's edges. Modularity also rewards equal volumes; to the
// first order that is an edge from each node to the lighter cluster's terminal.
func (r *flowRefiner) network(b boundary, nodes []int32) (edges []graph.Edge) {
	unit := (r.width(b, 0) + r.width(b, 1)) * max(1, r.gamma*r.clusters[b.sides[0]].volume, r.gamma*r.clusters[b.sides[1]].volume) / (1 << 40)
	link := func(u, v int32, weight float64) {
		if capacity := int64(weight / unit); capacity > 0 {
			edges = append(edges, graph.Edge{U: u, V: v, Weight: capacity})
		}
	}
	pull, lighter := r.gamma*(r.clusters[b.sides[0]].volume-r.clusters[b.sides[1]].volume), int32(sink)
	if pull < 0 {
		lighter = source
	}
	for _, v := range nodes {
		var outside [terminals]float64
		outside[lighter] = math.Abs(pull) * r.volume[v]
		for _, a := range r.arcsOf(v) {
			switch side := b.sideOf(r.labels[a.head]); {
			case side == none:
			case r.local[a.head] == 0:
				outside[side] += float64(a.weight)
			case v < a.head:
				link(r.local[v], r.local[a.head], float64(a.weight))
			}
		}
		link(r.local[v], source, outside[source]-outside[sink])
		link(r.local[v], sink, outside[sink]-outside[source])
	}
	return edges
}

// improve returns the nodes that change sides, if that raises the modularity.
func (r *flowRefiner) improve(b boundary) (moves []int32) {
	nodes := r.corridor(b)
	if len(nodes) == 0 {
		return nil
	}
	net := flow.NewNetwork(terminals+len(nodes), r.network(b, nodes))
	net.AddSink(sink)
	_, sourceSide := new(flow.Solver).Cut(net, source)
	side := slices.Repeat([]int32{sink}, terminals+len(nodes))
	for _, v := range sourceSide {
		side[v] = source
	}
	moved := func(v int32) bool { return r.local[v] != 0 && b.sides[side[r.local[v]]] != r.labels[v] }
	var lightened, shifted float64 // the cut, and the volume from the first cluster to the second
	for _, v := range nodes {
		if !moved(v) {
			continue
		}
		moves, shifted = append(moves, v), shifted+r.volume[v]*float64(2*side[r.local[v]]-1)
		for _, a := range r.arcsOf(v) {
			switch {
			case b.sideOf(r.labels[a.head]) == none || moved(a.head):
			case r.labels[a.head] == r.labels[v]:
				lightened -= float64(a.weight)
			default:
				lightened += float64(a.weight)
			}
		}
	}
	for _, v := range nodes {
		r.local[v] = 0
	}
	if lightened+r.gamma*shifted*(r.clusters[b.sides[0]].volume-r.clusters[b.sides[1]].volume-shifted) <= tolerance*b.weight {
		return nil
	}
	return moves
}
