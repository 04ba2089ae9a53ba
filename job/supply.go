package job

import (
	"context"

	"ghsync/connector"
	"ghsync/solver/graph"
	"ghsync/solver/resilience"
	"ghsync/writeback"
)

// SupplySummary counts the nodes by how they reach the sources.
type SupplySummary struct {
	Sources int `json:"sources"`
	// TwoRoutes counts the other nodes that have two routes to the sources with no link in common.
	TwoRoutes int `json:"two_routes"`
	// OneRoute counts the nodes that the failure of a single link cuts off.
	OneRoute int `json:"one_route"`
	// Unsupplied counts the nodes that reach no source although nothing has failed.
	Unsupplied int `json:"unsupplied"`
}

// solveSupply works out how the nodes depend on the sources. It returns nil if there are none.
// For a file it finds only the routes. The cuts take as long as a cut tree, and a folder does not store them.
func solveSupply(ctx context.Context, g *connector.Graph, opts SyncOptions) (*writeback.Supply, error) {
	if !opts.HasSources() {
		return nil, nil
	}
	network := g.Network()
	failures, err := resilience.NewSupply(network)
	if err != nil {
		return nil, err
	}

	supply := &writeback.Supply{Routes: countRoutes(failures)}
	if opts.Input != "" {
		return supply, nil
	}

	supply.Dominators = failures.Dominators()
	// Use the default algorithm. All give the same values, but some refuse the graph once its sources are merged.
	solving := Solving{Workers: opts.Workers}
	supply.Cuts, err = resilience.CutsToSources(ctx, g.Sum, network.Sources, solving.treeOptions())
	return supply, err
}

// countRoutes returns the values for [writeback.Supply.Routes].
func countRoutes(failures *resilience.Supply) []int8 {
	hasTwo := failures.TwoRoutes()
	routes := make([]int8, len(hasTwo))
	for v := range routes {
		routes[v] = 1
		if hasTwo[v] {
			routes[v] = 2
		}
	}
	for _, v := range failures.Unsupplied() {
		routes[v] = 0
	}
	return routes
}

func summariseSupply(sources []graph.Node, routes []int8) *SupplySummary {
	var nodesWith [3]int
	for _, count := range routes {
		nodesWith[count]++
	}
	return &SupplySummary{
		Sources:    len(sources),
		TwoRoutes:  nodesWith[2] - len(sources),
		OneRoute:   nodesWith[1],
		Unsupplied: nodesWith[0],
	}
}
