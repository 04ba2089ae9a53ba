package cluster

import (
	"cmp"
	"context"
	"slices"

	"ghsync/internal/team"
)

// boundary is the cut between two clusters.
type boundary struct {
	// sides holds the labels of the clusters, at the positions source and sink.
	sides  [terminals]int32
	weight float64
	// nodes holds both ends of each edge of the cut, so some nodes occur more than once.
	nodes []int32
}

// sideOf returns source or sink for the label of one of the two clusters, and none for any other.
func (b boundary) sideOf(label int32) int32 {
	switch label {
	case b.sides[source]:
		return source
	case b.sides[sink]:
		return sink
	}
	return none
}

// boundaries lists the cuts between clusters, the heaviest first.
func (f *flat) boundaries(g grouping) (all []boundary) {
	latest := make([]int, g.count) // per cluster, 1 + the position of its latest boundary
	for i, members := range g.members() {
		own := int32(i)
		ownStart := len(all)
		for _, v := range members {
			for _, a := range f.arcsOf(v) {
				other := g.of[a.head]
				if other <= own {
					continue
				}
				if latest[other] <= ownStart {
					all = append(all, boundary{sides: [terminals]int32{source: own, sink: other}})
					latest[other] = len(all)
				}
				b := &all[latest[other]-1]
				b.weight += float64(a.weight)
				b.nodes = append(b.nodes, v, a.head)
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
	// local holds each node's number in its corridor's network, or 0 outside all corridors.
	local []int32
	// budget is how many more arcs the corridors may have.
	budget int
}

// refineByFlows improves the heaviest cuts, until their corridors have had about budget arcs.
// Each round takes cuts that share no cluster, and improves them side by side.
func (m mover) refineByFlows(ctx context.Context, f *flat, labels []int32, budget int, workers team.Seats) []int32 {
	g := compact(labels)
	r := flowRefiner{
		flat:     f,
		gamma:    m.gamma,
		labels:   g.of,
		clusters: f.communities(g.of),
		local:    make([]int32, f.size()),
		budget:   budget,
	}

	open := f.boundaries(g)
	for len(open) > 0 && r.budget > 0 && ctx.Err() == nil {
		round, later := r.nextRound(open, g.count)
		moves := make([][]int32, len(round))
		workers.Each(len(round), func(i int) { moves[i] = r.improve(round[i]) })
		for i, b := range round {
			r.apply(b, moves[i])
		}
		open = later
	}
	return r.labels
}

// nextRound picks boundaries that share no cluster, and charges them to the budget.
// It also returns those that have to wait, in the memory of open.
func (r *flowRefiner) nextRound(open []boundary, clusters int) (round, later []boundary) {
	const waitingPerArc = 8 // To pass over so many boundaries costs as much as one arc.

	busy := make([]bool, clusters)
	later = open[:0]
	for _, b := range open {
		if busy[b.sides[source]] || busy[b.sides[sink]] {
			later = append(later, b)
		} else if r.budget > 0 {
			round = append(round, b)
			busy[b.sides[source]] = true
			busy[b.sides[sink]] = true
			r.budget -= r.cost(b)
		}
	}
	r.budget -= len(later) / waitingPerArc
	return round, later
}

// apply moves nodes across a boundary.
func (r *flowRefiner) apply(b boundary, moves []int32) {
	for _, v := range moves {
		from := r.labels[v]
		to := b.sides[source]
		if from == to {
			to = b.sides[sink]
		}
		r.labels[v] = to
		r.clusters[from].volume -= r.volume[v]
		r.clusters[to].volume += r.volume[v]
	}
}
