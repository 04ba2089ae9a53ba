package graph

// Subfamily is the family that some nodes of a larger one induce.
type Subfamily struct {
	Family
	// Nodes holds each node's number in the larger family, in rising order.
	Nodes []Node
}

// Whole returns f as a subfamily of itself.
func (f Family) Whole() Subfamily {
	s := Subfamily{f, make([]Node, f.Sum.NumNodes())}
	for v := range s.Nodes {
		s.Nodes[v] = Node(v)
	}
	return s
}

// Divide is [Family.Split] for a subfamily. Its parts are subfamilies of the same larger one.
func (s Subfamily) Divide(part []int32, count int) []Subfamily {
	families, members := s.Split(part, count)
	parts := make([]Subfamily, count)
	for i, nodes := range members {
		for j, v := range nodes {
			nodes[j] = s.Nodes[v]
		}
		parts[i] = Subfamily{families[i], nodes}
	}
	return parts
}
