package cuttree

import (
	"context"

	"ghsync/internal/team"
	"ghsync/solver/graph"
	"ghsync/solver/internal/flow"
)

// gomoryHu divides each supernode by one cut between two of its terminals, and
// contracts either side in the graph of the other (Gomory and Hu, 1961).
func (b *builder) gomoryHu(ctx context.Context) {
	cutOnce := func(solver *flow.Solver, d *division) {
		const sink, source = 0, 1 // the first two terminals
		d.net.AddSink(sink)
		value, side := solver.CutByPushRelabel(d.net, source)
		d.cuts.addSide(value, side)
		b.countFlows(1, d.net)
		b.totalWork.Add(int64(solver.Work()))
	}
	b.inRounds(ctx, b.components(), cutOnce, finishPlainly)
}

// gusfield runs all flows on the whole component, and corrects the tree after each
// as if the cuts did not cross (Gusfield, 1990).
func (b *builder) gusfield(ctx context.Context) {
	components := b.components()
	b.inParallel(len(components), func(solver *flow.Solver, i int) {
		b.gusfieldOn(ctx, solver, components[i])
	})
}

func (b *builder) gusfieldOn(ctx context.Context, solver *flow.Solver, component *supernode) {
	terminals := component.terminals
	n := len(terminals)
	net := component.network(team.Split{})
	tree := gusfieldTree{parent: make([]graph.Node, n), weight: make([]int64, n)}
	for source := graph.Node(1); int(source) < n && ctx.Err() == nil; source++ {
		net.ClearSinks()
		net.AddSink(tree.parent[source])
		value, side := solver.CutByPushRelabel(net, source)
		tree.correct(source, value, side[1:])
		b.countFlows(1, net)
		b.report(1)
	}

	first := b.takeLinks(n - 1)
	for v := 1; v < n; v++ {
		b.links[first+v-1] = newLink(terminals[v], terminals[tree.parent[v]], tree.weight[v])
	}
}

// gusfieldTree starts as a star around node 0, which stays its root.
type gusfieldTree struct {
	parent []graph.Node
	weight []int64 // of the edge to the parent
}

// correct records a minimum cut between the source and its parent, the sink. The others are the
// nodes on the source's side. Each of them that is a neighbour of the sink moves to the source.
func (t gusfieldTree) correct(source graph.Node, value int64, others []graph.Node) {
	const root = 0
	sink := t.parent[source]
	t.weight[source] = value
	holdsSinksParent := false
	for _, v := range others {
		if sink != root && v == t.parent[sink] {
			holdsSinksParent = true
		}
		if v != root && t.parent[v] == sink {
			t.parent[v] = source
		}
	}
	if holdsSinksParent {
		t.parent[source] = t.parent[sink]
		t.weight[source] = t.weight[sink]
		t.parent[sink] = source
		t.weight[sink] = value
	}
}
