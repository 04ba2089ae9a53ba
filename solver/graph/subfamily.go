package graph

import "slices"

// noPart is the part number of a node that belongs to no part.
const noPart = -1

// Subfamily is a family on some nodes of a larger one, with the edges among those nodes.
type Subfamily struct {
	Family
	// Nodes holds each node's number in the larger family, in rising order.
	Nodes []Node
}

// Whole returns f as a subfamily of itself.
func (f Family) Whole() Subfamily {
	nodes := make([]Node, f.Sum.NumNodes())
	for v := range nodes {
		nodes[v] = Node(v)
	}
	return Subfamily{Family: f, Nodes: nodes}
}

// Divide is [Family.Split] for a subfamily. Its parts are subfamilies of the same larger one.
func (s Subfamily) Divide(part []int32, count int) []Subfamily {
	families, members := s.Split(part, count)
	parts := make([]Subfamily, count)
	for i, nodes := range members {
		for j, v := range nodes {
			nodes[j] = s.Nodes[v]
		}
		parts[i] = Subfamily{Family: families[i], Nodes: nodes}
	}
	return parts
}

// Parts is like [Subfamily.Divide], but returns only the parts of two or more nodes, the
// largest first. Parts of equal size keep their order. A part that holds every node is s
// itself, so it keeps its empty windows.
func (s Subfamily) Parts(part []int32, count int) []Subfamily {
	undivided := count == 1 && !slices.Contains(part, noPart)
	if undivided && len(part) > 1 {
		return []Subfamily{s}
	}
	parts := s.Divide(part, count)
	parts = slices.DeleteFunc(parts, func(p Subfamily) bool { return len(p.Nodes) < 2 })
	slices.SortStableFunc(parts, func(a, b Subfamily) int { return len(b.Nodes) - len(a.Nodes) })
	return parts
}

// ConnectedParts returns the connected components of the sum that have two or more nodes,
// the largest first. The count is that of all components, single nodes included.
func (s Subfamily) ConnectedParts() (parts []Subfamily, count int) {
	component, count := s.Sum.Components()
	return s.Parts(component, count), count
}
