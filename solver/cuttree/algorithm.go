package cuttree

import (
	"cmp"
	"context"
	"slices"

	"ghsync/internal/team"
	"ghsync/solver/graph"
	"ghsync/solver/internal/flow"
)

// Algorithm is a method for [Build]. All give true cut trees, though not the same one.
type Algorithm string

// The methods. docs/algorithms.md describes them, and Auto is the one to use.
const (
	Auto          Algorithm = "auto"
	GomoryHu      Algorithm = "gomory-hu"
	Gusfield      Algorithm = "gusfield"
	FlowComponent Algorithm = "flow-component"
	TreePacking   Algorithm = "tree-packing"
)

// Algorithms lists the methods.
func Algorithms() []Algorithm {
	return []Algorithm{Auto, GomoryHu, Gusfield, FlowComponent, TreePacking}
}

// Stats say how much work a tree took. They do not depend on the number of workers.
type Stats struct {
	// Flows counts the maximum flows, and MeanNodes is the mean size of the
	// contracted graphs that they ran on.
	Flows     int     `json:"flows"`
	MeanNodes float64 `json:"mean_contracted_nodes"`
	// Orderings counts the flows that a maximum adjacency ordering made needless.
	Orderings int `json:"orderings,omitempty"`
	// Trees counts the spanning trees that were packed.
	Trees int `json:"packed_trees,omitempty"`
}

// countFlows records flows on a network.
func (b *builder) countFlows(flows int, net *flow.Network) {
	b.flows.Add(int64(flows))
	b.flowNodes.Add(int64(flows) * int64(net.NumNodes()))
}

func (b *builder) stats() Stats {
	return Stats{
		Flows:     int(b.flows.Load()),
		MeanNodes: float64(b.flowNodes.Load()) / float64(max(1, b.flows.Load())),
		Orderings: int(b.orderings.Load()),
		Trees:     int(b.trees.Load()),
	}
}

// components returns a supernode for each connected component of two or more nodes,
// with its terminals by falling degree, and sets the number of tree edges to find.
func (b *builder) components() []*supernode {
	component, count := b.graph.Components()
	order, local := identity(b.graph.NumNodes()), make([]graph.Node, b.graph.NumNodes())
	b.rankNodes()
	slices.SortFunc(order, func(u, v graph.Node) int {
		return cmp.Or(cmp.Compare(b.degrees[v], b.degrees[u]), cmp.Compare(b.hashes[v], b.hashes[u]), cmp.Compare(u, v))
	})
	nodes := make([]*supernode, count)
	for i := range nodes {
		nodes[i] = new(supernode)
	}
	for _, v := range order {
		node := nodes[component[v]]
		local[v], node.terminals = graph.Node(len(node.terminals)), append(node.terminals, v)
	}
	for e := range b.graph.Edges() {
		if node := nodes[component[e.U]]; e.Weight > 0 {
			node.edges = append(node.edges, graph.Edge{U: local[e.U], V: local[e.V], Weight: e.Weight})
		}
	}
	b.total = b.graph.NumNodes() - count
	b.links = make([]link, b.total)
	return slices.DeleteFunc(nodes, func(node *supernode) bool { return len(node.terminals) < 2 })
}

// inRounds works on all waiting supernodes at once, round after round. First find
// adds cuts to each one's division, then finish returns the parts that need more
// work. Links are numbered in between, so that their order is always the same.
func (b *builder) inRounds(ctx context.Context, nodes []*supernode, find func(*flow.Solver, *division), finish func(*division) []*supernode) {
	for len(nodes) > 0 {
		divisions := make([]*division, len(nodes))
		b.inParallel(len(nodes), func(solver *flow.Solver, i int) {
			if ctx.Err() == nil {
				divisions[i] = newDivision(b, nodes[i], nodes[i].network(team.Split{}))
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
	return d.contract(false).parts()
}
