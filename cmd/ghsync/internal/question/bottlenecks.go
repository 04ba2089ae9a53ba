package question

import (
	"context"
	"encoding/json"

	"ghsync/internal/fault"
	"ghsync/internal/stopwatch"
	"ghsync/job"
	"ghsync/solver/graph"
	"ghsync/solver/resilience"
)

// BottleneckOptions say which bottlenecks to list.
type BottleneckOptions struct {
	job.Narrowing
	job.Solving
	// Limit bounds each of the two lists, and MinSize the sides from below.
	Limit, MinSize int
	// Effort multiplies the trials of the search.
	Effort int
}

// mostEffort keeps the trials of one search within the memory of any machine.
const mostEffort = 1000

// Validate refuses options that are out of range.
func (o BottleneckOptions) Validate() error {
	if o.Limit < 1 || o.MinSize < 1 {
		return fault.Inputf("--limit and --min-size must be 1 or more")
	}
	if o.Effort < 1 || o.Effort > mostEffort {
		return fault.Inputf("--effort must be from 1 to %d", mostEffort)
	}
	return o.Solving.Validate()
}

// Bottleneck is a cut with one of its sides. Each crossing edge starts in that side.
type Bottleneck struct {
	Value json.Number `json:"value"`
	Size  int         `json:"size"`
	Side  []string    `json:"side"`
	// Busiest are the first few of the side by degree.
	Busiest  []string `json:"busiest"`
	Crossing []Link   `json:"crossing"`
	// LinkCount counts parallel links one by one, where Crossing has an entry per pair.
	LinkCount int64 `json:"link_count"`
	// MinimumFor names two nodes whose minimum cut this is. It is null if there are none.
	MinimumFor []string `json:"minimum_for"`
	// Load is that of the side. It is given only for a network with sources or loads.
	Load json.Number `json:"load,omitempty"`
}

// CriticalNode is a node whose loss cuts off others.
type CriticalNode struct {
	Node    string `json:"node"`
	Strands int    `json:"strands"`
	// Load is that of the stranded nodes. It is given only for a network with sources or loads.
	Load json.Number `json:"load,omitempty"`
}

// TradeOff is the worst failure that was found for a number of links.
type TradeOff struct {
	Links       int          `json:"links"`
	Size        int          `json:"size"`
	Load        json.Number  `json:"load,omitempty"`
	FailedLinks []FailedLink `json:"failed_links"`
}

// SearchExtent says how far the search for sparse cuts has looked.
type SearchExtent struct {
	// Proven is always false. It tells a program that a worse cut may exist.
	Proven bool `json:"proven"`
	Effort int  `json:"effort"`
	Trials int  `json:"trials"`
	// UnsearchedComponents counts the components in which only the tree's cuts are known.
	UnsearchedComponents int `json:"unsearched_components"`
}

// BottleneckAnswer ranks what a graph depends on.
type BottleneckAnswer struct {
	Links []Bottleneck   `json:"links"`
	Nodes []CriticalNode `json:"nodes"`
	// Bridges counts the pairs of nodes whose links hold a component together, and SingleLinks
	// the bridges that are one link. ArticulationPoints counts the nodes that hold one together.
	Bridges            int `json:"bridges"`
	SingleLinks        int `json:"single_links"`
	ArticulationPoints int `json:"articulation_points"`
	Components         int `json:"components"`
	// Sources counts the sources, and Unsupplied names the nodes that reach none to begin with.
	Sources    int      `json:"sources,omitempty"`
	Unsupplied []string `json:"unsupplied,omitempty"`

	TradeOff []TradeOff   `json:"trade_off"`
	Search   SearchExtent `json:"search"`
	Seconds  SolveSeconds `json:"seconds"`
}

// Bottlenecks ranks a graph's cuts by how much depends on how little weight, and its nodes by how
// much their loss cuts off.
func (e Env) Bottlenecks(ctx context.Context, source job.Source, opts BottleneckOptions) (*BottleneckAnswer, error) {
	var seconds SolveSeconds
	var part networkPart
	err := stopwatch.Time(&seconds.Read, func() (err error) {
		part, err = e.readNetworkPart(ctx, source, opts.Narrowing)
		return err
	})
	if err != nil {
		return nil, err
	}

	var answer *BottleneckAnswer
	err = stopwatch.Time(&seconds.Solve, func() error {
		findings, err := e.search(ctx, part, opts)
		if err != nil {
			return err
		}
		answer = part.describeFindings(findings, opts)
		if err := part.addCriticalNodes(answer, opts.Limit); err != nil {
			return err
		}
		return ctx.Err()
	})
	if err != nil {
		return nil, err
	}
	answer.Seconds = seconds
	return answer, nil
}

func (e Env) search(ctx context.Context, part networkPart, opts BottleneckOptions) (*resilience.Findings, error) {
	// Each algorithm breaks ties between equal cuts in its own way. The answer must not
	// depend on that, so the search always starts from the tree of the default algorithm.
	tree, err := e.Tree(ctx, part.Family, job.Solving{Workers: opts.Workers, Seed: opts.Seed})
	if err != nil {
		return nil, err
	}
	search := resilience.SearchOptions{
		Limit:   opts.Limit,
		MinSize: opts.MinSize,
		Effort:  opts.Effort,
		Seed:    opts.Seed,
		Workers: opts.Workers,
		Tree:    tree,
	}
	if e.Progress != nil {
		search.Progress = func(done, total int) { e.Progress("search", done, total) }
	}
	return resilience.Search(ctx, part.Sum, part.network, search)
}

func (p networkPart) describeFindings(findings *resilience.Findings, opts BottleneckOptions) *BottleneckAnswer {
	answer := &BottleneckAnswer{
		Links:       []Bottleneck{},
		TradeOff:    []TradeOff{},
		Bridges:     findings.Bridges,
		SingleLinks: findings.SingleLinks,
		Components:  findings.Components,
		Sources:     len(p.network.Sources),
		Search: SearchExtent{
			Effort:               opts.Effort,
			Trials:               findings.Trials,
			UnsearchedComponents: findings.Unsearched,
		},
	}
	for _, cut := range findings.Bottlenecks {
		answer.Links = append(answer.Links, p.describeBottleneck(cut))
	}
	for i, outage := range findings.TradeOff {
		answer.TradeOff = append(answer.TradeOff, p.describeOutage(i+1, outage))
	}
	return answer
}

// addCriticalNodes lists the nodes whose loss cuts off the most, and those that no source reaches.
func (p networkPart) addCriticalNodes(answer *BottleneckAnswer, limit int) error {
	strands := resilience.Strands(p.Sum)
	critical := resilience.Critical(strands)
	answer.ArticulationPoints = len(critical)
	answer.Nodes = []CriticalNode{}
	if !p.hasSupply() {
		for _, v := range critical[:min(len(critical), limit)] {
			answer.Nodes = append(answer.Nodes, CriticalNode{Node: p.Sum.Name(v), Strands: int(strands[v])})
		}
		return nil
	}

	supply, err := resilience.NewSupply(p.network)
	if err != nil {
		return err
	}
	answer.Unsupplied = nameNodes(p.Sum, supply.Unsupplied())
	for _, scenario := range supply.WorstSingles(resilience.OfNodes, limit) {
		answer.Nodes = append(answer.Nodes, CriticalNode{
			Node:    p.Sum.Name(scenario.Nodes[0]),
			Strands: scenario.Size,
			Load:    p.load(scenario.Load),
		})
	}
	return nil
}

func (p networkPart) describeBottleneck(cut resilience.Bottleneck) Bottleneck {
	const busiestNamed = 4
	described := Bottleneck{
		Value:     number(p.Family, cut.Weight),
		Size:      len(cut.Side),
		Side:      nameNodes(p.Sum, cut.Side),
		Busiest:   nameNodes(p.Sum, resilience.Busiest(p.Sum, cut.Side, busiestNamed)),
		Crossing:  nameEdges(p.Family, p.Sum.Crossing(cut.Side)),
		LinkCount: cut.Links,
		Load:      p.load(cut.Load),
	}
	if cut.IsMinimum {
		described.MinimumFor = nameNodes(p.Sum, []graph.Node{cut.Inside, cut.Outside})
	}
	return described
}

func (p networkPart) describeOutage(links int, outage resilience.Outage) TradeOff {
	return TradeOff{
		Links:       links,
		Size:        outage.Size,
		Load:        p.load(outage.Load),
		FailedLinks: nameFailedLinks(p.Sum, p.network, outage.Failed),
	}
}
