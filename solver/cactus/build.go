package cactus

import (
	"context"
	"errors"
	"slices"

	"ghsync/solver/graph"
	"ghsync/solver/internal/flow"
	"ghsync/solver/internal/sets"
	"ghsync/solver/internal/shrink"
)

// ErrDisconnected reports a graph that has no cactus: its minimum cuts weigh 0, or
// it has fewer than two nodes.
var ErrDisconnected = errors.New("a cactus needs a connected graph of two or more nodes")

// Build returns the cactus of g. It contracts the edges that no minimum cut crosses,
// as far as that is quick, and runs the recursion of Nagamochi, Nakamura and Ibaraki
// (2003) on the rest. It fails with [ErrDisconnected], and when ctx ends.
func Build(ctx context.Context, g *graph.Graph) (*Cactus, error) { return build(ctx, shrink.From(g)) }

func build(ctx context.Context, g *shrink.Graph) (*Cactus, error) {
	n := g.NumNodes()
	if n < 2 || slices.Min(g.Degree) == 0 {
		return nil, ErrDisconnected
	}
	b := builder{draft: newDraft(n, slices.Min(g.Degree))}
	whole := b.contractInseparable(task{graph: g, nodeOf: sets.New(n)})
	if b.value, _ = shrink.Lightest(ctx, whole.graph); b.value == 0 {
		return nil, ErrDisconnected
	}
	return b.complete(ctx, whole)
}

// builder adds cycles to a draft whose value is known.
type builder struct {
	*draft
	open   []task
	scan   shrink.Scan
	solver flow.Solver
	work   int // the arcs that flows have scanned
}

// task is a contraction of the graph whose minimum cuts have yet to be added. Each of
// its nodes has a node of the draft, on which hang the cycles already found within it.
type task struct {
	graph  *shrink.Graph
	nodeOf []int32
	depth  int
}

func (b *builder) complete(ctx context.Context, first task) (*Cactus, error) {
	for b.open = []task{first}; len(b.open) > 0 && ctx.Err() == nil; {
		t := b.open[len(b.open)-1]
		b.open = b.open[:len(b.open)-1]
		for before := 2 * len(t.nodeOf); len(t.nodeOf) > 1 && 10*len(t.nodeOf) < 9*before; {
			before = len(t.nodeOf)
			t = b.contractInseparable(b.contractPendants(t))
		}
		b.split(ctx, t)
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return b.finish(), nil
}

// contract merges the joined nodes of a task. Each set keeps the draft node of its
// representative.
func (t task) contract(joined sets.Forest) task {
	into, count := joined.Number()
	if count == len(t.nodeOf) {
		return t
	}
	nodeOf := make([]int32, count)
	for v, u := range into {
		nodeOf[u] = t.nodeOf[joined.Find(int32(v))]
	}
	return task{t.graph.Contract(into, count), nodeOf, t.depth}
}

func (b *builder) contractInseparable(t task) task {
	joined := sets.New(len(t.nodeOf))
	b.scan.JoinInseparable(t.graph, b.value+1, joined)
	for v, node := range t.nodeOf {
		b.nodes.Join(t.nodeOf[joined.Find(int32(v))], node)
	}
	return t.contract(joined)
}

// contractPendants merges each node into a neighbour that has more than half of its degree.
// No minimum cut parts the two, but perhaps the one around the node alone.
func (b *builder) contractPendants(t task) task {
	joined, grown := sets.New(len(t.nodeOf)), make([]bool, len(t.nodeOf))
	for u := range graph.Node(len(t.nodeOf)) {
		heads, weights := t.graph.Neighbors(u)
		i := slices.IndexFunc(weights, func(w int64) bool { return w > t.graph.Degree[u]-w })
		if i < 0 || grown[u] {
			continue
		}
		v := joined.Find(heads[i])
		joined[u], grown[v] = v, true
		if t.graph.Degree[u] == b.value {
			b.addCycle(t.nodeOf[v], t.nodeOf[u])
		} else {
			b.nodes.Join(t.nodeOf[v], t.nodeOf[u])
		}
	}
	return t.contract(joined)
}
