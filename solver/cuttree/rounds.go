package cuttree

import (
	"cmp"
	"context"
	"slices"

	"ghsync/internal/team"
	"ghsync/solver/graph"
	"ghsync/solver/internal/flow"
)

// components returns a supernode for each connected component of two or more nodes, with its
// terminals by falling degree. It also makes room for the tree's links. All methods but [Auto]
// start from here.
func (b *builder) components() []*supernode {
	n := b.graph.NumNodes()
	component, count := b.graph.Components()
	nodes := make([]*supernode, count)
	for i := range nodes {
		nodes[i] = new(supernode)
	}

	b.rankNodes()
	local := make([]graph.Node, n) // each node's number in its supernode
	for _, v := range b.byFallingDegree() {
		node := nodes[component[v]]
		local[v] = graph.Node(len(node.terminals))
		node.terminals = append(node.terminals, v)
	}
	for e := range b.graph.Edges() {
		if e.Weight > 0 {
			node := nodes[component[e.U]]
			node.edges = append(node.edges, graph.Edge{U: local[e.U], V: local[e.V], Weight: e.Weight})
		}
	}

	b.total = n - count
	b.links = make([]link, b.total)
	return slices.DeleteFunc(nodes, func(node *supernode) bool { return len(node.terminals) < 2 })
}

// byFallingDegree returns all nodes in that order, and equals by falling hash.
func (b *builder) byFallingDegree() []graph.Node {
	order := identity(b.graph.NumNodes())
	slices.SortFunc(order, func(u, v graph.Node) int {
		return cmp.Or(
			cmp.Compare(b.degrees[v], b.degrees[u]),
			cmp.Compare(b.hashes[v], b.hashes[u]),
			cmp.Compare(u, v),
		)
	})
	return order
}

// inRounds works on all waiting supernodes at once, round after round. First, find adds cuts
// to the division of each supernode. Then finish returns the parts that need more work.
// The links are numbered between the two steps, so that their order is always the same.
func (b *builder) inRounds(
	ctx context.Context,
	nodes []*supernode,
	find func(*flow.Solver, *division),
	finish func(*division) []*supernode,
) {
	for len(nodes) > 0 {
		divisions := make([]*division, len(nodes))
		b.inParallel(len(nodes), func(solver *flow.Solver, i int) {
			if ctx.Err() == nil {
				net := nodes[i].network(team.Split{})
				divisions[i] = newDivision(b, nodes[i], net)
				find(solver, divisions[i])
			}
		})
		if ctx.Err() != nil {
			return
		}

		for _, d := range divisions {
			d.reserveLinks()
		}

		parts := make([][]*supernode, len(nodes))
		b.inParallel(len(nodes), func(_ *flow.Solver, i int) { parts[i] = finish(divisions[i]) })
		nodes = slices.Concat(parts...)
	}
}

// finishPlainly reports the cuts of a division, and returns its parts.
func finishPlainly(d *division) []*supernode {
	d.report(d.cuts.count())
	return d.contract(settleLoneTerminals).parts()
}
