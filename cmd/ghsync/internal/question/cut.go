package question

import (
	"context"
	"encoding/json"
	"errors"
	"slices"
	"strings"

	"ghsync/connector"
	"ghsync/internal/fault"
	"ghsync/internal/stopwatch"
	"ghsync/job"
	"ghsync/solver/cuttree"
	"ghsync/solver/graph"
	"ghsync/solver/mincut"
	"ghsync/solver/stcut"
)

// Link is an edge between two named nodes.
type Link struct {
	Source string      `json:"source"`
	Target string      `json:"target"`
	Weight json.Number `json:"weight"`
}

// SolveSeconds are the times of a command that reads and solves.
type SolveSeconds struct {
	Read  float64 `json:"read"`
	Solve float64 `json:"solve"`
}

// CutOptions say what to part, and by what.
type CutOptions struct {
	job.Solving
	// Either Nodes is given, or From and To are. Two Nodes stand for those two.
	Nodes, From, To []string
	// Remove is "edges" or "nodes".
	Remove          string
	Directed, Paths bool
}

// plain reports whether a cut tree holds the answer.
func (o CutOptions) plain() bool {
	return len(o.Nodes) > 0 && o.Remove == "edges" && !o.Directed && !o.Paths
}

// Validate refuses options that ask no one question.
func (o CutOptions) Validate() error {
	switch sets := len(o.From)+len(o.To) > 0; {
	case o.Remove != "edges" && o.Remove != "nodes":
		return fault.Inputf("--remove %q is unknown: use edges or nodes", o.Remove)
	case sets && len(o.Nodes) > 0:
		return fault.Inputf("%q is neither a --from nor a --to: repeat the flag for each node, as in --from A --from B --to C", o.Nodes[0])
	case sets && (len(o.From) == 0 || len(o.To) == 0):
		return fault.Inputf("--from and --to need each other")
	case !sets && len(o.Nodes) < 2:
		return fault.Inputf("name at least 2 nodes, or give --from and --to")
	case len(o.Nodes) > 2 && !o.plain():
		return fault.Inputf("--remove nodes, --directed and --paths need two sides: name two nodes, or give --from and --to")
	}
	if !slices.Contains(CutAlgorithms(), o.Algorithm) {
		return fault.Inputf("--algorithm %q is unknown: use %s", o.Algorithm, strings.Join(CutAlgorithms(), ", "))
	}
	if o.Algorithm == steiner {
		o.Algorithm = string(cuttree.Auto)
	}
	return o.Solving.Validate()
}

// steiner is the method that packs trees on the named nodes alone.
const steiner = "steiner"

// CutAlgorithms lists the values of --algorithm for a cut between nodes, the default first.
func CutAlgorithms() []string { return append(job.TreeAlgorithms(), steiner) }

// CutAnswer is a minimum cut. Each crossing edge has its source in Side.
type CutAnswer struct {
	Value json.Number `json:"value"`
	// Side is the smaller side; but along directions it is that of From, and ToSide is
	// there too if that is smaller.
	Side   []string `json:"side"`
	ToSide []string `json:"to_side,omitempty"`
	// SideOf is "from" or "to", unless there are more than two sides to choose from.
	SideOf string `json:"side_of,omitempty"`
	// Crossing is empty where the cut is of Nodes.
	Crossing []Link       `json:"crossing"`
	Nodes    []string     `json:"nodes,omitzero"`
	Paths    []Path       `json:"paths,omitzero"`
	Seconds  SolveSeconds `json:"seconds"`
}

// Path is a route, and the share of a cut's value that it carries.
type Path struct {
	Nodes  []string    `json:"nodes"`
	Weight json.Number `json:"weight"`
}

// Cut returns a lightest cut that parts the named nodes, in the graph as it is now. It takes
// one flow, unless there are more than two sides or another method is named.
func (e Env) Cut(ctx context.Context, source job.Source, opts CutOptions) (*CutAnswer, error) {
	var answer CutAnswer
	var g *connector.Graph
	source.Directed = opts.Directed
	err := stopwatch.Time(&answer.Seconds.Read, func() (err error) {
		g, err = e.Read(ctx, source)
		return err
	})
	if err != nil {
		return nil, err
	}
	terminals, err := e.findNodes(slices.Concat(opts.Nodes, opts.From, opts.To), source)
	if err != nil {
		return nil, err
	}
	byTree := len(opts.Nodes) > 2 || opts.Algorithm != string(cuttree.Auto)
	if byTree && !opts.plain() {
		e.Log.Warn().Msgf("--algorithm %s has no effect: this question takes one flow", opts.Algorithm)
	}
	return &answer, stopwatch.Time(&answer.Seconds.Solve, func() error {
		switch {
		case opts.plain() && opts.Algorithm == steiner:
			return e.cutByPacking(ctx, g.Family, terminals, &answer)
		case opts.plain() && byTree:
			return e.cutByTree(ctx, g.Family, terminals, opts.Solving, &answer)
		}
		sources := max(1, len(opts.From))
		q := stcut.Question{From: terminals[:sources], To: terminals[sources:], RemoveNodes: opts.Remove == "nodes", Paths: opts.Paths}
		return e.cutByFlow(ctx, g, q, opts.Directed, &answer)
	})
}

func (e Env) cutByTree(ctx context.Context, f graph.Family, terminals []graph.Node, solving job.Solving, a *CutAnswer) error {
	tree, err := e.Tree(ctx, f, solving)
	if err != nil {
		return err
	}
	cut, err := tree.SteinerCut(terminals...)
	a.name(f, terminals, cut)
	return fault.Mark(fault.ErrInput, err)
}

func (e Env) cutByPacking(ctx context.Context, f graph.Family, terminals []graph.Node, a *CutAnswer) error {
	if slices.Min(terminals) == slices.Max(terminals) {
		return fault.Inputf("a cut needs two different nodes")
	}
	cut, err := mincut.Steiner(ctx, f.Sum, terminals, mincut.Options{MaxMemory: e.searchMemory()})
	a.name(f, terminals, cuttree.Cut{Value: cut.Value, Side: cut.Side, Crossing: leaving(f.Sum, cut.Side)})
	return e.explainMethod(err, steiner, string(cuttree.Auto))
}

func (a *CutAnswer) name(f graph.Family, terminals []graph.Node, cut cuttree.Cut) {
	a.Value, a.Side, a.Crossing = number(f, cut.Value), nameNodes(f.Sum, cut.Side), nameEdges(f, cut.Crossing)
	if len(terminals) == 2 {
		a.SideOf = sideOf(slices.Contains(cut.Side, terminals[1]))
	}
}

func sideOf(isTo bool) string {
	if isTo {
		return "to"
	}
	return "from"
}

func (e Env) cutByFlow(ctx context.Context, g *connector.Graph, q stcut.Question, directed bool, a *CutAnswer) (err error) {
	var cut stcut.Cut
	if directed {
		cut, err = stcut.Directed(ctx, g.Sum.NumNodes(), g.Arcs, q)
	} else {
		cut, err = stcut.Undirected(ctx, g.Sum, q)
	}
	if err != nil {
		return e.explainCut(g.Sum, err)
	}
	f := g.Family
	if q.RemoveNodes {
		f.Scale, a.Nodes = graph.Scale{}, nameNodes(f.Sum, cut.Nodes) // nodes are counted
	}
	if directed && cut.SideIsTo {
		a.ToSide = nameNodes(f.Sum, cut.Side)
		cut.Side, cut.SideIsTo = otherSide(f.Sum, q.From, slices.Concat(cut.Side, cut.Nodes)), false
	}
	a.Value, a.Side, a.SideOf, a.Crossing = number(f, cut.Value), nameNodes(f.Sum, cut.Side), sideOf(cut.SideIsTo), nameEdges(f, cut.Crossing)
	if q.Paths {
		a.Paths = make([]Path, len(cut.Paths))
		for i, p := range cut.Paths {
			a.Paths[i] = Path{nameNodes(f.Sum, p.Nodes), number(f, p.Weight)}
		}
	}
	return nil
}

// otherSide returns the components that the sources and the taken nodes lie in, less the latter.
func otherSide(g *graph.Graph, sources, taken []graph.Node) (side []graph.Node) {
	component, count := g.Components()
	involved := make([]bool, count)
	for _, v := range slices.Concat(sources, taken) {
		involved[component[v]] = true
	}
	for _, v := range taken {
		component[v] = -1
	}
	for v, c := range component {
		if c >= 0 && involved[c] {
			side = append(side, graph.Node(v))
		}
	}
	return side
}

func (e Env) explainCut(g *graph.Graph, err error) error {
	var overlap stcut.OverlapError
	var adjacent stcut.AdjacentError
	show := func(v graph.Node) string { return e.Captions.Show(g.Name(v)) }
	switch {
	case errors.As(err, &overlap):
		return fault.Inputf("%q is on both sides: a cut needs two different nodes, or two sets that do not overlap", show(overlap.Node))
	case errors.As(err, &adjacent):
		return fault.Inputf("%q and %q are adjacent, so no loss of other nodes can part them: leave out --remove nodes to cut edges", show(adjacent.From), show(adjacent.To))
	case errors.Is(err, graph.ErrOverflow):
		return fault.Mark(fault.ErrInput, err)
	}
	return err
}

func nameNodes(g *graph.Graph, nodes []graph.Node) []string {
	names := make([]string, len(nodes))
	for i, v := range nodes {
		names[i] = g.Name(v)
	}
	return names
}

func nameEdges(f graph.Family, edges []graph.Edge) []Link {
	links := make([]Link, len(edges))
	for i, e := range edges {
		links[i] = Link{f.Sum.Name(e.U), f.Sum.Name(e.V), number(f, e.Weight)}
	}
	return links
}
