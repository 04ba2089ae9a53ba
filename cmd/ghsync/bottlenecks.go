package main

import (
	"context"

	"github.com/spf13/cobra"

	"ghsync/cmd/ghsync/internal/question"
	"ghsync/job"
)

const bottlenecksHelp = `List the cuts at which the most nodes depend on the least weight, and the nodes whose
loss cuts off the most others. With sources or loads, the load that is cut off counts
in place of the number of nodes.

Each listed cut is real, and its weight is exact. The ranking comes from a search, so
a worse cut may exist. Of cuts with much the same side, only the worst is listed.
The answer is the same for every --algorithm and for any number of --workers.

The graph is read as it is now. Without flags it is the stored job's.`

func (a *app) bottlenecksCommand() *cobra.Command {
	var graph graphFlags
	var opts question.BottleneckOptions
	cmd := &cobra.Command{
		Use:   "bottlenecks",
		Short: "Rank the places where the graph would break",
		Long:  bottlenecksHelp,
		Example: `  ghsync bottlenecks
  ghsync bottlenecks --input routes.csv --reciprocal max --limit 20`,
		Args: cobra.NoArgs,
		RunE: a.action(func(cmd *cobra.Command, _ []string) error {
			return a.runBottlenecks(cmd.Context(), &graph, opts)
		}),
	}

	graph.register(cmd)
	graph.registerSupply(cmd)
	flags := cmd.Flags()
	flags.IntVar(&opts.Limit, "limit", 10, "list at most so many cuts, and so many nodes")
	flags.IntVar(&opts.MinSize, "min-size", 1, "list only cuts with at least so many nodes behind them")
	flags.IntVar(&opts.Effort, "effort", 1, "make about so many times the trials in the search for worse cuts")
	registerNarrowing(cmd, &opts.Narrowing)
	registerTreeSolver(cmd, &opts.Solving)
	return cmd
}

func (a *app) runBottlenecks(ctx context.Context, graph *graphFlags, opts question.BottleneckOptions) error {
	if err := opts.Validate(); err != nil {
		return err
	}
	return a.onGraph(ctx, graph, func(ctx context.Context, runner job.Runner, source job.Source) error {
		result, err := question.On(runner, a.captions).Bottlenecks(ctx, source, opts)
		if err != nil {
			return err
		}
		return answer(a, result, func(p *printer) { p.bottlenecks(result, opts.MinSize) })
	})
}
