package graph

// Family is a list of graphs on one node set: the windows of time, or the types
// of relationship, that a graph's edges fall into.
type Family struct {
	// Sum holds the nodes, and the edges of all windows added up.
	Sum *Graph
	// Windows may be empty, which stands for the one window Sum.
	Windows []Window
	// Scale says what a unit of weight is worth.
	Scale Scale
}

// Window is one graph of a family.
type Window struct {
	Label string
	// Edges are in the form that [Merge] returns.
	Edges []Edge
}
