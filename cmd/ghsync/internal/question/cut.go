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

// steiner is the method that packs trees on the named nodes alone.
const steiner = "steiner"

// CutAlgorithms lists the values of --algorithm for a cut between nodes, the default first.
func CutAlgorithms() []string { return append(job.TreeAlgorithms(), steiner) }

// CutOptions say what to separate, and how.
type CutOptions struct {
	job.Solving
	// Either Nodes is given, or From and To are. If Nodes holds two nodes, they stand for From and To.
	Nodes, From, To []string
	// Remove is "edges" or "nodes".
	Remove   string
	Directed bool
	Paths    bool
}

// treeCanAnswer reports whether a cut tree holds the answer.
func (o CutOptions) treeCanAnswer() bool {
	return len(o.Nodes) > 0 && o.Remove == "edges" && !o.Directed && !o.Paths
}

// Validate refuses options that do not ask exactly one question.
func (o CutOptions) Validate() error {
	if o.Remove != "edges" && o.Remove != "nodes" {
		return fault.Inputf("--remove %q is unknown: use edges or nodes", o.Remove)
	}
	if err := o.validateSides(); err != nil {
		return err
	}
	if !slices.Contains(CutAlgorithms(), o.Algorithm) {
		return fault.Inputf("--algorithm %q is unknown: use %s", o.Algorithm, strings.Join(CutAlgorithms(), ", "))
	}
	solving := o.Solving
	if solving.Algorithm == steiner {
		solving.Algorithm = string(cuttree.Auto)
	}
	return solving.Validate()
}

func (o CutOptions) validateSides() error {
	hasSets := len(o.From) > 0 || len(o.To) > 0
	switch {
	case hasSets && len(o.Nodes) > 0:
		return fault.Inputf("%q is neither a --from nor a --to: "+
			"repeat the flag for each node, as in --from A --from B --to C", o.Nodes[0])
	case hasSets && (len(o.From) == 0 || len(o.To) == 0):
		return fault.Inputf("--from and --to need each other")
	case !hasSets && len(o.Nodes) < 2:
		return fault.Inputf("name at least 2 nodes, or give --from and --to")
	case len(o.Nodes) > 2 && !o.treeCanAnswer():
		return fault.Inputf("--remove nodes, --directed and --paths need two sides: " +
			"name two nodes, or give --from and --to")
	}
	return nil
}

// CutAnswer is a minimum cut. Each crossing edge has its source in Side.
type CutAnswer struct {
	Value json.Number `json:"value"`
	// Side is the smaller side. In a directed cut it is always the side of From, and ToSide
	// holds the other side if that one is smaller.
	Side   []string `json:"side"`
	ToSide []string `json:"to_side,omitempty"`
	// SideOf is "from" or "to", unless there are more than two sides to choose from.
	SideOf string `json:"side_of,omitempty"`
	// Crossing is empty if the cut removes Nodes.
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

// Cut returns a lightest cut that separates the named nodes.
func (e Env) Cut(ctx context.Context, source job.Source, opts CutOptions) (*CutAnswer, error) {
	reading := stopwatch.Start()
	source.Directed = opts.Directed
	g, err := e.Read(ctx, source)
	if err != nil {
		return nil, err
	}
	readSeconds := reading.Seconds()
	terminals, err := e.findNodes(slices.Concat(opts.Nodes, opts.From, opts.To), source)
	if err != nil {
		return nil, err
	}

	solving := stopwatch.Start()
	answer, err := e.separate(ctx, g, terminals, opts)
	if err != nil {
		return nil, err
	}
	answer.Seconds = SolveSeconds{Read: readSeconds, Solve: solving.Seconds()}
	return answer, nil
}

// separate chooses the method. One flow will do, unless there are more than two sides or the
// user has named a method.
func (e Env) separate(
	ctx context.Context, g *connector.Graph, terminals []graph.Node, opts CutOptions,
) (*CutAnswer, error) {
	methodIsNamed := opts.Algorithm != string(cuttree.Auto)
	switch {
	case opts.treeCanAnswer() && opts.Algorithm == steiner:
		return e.cutByPacking(ctx, g.Family, terminals)
	case opts.treeCanAnswer() && (methodIsNamed || len(terminals) > 2):
		return e.cutByTree(ctx, g.Family, terminals, opts.Solving)
	case methodIsNamed:
		e.Log.Warn().Msgf("--algorithm %s has no effect: this question takes one flow", opts.Algorithm)
	}
	return e.cutByFlow(ctx, g, terminals, opts)
}

func (e Env) cutByTree(
	ctx context.Context, f graph.Family, terminals []graph.Node, solving job.Solving,
) (*CutAnswer, error) {
	tree, err := e.Tree(ctx, f, solving)
	if err != nil {
		return nil, err
	}
	cut, err := tree.SteinerCut(terminals...)
	if err != nil {
		return nil, fault.Mark(fault.ErrInput, err)
	}
	return nameCut(f, terminals, cut), nil
}

func (e Env) cutByPacking(ctx context.Context, f graph.Family, terminals []graph.Node) (*CutAnswer, error) {
	if slices.Min(terminals) == slices.Max(terminals) {
		return nil, fault.Inputf("a cut needs two different nodes")
	}
	found, err := mincut.Steiner(ctx, f.Sum, terminals, mincut.Options{MaxMemory: e.searchMemory()})
	if err != nil {
		return nil, e.explainMethod(err, steiner, string(cuttree.Auto))
	}
	cut := cuttree.Cut{Value: found.Value, Side: found.Side, Crossing: f.Sum.Crossing(found.Side)}
	return nameCut(f, terminals, cut), nil
}

func nameCut(f graph.Family, terminals []graph.Node, cut cuttree.Cut) *CutAnswer {
	answer := &CutAnswer{
		Value:    number(f, cut.Value),
		Side:     nameNodes(f.Sum, cut.Side),
		Crossing: nameEdges(f, cut.Crossing),
	}
	if len(terminals) == 2 {
		answer.SideOf = sideOf(slices.Contains(cut.Side, terminals[1]))
	}
	return answer
}

func sideOf(isTo bool) string {
	if isTo {
		return "to"
	}
	return "from"
}

func (e Env) cutByFlow(
	ctx context.Context, g *connector.Graph, terminals []graph.Node, opts CutOptions,
) (*CutAnswer, error) {
	fromCount := max(1, len(opts.From))
	q := stcut.Question{
		From:        terminals[:fromCount],
		To:          terminals[fromCount:],
		RemoveNodes: opts.Remove == "nodes",
		Paths:       opts.Paths,
	}
	var cut stcut.Cut
	var err error
	if opts.Directed {
		cut, err = stcut.Directed(ctx, g.Sum.NumNodes(), g.Arcs, q)
	} else {
		cut, err = stcut.Undirected(ctx, g.Sum, q)
	}
	if err != nil {
		return nil, e.explainCut(g.Sum, err)
	}

	answer := nameFlowCut(g.Family, q, cut)
	if opts.Directed && cut.SideIsTo {
		answer.ToSide = answer.Side
		answer.Side = nameNodes(g.Sum, cut.FromSide(g.Sum, q.From))
		answer.SideOf = "from"
	}
	return answer, nil
}

func nameFlowCut(f graph.Family, q stcut.Question, cut stcut.Cut) *CutAnswer {
	answer := &CutAnswer{
		Side:     nameNodes(f.Sum, cut.Side),
		SideOf:   sideOf(cut.SideIsTo),
		Crossing: nameEdges(f, cut.Crossing),
	}
	if q.RemoveNodes {
		f.Scale = graph.Scale{} // the values count nodes, so the unit of the weights does not apply
		answer.Nodes = nameNodes(f.Sum, cut.Nodes)
	}
	answer.Value = number(f, cut.Value)
	if q.Paths {
		answer.Paths = make([]Path, len(cut.Paths))
		for i, path := range cut.Paths {
			answer.Paths[i] = Path{Nodes: nameNodes(f.Sum, path.Nodes), Weight: number(f, path.Weight)}
		}
	}
	return answer
}

// explainCut puts the solver's refusal in the user's names.
func (e Env) explainCut(g *graph.Graph, err error) error {
	var overlap stcut.OverlapError
	var adjacent stcut.AdjacentError
	show := func(v graph.Node) string { return e.Captions.Show(g.Name(v)) }
	switch {
	case errors.As(err, &overlap):
		return fault.Inputf("%q is on both sides: a cut needs two different nodes, or two sets that do not overlap",
			show(overlap.Node))
	case errors.As(err, &adjacent):
		return fault.Inputf("%q and %q are adjacent, so no loss of other nodes can separate them: "+
			"leave out --remove nodes to cut edges", show(adjacent.From), show(adjacent.To))
	case errors.Is(err, graph.ErrOverflow):
		return fault.Mark(fault.ErrInput, err)
	}
	return err
}
