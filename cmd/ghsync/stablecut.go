package main

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"ghsync/cmd/ghsync/internal/english"
	"ghsync/cmd/ghsync/internal/question"
	"ghsync/internal/fault"
	"ghsync/solver/simcut"
)

type stableCutFlags struct {
	graph graphFlags
	mode  string
	question.StableCutOptions
}

func (a *app) stableCutCommand() *cobra.Command {
	var f stableCutFlags
	cmd := &cobra.Command{
		Use:   "stable-cut",
		Short: "Find cuts that stay light in every time window",
		Long: `--mode same finds one cut that is light in every time window. In a window, a cut's ratio
is its weight divided by that window's minimum cut. The answer is the cut whose worst
ratio is smallest.

--mode similar picks a minimum cut for each window, so that the cuts are as alike as
possible.

Either search can take very long. So it stops at --budget, and says whether its answer
is proven to be the best.

` + readsGraphNow,
		Example: `  ghsync stable-cut --mode same
  ghsync stable-cut --mode similar --input mail.csv --window 1mo`,
		Args: cobra.NoArgs,
		RunE: a.action(func(cmd *cobra.Command, _ []string) error { return a.stableCut(cmd.Context(), &f) }),
	}
	f.register(cmd)
	return cmd
}

func (f *stableCutFlags) register(cmd *cobra.Command) {
	f.graph.register(cmd)
	registerNarrowing(cmd, &f.Narrowing)
	flags := cmd.Flags()
	algorithms := question.StableCutAlgorithms()
	flags.StringVar(&f.mode, "mode", "same", "`question` to answer: same or similar")
	flags.StringVar((*string)(&f.Algorithm), "algorithm", algorithms[0],
		"`method` for --mode same: "+strings.Join(algorithms, ", "))
	flags.Int64Var(&f.Budget, "budget", simcut.DefaultBudget,
		"after this many `steps`, a search returns the best answer that it has")
	offer(cmd, "mode", "same", "similar")
	offer(cmd, "algorithm", algorithms...)
}

func (f *stableCutFlags) check() error {
	algorithms := question.StableCutAlgorithms()
	switch {
	case f.mode != "same" && f.mode != "similar":
		return fault.Inputf("--mode %q is unknown: use same or similar", f.mode)
	case !slices.Contains(algorithms, string(f.Algorithm)):
		return fault.Inputf("--algorithm %q is unknown: use %s", f.Algorithm, strings.Join(algorithms, ", "))
	case f.mode == "similar" && f.Algorithm != simcut.Auto:
		return fault.Inputf("--algorithm is only for --mode same")
	case f.Budget < 1:
		return fault.Inputf("--budget must be 1 or more")
	}
	return nil
}

func (a *app) stableCut(ctx context.Context, f *stableCutFlags) error {
	if err := f.check(); err != nil {
		return err
	}
	if f.mode == "similar" {
		result, err := ask(ctx, a, &f.graph, question.Env.SimilarCuts, f.StableCutOptions)
		if err != nil {
			return err
		}
		return answer(a, result, func(p *printer) { p.similarAnswer(result) })
	}
	result, err := ask(ctx, a, &f.graph, question.Env.SameCut, f.StableCutOptions)
	if err != nil {
		return err
	}
	return answer(a, result, func(p *printer) { p.sameAnswer(result) })
}

const bestFound = "It is the best within --budget and --max-memory."

func (p *printer) sameAnswer(result *question.SameAnswer) {
	if result.Connected {
		p.sameCut(result.SameCut)
		return
	}
	const why = "The graph is disconnected, so some cut weighs 0 in every window."
	size := func(c question.SameCut) int { return c.Nodes }
	perComponent(p, why, result.Components, size, p.sameCut)
}

func (p *printer) sameCut(c question.SameCut) {
	p.line("The worst ratio of this cut to a window's minimum cut is %.4g.", c.Ratio)
	if c.Exact {
		p.line("It is proven that no cut does better.")
	} else {
		p.line("%s No cut has a ratio below %.4g.", bestFound, c.LowerBound)
	}
	p.line("The smaller side has %s", p.inline(c.Side))
	p.list(len(c.Windows), func(i int) string {
		w := c.Windows[i]
		return fmt.Sprintf("%s: the cut weighs %s and the minimum cut %s, a ratio of %.4g",
			plain(w.Label), w.Weight, w.Minimum, w.Ratio)
	})
}

func (p *printer) similarAnswer(result *question.SimilarAnswer) {
	if result.Connected {
		p.similarCuts(*result.SimilarCuts)
		return
	}
	const why = "Some window is disconnected, so the graph is split into components that every window connects."
	size := func(c question.SimilarCuts) int { return c.Nodes }
	perComponent(p, why, result.Components, size, p.similarCuts)
}

func (p *printer) similarCuts(c question.SimilarCuts) {
	p.line("The cuts disagree %s on whether to separate a pair of nodes (f4).", count(int(c.F4), "time"))
	if c.Exact {
		p.line("It is proven that no choice of cuts does better.")
	} else {
		p.line(bestFound)
	}
	p.line("A greedy choice of cuts would disagree %s.", count(int(c.Greedy), "time"))
	p.line("%s %s sides (f1).", count(c.F1, "node"), english.Agree(c.F1, "changes", "change"))
	p.line("The edges that cross in only some windows weigh %s (f2).", c.F2)
	p.line("%s %s a crossing edge in only some windows (f3).", count(c.F3, "node"), english.Agree(c.F3, "has", "have"))
	p.line("By window:")
	p.list(len(c.Windows), func(i int) string {
		w := c.Windows[i]
		return fmt.Sprintf("%s: of %s of weight %s, the chosen one cuts off %s",
			plain(w.Label), count(int(w.Choices), "minimum cut"), w.Value, p.inline(w.Side))
	})
}
