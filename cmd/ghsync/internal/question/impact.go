package question

import (
	"cmp"
	"context"
	"encoding/json"
	"math"
	"slices"

	"github.com/sourcegraph/conc"

	"ghsync/connector"
	"ghsync/internal/fault"
	"ghsync/internal/stopwatch"
	"ghsync/job"
	"ghsync/solver/graph"
	"ghsync/solver/resilience"
)

// Baseline describes a network before any failure.
type Baseline struct {
	// Sources counts the sources, and Unsupplied names the nodes that reach none to begin with.
	Sources    int      `json:"sources"`
	Unsupplied []string `json:"unsupplied"`
	// TotalLoad is the load of all nodes.
	TotalLoad json.Number `json:"total_load"`
}

// ImpactAnswer tells what one given failure does.
type ImpactAnswer struct {
	Scenario
	// Exposed names the survivors that had two routes to the sources, and are left with one.
	Exposed []string `json:"exposed"`
	Baseline
	Seconds SolveSeconds `json:"seconds"`
}

// FailureRanking lists failures, the worst first.
type FailureRanking struct {
	// Of says whether nodes or links fail.
	Of        string     `json:"of"`
	Scenarios []Scenario `json:"scenarios"`
	// Truncated says that the limit has left scenarios out.
	Truncated bool `json:"truncated"`
	// AssumedSources names the nodes that a search for pairs took as sources, if none were given.
	AssumedSources []string `json:"assumed_sources,omitempty"`
	Baseline
	Seconds SolveSeconds `json:"seconds"`
}

// WorstLoad returns the most load that any scenario cuts off.
func (r *FailureRanking) WorstLoad() json.Number {
	if len(r.Scenarios) == 0 {
		return "0"
	}
	return r.Scenarios[0].Load
}

// suppliedGraph is a graph that is ready for questions about failures.
type suppliedGraph struct {
	*connector.Graph
	network graph.Network
	supply  *resilience.Supply
}

// onSupply reads a graph, and calls solve with it. It returns the time that each step took.
func (e Env) onSupply(
	ctx context.Context, source job.Source, opts ImpactOptions, solve func(suppliedGraph) error,
) (seconds SolveSeconds, err error) {
	source.Inquiry = opts.inquiry()
	var g suppliedGraph
	err = stopwatch.Time(&seconds.Read, func() (err error) {
		g.Graph, err = e.Read(ctx, source)
		return err
	})
	if err != nil {
		return seconds, err
	}

	err = stopwatch.Time(&seconds.Solve, func() (err error) {
		g.network = g.Network()
		g.supply, err = resilience.NewSupply(g.network)
		if err != nil {
			return err
		}
		return cmp.Or(solve(g), ctx.Err())
	})
	return seconds, err
}

func (g suppliedGraph) baseline() Baseline {
	var total int64
	for v := range graph.Node(g.Sum.NumNodes()) {
		total += g.network.Load(v)
	}
	return Baseline{
		Sources:    len(g.network.Sources),
		Unsupplied: nameNodes(g.Sum, g.supply.Unsupplied()),
		TotalLoad:  loadIn(g.network, total),
	}
}

// Impact tells what the failure that the options give cuts off, and what it exposes.
func (e Env) Impact(ctx context.Context, source job.Source, opts ImpactOptions) (*ImpactAnswer, error) {
	var answer ImpactAnswer
	seconds, err := e.onSupply(ctx, source, opts, func(g suppliedGraph) error {
		failure, err := e.findFailure(g, source, opts)
		if err != nil {
			return err
		}
		scenario, exposed, err := g.lostAndExposed(failure)
		if err != nil {
			return err
		}
		answer.Scenario = nameScenario(g.Sum, g.network, scenario)
		answer.Exposed = nameNodes(g.Sum, exposed)
		answer.Baseline = g.baseline()
		return nil
	})
	if err != nil {
		return nil, err
	}
	answer.Seconds = seconds
	return &answer, nil
}

// lostAndExposed asks the two questions side by side, since each searches the whole network.
func (g suppliedGraph) lostAndExposed(failure resilience.Failure) (resilience.Scenario, []graph.Node, error) {
	var scenario resilience.Scenario
	var exposed []graph.Node
	var failErr, exposedErr error
	var both conc.WaitGroup
	both.Go(func() { scenario, failErr = g.supply.Fail(failure) })
	both.Go(func() { exposed, exposedErr = g.supply.Exposed(failure) })
	both.Wait()
	return scenario, exposed, cmp.Or(failErr, exposedErr)
}

// findFailure joins what the options name with what their tests have matched.
func (e Env) findFailure(g suppliedGraph, source job.Source, opts ImpactOptions) (resilience.Failure, error) {
	nodes, err := e.findNodes(opts.Fail, source)
	if err != nil {
		return resilience.Failure{}, err
	}
	failure := resilience.Failure{Nodes: append(nodes, g.Matched.Nodes...), Links: slices.Clone(g.Matched.Links)}
	for _, line := range opts.FailLinks {
		links, err := e.findLinks(g.network, source, line)
		if err != nil {
			return resilience.Failure{}, err
		}
		failure.Links = append(failure.Links, links)
	}
	return failure, nil
}

// findLinks returns all links between the two nodes that a line of CSV names.
func (e Env) findLinks(network graph.Network, source job.Source, line string) (graph.Edge, error) {
	names, err := splitLink(line)
	if err != nil {
		return graph.Edge{}, err
	}
	ends, err := e.findNodes(names, source)
	if err != nil {
		return graph.Edge{}, err
	}
	count := network.LinksBetween(ends[0], ends[1])
	if count == 0 {
		return graph.Edge{}, fault.Inputf("--fail-link: no link joins %q and %q", names[0], names[1])
	}
	return graph.Edge{U: ends[0], V: ends[1], Weight: count}, nil
}

// RankFailures ranks the single failures, the pairs, or the groups that share a property's value.
func (e Env) RankFailures(ctx context.Context, source job.Source, opts ImpactOptions) (*FailureRanking, error) {
	const all = math.MaxInt - 1
	limit := min(opts.Limit, all)
	if limit == 0 && opts.Worst != 0 {
		limit = defaultWorst
	} else if limit == 0 {
		limit = all
	}

	ranking := FailureRanking{Of: opts.of(), Scenarios: []Scenario{}}
	seconds, err := e.onSupply(ctx, source, opts, func(g suppliedGraph) error {
		scenarios, err := g.worst(ctx, opts, limit+1) // one more tells whether any are left out
		if err != nil {
			return err
		}
		ranking.Truncated = len(scenarios) > limit
		for _, scenario := range scenarios[:min(len(scenarios), limit)] {
			if err := ctx.Err(); err != nil {
				return err
			}
			named := nameScenario(g.Sum, g.network, scenario)
			if opts.Each != "" {
				named.Value = &scenario.Name
			}
			ranking.Scenarios = append(ranking.Scenarios, named)
		}
		ranking.Baseline = g.baseline()
		if opts.Worst == 2 && ranking.Sources == 0 {
			ranking.AssumedSources = nameNodes(g.Sum, g.supply.PairSources())
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	ranking.Seconds = seconds
	return &ranking, nil
}

func (g suppliedGraph) worst(ctx context.Context, opts ImpactOptions, limit int) ([]resilience.Scenario, error) {
	switch opts.Worst {
	case 1:
		return g.supply.WorstSingles(opts.element(), limit), nil
	case 2:
		return g.supply.WorstPairs(ctx, opts.element(), limit)
	}

	if len(g.Groups) == 0 {
		return nil, fault.Inputf("--each: none of the %s has a value for %q", opts.of(), opts.Each)
	}
	failures := make([]resilience.Failure, len(g.Groups))
	for i, group := range g.Groups {
		failures[i] = resilience.Failure{Name: group.Value, Nodes: group.Nodes, Links: group.Links}
	}
	return g.supply.WorstOf(ctx, failures, limit)
}
