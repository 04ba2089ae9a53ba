package graph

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
