package compare

import (
	"encoding/binary"

	"ghsync/job/drift"
	"ghsync/solver/graph"
	"ghsync/solver/resilience"
)

// unknownRoutes is the old number of routes of a node that is new.
const unknownRoutes = -1

func noRouteChanges() *drift.RouteChanges {
	return &drift.RouteChanges{LostNodes: []drift.Node{}, GainedNodes: []drift.Node{}}
}

func compareRoutes(before []int8, now Now) *drift.RouteChanges {
	var lost, gained []graph.Node
	for v, routes := range now.Routes {
		hadTwo := before[v] == 2
		hasTwo := routes == 2
		switch {
		case before[v] == unknownRoutes:
		case hadTwo && !hasTwo:
			lost = append(lost, graph.Node(v))
		case hasTwo && !hadTwo:
			gained = append(gained, graph.Node(v))
		}
	}

	return &drift.RouteChanges{
		Lost:        len(lost),
		Gained:      len(gained),
		LostNodes:   now.listBusiest(lost),
		GainedNodes: now.listBusiest(gained),
	}
}

func (now Now) listBusiest(nodes []graph.Node) []drift.Node {
	listed := []drift.Node{}
	for _, v := range resilience.Busiest(now.Sum, nodes, mostListed) {
		listed = append(listed, now.describeNode(v))
	}
	return listed
}

// RouteMemo remembers the nodes' routes where there are no nodes to store them on.
// For each node it has the hash of the node's name, and then a byte for its routes.
type RouteMemo []byte

// RememberRoutes returns the memo of [Now.Routes], or nil without sources.
func RememberRoutes(now Now) (memo RouteMemo) {
	if now.Routes == nil {
		return nil
	}
	for v, hash := range hashNames(now.Sum) {
		memo = binary.BigEndian.AppendUint64(memo, hash)
		memo = append(memo, byte(now.Routes[v]))
	}
	return memo
}

// For returns a [Before.Routes] for the nodes of a graph, or nil if nothing is remembered.
func (memo RouteMemo) For(g *graph.Graph) []int8 {
	if len(memo) == 0 {
		return nil
	}

	remembered := map[uint64]int8{}
	for rest := memo; len(rest) > bytesPerHash; rest = rest[bytesPerHash+1:] {
		remembered[binary.BigEndian.Uint64(rest)] = int8(rest[bytesPerHash])
	}

	routes := make([]int8, g.NumNodes())
	for v, hash := range hashNames(g) {
		old, found := remembered[hash]
		if !found {
			old = unknownRoutes
		}
		routes[v] = old
	}
	return routes
}
