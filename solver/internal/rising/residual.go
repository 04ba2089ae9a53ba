package rising

import (
	"context"
	"math"
	"slices"

	"ghsync/solver/graph"
	"ghsync/solver/internal/shrink"
	"ghsync/solver/internal/tie"
)

// residual is a maximum flow from the fixed nodes that are inside, the sources, to
// those that are not, the sinks. Arc a^1 is the reverse of a.
//
// Invariant: no residual arc leaves the inside, which is therefore a minimum cut.
type residual struct {
	original []graph.Node // each node's number in the graph
	out      [][]int32
	head     []graph.Node
	capacity []int64 // residual
	inside   []bool
	fixed    graph.Node // the nodes below this number are fixed

	via     []int32
	reached []int // by which search
	search  int
	queue   []graph.Node
}

// newResidual numbers the node of highest degree 0, so that no search passes through
// it, and the others at random, so that fixed nodes are soon near to every node.
func newResidual(g *shrink.Graph) *residual {
	n := g.NumNodes()
	r := &residual{
		original: tie.Shuffled(n),
		out:      make([][]int32, n),
		inside:   make([]bool, n),
		via:      make([]int32, n),
		reached:  make([]int, n),
	}
	hub := slices.Index(g.Degree, slices.Max(g.Degree))
	hubAt := slices.Index(r.original, graph.Node(hub))
	r.original[0], r.original[hubAt] = r.original[hubAt], r.original[0]

	number := make([]graph.Node, n)
	for i, v := range r.original {
		number[v] = graph.Node(i)
	}
	edges := g.Edges()
	for i, e := range edges {
		edges[i].U = number[e.U]
		edges[i].V = number[e.V]
	}
	for i, e := range graph.Merge(n, edges, graph.Sum) { // sorted, so arcs to fixed nodes come first
		r.out[e.U] = append(r.out[e.U], int32(2*i))
		r.out[e.V] = append(r.out[e.V], int32(2*i+1))
		r.head = append(r.head, e.V, e.U)
		r.capacity = append(r.capacity, e.Weight, e.Weight)
	}
	return r
}

func (r *residual) side() []graph.Node {
	side := Side(r.inside)
	for i, v := range side {
		side[i] = r.original[v]
	}
	return side
}

// solve finds the lightest cut that is like another below a node, and differs there.
func (r *residual) solve(ctx context.Context, like []bool, flipped graph.Node) {
	for a := 0; a < len(r.capacity); a += 2 {
		weight := (r.capacity[a] + r.capacity[a+1]) / 2
		r.capacity[a] = weight
		r.capacity[a+1] = weight
	}
	copy(r.inside, like[:flipped])
	clear(r.inside[flipped:])
	r.inside[flipped] = !like[flipped]
	r.fixed = flipped + 1
	for source := range r.fixed {
		if !r.inside[source] {
			continue
		}
		for pushed := int64(1); pushed > 0 && ctx.Err() == nil; {
			pushed = r.augment(source, false, math.MaxInt64)
		}
		for _, v := range r.queue { // what the last search reached
			r.inside[v] = true
		}
	}
}

// costOfFlip returns how much heavier the minimum cut is with the first free node on the
// other side, or enough if that is less. The node must then be fixed where it is, so that
// the new flow runs between sinks or between sources, and need not be undone.
func (r *residual) costOfFlip(ctx context.Context, enough int64) (extra int64) {
	for extra < enough && ctx.Err() == nil {
		more := r.augment(r.fixed, r.inside[r.fixed], enough-extra)
		if more == 0 {
			break
		}
		extra += more
	}
	return extra
}

// augment searches breadth-first on one side of the cut, and returns how much flow, up to
// enough, it has pushed along the search tree: outside from start to the sinks, inside from
// the sources to start. Once it has pushed some it goes on only while it keeps finding more.
func (r *residual) augment(start graph.Node, inside bool, enough int64) (pushed int64) {
	var against int32 // 1 if the flow runs against the arcs of the search
	if inside {
		against = 1
	}
	r.search++
	r.queue = append(r.queue[:0], start)
	r.reached[start] = r.search
	patience := math.MaxInt // the position in the queue at which the search gives up
	for i := 0; i < len(r.queue) && i <= patience; i++ {
		for _, a := range r.out[r.queue[i]] {
			v := r.head[a]
			if r.inside[v] != inside || r.reached[v] == r.search || r.capacity[a^against] == 0 {
				continue
			}
			r.via[v] = a
			if v >= r.fixed {
				r.reached[v] = r.search
				r.queue = append(r.queue, v)
				continue
			}
			amount := r.pushAlong(start, v, against, enough-pushed)
			if amount > 0 {
				pushed += amount
				patience = 2 * i
			}
			if pushed == enough {
				return pushed
			}
		}
	}
	return pushed
}

// pushAlong saturates the path of the search tree between start and end, up to an amount.
func (r *residual) pushAlong(start, end graph.Node, against int32, amount int64) int64 {
	for v := end; v != start && amount > 0; v = r.head[r.via[v]^1] {
		amount = min(amount, r.capacity[r.via[v]^against])
	}
	for v := end; v != start && amount > 0; v = r.head[r.via[v]^1] {
		r.capacity[r.via[v]^against] -= amount
		r.capacity[r.via[v]^against^1] += amount
	}
	return amount
}
