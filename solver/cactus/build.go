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
func Build(ctx context.Context, g *graph.Graph) (*Cactus, error) {
	return build(ctx, shrink.From(g))
}

func build(ctx context.Context, g *shrink.Graph) (*Cactus, error) {
	n := g.NumNodes()
	if n < 2 {
		return nil, ErrDisconnected
	}
	leastDegree := slices.Min(g.Degree)
	if leastDegree == 0 {
		return nil, ErrDisconnected
	}

	// The least degree bounds the minimum cut, which is then found in a smaller graph.
	b := builder{draft: newDraft(n, leastDegree)}
	whole := b.contractInseparable(task{graph: g, nodeOf: sets.New(n)})
	b.value, _ = shrink.Lightest(ctx, whole.graph)
	if b.value == 0 {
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

// task is a contraction of the graph whose minimum cuts have yet to be added.
type task struct {
	graph *shrink.Graph
	// nodeOf holds each node's draft node. The cycles already found within the node hang there.
	nodeOf []int32
	// depth counts the splits that led to the task.
	depth int
}

func (t task) size() int { return len(t.nodeOf) }

// complete works off a task and all tasks that come of it, and returns the finished cactus.
func (b *builder) complete(ctx context.Context, first task) (*Cactus, error) {
	b.open = []task{first}
	for len(b.open) > 0 && ctx.Err() == nil {
		t := b.open[len(b.open)-1]
		b.open = b.open[:len(b.open)-1]
		b.split(ctx, b.contractSafely(t))
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return b.finish(), nil
}

// contractSafely repeats the contractions that need no flow, for as long as they pay.
func (b *builder) contractSafely(t task) task {
	for t.size() > 1 {
		before := t.size()
		t = b.contractPendants(t)
		t = b.contractInseparable(t)
		if !shrankEnough(before, t.size()) {
			break
		}
	}
	return t
}

// shrankEnough reports whether a round of contraction took away more than a tenth of the nodes.
// Only then is another round made, so all rounds together cost a constant times the first.
func shrankEnough(before, after int) bool { return 10*after < 9*before }

// contract merges the joined nodes of a task. Each set keeps the draft node of its
// representative.
func (t task) contract(joined sets.Forest) task {
	into, count := joined.Number()
	if count == t.size() {
		return t
	}
	nodeOf := make([]int32, count)
	for v, merged := range into {
		nodeOf[merged] = t.nodeOf[joined.Find(int32(v))]
	}
	return task{graph: t.graph.Contract(into, count), nodeOf: nodeOf, depth: t.depth}
}

// contractInseparable merges the nodes that one scan shows to be connected by more than the value.
func (b *builder) contractInseparable(t task) task {
	joined := sets.New(t.size())
	b.scan.JoinInseparable(t.graph, b.value+1, joined)
	for v, node := range t.nodeOf {
		representative := joined.Find(int32(v))
		b.nodes.Join(t.nodeOf[representative], node)
	}
	return t.contract(joined)
}

// contractPendants merges each node into a neighbour that has more than half of its degree.
// The only minimum cut that can part the two is the one around the node alone.
func (b *builder) contractPendants(t task) task {
	joined := sets.New(t.size())
	grown := make([]bool, t.size()) // A node that has taken in another no longer has its old degree.
	for u := range graph.Node(t.size()) {
		degree := t.graph.Degree[u]
		heads, weights := t.graph.Neighbors(u)
		i := slices.IndexFunc(weights, func(w int64) bool { return w > degree-w })
		if i < 0 || grown[u] {
			continue
		}

		v := joined.Find(heads[i])
		joined[u] = v
		grown[v] = true
		if degree == b.value {
			b.addCycle(t.nodeOf[v], t.nodeOf[u])
		} else {
			b.nodes.Join(t.nodeOf[v], t.nodeOf[u])
		}
	}
	return t.contract(joined)
}
