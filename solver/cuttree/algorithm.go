package cuttree

import "ghsync/solver/internal/flow"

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
