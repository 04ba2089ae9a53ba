package question

import (
	"context"
	"encoding/json"

	"ghsync/internal/stopwatch"
	"ghsync/job"
	"ghsync/solver/cactus"
	"ghsync/solver/graph"
	"ghsync/solver/simcut"
)

// StableCutOptions say on which nodes to search, and how.
type StableCutOptions struct {
	job.Narrowing
	simcut.Options
}

// StableCutAlgorithms lists the values of --algorithm for [Env.SameCut], the default first.
func StableCutAlgorithms() []string { return flagValues(simcut.Algorithms()) }

// SameCut is one cut for all windows.
type SameCut struct {
	Nodes int `json:"nodes"`
	// Ratio is that of the worst window, and no cut has one below LowerBound.
	Ratio      float64        `json:"ratio"`
	LowerBound float64        `json:"lower_bound"`
	Exact      bool           `json:"exact"`
	Side       []string       `json:"side"`
	Windows    []WindowWeight `json:"windows"`
}

// WindowWeight is a cut's weight in a window, beside that window's minimum cut.
type WindowWeight struct {
	Label   string      `json:"window"`
	Weight  json.Number `json:"weight"`
	Minimum json.Number `json:"minimum"`
	Ratio   float64     `json:"ratio"`
}

// SameAnswer is the answer for a graph and, if it is disconnected, for each of its
// components of two or more nodes, the largest first.
type SameAnswer struct {
	SameCut
	Connected  bool         `json:"connected"`
	Components []SameCut    `json:"components,omitempty"`
	Seconds    SolveSeconds `json:"seconds"`
}

// SameCut finds the one cut whose worst ratio to a window's minimum cut is smallest.
func (e Env) SameCut(ctx context.Context, source job.Source, opts StableCutOptions) (*SameAnswer, error) {
	var answer SameAnswer
	part, err := e.readPart(ctx, source, opts.Narrowing, &answer.Seconds)
	if err != nil {
		return nil, err
	}

	solving := stopwatch.Start()
	opts.MaxMemory = e.searchMemory()
	solve := func(f graph.Family) (SameCut, error) { return sameCut(ctx, f, opts.Options) }
	answer.SameCut, err = solve(part.Family)
	if err != nil {
		return nil, err
	}
	components, count := part.ConnectedParts()
	answer.Connected = count == 1
	if !answer.Connected {
		answer.Components, err = eachPart(components, solve)
		if err != nil {
			return nil, err
		}
	}
	answer.Seconds.Solve = solving.Seconds()
	return &answer, nil
}

func sameCut(ctx context.Context, f graph.Family, opts simcut.Options) (SameCut, error) {
	cut, err := simcut.Smallest(ctx, f, opts)
	if err != nil {
		return SameCut{}, err
	}
	same := SameCut{
		Nodes:      f.Sum.NumNodes(),
		Ratio:      cut.Ratio.Float(),
		LowerBound: cut.LowerBound.Float(),
		Exact:      cut.Exact,
		Side:       nameNodes(f.Sum, cut.Side),
	}
	for window, ratio := range cut.Windows {
		same.Windows = append(same.Windows, WindowWeight{
			Label:   f.WindowLabel(window),
			Weight:  number(f, ratio.Weight),
			Minimum: number(f, ratio.Minimum),
			Ratio:   ratio.Float(),
		})
	}
	return same, nil
}

// SimilarCuts is a minimum cut per window. F4 is what was minimised, Greedy what the
// heuristic reached, and Exact says that F4 is proven least.
type SimilarCuts struct {
	Nodes   int         `json:"nodes"`
	F1      int         `json:"f1"`
	F2      json.Number `json:"f2"`
	F3      int         `json:"f3"`
	F4      int64       `json:"f4"`
	Greedy  int64       `json:"greedy_f4"`
	Exact   bool        `json:"exact"`
	Windows []WindowCut `json:"windows"`
}

// WindowCut is a minimum cut of a window. Choices counts the window's minimum cuts.
type WindowCut struct {
	Label string `json:"window"`
	ListedCut
	Choices int64 `json:"choices"`
}

// SimilarAnswer is the answer for a family whose windows are all connected. For any
// other it is that for each largest set of nodes that is connected in every window.
type SimilarAnswer struct {
	*SimilarCuts
	Connected  bool          `json:"connected"`
	Components []SimilarCuts `json:"components,omitempty"`
	Seconds    SolveSeconds  `json:"seconds"`
}

// SimilarCuts finds a minimum cut for each window, so that the cuts are as alike as possible.
func (e Env) SimilarCuts(ctx context.Context, source job.Source, opts StableCutOptions) (*SimilarAnswer, error) {
	var answer SimilarAnswer
	whole, err := e.readPart(ctx, source, opts.Narrowing, &answer.Seconds)
	if err != nil {
		return nil, err
	}

	solving := stopwatch.Start()
	opts.MaxMemory = e.searchMemory()
	parts, err := simcut.ConnectedThroughout(ctx, whole)
	if err != nil {
		return nil, err
	}
	byPart, err := eachPart(parts, func(f graph.Family) (SimilarCuts, error) {
		return similarCuts(ctx, f, opts.Options)
	})
	if err != nil {
		return nil, err
	}
	answer.Seconds.Solve = solving.Seconds()

	answer.Connected = len(parts) == 1 && len(parts[0].Nodes) == len(whole.Nodes)
	if answer.Connected {
		answer.SimilarCuts = &byPart[0]
	} else {
		answer.Components = byPart
	}
	return &answer, nil
}

func similarCuts(ctx context.Context, f graph.Family, opts simcut.Options) (SimilarCuts, error) {
	cacti, err := cactus.OfWindows(ctx, f)
	if err != nil {
		return SimilarCuts{}, err
	}
	choice, err := simcut.MostSimilar(ctx, cacti, opts)
	if err != nil {
		return SimilarCuts{}, err
	}
	measures, err := simcut.Compare(ctx, f, choice.Sides)
	if err != nil {
		return SimilarCuts{}, err
	}

	similar := SimilarCuts{
		Nodes:  f.Sum.NumNodes(),
		F1:     measures.F1,
		F2:     number(f, measures.F2),
		F3:     measures.F3,
		F4:     measures.F4,
		Greedy: choice.Greedy,
		Exact:  choice.Exact,
	}
	for window, c := range cacti {
		similar.Windows = append(similar.Windows, WindowCut{
			Label:     f.WindowLabel(window),
			ListedCut: listCut(f, c.Value, choice.Sides[window]),
			Choices:   c.Count(),
		})
	}
	return similar, nil
}
