package job

import (
	"context"
	"encoding/json"
	"math/big"
	"slices"

	"ghsync/internal/fault"
	"ghsync/solver/cactus"
	"ghsync/solver/graph"
	"ghsync/solver/mincut"
)

// MinCutOptions say what to ask of a graph's lightest cuts.
type MinCutOptions struct {
	Narrowing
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
	case !slices.Contains(mincut.Algorithms(), o.Algorithm):
		return fault.Inputf("--algorithm %q is unknown: use one of %v", o.Algorithm, mincut.Algorithms())
	case o.Within != "" && (alpha == nil || alpha.Cmp(big.NewRat(1, 1)) < 0):
		return fault.Inputf("--within %q is not a factor of 1 or more, as in 1.5", o.Within)
	case o.Parts < 0 || o.Parts == 1 || o.Limit < 1 || o.Workers < 0:
		return fault.Inputf("--parts must be 2 or more, --limit 1 or more, and --workers 0 or more")
	case !(0 < o.Failure && o.Failure < 1):
		return fault.Inputf("--failure must lie between 0 and 1")
	}
	return nil
}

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
	// Failure bounds the chance that a random method has missed a lighter cut.
	Failure float64 `json:"failure_probability"`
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
func (e Env) MinCut(ctx context.Context, source Source, opts MinCutOptions) (*MinCutAnswer, error) {
	var a MinCutAnswer
	p, err := e.readPart(ctx, source, opts.Narrowing, &a.Seconds)
	if err != nil {
		return nil, err
	}
	if opts.Parts > len(p.nodes) {
		return nil, fault.Inputf("--parts %d is more than the %d nodes", opts.Parts, len(p.nodes))
	}
	return &a, timed(&a.Seconds.Solve, func() (err error) {
		if opts.Parts > 0 {
			_, count := p.Sum.Components()
			a.Connected = count == 1
			a.WeakestCut, err = splitInto(ctx, p.Family, opts)
			return err
		}
		if a.WeakestCut, err = weakestCut(ctx, p.Family, opts); err != nil {
			return err
		}
		if a.Connected = a.Value != "0"; a.Connected {
			return nil
		}
		components, _ := p.components()
		a.Components = make([]WeakestCut, len(components))
		for i := 0; i < len(components) && err == nil; i++ {
			a.Components[i], err = weakestCut(ctx, components[i].Family, opts)
		}
		return err
	})
}

func weakestCut(ctx context.Context, f graph.Family, opts MinCutOptions) (w WeakestCut, err error) {
	cut, failure, err := mincut.Find(ctx, f.Sum, opts.Options)
	if err != nil {
		return w, err
	}
	list := func(cut mincut.Cut) ListedCut { return ListedCut{number(f, cut.Value), nameNodes(f.Sum, cut.Side)} }
	w = WeakestCut{Nodes: f.Sum.NumNodes(), ListedCut: list(cut), Crossing: nameEdges(f, leaving(f.Sum, cut.Side)), Failure: failure}
	keep := func(cut mincut.Cut) bool {
		if w.Truncated = len(w.Cuts) == opts.Limit; !w.Truncated {
			w.Cuts = append(w.Cuts, list(cut))
		}
		return !w.Truncated
	}
	if cut.Value == 0 || !opts.All && opts.Within == "" {
		return w, nil
	}
	// The cactus lists the minimum cuts much faster than flows do.
	c, err := cactus.Build(ctx, f.Sum)
	if err != nil {
		return w, err
	}
	if opts.All || c.Count() > int64(opts.Limit) {
		c.Cuts()(func(side []graph.Node) bool { return keep(mincut.Cut{Value: c.Value, Side: side}) })
	} else {
		mincut.Rising(ctx, f.Sum, floorOf(parseFraction(opts.Within), big.NewInt(c.Value)))(keep)
	}
	return w, ctx.Err()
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
	return w, nil
}
