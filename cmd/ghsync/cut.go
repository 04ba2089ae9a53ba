package main

import (
	"context"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"ghsync/cmd/ghsync/internal/question"
	"ghsync/job"
)

func (a *app) cutCommand() *cobra.Command {
	var graph graphFlags
	var opts question.CutOptions
	cmd := &cobra.Command{
		Use:   "cut [A B [C ...]]",
		Short: "Find the minimum cut between nodes, or between two sets of them",
		Long: `Print the value, the smaller side and the crossing edges of a minimum cut between
two nodes, or between the sets --from and --to. With more than two nodes as arguments,
it is the lightest cut that parts any of them: their Steiner cut. The graph is read
as it is now; without flags it is the stored job's.`,
		Example: `  ghsync cut sales-01 legal-02
  ghsync cut --input mail.csv sales-01 legal-02 support-03
  ghsync cut --input routes.csv --from JFK --from EWR --to SYD --remove nodes --paths`,
		RunE: a.action(func(cmd *cobra.Command, names []string) error {
			opts.Nodes = names
			if err := opts.Validate(); err != nil {
				return err
			}
			return a.onGraph(cmd.Context(), &graph, func(ctx context.Context, env job.Runner, source job.Source) error {
				cut, err := question.On(env, a.captions).Cut(ctx, source, opts)
				if err != nil {
					return err
				}
				return answer(a, cut, func(p *printer) { p.cut(cut, opts.Directed) })
			})
		}),
	}
	graph.register(cmd)
	flags := cmd.Flags()
	flags.StringArrayVar(&opts.From, "from", nil, "`node` of the first set; may be repeated")
	flags.StringArrayVar(&opts.To, "to", nil, "`node` of the second set; may be repeated")
	flags.StringVar(&opts.Remove, "remove", "edges", "`what` to remove: edges, by weight, or nodes, by number")
	flags.BoolVar(&opts.Directed, "directed", false, "follow the links only from source to target, and cut only the way from A to B")
	flags.BoolVar(&opts.Paths, "paths", false, "also list routes that share no capacity and add up to the value")
	offer(cmd, "remove", "edges", "nodes")
	flags.StringVar(&opts.Algorithm, "algorithm", "auto", "`method`, of which steiner packs trees on the named nodes, and the rest are for the cut tree: "+strings.Join(question.CutAlgorithms(), ", "))
	flags.BoolVar(&opts.Orderings, "orderings", false, "let flow-component try a maximum adjacency ordering before a flow")
	registerWorkers(cmd, &opts.Workers, &opts.Seed)
	offer(cmd, "algorithm", question.CutAlgorithms()...)
	return cmd
}

func (p *printer) cut(cut *question.CutAnswer, directed bool) {
	side, heading, sign := cut.Side, "Smaller side", "-"
	if directed {
		heading, sign = "Smaller side, where the routes start", "->"
	}
	if cut.ToSide != nil {
		side, heading = cut.ToSide, "Smaller side, where the routes end"
	}
	if cut.Nodes == nil {
		p.line("Minimum cut: %s", cut.Value)
	} else {
		p.line("Minimum cut: %s", count(len(cut.Nodes), "node"))
		p.names(cut.Nodes)
	}
	p.line("%s, %s:", heading, count(len(side), "node"))
	p.names(side)
	switch {
	case cut.Value == "0" && (directed || cut.Nodes != nil):
		p.line("No route leads from the one to the other as it is.")
	case cut.Nodes == nil:
		p.crossing(cut.Crossing, sign)
	}
	if len(cut.Paths) > 0 {
		p.line("Proof that no less will do, %s:", count(len(cut.Paths), "route"))
		p.list(len(cut.Paths), func(i int) string { return p.route(cut.Paths[i], sign) })
	}
	if len(side) == 1 && len(cut.Nodes) > 0 {
		p.line("This cut is just the neighbours of %s. ghsync bottlenecks lists the nodes that many others hang on.", p.name(side[0]))
	}
	p.ownLinksHint(side, cut.Crossing)
}

func (p *printer) route(path question.Path, sign string) string {
	stops := make([]string, len(path.Nodes))
	for i, name := range path.Nodes {
		stops[i] = p.name(name)
	}
	return fmt.Sprintf("%s (%s)", strings.Join(stops, " "+sign+" "), path.Weight)
}

func (p *printer) sideAndCrossing(side []string, crossing []question.Link) {
	p.line("Smaller side, %s:", count(len(side), "node"))
	p.names(side)
	p.crossing(crossing, "-")
}

func (p *printer) crossing(links []question.Link, sign string) {
	if len(links) == 0 {
		p.line("No edge crosses it.")
		return
	}
	p.line("Crossing it, %s:", count(len(links), "edge"))
	p.list(len(links), func(i int) string { return p.link(links[i], sign) })
}

func (p *printer) links(links []question.Link) {
	p.list(len(links), func(i int) string { return p.link(links[i], "-") })
}
