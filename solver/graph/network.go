package graph

import "slices"

// Network is a graph as its owner sees it: links that fail one at a time, sources that supply
// the other nodes, and a load that says what the loss of each node counts for.
type Network struct {
	// Links has an edge for each pair of linked nodes. The edge's weight is the number of links,
	// so two cables between two sites make an edge of weight 2.
	Links *Graph
	// Sources holds the nodes that supply the others, in rising order. It may be empty.
	Sources []Node
	// Loads holds the load of each node, in units of LoadScale. If it is nil, each load is 1.
	Loads     []int64
	LoadScale Scale
}

// Load returns the load of v.
func (n Network) Load(v Node) int64 {
	if n.Loads == nil {
		return 1
	}
	return n.Loads[v]
}

// Among returns the network on some of its nodes, which must be in rising order.
// Node i of the result is nodes[i].
func (n Network) Among(nodes []Node) Network {
	const kept, dropped = 0, -1
	part := slices.Repeat([]int32{dropped}, n.Links.NumNodes())
	for _, v := range nodes {
		part[v] = kept
	}
	parts, _ := Family{Sum: n.Links}.Split(part, 1)
	among := Network{Links: parts[kept].Sum, LoadScale: n.LoadScale}

	for _, source := range n.Sources {
		if i, found := slices.BinarySearch(nodes, source); found {
			among.Sources = append(among.Sources, Node(i))
		}
	}
	if n.Loads != nil {
		among.Loads = make([]int64, len(nodes))
		for i, v := range nodes {
			among.Loads[i] = n.Loads[v]
		}
	}
	return among
}

// LinksBetween returns how many links join u and v, in logarithmic time.
func (n Network) LinksBetween(u, v Node) int64 {
	neighbors, counts := n.Links.Neighbors(u)
	i, found := slices.BinarySearch(neighbors, v)
	if !found {
		return 0
	}
	return counts[i]
}
