package main

import (
	"context"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"ghsync/cmd/ghsync/internal/question"
	"ghsync/solver/mincut"
)

type mincutFlags struct {
	graph graphFlags
	question.MinCutOptions
}

func (a *app) mincutCommand() *cobra.Command {
	var f mincutFlags
	cmd := &cobra.Command{
		Use:   "mincut",
		Short: "Find the lightest cut of the whole graph",
		Long: `Find the lightest set of edges whose loss splits the graph. If the graph is
disconnected already, each of its components gets an answer.

` + readsGraphNow,
		Example: `  ghsync mincut
  ghsync mincut --input mail.csv --core 3 --within 2
  ghsync mincut --input mail.csv --parts 3`,
		Args: cobra.NoArgs,
		RunE: a.action(func(cmd *cobra.Command, _ []string) error { return a.mincut(cmd.Context(), &f) }),
	}
	f.register(cmd)
	return cmd
}

func (f *mincutFlags) register(cmd *cobra.Command) {
	f.graph.register(cmd)
	registerNarrowing(cmd, &f.Narrowing)
	flags := cmd.Flags()
	algorithms := question.MinCutAlgorithms()
	flags.StringVar((*string)(&f.Algorithm), "algorithm", algorithms[0], "`method`: "+strings.Join(algorithms, ", "))
	flags.BoolVar(&f.All, "all", false, "list every minimum cut")
	flags.StringVar(&f.Within, "within", "", "list the cuts that weigh at most this `factor` times the minimum")
	flags.IntVar(&f.Limit, "limit", 1000, "list at most `N` cuts")
	flags.IntVar(&f.Parts, "parts", 0, "find the lightest cut into `N` parts, by a random method")
	flags.Float64Var(&f.Failure, "failure", 0.001,
		"a random method repeats until its `chance` of missing a cut is at most this")
	flags.Int64Var(&f.Budget, "budget", mincut.DefaultBudget,
		"a random method stops after this many `steps`; the default takes one CPU about a minute")
	registerWorkers(cmd, &f.Workers, &f.Seed)
	cmd.MarkFlagsMutuallyExclusive("all", "within", "parts")
	offer(cmd, "algorithm", algorithms...)
}

func (a *app) mincut(ctx context.Context, f *mincutFlags) error {
	if err := f.Validate(); err != nil {
		return err
	}
	result, err := ask(ctx, a, &f.graph, question.Env.MinCut, f.MinCutOptions)
	if err != nil {
		return err
	}
	return answer(a, result, func(p *printer) { p.mincut(result) })
}

const disconnectedGraph = "The graph is disconnected, so its minimum cut is 0."

func (p *printer) mincut(result *question.MinCutAnswer) {
	switch {
	case result.Parts != nil:
		p.cutIntoParts(result.WeakestCut)
	case result.Connected:
		p.weakestCut(result.WeakestCut)
	default:
		size := func(c question.WeakestCut) int { return c.Nodes }
		perComponent(p, disconnectedGraph, result.Components, size, p.weakestCut)
	}
}

func (p *printer) weakestCut(cut question.WeakestCut) {
	p.line("Minimum cut: %s", cut.Value)
	p.side("The smaller side", cut.Side)
	p.crossing(cut.Crossing, "-")
	if cut.Nodes > 2 {
		p.ownLinksHint(cut.Side, cut.Crossing)
	}
	p.chanceOfMiss(cut, "use --algorithm noi, which is exact")

	if len(cut.Cuts) > 0 {
		p.line("The list has %s, each with its weight and its smaller side:", count(len(cut.Cuts), "cut"))
		p.list(len(cut.Cuts), func(i int) string {
			return fmt.Sprintf("%s  %s", cut.Cuts[i].Value, p.inline(cut.Cuts[i].Side))
		})
	}
	if cut.Truncated {
		p.line("There are more cuts: raise --limit to see them.")
	}
}

func (p *printer) cutIntoParts(cut question.WeakestCut) {
	p.line("Lightest cut into %s: %s", count(len(cut.Parts), "part"), cut.Value)
	p.list(len(cut.Parts), func(i int) string { return p.inline(cut.Parts[i]) })
	p.crossing(cut.Crossing, "-")
	if cut.Failure == 0 {
		p.line("No lighter cut exists.")
	}
	p.chanceOfMiss(cut, "ask for fewer --parts")
}

// chanceOfMiss says how sure a random method is. The advice is for a method that ran out of its budget.
func (p *printer) chanceOfMiss(cut question.WeakestCut, advice string) {
	if cut.Failure == 0 {
		return
	}
	miss := "a lighter cut exists"
	if len(cut.Cuts) > 0 {
		miss += ", or that the list lacks one,"
	}
	p.line("The method is random: the chance that %s is at most %.3g.", miss, cut.Failure)
	if cut.BudgetSpent {
		p.line("The method stopped short of --failure: raise --budget, or %s.", advice)
	}
}
