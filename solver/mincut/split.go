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
// Repeated minimum cuts, by the algorithm of opts, give a first partition. Unless a lower bound
// proves that it is lightest, random contraction (Karger and Stein, 1996) searches for a lighter
// one. [KargerStein] searches the whole graph instead, and turns to repeated minimum cuts
// only if the budget runs out. The work for a small chance of failure grows as
// n^(2·parts-2), so on large graphs the bound says little. Split fails like [Find].
func Split(ctx context.Context, g *graph.Graph, parts int, opts Options) (Partition, error) {
	if err := opts.check(g, parts); err != nil {
		return Partition{}, err
	}
	best, failure, err := split(ctx, shrink.From(g), parts, opts)
	if err := failed(ctx, err); err != nil {
		return Partition{}, err
	}

	members := sets.Members(best.part, parts)
	slices.SortFunc(members, slices.Compare)
	return Partition{Value: best.value, Parts: members, Failure: failure}, nil
}

// partition numbers each node's part.
type partition struct {
	value int64
	part  []int32
}

// split returns a partition, and a bound on the chance that a lighter one exists.
func split(ctx context.Context, g *shrink.Graph, parts int, opts Options) (best partition, failure float64, err error) {
	component, count := g.Components()
	if count >= parts {
		// No edge need be cut. The last part takes all components that are left over.
		for v := range component {
			component[v] = min(component[v], int32(parts-1))
		}
		return partition{part: component}, 0, nil
	}

	atRandom := opts.Algorithm == KargerStein
	if atRandom {
		best, failure, err = splitAtRandom(ctx, g, parts, opts)
		if err != nil || failure <= opts.failure() {
			return best, failure, err
		}
		opts.Algorithm = NOI
	}

	greedy := greedySplit{partition: partition{part: component}, parts: count, opts: opts}
	if err := greedy.run(ctx, g, parts); err != nil {
		return partition{}, 0, err
	}
	if meetsLowerBound(g, greedy.value, greedy.firstCut, parts-count) {
		return greedy.partition, 0, nil
	}

	if !atRandom {
		best, failure, err = splitKernel(ctx, g, parts, greedy.value, opts)
	}
	if greedy.value <= best.value {
		best = greedy.partition
	}
	return best, failure, err
}

// splitKernel searches for a partition below a bound. One that parts two nodes weighs at
// least as much as a cut between them, so nodes connected by the bound are contracted.
func splitKernel(
	ctx context.Context, g *shrink.Graph, parts int, bound int64, opts Options,
) (partition, float64, error) {
	kernel, history := shrink.Kernel(g, bound)
	if kernel.NumNodes() < parts {
		return partition{value: math.MaxInt64}, 0, nil
	}

	found, failure, err := splitAtRandom(ctx, kernel, parts, opts)
	if err != nil {
		return found, 0, err
	}

	// Undo the contractions. Each step's map becomes the parts of the graph before it.
	for _, into := range slices.Backward(history) {
		for v, now := range into {
			into[v] = found.part[now]
		}
		found.part = into
	}
	return found, failure, nil
}

// greedySplit starts from the components, and takes the lightest cut of any part, again and
// again. The result is within twice the minimum (Saran and Vazirani, 1995).
type greedySplit struct {
	partition
	parts    int // how many there are so far
	opts     Options
	pieces   []piece // the parts of two or more nodes
	firstCut int64   // the weight of the first cut, which is the least minimum cut of a component
}

// piece is a part of a partition, with its minimum cut.
type piece struct {
	graph *shrink.Graph
	nodes []graph.Node // the whole graph's node for each of the piece's
	cut   Cut
}

// run cuts g until it has the wanted number of parts.
func (s *greedySplit) run(ctx context.Context, g *shrink.Graph, wanted int) error {
	graphs, members := g.Split(s.part, s.parts)
	for s.parts < wanted {
		if err := s.addPieces(ctx, graphs, members); err != nil {
			return err
		}
		graphs, members = s.cut(s.takeLightest())
	}
	return ctx.Err()
}

// addPieces finds the minimum cuts of new parts.
func (s *greedySplit) addPieces(ctx context.Context, graphs []*shrink.Graph, members [][]graph.Node) error {
	for i, g := range graphs {
		if g.NumNodes() < 2 {
			continue
		}
		cut, _, err := find(ctx, g, s.opts)
		if err != nil {
			return err
		}
		s.pieces = append(s.pieces, piece{graph: g, nodes: members[i], cut: cut})
	}
	return nil
}

// takeLightest removes the first of the pieces that have the lightest cut, and returns it.
func (s *greedySplit) takeLightest() piece {
	at := 0
	for i, p := range s.pieces {
		if p.cut.Value < s.pieces[at].cut.Value {
			at = i
		}
	}
	lightest := s.pieces[at]
	s.pieces = slices.Delete(s.pieces, at, at+1)
	return lightest
}

// cut makes a new part of one side of a piece's cut. It returns both sides' graphs and nodes.
func (s *greedySplit) cut(p piece) (graphs []*shrink.Graph, members [][]graph.Node) {
	side := make([]int32, len(p.nodes))
	for _, v := range p.cut.Side {
		side[v] = 1
		s.part[p.nodes[v]] = int32(s.parts)
	}
	s.parts++
	s.value += p.cut.Value
	if s.firstCut == 0 {
		s.firstCut = p.cut.Value
	}

	graphs, members = p.graph.Split(side, 2)
	for _, nodes := range members {
		for i, v := range nodes {
			nodes[i] = p.nodes[v]
		}
	}
	return graphs, members
}

// meetsLowerBound reports whether no partition is lighter than value, if it has so many more
// parts than g has components. LeastCut is the least minimum cut of a component.
func meetsLowerBound(g *shrink.Graph, value, leastCut int64, more int) bool {
	// At least more+1 parts have a boundary, and each boundary weighs leastCut or more.
	// An edge lies in two boundaries, so those of a lighter partition add up to at most this.
	boundaries := 2 * (value - 1)
	if boundaries/leastCut < int64(more+1) {
		return true
	}

	// The partition also cuts at least one edge for each further part.
	edges := g.Edges()
	slices.SortFunc(edges, func(a, b graph.Edge) int { return cmp.Compare(a.Weight, b.Weight) })
	var lightestEdges int64
	for _, e := range edges[:more] {
		lightestEdges += e.Weight
	}
	return value <= lightestEdges
}
