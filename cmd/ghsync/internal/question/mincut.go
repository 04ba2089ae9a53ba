package question

import (
	"context"
	"encoding/json"
	"errors"
	"math/big"
	"slices"
	"strings"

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
	isChance := 0 < o.Failure && o.Failure < 1
	switch {
	case !slices.Contains(MinCutAlgorithms(), string(o.Algorithm)):
		return fault.Inputf("--algorithm %q is unknown: use %s", o.Algorithm, strings.Join(MinCutAlgorithms(), ", "))
	case o.Within != "" && o.factor() == nil:
		return fault.Inputf("--within %q is not a factor of 1 or more, as in 1.5", o.Within)
	case o.Parts < 0 || o.Parts == 1:
		return fault.Inputf("--parts must be 2 or more")
	case o.Limit < 1:
		return fault.Inputf("--limit must be 1 or more")
	case o.Workers < 0:
		return fault.Inputf("--workers must be 0 or more")
	case !isChance:
		return fault.Inputf("--failure must lie between 0 and 1")
	case o.Budget < 1:
		return fault.Inputf("--budget must be 1 or more")
	}
	return nil
}

// factor returns the exact value of Within, or nil if Within is not a decimal number of 1 or more.
func (o MinCutOptions) factor() *big.Rat {
	if _, err := graph.ParseDecimal(o.Within); err != nil {
		return nil
	}
	factor, ok := new(big.Rat).SetString(o.Within)
	if !ok || factor.Cmp(big.NewRat(1, 1)) < 0 {
		return nil
	}
	return factor
}

func (o MinCutOptions) wantsList() bool { return o.All || o.Within != "" }

// MinCutAlgorithms lists the values of --algorithm for a global cut, the default first.
func MinCutAlgorithms() []string { return flagValues(append(mincut.Algorithms(), mincut.Gabow)) }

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
	// BudgetSpent says that the method stopped before that chance was as low as was asked.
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
	var seconds SolveSeconds
	part, err := e.readPart(ctx, source, opts.Narrowing, &seconds)
	if err != nil {
		return nil, err
	}
	if opts.Parts > len(part.Nodes) {
		return nil, fault.Inputf("--parts %d is more than the %d nodes", opts.Parts, len(part.Nodes))
	}

	solving := stopwatch.Start()
	opts.MaxMemory = e.searchMemory()
	q := minCutQuestion{MinCutOptions: opts}
	answer, err := q.answer(ctx, part)
	if opts.wantsList() && errors.Is(err, mincut.ErrMemory) {
		return nil, e.outOfMemory("the list of cuts", "lower --limit")
	}
	if err != nil {
		return nil, e.explainMethod(err, string(opts.Algorithm), string(mincut.NOI))
	}
	seconds.Solve = solving.Seconds()
	answer.Seconds = seconds
	return &answer, nil
}

// minCutQuestion is asked of a graph, and then perhaps of each component.
type minCutQuestion struct {
	MinCutOptions
	listedBytes uint64 // what the lists of all answers take together
}

func (q *minCutQuestion) answer(ctx context.Context, part graph.Subfamily) (MinCutAnswer, error) {
	if q.Parts > 0 {
		_, components := part.Sum.Components()
		split, err := q.splitIntoParts(ctx, part.Family)
		return MinCutAnswer{WeakestCut: split, Connected: components == 1}, err
	}

	weakest, err := q.weakestCut(ctx, part.Family)
	if err != nil {
		return MinCutAnswer{}, err
	}
	if weakest.Value != "0" {
		return MinCutAnswer{WeakestCut: weakest, Connected: true}, nil
	}
	components, _ := part.ConnectedParts()
	byComponent, err := eachPart(components, func(f graph.Family) (WeakestCut, error) { return q.weakestCut(ctx, f) })
	return MinCutAnswer{WeakestCut: weakest, Components: byComponent}, err
}

func (q *minCutQuestion) weakestCut(ctx context.Context, f graph.Family) (WeakestCut, error) {
	minimum, list, err := q.solve(ctx, f.Sum)
	if err != nil {
		return WeakestCut{}, err
	}
	weakest := WeakestCut{
		Nodes:       f.Sum.NumNodes(),
		ListedCut:   listCut(f, minimum.Value, minimum.Side),
		Crossing:    nameEdges(f, f.Sum.Crossing(minimum.Side)),
		Failure:     list.Failure,
		BudgetSpent: list.Failure > q.Failure,
		Truncated:   list.Truncated,
	}
	for _, cut := range list.Cuts {
		q.listedBytes += printedBytes(f.Sum, cut.Side)
		if q.MaxMemory > 0 && q.listedBytes > q.MaxMemory {
			return WeakestCut{}, mincut.ErrMemory
		}
		weakest.Cuts = append(weakest.Cuts, listCut(f, cut.Value, cut.Side))
	}
	return weakest, nil
}

func listCut(f graph.Family, value int64, side []graph.Node) ListedCut {
	return ListedCut{Value: number(f, value), Side: nameNodes(f.Sum, side)}
}

// solve returns the minimum cut, and the list of cuts if one is wanted. A random method takes
// the minimum from its own list, so that the two agree.
func (q *minCutQuestion) solve(ctx context.Context, g *graph.Graph) (mincut.Cut, mincut.Listing, error) {
	var list mincut.Listing
	if q.wantsList() {
		var err error
		list, err = mincut.List(ctx, g, q.factor(), q.Limit, q.Options)
		if err != nil && !errors.Is(err, cactus.ErrDisconnected) {
			return mincut.Cut{}, list, err
		}
	}
	if q.Algorithm == mincut.KargerStein && list.Cuts != nil {
		return list.Cuts[0], list, nil
	}
	minimum, failure, err := mincut.Find(ctx, g, q.Options)
	list.Failure = failure
	return minimum, list, err
}

// splitIntoParts gives the smallest part as the cut's side.
func (q *minCutQuestion) splitIntoParts(ctx context.Context, f graph.Family) (WeakestCut, error) {
	split, err := mincut.Split(ctx, f.Sum, q.Parts, q.Options)
	if err != nil {
		return WeakestCut{}, err
	}
	slices.SortStableFunc(split.Parts, func(a, b []graph.Node) int { return len(a) - len(b) })

	answer := WeakestCut{
		Nodes:       f.Sum.NumNodes(),
		ListedCut:   listCut(f, split.Value, split.Parts[0]),
		Crossing:    []Link{},
		Failure:     split.Failure,
		BudgetSpent: split.Failure > q.Failure,
	}
	for _, nodes := range split.Parts {
		answer.Parts = append(answer.Parts, nameNodes(f.Sum, nodes))
		for _, edge := range f.Sum.Crossing(nodes) {
			if edge.U < edge.V { // each edge leaves two parts, and is listed once
				answer.Crossing = append(answer.Crossing, nameEdge(f, edge))
			}
		}
	}
	return answer, nil
}
