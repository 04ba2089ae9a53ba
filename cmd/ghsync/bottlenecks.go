package main

import (
	"context"
	"slices"

	"github.com/spf13/cobra"

	"ghsync/cmd/ghsync/internal/question"
	"ghsync/job"
)

func (a *app) bottlenecksCommand() *cobra.Command {
	var graph graphFlags
	var opts question.BottleneckOptions
	cmd := &cobra.Command{
		Use:   "bottlenecks",
		Short: "Rank the links and nodes that the most depends on",
		Long: `Print the cut tree's cuts by how many nodes hang on how little weight, and the nodes
by how many others their loss strands. Of nested cuts of like size only the worst is
listed. The graph is read as it is now; without flags it is the stored job's.`,
		Example: `  ghsync bottlenecks
  ghsync bottlenecks --input routes.csv --reciprocal max --limit 20`,
		Args: cobra.NoArgs,
		RunE: a.action(func(cmd *cobra.Command, _ []string) error {
			if err := opts.Validate(); err != nil {
				return err
			}
			return a.onGraph(cmd.Context(), &graph, func(ctx context.Context, env job.Runner, source job.Source) error {
				result, err := question.On(env, a.captions).Bottlenecks(ctx, source, opts)
				if err != nil {
					return err
				}
				return answer(a, result, func(p *printer) { p.bottlenecks(result, opts.MinSize) })
			})
		}),
	}
	graph.register(cmd)
	cmd.Flags().IntVar(&opts.Limit, "limit", 10, "list at most so many cuts, and so many nodes")
	cmd.Flags().IntVar(&opts.MinSize, "min-size", 1, "list only cuts with at least so many nodes behind them")
	registerNarrowing(cmd, &opts.Narrowing)
	registerTreeSolver(cmd, &opts.Solving)
	return cmd
}

func (p *printer) bottlenecks(b *question.BottleneckAnswer, minSize int) {
	if b.Components > 1 {
		p.line("The graph is in %s already; each is judged by itself.", count(b.Components, "component"))
	}
	if len(b.Links) == 0 {
		p.line("No bottleneck has %s or more behind it.", count(minSize, "node"))
	} else {
		p.line("Bottlenecks, by how many nodes hang on how little weight:")
		p.rankedCuts(b.Links)
	}
	if len(b.Nodes) == 0 {
		p.line("No node's loss strands another.")
	} else {
		p.line("Critical nodes, by how many others their loss strands:")
	}
	for _, n := range b.Nodes {
		p.line("  %s strands %s", p.name(n.Node), count(n.Strands, "node"))
	}
	p.line("In all, %s and %s would each split the graph.", count(b.Bridges, "edge"), count(b.ArticulationPoints, "node"))
}

// rankedCuts gives a run of equally weak single nodes one entry.
func (p *printer) rankedCuts(links []question.Bottleneck) {
	for rest := links; len(rest) > 0; {
		l := rest[0]
		tied := slices.IndexFunc(rest, func(next question.Bottleneck) bool { return next.Size > 1 || next.Value != l.Value })
		if tied < 0 {
			tied = len(rest)
		}
		if tied > 1 {
			p.line("  Single nodes, each on %s: %s", l.Value, firstOf(tied, tied, func(i int) string { return p.name(rest[i].Side[0]) }))
			p.line("    only their own links hold them; --min-size 2 leaves such cuts out")
			rest = rest[tied:]
			continue
		}
		rest = rest[1:]
		p.line("  %s on %s: %s", count(l.Size, "node"), l.Value, firstOf(l.Size, len(l.Busiest), func(i int) string { return p.name(l.Busiest[i]) }))
		p.line("    across %s", firstOf(len(l.Crossing), 3, func(i int) string { return p.link(l.Crossing[i], "-") }))
	}
}
