package main

import (
	"context"
	"encoding/json"
	"io"
	"os"

	"github.com/spf13/cobra"

	"ghsync/cmd/ghsync/internal/question"
	"ghsync/internal/fault"
	"ghsync/job"
)

const impactHelp = `Tell which nodes a failure cuts off from the sources, and how much load that is. Name the
nodes and links that fail together, or let --worst or --each try failures and rank them.

Without sources, the heaviest remaining piece of each component stands in for them.
Under --worst 2, the node with the most links in each component does.

The answers are exact, but only about connections. They say nothing of overload or pressure.
The graph is read as it is now. Without flags it is the stored job's.`

const impactExamples = `  ghsync impact --fail router-1 --fail-link depot,harbour --output lost.csv
  ghsync impact --input pipes.csv --nodes sites.csv --source-where kind=reservoir --worst 2
  ghsync impact --each duct --of links --allow 100`

type impactFlags struct {
	graph graphFlags
	question.ImpactOptions
	output string
}

func (a *app) impactCommand() *cobra.Command {
	var f impactFlags
	cmd := &cobra.Command{
		Use:     "impact",
		Short:   "Tell who is cut off when nodes or links fail",
		Long:    impactHelp,
		Example: impactExamples,
		Args:    cobra.NoArgs,
		RunE: a.action(func(cmd *cobra.Command, _ []string) error {
			if err := f.check(cmd, a.json); err != nil {
				return err
			}
			return a.runImpact(cmd.Context(), &f)
		}),
	}
	f.register(cmd)
	return cmd
}

func (f *impactFlags) register(cmd *cobra.Command) {
	f.graph.register(cmd)
	f.graph.registerSupply(cmd)
	flags := cmd.Flags()
	flags.StringArrayVar(&f.Fail, "fail", nil, "`node` that fails; the four --fail flags may be repeated and combined")
	flags.StringArrayVar(&f.FailLinks, "fail-link", nil, "fail all links between the nodes `A,B`, a line of CSV")
	flags.StringArrayVar(&f.FailWhere, "fail-where", nil, "fail the nodes n that pass this `test`")
	flags.StringArrayVar(&f.FailLinksWhere, "fail-links-where", nil, "fail the links r that pass this `test`")
	flags.IntVar(&f.Worst, "worst", 0, "rank all failures of `N` links or nodes at once: 1 or 2")
	flags.StringVar(&f.Each, "each", "", "for each value of this `property`, fail all that have the value")
	flags.StringVar(&f.Of, "of", "", "`what` --worst and --each fail: links (default) or nodes")
	flags.IntVar(&f.Limit, "limit", 0, "list at most so many scenarios (default: 10 for --worst, all for --each)")
	flags.StringVar(&f.Allow, "allow", "", "exit with code 5 if any scenario cuts off more than this `load`")
	flags.StringVar(&f.output, "output", "", "also write the lost nodes to this CSV `file`; - prints only the CSV")
	offer(cmd, "worst", "1", "2")
	offer(cmd, "of", "links", "nodes")
}

func (f *impactFlags) check(cmd *cobra.Command, wantsJSON bool) error {
	given := cmd.Flags().Changed
	switch {
	case given("limit") && f.Limit < 1:
		return fault.Inputf("--limit must be 1 or more")
	case given("allow") && f.Allow == "": // as from an unset variable, which must not switch the check off
		return fault.Inputf("--allow is empty: give a load, such as 0")
	case f.output == "-" && wantsJSON:
		return fault.Inputf("--output - and --json both print the answer: give --output a file")
	case isFolderOrInput(f.output, f.graph.source.Input, f.graph.source.Nodes, f.graph.queryFile):
		return fault.Inputf("--output %s is a folder, or an input: name another file", f.output)
	}
	return f.Validate()
}

// isFolderOrInput reports whether a path is a folder, or the same file as one of the inputs.
func isFolderOrInput(path string, inputs ...string) bool {
	existing, err := os.Stat(path)
	if err != nil {
		return false
	}
	for _, input := range inputs {
		info, err := os.Stat(input)
		if err == nil && os.SameFile(info, existing) {
			return true
		}
	}
	return existing.IsDir()
}

func (a *app) runImpact(ctx context.Context, f *impactFlags) error {
	return a.onGraph(ctx, &f.graph, func(ctx context.Context, runner job.Runner, source job.Source) error {
		show := a.showImpact
		if f.IsRanking() {
			show = a.showFailureRanking
		}
		worstLoad, err := show(ctx, question.On(runner, a.captions), source, f)
		if err != nil {
			return err
		}
		return f.CheckLoad(worstLoad)
	})
}

// showImpact answers for one given failure, and returns the load that is cut off.
func (a *app) showImpact(
	ctx context.Context, env question.Env, source job.Source, f *impactFlags,
) (json.Number, error) {
	result, err := env.Impact(ctx, source, f.ImpactOptions)
	if err != nil {
		return "", err
	}
	writeCSV := func(w io.Writer) error { return writeLost(w, result.Scenario, a.captions) }
	describe := func(p *printer) { p.impact(result) }
	return result.Load, answerWithCSV(a, result, describe, f.output, writeCSV)
}

// showFailureRanking answers --worst and --each, and returns the most load that is cut off.
func (a *app) showFailureRanking(
	ctx context.Context, env question.Env, source job.Source, f *impactFlags,
) (json.Number, error) {
	result, err := env.RankFailures(ctx, source, f.ImpactOptions)
	if err != nil {
		return "", err
	}
	writeCSV := func(w io.Writer) error { return writeLostByScenario(w, result.Scenarios, a.captions) }
	describe := func(p *printer) { p.failureRanking(result, f.ImpactOptions) }
	return result.WorstLoad(), answerWithCSV(a, result, describe, f.output, writeCSV)
}

// answerWithCSV is like answer, but first writes the CSV file if there is a path.
// If the path is -, the CSV is all that is printed.
func answerWithCSV[T any](a *app, result T, describe func(*printer), path string, fill func(io.Writer) error) error {
	if path != "" {
		err := a.writeTo(path, fill)
		if err != nil || path == "-" {
			return err
		}
	}
	return answer(a, result, describe)
}
