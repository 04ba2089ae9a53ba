// Package export writes a graph as DOT or GraphML. It escapes names, so that none is read as markup.
package export

// Graph is a list of nodes and a list of edges. Its nodes may be divided into named groups.
type Graph struct {
	Directed bool
	Groups   []string
	Nodes    []Node
	Edges    []Edge
}

// Node is a node of a [Graph].
type Node struct {
	Name string
	// Caption is what people see. If it is empty, they see the name.
	Caption string
	// Group is a position in the graph's Groups. It is ignored if the graph has none.
	Group int
}

// Edge is an edge of a [Graph].
type Edge struct {
	// From and To are positions in the graph's Nodes.
	From, To int
	// Weight is a decimal number, or empty.
	Weight string
}
