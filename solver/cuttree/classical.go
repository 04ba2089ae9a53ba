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
	b.inRounds(ctx, b.components(), func(solver *flow.Solver, d *division) {
		d.net.AddSink(0)
		d.cuts.addSide(solver.CutByPushRelabel(d.net, 1))
		b.countFlows(1, d.net)
		b.totalWork.Add(int64(solver.Work()))
	}, finishPlainly)
}

// gusfield runs all flows on the whole component, and corrects the tree after each
// as if the cuts did not cross (Gusfield, 1990).
func (b *builder) gusfield(ctx context.Context) {
	components := b.components()
	b.inParallel(len(components), func(solver *flow.Solver, i int) {
		terminals, net := components[i].terminals, components[i].network(team.Split{})
		parent, weight := make([]graph.Node, len(terminals)), make([]int64, len(terminals))
		for s := graph.Node(1); int(s) < len(terminals) && ctx.Err() == nil; s++ {
			t := parent[s]
			net.ClearSinks()
			net.AddSink(t)
			value, side := solver.CutByPushRelabel(net, s)
			weight[s] = value
			above := false // whether the parent of t is on the side of s
			for _, v := range side[1:] {
				if above = above || t != 0 && v == parent[t]; v != 0 && parent[v] == t {
					parent[v] = s
				}
			}
			if above {
				parent[s], parent[t], weight[s], weight[t] = parent[t], s, weight[t], value
			}
			b.countFlows(1, net)
			b.report(1)
		}
		first := b.takeLinks(len(terminals) - 1)
		for v := 1; v < len(terminals); v++ {
			b.links[first+v-1] = link{[2]graph.Node{terminals[v], terminals[parent[v]]}, weight[v]}
		}
	})
}
