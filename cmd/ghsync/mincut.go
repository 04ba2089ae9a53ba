package main

import (
	"context"
	"strings"

	"github.com/spf13/cobra"

	"ghsync/cmd/ghsync/internal/question"
	"ghsync/job"
	"ghsync/solver/mincut"
)

func (a *app) mincutCommand() *cobra.Command {
	var graph graphFlags
	var opts question.MinCutOptions
	cmd := &cobra.Command{
		Use:   "mincut",
		Short: "Find the graph's weakest cut",
		Long: `Print the lightest cut of the whole graph, or of each component if it is
disconnected. Without flags the graph is the stored job's.`,
		Example: `  ghsync mincut
  ghsync mincut --input mail.csv --core 3 --within 2
  ghsync mincut --input mail.csv --parts 3`,
		Args: cobra.NoArgs,
		RunE: a.action(func(cmd *cobra.Command, _ []string) error {
			if err := opts.Validate(); err != nil {
				return err
			}
			return a.onGraph(cmd.Context(), &graph, func(ctx context.Context, env job.Runner, source job.Source) error {
				result, err := question.On(env, a.captions).MinCut(ctx, source, opts)
				if err != nil {
					return err
				}
				return answer(a, result, func(p *printer) {
					if result.Connected || opts.Parts > 0 {
						p.weakestCut(result.WeakestCut)
						return
					}
					perComponent(p, "The graph is disconnected, so its minimum cut is 0.", result.Components,
						func(c question.WeakestCut) int { return c.Nodes }, p.weakestCut)
				})
			})
		}),
	}
	graph.register(cmd)
	registerNarrowing(cmd, &opts.Narrowing)
	flags, algorithms := cmd.Flags(), question.MinCutAlgorithms()
	flags.StringVar((*string)(&opts.Algorithm), "algorithm", algorithms[0], "`method`: "+strings.Join(algorithms, ", "))
	flags.BoolVar(&opts.All, "all", false, "list every minimum cut")
	flags.StringVar(&opts.Within, "within", "", "list the cuts of at most `ALPHA` times the minimum, lightest first")
	flags.IntVar(&opts.Limit, "limit", 1000, "list at most so many cuts")
	flags.IntVar(&opts.Parts, "parts", 0, "find the lightest cut into `R` parts, by random contraction")
	flags.Float64Var(&opts.Failure, "failure", 0.001, "random methods repeat until the `chance` of a miss is at most this")
	flags.Int64Var(&opts.Budget, "budget", mincut.DefaultBudget, "`steps` after which a random method stops short of --failure; the default is about a minute of one CPU")
	registerWorkers(cmd, &opts.Workers, &opts.Seed)
	cmd.MarkFlagsMutuallyExclusive("all", "within", "parts")
	offer(cmd, "algorithm", algorithms...)
	return cmd
}

func (p *printer) weakestCut(w question.WeakestCut) {
	if w.Parts == nil {
		p.line("Minimum cut: %s", w.Value)
		p.sideAndCrossing(w.Side, w.Crossing)
		if w.Nodes > 2 {
			p.ownLinksHint(w.Side, w.Crossing)
		}
	} else {
		p.line("Lightest cut into %s: %s", count(len(w.Parts), "part"), w.Value)
		p.list(len(w.Parts), func(i int) string { return p.inline(w.Parts[i]) })
		p.line("Crossing it, %s:", count(len(w.Crossing), "edge"))
		p.links(w.Crossing)
	}
	switch {
	case w.Failure > 0 && len(w.Cuts) > 0:
		p.line("The method is random: the chance that a lighter cut exists, or that the list lacks one, is at most %.3g.", w.Failure)
	case w.Failure > 0:
		p.line("The method is random: the chance that a lighter cut exists is at most %.3g.", w.Failure)
	case w.Parts != nil:
		p.line("No lighter cut exists.")
	}
	if w.BudgetSpent && w.Parts == nil {
		p.line("It stopped short of --failure: raise --budget, or use --algorithm noi, which is exact.")
	} else if w.BudgetSpent {
		p.line("It stopped short of --failure: raise --budget, or ask for fewer --parts.")
	}
	if len(w.Cuts) > 0 {
		p.line("%s, each with its smaller side:", count(len(w.Cuts), "cut"))
		p.list(len(w.Cuts), func(i int) string { return string(w.Cuts[i].Value) + "  " + p.inline(w.Cuts[i].Side) })
	}
	if w.Truncated {
		p.line("There are more: raise --limit.")
	}
}
