package mincut

import (
	"cmp"
	"context"
	"math"
	"slices"

	"ghsync/solver/graph"
	"ghsync/solver/internal/sets"
	"ghsync/solver/internal/shrink"
)

// Partition splits a graph's nodes into several parts.
type Partition struct {
	// Value is the total weight of the edges between parts.
	Value int64
	// Parts are each in rising order, and ordered by their first nodes.
	Parts [][]graph.Node
	// Failure is an upper bound on the chance that a lighter partition exists.
	Failure float64
}

// Split returns a lightest partition into the given number of parts.
//
// Repeated minimum cuts, by the algorithm of opts, give a first one. Unless a lower bound
// proves it, random contraction (Karger and Stein, 1996) searches what a lighter one could
// part. [KargerStein] searches the whole graph instead, and turns to repeated minimum cuts
// only if the budget runs out. The work for a small chance of failure grows as
// n^(2·parts-2), so on large graphs the bound says little. Split fails like [Find].
func Split(ctx context.Context, g *graph.Graph, parts int, opts Options) (Partition, error) {
	if err := opts.check(g, parts); err != nil {
		return Partition{}, err
	}
	best, failure, err := split(ctx, shrink.From(g), parts, opts)
	if err := cmp.Or(ctx.Err(), err); err != nil {
		return Partition{}, err
	}
	members := sets.Members(best.part, parts)
	slices.SortFunc(members, slices.Compare)
	return Partition{best.value, members, failure}, nil
}

// partition numbers each node's part.
type partition struct {
	value int64
	part  []int32
}

func split(ctx context.Context, g *shrink.Graph, parts int, opts Options) (best partition, failure float64, err error) {
	component, count := g.Components()
	if count >= parts {
		for v := range component {
			component[v] = min(component[v], int32(parts-1))
		}
		return partition{0, component}, 0, nil
	}
	best.value = math.MaxInt64
	atRandom := opts.Algorithm == KargerStein
	if atRandom {
		if best, failure, err = splitAtRandom(ctx, g, parts, opts); err != nil || failure <= opts.failure() {
			return best, failure, err
		}
		opts.Algorithm = NOI
	}
	greedy, proven, err := splitGreedily(ctx, g, component, count, parts, opts)
	if err != nil || proven {
		return greedy, 0, err
	}
	if !atRandom {
		best, failure, err = splitKernel(ctx, g, parts, greedy.value, opts)
	}
	if greedy.value <= best.value {
		best = greedy
	}
	return best, failure, err
}

// splitKernel searches for a partition below a bound. One that parts two nodes weighs at
// least as much as a cut between them, so nodes connected by the bound are contracted.
func splitKernel(ctx context.Context, g *shrink.Graph, parts int, bound int64, opts Options) (partition, float64, error) {
	kernel, history := shrink.Kernel(g, bound)
	if kernel.NumNodes() < parts {
		return partition{value: math.MaxInt64}, 0, nil
	}
	found, failure, err := splitAtRandom(ctx, kernel, parts, opts)
	if err != nil {
		return found, 0, err
	}
	for _, into := range slices.Backward(history) {
		for v, now := range into {
			into[v] = found.part[now]
		}
		found.part = into
	}
	return found, failure, nil
}

// piece is a part of a partition, with its minimum cut.
type piece struct {
	graph *shrink.Graph
	nodes []graph.Node
	cut   Cut
}

// splitGreedily starts from the components, and takes the lightest cut of any part, again and
// again. That is within twice the minimum (Saran and Vazirani, 1995).
func splitGreedily(ctx context.Context, g *shrink.Graph, component []int32, count, parts int, opts Options) (p partition, proven bool, err error) {
	p.part = component
	var pieces []piece
	var least int64
	fresh, members := g.Split(component, count)
	for next := count; next < parts; next++ {
		for i, sub := range fresh {
			if sub.NumNodes() > 1 {
				cut, _, err := find(ctx, sub, opts)
				if err != nil {
					return p, false, err
				}
				pieces = append(pieces, piece{sub, members[i], cut})
			}
		}
		at := 0
		for i := range pieces {
			if pieces[i].cut.Value < pieces[at].cut.Value {
				at = i
			}
		}
		lightest, inside := pieces[at], make([]int32, len(pieces[at].nodes))
		for _, v := range lightest.cut.Side {
			inside[v], p.part[lightest.nodes[v]] = 1, int32(next)
		}
		pieces, p.value, least = slices.Delete(pieces, at, at+1), p.value+lightest.cut.Value, cmp.Or(least, lightest.cut.Value)
		fresh, members = lightest.graph.Split(inside, 2)
		for _, nodes := range members {
			for i, v := range nodes {
				nodes[i] = lightest.nodes[v]
			}
		}
	}
	return p, meetsLowerBound(g, p.value, least, parts-count), ctx.Err()
}

// meetsLowerBound reports whether no partition with so many more parts than components is
// lighter than value. Such a one cuts at least as many edges. And at least one part more than
// that has a boundary, of the least minimum cut of a component or more, each edge being in two.
func meetsLowerBound(g *shrink.Graph, value, least int64, more int) bool {
	if (2*value-2)/least < int64(more+1) {
		return true
	}
	edges := g.Edges()
	slices.SortFunc(edges, func(a, b graph.Edge) int { return cmp.Compare(a.Weight, b.Weight) })
	for _, e := range edges[:more] {
		value -= e.Weight
	}
	return value <= 0
}
