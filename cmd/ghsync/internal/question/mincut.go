package question

import (
	"context"
	"encoding/json"
	"errors"
	"math/big"
	"slices"

	"ghsync/internal/fault"
	"ghsync/internal/stopwatch"
	"ghsync/job"
	"ghsync/solver/cactus"
	"ghsync/solver/graph"
	"ghsync/solver/mincut"
)

// MinCutOptions say what to ask of a graph's lightest cuts.
type MinCutOptions struct {
	job.Narrowing
	mincut.Options
	// At most one of All, Within and Parts is set. Limit bounds the lists of the first two.
	All    bool
	Within string
	Parts  int
	Limit  int
}

// Validate refuses options that are out of range.
func (o MinCutOptions) Validate() error {
	switch alpha := parseFraction(o.Within); {
	case !slices.Contains(MinCutAlgorithms(), string(o.Algorithm)):
		return fault.Inputf("--algorithm %q is unknown: use one of %v", o.Algorithm, MinCutAlgorithms())
	case o.Within != "" && (alpha == nil || alpha.Cmp(big.NewRat(1, 1)) < 0):
		return fault.Inputf("--within %q is not a factor of 1 or more, as in 1.5", o.Within)
	case o.Parts < 0 || o.Parts == 1 || o.Limit < 1 || o.Workers < 0:
		return fault.Inputf("--parts must be 2 or more, --limit 1 or more, and --workers 0 or more")
	case !(0 < o.Failure && o.Failure < 1):
		return fault.Inputf("--failure must lie between 0 and 1")
	case o.Budget < 1:
		return fault.Inputf("--budget must be 1 or more")
	}
	return nil
}

// MinCutAlgorithms lists the values of --algorithm for a global cut, the default first.
func MinCutAlgorithms() []string { return Names(append(mincut.Algorithms(), mincut.Gabow)) }

// ListedCut is one of several cuts.
type ListedCut struct {
	Value json.Number `json:"value"`
	Side  []string    `json:"side"`
}

// WeakestCut is the answer for one graph or component.
type WeakestCut struct {
	Nodes int `json:"nodes"`
	ListedCut
	Crossing []Link `json:"crossing"`
	// Failure bounds the chance that a random method has missed a lighter cut, or one of a list.
	// BudgetSpent says that it stopped before that was as low as was asked.
	Failure     float64 `json:"failure_probability"`
	BudgetSpent bool    `json:"budget_spent,omitempty"`
	// Truncated says that there are more cuts than are listed.
	Cuts      []ListedCut `json:"cuts,omitempty"`
	Truncated bool        `json:"truncated,omitempty"`
	Parts     [][]string  `json:"parts,omitempty"`
}

// MinCutAnswer is the answer for a graph and, if it is disconnected, for each of its
// components of two or more nodes, the largest first.
type MinCutAnswer struct {
	WeakestCut
	Connected  bool         `json:"connected"`
	Components []WeakestCut `json:"components,omitempty"`
	Seconds    SolveSeconds `json:"seconds"`
}

// MinCut finds a graph's lightest cuts.
func (e Env) MinCut(ctx context.Context, source job.Source, opts MinCutOptions) (*MinCutAnswer, error) {
	var a MinCutAnswer
	p, err := e.readPart(ctx, source, opts.Narrowing, &a.Seconds)
	if err != nil {
		return nil, err
	}
	if opts.Parts > len(p.Nodes) {
		return nil, fault.Inputf("--parts %d is more than the %d nodes", opts.Parts, len(p.Nodes))
	}
	opts.MaxMemory = e.searchMemory()
	q := minCutQuestion{MinCutOptions: opts}
	err = stopwatch.Time(&a.Seconds.Solve, func() (err error) {
		if opts.Parts > 0 {
			_, count := p.Sum.Components()
			a.Connected = count == 1
			a.WeakestCut, err = splitInto(ctx, p.Family, opts)
			return err
		}
		if a.WeakestCut, err = q.answer(ctx, p.Family); err != nil {
			return err
		}
		if a.Connected = a.Value != "0"; a.Connected {
			return nil
		}
		components, _ := p.ConnectedParts()
		a.Components = make([]WeakestCut, len(components))
		for i := 0; i < len(components) && err == nil; i++ {
			a.Components[i], err = q.answer(ctx, components[i].Family)
		}
		return err
	})
	if opts.lists() && errors.Is(err, mincut.ErrMemory) {
		return nil, e.outOfMemory("the list of cuts", "lower --limit")
	}
	return &a, e.explainMethod(err, string(opts.Algorithm), string(mincut.NOI))
}

func (o MinCutOptions) lists() bool { return o.All || o.Within != "" }

// minCutQuestion is asked of a graph, and then perhaps of each component.
type minCutQuestion struct {
	MinCutOptions
	listed uint64 // bytes, of all answers together
}

func (q *minCutQuestion) answer(ctx context.Context, f graph.Family) (w WeakestCut, err error) {
	list, err := q.solve(ctx, f.Sum)
	if err != nil {
		return w, err
	}
	name := func(cut mincut.Cut) ListedCut { return ListedCut{number(f, cut.Value), nameNodes(f.Sum, cut.Side)} }
	w = WeakestCut{
		Nodes: f.Sum.NumNodes(), ListedCut: name(list.minimum), Crossing: nameEdges(f, leaving(f.Sum, list.minimum.Side)),
		Failure: list.Failure, BudgetSpent: list.Failure > q.Failure, Truncated: list.Truncated,
	}
	for _, cut := range list.Cuts {
		if q.listed += printedBytes(f.Sum, cut.Side); q.MaxMemory > 0 && q.listed > q.MaxMemory {
			return w, mincut.ErrMemory
		}
		w.Cuts = append(w.Cuts, name(cut))
	}
	return w, nil
}

type minimumAndList struct {
	minimum mincut.Cut
	mincut.Listing
}

// solve takes the minimum of a random listing from that list, so that the two agree.
func (q *minCutQuestion) solve(ctx context.Context, g *graph.Graph) (l minimumAndList, err error) {
	random := q.Algorithm == mincut.KargerStein
	if q.lists() {
		l.Listing, err = mincut.List(ctx, g, parseFraction(q.Within), q.Limit, q.Options)
	}
	switch {
	case err != nil && !errors.Is(err, cactus.ErrDisconnected):
	case random && l.Cuts != nil:
		l.minimum = l.Cuts[0]
	default:
		l.minimum, l.Failure, err = mincut.Find(ctx, g, q.Options)
	}
	return l, err
}

// leaving returns the edges of positive weight out of a side, which is in rising order.
func leaving(g *graph.Graph, side []graph.Node) (edges []graph.Edge) {
	for _, u := range side {
		heads, weights := g.Neighbors(u)
		for i, v := range heads {
			if _, inside := slices.BinarySearch(side, v); !inside && weights[i] > 0 {
				edges = append(edges, graph.Edge{U: u, V: v, Weight: weights[i]})
			}
		}
	}
	return edges
}

// splitInto gives the smallest part as the side.
func splitInto(ctx context.Context, f graph.Family, opts MinCutOptions) (w WeakestCut, err error) {
	p, err := mincut.Split(ctx, f.Sum, opts.Parts, opts.Options)
	if err != nil {
		return w, err
	}
	slices.SortStableFunc(p.Parts, func(a, b []graph.Node) int { return len(a) - len(b) })
	var crossing []graph.Edge
	for _, nodes := range p.Parts {
		w.Parts = append(w.Parts, nameNodes(f.Sum, nodes))
		crossing = append(crossing, slices.DeleteFunc(leaving(f.Sum, nodes), func(e graph.Edge) bool { return e.U > e.V })...)
	}
	w.Nodes, w.ListedCut, w.Crossing, w.Failure = f.Sum.NumNodes(), ListedCut{number(f, p.Value), w.Parts[0]}, nameEdges(f, crossing), p.Failure
	w.BudgetSpent = p.Failure > opts.Failure
	return w, nil
}
