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
}

// Validate refuses options that are out of range.
func (o BottleneckOptions) Validate() error {
	if o.Limit < 1 || o.MinSize < 1 {
		return fault.Inputf("--limit and --min-size must be 1 or more")
	}
	return o.Solving.Validate()
}

// Bottleneck is a cut of the tree, with its smaller side, in which each crossing edge has
// its source.
type Bottleneck struct {
	Value json.Number `json:"value"`
	Size  int         `json:"size"`
	Side  []string    `json:"side"`
	// Busiest are the first few of the side by degree.
	Busiest  []string `json:"busiest"`
	Crossing []Link   `json:"crossing"`
}

// CriticalNode is a node whose loss parts others from the largest remaining piece of its component.
type CriticalNode struct {
	Node    string `json:"node"`
	Strands int    `json:"strands"`
}

// BottleneckAnswer ranks what a graph hangs on.
type BottleneckAnswer struct {
	Links []Bottleneck   `json:"links"`
	Nodes []CriticalNode `json:"nodes"`
	// Bridges and ArticulationPoints count all edges and nodes whose loss splits a component.
	Bridges            int          `json:"bridges"`
	ArticulationPoints int          `json:"articulation_points"`
	Components         int          `json:"components"`
	Seconds            SolveSeconds `json:"seconds"`
}

// Bottlenecks ranks the cuts of a graph's tree by size/value, and its nodes by how many
// others their loss strands.
func (e Env) Bottlenecks(ctx context.Context, source job.Source, opts BottleneckOptions) (*BottleneckAnswer, error) {
	a := BottleneckAnswer{Links: []Bottleneck{}, Nodes: []CriticalNode{}}
	p, err := e.readPart(ctx, source, opts.Narrowing, &a.Seconds)
	if err != nil {
		return nil, err
	}
	return &a, stopwatch.Time(&a.Seconds.Solve, func() error {
		tree, err := e.Tree(ctx, p.Family, opts.Solving)
		if err != nil {
			return err
		}
		ranking := resilience.Rank(p.Sum, tree)
		for _, l := range ranking.Links {
			if len(a.Links) == opts.Limit || ctx.Err() != nil {
				break
			}
			if l.Size >= opts.MinSize {
				a.Links = append(a.Links, describeLink(p.Family, ranking, l))
			}
		}
		strands := resilience.Strands(p.Sum)
		critical := resilience.Critical(strands)
		for _, v := range critical[:min(len(critical), opts.Limit)] {
			a.Nodes = append(a.Nodes, CriticalNode{p.Sum.Name(v), int(strands[v])})
		}
		a.Bridges, a.ArticulationPoints, a.Components = ranking.Bridges(), len(critical), p.Sum.NumNodes()-len(tree.Edges())
		return ctx.Err()
	})
}

func describeLink(f graph.Family, ranking *resilience.Ranking, l resilience.Link) Bottleneck {
	const named = 4
	side := ranking.Side(l)
	return Bottleneck{
		Value: number(f, l.Value), Size: l.Size, Side: nameNodes(f.Sum, side),
		Busiest: nameNodes(f.Sum, resilience.Busiest(f.Sum, side, named)), Crossing: nameEdges(f, ranking.Crossing(l)),
	}
}
