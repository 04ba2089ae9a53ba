package report

import (
	"context"

	"ghsync/solver/graph"
	"ghsync/solver/resilience"
)

// mostListed bounds each ranking.
const mostListed = 50

// mostCrossingEdges bounds the size of the page. The list of bottlenecks ends once its cuts have
// this many edges in all, which happens only in large and dense graphs.
const mostCrossingEdges = 200_000

// ranking names a list of risks. The scripts use the same names.
type ranking string

const (
	singleNodes ranking = "nodes"
	singleLinks ranking = "links"
	nodePairs   ranking = "nodePairs"
	linkPairs   ranking = "linkPairs"
	bottlenecks ranking = "bottlenecks"
	tradeOff    ranking = "tradeOff"
	// hubPair has at most one risk, and is not shown as a list. See findHubPair.
	hubPair ranking = "hubPair"
)

// risk is a failure, and what it cuts off.
type risk struct {
	resilience.Scenario
	// cut is set for a bottleneck, and nil otherwise.
	cut *resilience.Bottleneck
}

// links counts the links that fail.
func (r risk) links() int {
	var links int64
	for _, e := range r.Links {
		links += e.Weight
	}
	return int(links)
}

// Page is a result with its risks, ready to be written.
type Page struct {
	Result
	supply   *resilience.Supply
	search   *resilience.Findings
	rankings map[ranking][]risk
	// criticalNodes counts the nodes whose loss would cut off others, listed or not.
	criticalNodes int
	// leavesOutSingles says that cuts around one node are not among the bottlenecks.
	leavesOutSingles bool
	verdict          verdict
	plan             *planData
}

// Analyse looks for the risks that the page shows. Of the options, it sets Limit and MinSize itself.
func (r Result) Analyse(ctx context.Context, opts resilience.SearchOptions) (*Page, error) {
	supply, err := resilience.NewSupply(r.Network)
	if err != nil {
		return nil, err
	}
	p := &Page{Result: r, supply: supply, rankings: map[ranking][]risk{}}

	p.rankSingles()
	if err := p.rankPairs(ctx); err != nil {
		return nil, err
	}
	if err := p.findHubPair(); err != nil {
		return nil, err
	}
	if err := p.searchCuts(ctx, opts); err != nil {
		return nil, err
	}
	if err := p.rankBottlenecks(ctx); err != nil {
		return nil, err
	}
	if err := p.listTradeOff(ctx); err != nil {
		return nil, err
	}

	p.plan, err = r.planLinks(ctx, opts.Workers)
	if err != nil {
		return nil, err
	}
	p.verdict, err = p.judge(ctx)
	return p, err
}

func risksOf(scenarios []resilience.Scenario) []risk {
	risks := make([]risk, min(len(scenarios), mostListed))
	for i := range risks {
		risks[i] = risk{Scenario: scenarios[i]}
	}
	return risks
}

func (p *Page) rankSingles() {
	const all = 0
	critical := p.supply.WorstSingles(resilience.OfNodes, all)
	p.criticalNodes = len(critical)
	p.rankings[singleNodes] = risksOf(critical)
	p.rankings[singleLinks] = risksOf(p.supply.WorstSingles(resilience.OfLinks, mostListed))
}

func (p *Page) rankPairs(ctx context.Context) error {
	ofNodes, err := p.supply.WorstPairs(ctx, resilience.OfNodes, mostListed)
	if err != nil {
		return err
	}
	ofLinks, err := p.supply.WorstPairs(ctx, resilience.OfLinks, mostListed)
	if err != nil {
		return err
	}
	p.rankings[nodePairs] = risksOf(ofNodes)
	p.rankings[linkPairs] = risksOf(ofLinks)
	return nil
}

// findHubPair closes a gap in the ranking of pairs. Without sources, that ranking takes the hub of each
// component as its source, and so lists no pair of which the hub is one. The hub's worst partner is the
// most critical node of the network without its hubs.
func (p *Page) findHubPair() error {
	if len(p.Network.Sources) > 0 {
		return nil
	}
	component, count := p.Network.Links.Components()
	hubOf := make([]graph.Node, count)
	for _, hub := range p.supply.PairSources() {
		hubOf[component[hub]] = hub
	}
	var others []graph.Node
	for v := range graph.Node(len(component)) {
		if v != hubOf[component[v]] {
			others = append(others, v)
		}
	}

	withoutHubs, err := resilience.NewSupply(p.Network.Among(others))
	if err != nil {
		return err
	}
	worst := withoutHubs.WorstSingles(resilience.OfNodes, 1)
	if len(worst) == 0 {
		return nil
	}
	partner := others[worst[0].Nodes[0]]
	pair, err := p.supply.Fail(resilience.Failure{Nodes: []graph.Node{hubOf[component[partner]], partner}})
	p.rankings[hubPair] = []risk{{Scenario: pair}}
	return err
}

// searchCuts leaves out the cuts around one node, which say little about the network as a whole.
// It keeps them if there is no other cut, or if one node can carry much of the load.
func (p *Page) searchCuts(ctx context.Context, opts resilience.SearchOptions) error {
	var err error
	opts.Limit = mostListed
	if p.Network.Loads == nil {
		opts.MinSize = 2
		p.search, err = resilience.Search(ctx, p.Sum, p.Network, opts)
		if err != nil {
			return err
		}
		if len(p.search.Bottlenecks) > 0 {
			p.leavesOutSingles = true
			return nil
		}
	}
	opts.MinSize = 1
	p.search, err = resilience.Search(ctx, p.Sum, p.Network, opts)
	return err
}

// rankBottlenecks takes each cut as the failure of its links. So the page names the same side as
// ghsync impact does, even if the cut has two equal halves.
func (p *Page) rankBottlenecks(ctx context.Context) error {
	edges := 0
	for _, cut := range p.search.Bottlenecks {
		if edges > mostCrossingEdges || ctx.Err() != nil {
			break
		}
		crossing := p.Network.Links.Crossing(cut.Side)
		scenario, err := p.supply.Fail(resilience.Failure{Links: crossing})
		if err != nil {
			return err
		}
		p.rankings[bottlenecks] = append(p.rankings[bottlenecks], risk{Scenario: scenario, cut: &cut})
		edges += len(crossing)
	}
	return ctx.Err()
}

func (p *Page) listTradeOff(ctx context.Context) error {
	for _, outage := range p.search.TradeOff {
		if ctx.Err() != nil {
			break
		}
		scenario, err := p.supply.Fail(resilience.Failure{Links: outage.Failed})
		if err != nil {
			return err
		}
		p.rankings[tradeOff] = append(p.rankings[tradeOff], risk{Scenario: scenario})
	}
	return ctx.Err()
}

// busiest returns a few of the nodes that a risk cuts off, by which people will know it.
func (p *Page) busiest(r risk, count int) []graph.Node {
	return resilience.Busiest(p.Sum, r.Lost(), count)
}
