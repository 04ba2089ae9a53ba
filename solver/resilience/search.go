package resilience

import (
	"context"
	"errors"
	"slices"

	"ghsync/solver/cuttree"
	"ghsync/solver/graph"
)

// SearchOptions tune [Search]. The zero value is a good default.
type SearchOptions struct {
	// Limit is the most bottlenecks to list. It is 10 if it is zero.
	Limit int
	// MinSize is the fewest nodes that the side of a listed bottleneck may have.
	MinSize int
	// Effort multiplies the number of trials. It is 1 if it is zero.
	Effort int
	// Seed varies the trials.
	Seed uint64
	// Workers limits the goroutines that compute at once; 0 means one per CPU. It changes no result.
	Workers int
	// Tree saves time if the caller has the graph's cut tree already. The findings depend on how
	// a tree breaks ties, so it should be the one that the default [cuttree.Options] give.
	Tree *cuttree.Tree
	// Progress, if set, hears how many trials are done or have proved needless. Calls do not overlap.
	Progress func(done, total int)
}

const defaultLimit = 10

// Findings are the weak places that [Search] has found.
type Findings struct {
	// Bottlenecks are ordered by load per weight, the worst first. A cut is left out if a
	// near-duplicate ranks ahead of it, which is a cut with much the same side.
	Bottlenecks []Bottleneck
	// TradeOff has the worst outage found for one failed link, for two, and so on up to 20.
	// The first is exact. Each other one is real, but a worse one may exist.
	TradeOff []Outage

	// Bridges counts the pairs of nodes whose links are all that holds a component together.
	// SingleLinks counts the bridges that are one link. Both counts are exact.
	Bridges, SingleLinks int
	// Components counts the connected components of the graph.
	Components int

	// Trials says how far the search has looked. Each trial coarsens a component in another way,
	// and cuts it in several directions.
	Trials int
	// Unsearched counts the components that might hold a notable cut, but got no trial.
	// Only the cuts of the tree are known there.
	Unsearched int
}

// Bottleneck is a cut of a connected component. The side is the part that has no source.
// In a network without sources, the side is the part with the lighter load.
type Bottleneck struct {
	// Side holds the nodes of the side, in rising order.
	Side []graph.Node
	// Load is the load of the side. Without loads it is the number of nodes.
	Load int64
	// Weight is the total weight of the edges that cross the cut, and Links is their number of links.
	Weight, Links int64
	// IsMinimum says that the cut is also a minimum cut of some pair of nodes. One such pair is
	// then Inside, which is in the side, and Outside.
	IsMinimum       bool
	Inside, Outside graph.Node
}

// Outage is what the failure of a few links cuts off.
type Outage struct {
	// Failed holds the pairs whose links fail. An edge's weight is its number of links.
	Failed []graph.Edge
	// Size is the number of nodes that are cut off, and Load is their load.
	Size int
	Load int64
}

// Search ranks the cuts of g by how much load depends on how little weight. The network gives
// the links, sources and loads of the same nodes. In the zero network, each edge is one link.
//
// A cut tree knows only the cuts that are minimal for some pair. In a mesh where each node has
// three links, the tree cannot know a cut of five links, even one that halves the mesh. So Search
// also looks for sparse cuts beyond the tree, and ranks both kinds together.
//
// The sparsest cut is NP-hard to find. Each listed cut is real and has its exact weight, but a
// worse one may exist. The same input and seed always give the same findings.
func Search(ctx context.Context, g *graph.Graph, network graph.Network, opts SearchOptions) (*Findings, error) {
	if err := checkSearch(g, network, opts); err != nil {
		return nil, err
	}
	opts, err := opts.withDefaults(ctx, g)
	if err != nil {
		return nil, err
	}
	if network.Links == nil {
		network.Links, err = oneLinkPerEdge(g)
		if err != nil {
			return nil, err
		}
	}

	byWeight, err := newTerrain(ctx, g, opts.Tree, network, opts.Workers)
	if err != nil {
		return nil, err
	}
	byLinks := byWeight
	if !haveSameEdges(g, network.Links) {
		byLinks, err = newTerrain(ctx, network.Links, nil, network, opts.Workers)
		if err != nil {
			return nil, err
		}
	}

	treeCuts := byWeight.rankTreeCuts(opts.MinSize)
	found := explore(ctx, byWeight, byLinks, treeCuts, opts)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}

	plain := byWeight.forest
	if byWeight.graph != g {
		plain = newForest(g.NumNodes(), opts.Tree.Edges(), nil)
	}
	findings := &Findings{
		TradeOff:   byLinks.tradeOff(found.light),
		Components: g.NumNodes() - len(opts.Tree.Edges()),
		Trials:     found.trials,
		Unsearched: found.unsearched,
	}
	findings.Bridges, findings.SingleLinks = countBridges(g, network.Links, &plain)
	for _, cut := range byWeight.list(treeCuts, found.sparse, opts) {
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		findings.Bottlenecks = append(findings.Bottlenecks, describe(cut, network.Links, &plain))
	}
	return findings, nil
}

func checkSearch(g *graph.Graph, network graph.Network, opts SearchOptions) error {
	n := g.NumNodes()
	isNoNode := func(v graph.Node) bool { return v < 0 || int(v) >= n }
	switch {
	case opts.Limit < 0 || opts.MinSize < 0 || opts.Effort < 0:
		return errors.New("the limit, the least size and the effort cannot be negative")
	case network.Links != nil && network.Links.NumNodes() != n:
		return errors.New("the links and the graph have different nodes")
	case network.Loads != nil && len(network.Loads) != n:
		return errors.New("there must be one load per node")
	case slices.ContainsFunc(network.Sources, isNoNode):
		return errors.New("a source is not a node of the graph")
	}

	var total int64
	for _, load := range network.Loads {
		if load < 0 {
			return errors.New("a load cannot be negative")
		}
		if load > graph.MaxTotalWeight-total {
			return graph.ErrOverflow
		}
		total += load
	}
	return nil
}

func (o SearchOptions) withDefaults(ctx context.Context, g *graph.Graph) (_ SearchOptions, err error) {
	if o.Limit == 0 {
		o.Limit = defaultLimit
	}
	o.Effort = max(1, o.Effort)
	o.MinSize = max(1, o.MinSize)
	if o.Tree == nil {
		o.Tree, err = cuttree.Build(ctx, g, cuttree.Options{Workers: o.Workers})
	}
	return o, err
}
