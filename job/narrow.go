package job

import (
	"ghsync/internal/fault"
	"ghsync/solver/graph"
)

// Narrowing chooses a part of a graph. The zero value chooses the whole graph.
type Narrowing struct {
	// Core keeps the largest subgraph in which every node has at least this many neighbours.
	Core int `json:"core,omitempty"`
	// Largest then keeps the largest connected component.
	Largest bool `json:"largest_component,omitempty"`
}

// Part returns the family on the nodes that are kept. It fails if no edge is left.
func (n Narrowing) Part(f graph.Family) (graph.Subfamily, error) {
	if n.Core < 0 {
		return graph.Subfamily{}, fault.Inputf("--core cannot be negative")
	}
	part := f.Whole()
	if n.Core > 0 {
		core, found := part.Core(n.Core)
		if !found {
			return graph.Subfamily{}, errNoEdgeLeft
		}
		part = core
	}
	if n.Largest {
		components, _ := part.ConnectedParts()
		if len(components) == 0 {
			return graph.Subfamily{}, errNoEdgeLeft
		}
		part = components[0]
	}
	return part, nil
}

var errNoEdgeLeft = fault.Inputf("no edge is left after --core and --largest-component: try a lower --core")
