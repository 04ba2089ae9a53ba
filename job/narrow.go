package job

import (
	"slices"

	"ghsync/internal/fault"
	"ghsync/solver/graph"
)

// Narrowing says which part of a graph a question is about.
type Narrowing struct {
	// Core keeps the largest subgraph in which every node has so many neighbours.
	Core int `json:"core,omitempty"`
	// Largest then keeps the largest connected component.
	Largest bool `json:"largest_component,omitempty"`
}

// Divide returns the parts of two or more nodes that labels make, the largest first.
func Divide(p graph.Subfamily, label []int32, count int) []graph.Subfamily {
	if count == 1 && !slices.Contains(label, -1) && len(label) > 1 {
		return []graph.Subfamily{p}
	}
	parts := slices.DeleteFunc(p.Divide(label, count), func(part graph.Subfamily) bool { return len(part.Nodes) < 2 })
	slices.SortStableFunc(parts, LargerFirst)
	return parts
}

// LargerFirst orders parts by their nodes.
func LargerFirst(a, b graph.Subfamily) int { return len(b.Nodes) - len(a.Nodes) }

// ComponentsOf returns the connected components that are not single nodes, and how
// many there are in all.
func ComponentsOf(p graph.Subfamily) (parts []graph.Subfamily, count int) {
	label, count := p.Sum.Components()
	return Divide(p, label, count), count
}

// Part returns the family on the nodes that are kept.
func (n Narrowing) Part(f graph.Family) (graph.Subfamily, error) {
	parts := []graph.Subfamily{f.Whole()}
	if n.Core < 0 {
		return graph.Subfamily{}, fault.Inputf("--core cannot be negative")
	} else if n.Core > 0 {
		parts = Divide(parts[0], core(f.Sum, n.Core), 1)
	}
	if n.Largest && len(parts) > 0 {
		parts, _ = ComponentsOf(parts[0])
	}
	if len(parts) == 0 {
		return graph.Subfamily{}, fault.Inputf("no edge is left after --core and --largest-component: try a lower --core")
	}
	return parts[0], nil
}

// core labels the nodes of the k-core 0, and the others -1.
func core(g *graph.Graph, k int) []int32 {
	label, left := make([]int32, g.NumNodes()), make([]int, g.NumNodes())
	for e := range g.Edges() {
		if e.Weight > 0 {
			left[e.U]++
			left[e.V]++
		}
	}
	var dropped []graph.Node
	for v, count := range left {
		if count < k {
			label[v], dropped = -1, append(dropped, graph.Node(v))
		}
	}
	for i := 0; i < len(dropped); i++ {
		heads, weights := g.Neighbors(dropped[i])
		for j, v := range heads {
			if left[v] -= int(min(weights[j], 1)); left[v] < k && label[v] == 0 {
				label[v], dropped = -1, append(dropped, v)
			}
		}
	}
	return label
}
