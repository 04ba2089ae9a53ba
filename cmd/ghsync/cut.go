package main

import (
	"context"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"ghsync/cmd/ghsync/internal/question"
)

type cutFlags struct {
	graph graphFlags
	question.CutOptions
}

func (a *app) cutCommand() *cobra.Command {
	var f cutFlags
	cmd := &cobra.Command{
		Use:   "cut [A B [C ...]]",
		Short: "Find the lightest set of edges that separates two nodes, or two sets of nodes",
		Long: `Find the minimum cut between A and B: the lightest set of edges whose loss separates
them. The answer has the cut's weight, the nodes on its smaller side, and its edges.
With three or more nodes, find the lightest cut that separates any two of them.

` + readsGraphNow,
		Example: `  ghsync cut sales-01 legal-02
  ghsync cut --input mail.csv sales-01 legal-02 support-03
  ghsync cut --input routes.csv --from JFK --from EWR --to SYD --remove nodes --paths`,
		RunE: a.action(func(cmd *cobra.Command, names []string) error {
			f.Nodes = names
			return a.cut(cmd.Context(), &f)
		}),
	}
	f.register(cmd)
	return cmd
}

func (f *cutFlags) register(cmd *cobra.Command) {
	f.graph.register(cmd)
	flags := cmd.Flags()
	flags.StringArrayVar(&f.From, "from", nil, "`node` of the first set; may be repeated")
	flags.StringArrayVar(&f.To, "to", nil, "`node` of the second set; may be repeated")
	flags.StringVar(&f.Remove, "remove", "edges", "`what` to remove: the lightest edges, or the fewest nodes")
	flags.BoolVar(&f.Directed, "directed", false,
		"follow each link only from its source to its target, and cut only the routes from A to B")
	flags.BoolVar(&f.Paths, "paths", false, "also list routes that together carry the cut's whole weight")
	flags.StringVar(&f.Algorithm, "algorithm", "auto",
		"`method`: "+strings.Join(question.CutAlgorithms(), ", ")+"; the answer weighs the same with each")
	flags.BoolVar(&f.Orderings, "orderings", false,
		"let flow-component try a maximum adjacency ordering before a flow")
	registerWorkers(cmd, &f.Workers, &f.Seed)
	offer(cmd, "remove", "edges", "nodes")
	offer(cmd, "algorithm", question.CutAlgorithms()...)
}

func (a *app) cut(ctx context.Context, f *cutFlags) error {
	if err := f.Validate(); err != nil {
		return err
	}
	cut, err := ask(ctx, a, &f.graph, question.Env.Cut, f.CutOptions)
	if err != nil {
		return err
	}
	return answer(a, cut, func(p *printer) { p.cut(cut, f.Directed) })
}

func (p *printer) cut(cut *question.CutAnswer, directed bool) {
	removesNodes := cut.Nodes != nil
	if removesNodes {
		p.line("Minimum cut: %s", count(len(cut.Nodes), "node"))
		p.names(cut.Nodes)
	} else {
		p.line("Minimum cut: %s", cut.Value)
	}

	subject, side := smallerSide(cut, directed)
	p.side(subject, side)

	sign := "-"
	if directed {
		sign = "->"
	}
	switch {
	case cut.Value == "0" && (directed || removesNodes):
		p.line("No route leads from the one to the other, even with nothing removed.")
	case !removesNodes:
		p.crossing(cut.Crossing, sign)
	}
	p.proof(cut.Paths, sign)

	if len(side) == 1 && len(cut.Nodes) > 0 {
		p.line("This cut is just the neighbours of %s. ghsync bottlenecks lists the nodes that many others depend on.",
			p.name(side[0]))
	}
	p.ownLinksHint(side, cut.Crossing)
}

// smallerSide returns the smaller side of a cut, and what to call that side in a sentence.
func smallerSide(cut *question.CutAnswer, directed bool) (subject string, side []string) {
	switch {
	case cut.ToSide != nil:
		return "The side where the routes end", cut.ToSide
	case directed:
		return "The side where the routes start", cut.Side
	}
	return "The smaller side", cut.Side
}

func (p *printer) proof(paths []question.Path, sign string) {
	if len(paths) == 0 {
		return
	}
	p.line("No smaller cut exists, because this much can flow along %s:", count(len(paths), "route"))
	p.list(len(paths), func(i int) string { return p.route(paths[i], sign) })
}

func (p *printer) route(path question.Path, sign string) string {
	stops := make([]string, len(path.Nodes))
	for i, name := range path.Nodes {
		stops[i] = p.name(name)
	}
	return fmt.Sprintf("%s (%s)", strings.Join(stops, " "+sign+" "), path.Weight)
}
