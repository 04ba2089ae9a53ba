package connector

import "ghsync/solver/graph"

// NetworkOptions ask a read for [Graph.Network], and for facts about single nodes and links.
// The zero value asks only for the number of links between each pair of nodes.
type NetworkOptions struct {
	Supply
	Inquiry Inquiry
}

// Supply says which nodes supply the others, what the loss of a node counts for, and where the
// nodes lie. Each field takes the same text as its flag, and may be empty.
//
// A test is a Cypher predicate on the node n. For a file it is a column, a comparison and a
// value, as in kind=reservoir. Of several tests, any one may hold.
type Supply struct {
	// Sources names sources, and SourceWhere holds tests that choose more of them.
	Sources     []string `json:"source,omitempty"`
	SourceWhere []string `json:"source_where,omitempty"`
	// NodeWeight is the property that holds a node's load. A missing load is 0.
	NodeWeight string `json:"node_weight,omitempty"`
	// CountWhere holds tests for the nodes that count. All other nodes have the load 0.
	CountWhere []string `json:"count_where,omitempty"`
	// Position names the two properties that place a node, as in "lon,lat", or one that holds a point.
	Position string `json:"position,omitempty"`
}

// HasSources reports whether the supply chooses any sources.
func (s Supply) HasSources() bool { return len(s.Sources) > 0 || len(s.SourceWhere) > 0 }

// HasLoads reports whether a node's load can be other than 1.
func (s Supply) HasLoads() bool { return s.NodeWeight != "" || len(s.CountWhere) > 0 }

// HasSupply reports whether any field is set.
func (s Supply) HasSupply() bool { return s.HasSources() || s.HasLoads() || s.Position != "" }

// Inquiry lists what one question needs to know about single nodes and links. It is never stored.
type Inquiry struct {
	// Positions asks for [Graph.Positions] even if [Supply.Position] is empty.
	// The usual properties are then tried, such as lon and lat.
	Positions bool
	// FailWhere holds tests on nodes, and FailLinksWhere holds tests on links, which a Cypher
	// predicate calls r. They give [Graph.Matched]. A test that matches nothing is refused.
	FailWhere, FailLinksWhere []string
	// EachNode is a property of nodes, and EachLink is one of links. Either gives [Graph.Groups].
	EachNode, EachLink string
}

// Group is a set of nodes and links.
type Group struct {
	// Value is what the members of the group have in common.
	Value string
	// Nodes is in rising order.
	Nodes []graph.Node
	// Links has an edge for each pair of nodes, with U < V, ordered by U and then V.
	// The edge's weight says how many of the pair's links are in the group.
	Links []graph.Edge
}

// Positions places the nodes in a plane, or on the globe.
type Positions struct {
	// X and Y hold the coordinates of each node. Both are NaN for a node that has no position.
	X, Y []float64
	// Geographic says that X is a longitude and Y a latitude, in degrees.
	Geographic bool
}

// Network returns the graph with its links counted, and with its sources and loads.
// The field Links of the result is nil unless the read was given [NetworkOptions].
func (g *Graph) Network() graph.Network {
	network := g.supply
	if g.countLinks != nil {
		network.Links = g.countLinks()
	}
	return network
}
