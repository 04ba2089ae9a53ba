package question

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"math"

	"ghsync/connector"
	"ghsync/internal/fault"
	"ghsync/internal/stopwatch"
	"ghsync/job"
	"ghsync/solver/graph"
	"ghsync/solver/resilience"
	"ghsync/solver/strengthen"
)

// StrengthenOptions say which links to propose. One of To and Links is set.
type StrengthenOptions struct {
	// To is the number of routes that every node should have, and Of is what may fail: links or nodes.
	To int
	Of string
	// Links is the number of links that can be afforded.
	Links int
	// Candidates is the path of a table with the only links that may be added.
	Candidates string
	Workers    int
}

// AgainstNodes reports whether the aim is to leave no critical node.
func (o StrengthenOptions) AgainstNodes() bool { return o.Of == "nodes" }

// Validate refuses options that do not go together.
func (o StrengthenOptions) Validate() error {
	switch {
	case o.To < 0 || o.Links < 0 || (o.To > 0) == (o.Links > 0):
		return fault.Inputf("give either --to K for K routes to every node, or --links N for the N links " +
			"that help most; K and N must be 1 or more")
	case o.To > strengthen.MostRoutes:
		return fault.Inputf("--to can be at most %d", strengthen.MostRoutes)
	case o.Of != "" && o.Of != "links" && !o.AgainstNodes():
		return fault.Inputf("--of must be links or nodes, not %q", o.Of)
	case o.AgainstNodes() && o.To != 2:
		return fault.Inputf("--of nodes works only with --to 2, which leaves no critical node")
	case o.Workers < 0:
		return fault.Inputf("--workers cannot be negative")
	}
	return nil
}

// NewLink is a link to add.
type NewLink struct {
	Source string      `json:"source"`
	Target string      `json:"target"`
	Cost   json.Number `json:"cost"`
	// Length is given if both ends have positions.
	Length *float64 `json:"length,omitempty"`
	// Parallel says that the two nodes have a link already, perhaps one that comes earlier in the plan.
	Parallel bool `json:"parallel,omitempty"`
	// Protects is by how much the link lowers the exposure. It is given under --links.
	Protects json.Number `json:"protects,omitempty"`
}

// Weakness is a place that the candidates cannot mend.
type Weakness struct {
	Side []string `json:"side"`
	Size int      `json:"size"`
	// Links is the number of links that hold the side. Node is given instead if one node holds it.
	Links int64   `json:"links"`
	Node  *string `json:"node,omitempty"`
}

// PlanAnswer lists the links to add.
type PlanAnswer struct {
	Links []NewLink   `json:"links"`
	Cost  json.Number `json:"cost"`
	// LowerBound bounds the cost under --to, and the exposure afterwards under --links.
	LowerBound json.Number `json:"lower_bound"`
	Optimal    bool        `json:"optimal"`

	ExposureBefore json.Number `json:"exposure_before,omitempty"`
	ExposureAfter  json.Number `json:"exposure_after,omitempty"`

	// Unmet counts the weak places that the candidates cannot mend, and Remaining lists the first of them.
	Unmet     int        `json:"unmet"`
	Remaining []Weakness `json:"remaining"`

	// LengthUnit is "km" if the positions are longitudes and latitudes.
	LengthUnit string `json:"length_unit,omitempty"`
	Baseline
	Seconds SolveSeconds `json:"seconds"`

	graph *connector.Graph
	// bothWays says that the input counts a link that is listed in both directions once.
	bothWays bool
}

// WriteTable writes the links as rows that can be appended to the input.
func (a *PlanAnswer) WriteTable(w io.Writer) error {
	var rows [][2]string
	for _, l := range a.Links {
		rows = append(rows, [2]string{l.Source, l.Target})
		if a.bothWays {
			rows = append(rows, [2]string{l.Target, l.Source})
		}
	}
	return a.graph.WriteLinks(w, rows)
}

// planner holds the input of a plan.
type planner struct {
	suppliedGraph
	opts      strengthen.Options
	costScale graph.Scale
}

// Strengthen proposes links to add. It writes nothing.
func (e Env) Strengthen(ctx context.Context, source job.Source, opts StrengthenOptions) (*PlanAnswer, error) {
	var seconds SolveSeconds
	var p planner
	err := stopwatch.Time(&seconds.Read, func() (err error) {
		p, err = e.readPlanner(ctx, source, opts)
		return err
	})
	if err != nil {
		return nil, err
	}

	var answer *PlanAnswer
	err = stopwatch.Time(&seconds.Solve, func() error {
		plan, err := p.plan(ctx, opts)
		if err != nil {
			return e.explainPlanning(err, opts)
		}
		p.supply, err = resilience.NewSupply(p.network)
		if err != nil {
			return err
		}
		answer = p.describe(plan, opts)
		return nil
	})
	if err != nil {
		return nil, err
	}
	answer.Seconds = seconds
	answer.bothWays = source.Reciprocal == "max"
	return answer, nil
}

func (e Env) readPlanner(ctx context.Context, source job.Source, opts StrengthenOptions) (p planner, err error) {
	source.Inquiry = connector.Inquiry{Positions: true}
	p.Graph, err = e.Read(ctx, source)
	if err != nil {
		return p, err
	}
	p.network = p.Network()
	p.opts = strengthen.Options{
		Positions: (*strengthen.Positions)(p.Positions),
		MaxMemory: e.MaxMemory / 2,
		Workers:   opts.Workers,
	}
	if opts.Candidates != "" {
		p.opts.Candidates, p.costScale, err = e.readCandidates(ctx, opts.Candidates, p.Sum, source)
	}
	return p, err
}

func (p planner) plan(ctx context.Context, opts StrengthenOptions) (*strengthen.Plan, error) {
	switch {
	case opts.Links > 0:
		return strengthen.LowerExposure(ctx, p.network, opts.Links, p.opts)
	case opts.AgainstNodes():
		return strengthen.AgainstNodes(ctx, p.network, p.opts)
	}
	return strengthen.AgainstLinks(ctx, p.network, opts.To, p.opts)
}

func (e Env) explainPlanning(err error, opts StrengthenOptions) error {
	switch {
	case errors.Is(err, graph.ErrOverflow):
		return fault.Inputf("the exposure is too large to add up: give the loads with fewer digits")
	case !errors.Is(err, strengthen.ErrTooLarge):
		return err
	case opts.Candidates != "":
		return fault.Inputf("%w: offer fewer or shorter candidates, or raise --max-memory", err)
	}
	return fault.Inputf("%w: lower --to, or raise --max-memory", err)
}

func (p planner) describe(plan *strengthen.Plan, opts StrengthenOptions) *PlanAnswer {
	answer := &PlanAnswer{
		Links:      p.describeLinks(plan.Links),
		Cost:       json.Number(p.costScale.Format(plan.Cost)),
		LowerBound: json.Number(p.costScale.Format(plan.LowerBound)),
		Optimal:    plan.Optimal,
		Unmet:      plan.Unmet,
		Remaining:  []Weakness{},
		Baseline:   p.baseline(),
		graph:      p.Graph,
	}
	if opts.Links > 0 {
		answer.LowerBound = loadIn(p.network, plan.LowerBound)
		answer.ExposureBefore = loadIn(p.network, plan.ExposureBefore)
		answer.ExposureAfter = loadIn(p.network, plan.ExposureAfter)
	}
	if p.Positions != nil && p.Positions.Geographic {
		answer.LengthUnit = "km"
	}

	for _, weakness := range plan.Remaining {
		described := Weakness{Side: nameNodes(p.Sum, weakness.Side), Size: len(weakness.Side), Links: weakness.Links}
		for _, name := range nameNodes(p.Sum, weakness.Critical) {
			described.Node = &name
		}
		answer.Remaining = append(answer.Remaining, described)
	}
	return answer
}

func (p planner) describeLinks(links []strengthen.Link) []NewLink {
	described := make([]NewLink, len(links))
	isPlanned := map[[2]graph.Node]bool{}
	for i, l := range links {
		pair := [2]graph.Node{min(l.U, l.V), max(l.U, l.V)}
		described[i] = NewLink{
			Source:   p.Sum.Name(l.U),
			Target:   p.Sum.Name(l.V),
			Cost:     json.Number(p.costScale.Format(l.Cost)),
			Length:   p.lengthOf(l),
			Parallel: isPlanned[pair] || p.network.LinksBetween(l.U, l.V) > 0,
		}
		isPlanned[pair] = true
		if l.Protects > 0 {
			described[i].Protects = loadIn(p.network, l.Protects)
		}
	}
	return described
}

func (p planner) lengthOf(l strengthen.Link) *float64 {
	if p.opts.Positions == nil {
		return nil
	}
	length := p.opts.Positions.Distance(l.U, l.V)
	if math.IsNaN(length) || math.IsInf(length, 0) {
		return nil
	}
	return &length
}
