package main

import (
	"context"
	"slices"

	"github.com/spf13/cobra"

	"ghsync/cmd/ghsync/internal/question"
	"ghsync/internal/fault"
	"ghsync/job"
)

const strengthenHelp = `Propose links to add. --to K gives the fewest links after which no fewer than K failed
links can part any two nodes, or cut a node off from the sources. --links N gives the N
links that lower the exposure most. The exposure is the load that is cut off, summed
over the failure of each single link.

Both answers are exact. With --candidates they come from a search, together with a lower
bound. Every plan is checked before it is printed, and nothing is written to the graph.

The graph is read as it is now. Without flags it is the stored job's.`

const strengthenExamples = `  ghsync strengthen --links 5
  ghsync strengthen --input lines.csv --to 2 --candidates possible.csv --output new-lines.csv
  ghsync strengthen --to 2 --of nodes --source router-1 --source router-2`

type strengthenFlags struct {
	graph graphFlags
	question.StrengthenOptions
	output string
}

func (a *app) strengthenCommand() *cobra.Command {
	var f strengthenFlags
	cmd := &cobra.Command{
		Use:     "strengthen",
		Short:   "Propose the fewest or cheapest links to add",
		Long:    strengthenHelp,
		Example: strengthenExamples,
		Args:    cobra.NoArgs,
		RunE: a.action(func(cmd *cobra.Command, _ []string) error {
			if err := f.check(cmd, a.json); err != nil {
				return err
			}
			return a.runStrengthen(cmd.Context(), &f)
		}),
	}
	f.register(cmd)
	return cmd
}

func (f *strengthenFlags) register(cmd *cobra.Command) {
	f.graph.register(cmd)
	f.graph.registerSupply(cmd)
	flags := cmd.Flags()
	flags.IntVar(&f.To, "to", 0, "give every node `K` routes that have no link in common")
	flags.StringVar(&f.Of, "of", "", "`what` may fail under --to 2: links (default) or nodes")
	flags.IntVar(&f.Links, "links", 0, "propose the `N` links that lower the exposure most")
	flags.StringVar(&f.Candidates, "candidates", "", "`file` of the only links that may be added: source,target[,cost]")
	flags.StringVar(&f.output, "output", "", "also write the links to this CSV `file`; - prints only the CSV")
	flags.IntVar(&f.Workers, "workers", 0, "how many threads solve; the result is the same (default: one per CPU)")
	offer(cmd, "of", "links", "nodes")
}

func (f *strengthenFlags) check(cmd *cobra.Command, wantsJSON bool) error {
	source := f.graph.source
	switch {
	case cmd.Flags().Changed("candidates") && f.Candidates == "":
		return fault.Inputf("--candidates is empty: name a file")
	case f.output == "-" && wantsJSON:
		return fault.Inputf("--output - and --json both print the answer: give --output a file")
	case isFolderOrInput(f.output, source.Input, source.Nodes, f.graph.queryFile, f.Candidates):
		return fault.Inputf("--output %s is a folder, or an input: name another file", f.output)
	}
	return f.Validate()
}

func (a *app) runStrengthen(ctx context.Context, f *strengthenFlags) error {
	return a.onGraph(ctx, &f.graph, func(ctx context.Context, runner job.Runner, source job.Source) error {
		plan, err := question.On(runner, a.captions).Strengthen(ctx, source, f.StrengthenOptions)
		if err != nil {
			return err
		}

		isParallel := func(l question.NewLink) bool { return l.Parallel }
		if source.Aggregate == "single" && slices.ContainsFunc(plan.Links, isParallel) {
			runner.Log.Warn().Msg("the plan doubles some links, but --aggregate single will count each pair once")
		}
		describe := func(p *printer) { p.plan(plan, f.StrengthenOptions) }
		return answerWithCSV(a, plan, describe, f.output, plan.WriteTable)
	})
}
