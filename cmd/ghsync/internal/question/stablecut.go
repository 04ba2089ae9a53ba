package question

import (
	"context"
	"encoding/json"
	"slices"

	"ghsync/internal/stopwatch"
	"ghsync/job"
	"ghsync/solver/cactus"
	"ghsync/solver/graph"
	"ghsync/solver/simcut"
)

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

// SameCut finds the smallest simultaneous cut.
func (e Env) SameCut(ctx context.Context, source job.Source, n job.Narrowing, opts simcut.Options) (*SameAnswer, error) {
	var a SameAnswer
	p, err := e.readPart(ctx, source, n, &a.Seconds)
	if err != nil {
		return nil, err
	}
	opts.MaxMemory = e.searchMemory()
	return &a, stopwatch.Time(&a.Seconds.Solve, func() (err error) {
		a.SameCut, err = sameCut(ctx, p.Family, opts)
		components, count := p.ConnectedParts()
		if a.Connected = count == 1; !a.Connected {
			a.Components = make([]SameCut, len(components))
		}
		for i := 0; i < len(a.Components) && err == nil; i++ {
			a.Components[i], err = sameCut(ctx, components[i].Family, opts)
		}
		return err
	})
}

func sameCut(ctx context.Context, f graph.Family, opts simcut.Options) (SameCut, error) {
	cut, err := simcut.Smallest(ctx, f, opts)
	if err != nil {
		return SameCut{}, err
	}
	same := SameCut{f.Sum.NumNodes(), cut.Ratio.Float(), cut.LowerBound.Float(), cut.Exact, nameNodes(f.Sum, cut.Side), nil}
	for t, r := range cut.Windows {
		same.Windows = append(same.Windows, WindowWeight{f.WindowLabel(t), number(f, r.Weight), number(f, r.Minimum), r.Float()})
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

// WindowCut is a minimum cut of a window, chosen from so many.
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

// SimilarCuts finds the most similar minimum cuts.
func (e Env) SimilarCuts(ctx context.Context, source job.Source, n job.Narrowing, opts simcut.Options) (*SimilarAnswer, error) {
	var a SimilarAnswer
	p, err := e.readPart(ctx, source, n, &a.Seconds)
	if err != nil {
		return nil, err
	}
	opts.MaxMemory = e.searchMemory()
	return &a, stopwatch.Time(&a.Seconds.Solve, func() error {
		parts, err := connectedThroughout(ctx, p)
		a.Components = make([]SimilarCuts, len(parts))
		for i := 0; i < len(parts) && err == nil; i++ {
			a.Components[i], err = similarCuts(ctx, parts[i].Family, opts)
		}
		if a.Connected = len(parts) == 1 && len(parts[0].Nodes) == len(p.Nodes); a.Connected {
			a.SimilarCuts, a.Components = &a.Components[0], nil
		}
		return err
	})
}

// connectedThroughout splits a part by each window in turn until all are connected.
func connectedThroughout(ctx context.Context, p graph.Subfamily) (done []graph.Subfamily, err error) {
	windows := len(p.Windows)
	for open, _ := p.ConnectedParts(); len(open) > 0; {
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		p, open = open[len(open)-1], open[:len(open)-1]
		connected := len(p.Windows) == windows // else it is silent in one
		for t := 0; t < windows && connected; t++ {
			g, err := p.WindowGraph(t)
			if err != nil {
				return nil, err
			}
			if label, count := g.Components(); count > 1 {
				open, connected = append(open, p.Parts(label, count)...), false
			}
		}
		if connected {
			done = append(done, p)
		}
	}
	slices.SortStableFunc(done, largerFirst)
	return done, nil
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
	m, err := simcut.Compare(ctx, f, choice.Sides)
	if err != nil {
		return SimilarCuts{}, err
	}
	similar := SimilarCuts{f.Sum.NumNodes(), m.F1, number(f, m.F2), m.F3, m.F4, choice.Greedy, choice.Exact, nil}
	for t, c := range cacti {
		similar.Windows = append(similar.Windows, WindowCut{f.WindowLabel(t), ListedCut{number(f, c.Value), nameNodes(f.Sum, choice.Sides[t])}, c.Count()})
	}
	return similar, nil
}
