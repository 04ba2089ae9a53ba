package writeback

import (
	"ghsync/internal/statement"
	"ghsync/solver/graph"
	"ghsync/writeback/internal/centroid"
)

// Supply says how the nodes depend on the sources. Each list has an item for each node.
type Supply struct {
	// Cuts holds the weight of the minimum cut to the sources. It is negative at a source.
	Cuts []int64
	// Dominators holds the nearest other node whose failure cuts the node off, or -1.
	Dominators []graph.Node
	// Routes counts the routes to the sources that share no link, up to 2. A source has 2.
	Routes []int8
}

// supplyRows gives each node its values for [statement.SupplyColumns].
//
// Each node hangs below its nearest dominator, which makes a forest. The failure of a node cuts
// off just its subtree. Centroid labels tell who is in a subtree, and few of them change when
// the forest changes a little.
func (s *Stored) supplyRows(r *Result) rowSource {
	var edges []graph.Edge
	for v, dominator := range r.Supply.Dominators {
		if dominator != none {
			edges = append(edges, graph.Edge{U: graph.Node(v), V: dominator})
		}
	}
	forest := newTreeShape(len(r.IDs), edges)
	number, oldDepth := s.marks[supplyPart].numberNodes(r.IDs, (*holding).isSigned)
	labels := centroid.Label(len(r.IDs), edges, func(v graph.Node) int { return int(oldDepth[v]) })

	return func(v graph.Node) row {
		place := appendNumbers(nil, number, labels.Centroids(v))
		values := make(row, len(statement.SupplyColumns))
		values[statement.SupplyPlace] = place
		values[statement.SupplyRoutes] = int64(r.Supply.Routes[v])
		if cut := r.Supply.Cuts[v]; cut >= 0 {
			values[statement.SupplyValue] = Weight(r.Family.Scale, cut)
		}

		switch {
		case !forest.hasChildren[v]:
			// The node cuts off nobody.
		case forest.parent[v] == none:
			// The subtree of a root is its whole tree, and all of that shares the first centroid.
			values[statement.SupplyCutsOff] = place[:1]
		default:
			values[statement.SupplyCutsOff] = appendNumbers(nil, number, labels.Flips(v))
		}
		return values
	}
}

// Routes returns the stored [Supply.Routes] of each of the nodes, and -1 where there is none.
func (s *Stored) Routes(ids []int64) []int8 {
	routes := make([]int8, len(ids))
	for v, id := range ids {
		stored := s.marks[supplyPart].on(id).number(statement.SupplyRoutes)
		if stored < 0 || stored > 2 {
			stored = none
		}
		routes[v] = int8(stored)
	}
	return routes
}
