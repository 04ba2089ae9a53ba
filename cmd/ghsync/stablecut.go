package main

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"ghsync/cmd/ghsync/internal/question"
	"ghsync/internal/fault"
	"ghsync/job"
	"ghsync/solver/simcut"
)

type stableCutFlags struct {
	graph     graphFlags
	narrowing job.Narrowing
	mode      string
	simcut.Options
}

func (a *app) stableCutCommand() *cobra.Command {
	var f stableCutFlags
	cmd := &cobra.Command{
		Use:   "stable-cut",
		Short: "Find cuts that hold over all windows",
		Long: `With --mode same, find the one cut whose worst ratio to a window's minimum cut is
least. With --mode similar, find a minimum cut per window, as alike as possible. Both
searches can take exponential time, so they have a budget, and say whether the answer
is proven. Without flags the graph is the stored job's.`,
		Example: `  ghsync stable-cut --mode same
  ghsync stable-cut --mode similar --input mail.csv --window 1mo`,
		Args: cobra.NoArgs,
		RunE: a.action(func(cmd *cobra.Command, _ []string) error { return a.stableCut(cmd.Context(), &f) }),
	}
	f.graph.register(cmd)
	registerNarrowing(cmd, &f.narrowing)
	flags, algorithms := cmd.Flags(), question.Names(simcut.Algorithms())
	flags.StringVar(&f.mode, "mode", "same", "`question`: same or similar")
	flags.StringVar((*string)(&f.Algorithm), "algorithm", algorithms[0], "`method` for --mode same: "+strings.Join(algorithms, ", "))
	flags.Int64Var(&f.Budget, "budget", simcut.DefaultBudget, "`steps` after which a search returns the best that it has")
	offer(cmd, "mode", "same", "similar")
	offer(cmd, "algorithm", algorithms...)
	return cmd
}

func (a *app) stableCut(ctx context.Context, f *stableCutFlags) error {
	switch {
	case f.mode != "same" && f.mode != "similar":
		return fault.Inputf("--mode %q is unknown: use same or similar", f.mode)
	case !slices.Contains(simcut.Algorithms(), f.Algorithm) || f.mode == "similar" && f.Algorithm != simcut.Auto:
		return fault.Inputf("--algorithm %q is unknown: with --mode same, use one of %v", f.Algorithm, simcut.Algorithms())
	case f.Budget < 1:
		return fault.Inputf("--budget must be 1 or more")
	}
	return a.onGraph(ctx, &f.graph, func(ctx context.Context, env job.Runner, source job.Source) error {
		if f.mode == "similar" {
			result, err := question.On(env, a.captions).SimilarCuts(ctx, source, f.narrowing, f.Options)
			if err != nil {
				return err
			}
			return answer(a, result, func(p *printer) {
				if result.Connected {
					p.similarCuts(*result.SimilarCuts)
					return
				}
				perComponent(p, "Some window is disconnected. Each component below is connected in all of them.", result.Components,
					func(c question.SimilarCuts) int { return c.Nodes }, p.similarCuts)
			})
		}
		result, err := question.On(env, a.captions).SameCut(ctx, source, f.narrowing, f.Options)
		if err != nil {
			return err
		}
		return answer(a, result, func(p *printer) {
			if result.Connected {
				p.sameCut(result.SameCut)
				return
			}
			perComponent(p, "The graph is disconnected, so some cut weighs 0 in every window.", result.Components,
				func(c question.SameCut) int { return c.Nodes }, p.sameCut)
		})
	})
}

func (p *printer) sameCut(c question.SameCut) {
	if c.Exact {
		p.line("Worst ratio: %.4g, proven smallest", c.Ratio)
	} else {
		p.line("Worst ratio: %.4g, the best within --budget and --max-memory; none is below %.4g", c.Ratio, c.LowerBound)
	}
	p.line("Smaller side: %s", p.inline(c.Side))
	p.list(len(c.Windows), func(i int) string {
		w := c.Windows[i]
		return fmt.Sprintf("%s: weighs %s, the minimum %s, ratio %.4g", plain(w.Label), w.Weight, w.Minimum, w.Ratio)
	})
}

func (p *printer) similarCuts(c question.SimilarCuts) {
	verdict := "proven least"
	if !c.Exact {
		verdict = "the best within --budget and --max-memory"
	}
	p.line("Distance f4: %d, %s; the greedy choice had %d. f1 %d, f2 %s, f3 %d.", c.F4, verdict, c.Greedy, c.F1, c.F2, c.F3)
	p.list(len(c.Windows), func(i int) string {
		w := c.Windows[i]
		return fmt.Sprintf("%s: weighs %s, one of %d; %s", plain(w.Label), w.Value, w.Choices, p.inline(w.Side))
	})
}
