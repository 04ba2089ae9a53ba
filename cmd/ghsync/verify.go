package main

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"ghsync/internal/fault"
	"ghsync/job"
)

type verifyFlags struct {
	graph   graphFlags
	solving job.Solving
	output  string
}

func (a *app) verifyCommand() *cobra.Command {
	var f verifyFlags
	cmd := &cobra.Command{
		Use:   "verify",
		Short: "Check the stored result against the graph as it is now",
		Long: `Check that the stored tree is a correct cut tree of the graph as it is now, and that
just the selected nodes have clusters. It writes nothing, and exits with 4 if it
finds a difference. Without flags the graph is the one that the job last read.`,
		Example: `  ghsync verify
  ghsync verify --input mail.csv --output out`,
		Args: cobra.NoArgs,
		RunE: a.action(func(cmd *cobra.Command, _ []string) error { return a.verify(cmd.Context(), &f) }),
	}
	f.graph.register(cmd)
	f.graph.registerSupply(cmd)
	registerTreeSolver(cmd, &f.solving)
	cmd.Flags().StringVar(&f.output, "output", "", "check the tree.csv in this `folder`, not the database's tree")
	return cmd
}

func (a *app) verify(ctx context.Context, f *verifyFlags) error {
	if f.graph.source.Input != "" && f.output == "" {
		return fault.Inputf("with --input, name the folder of the result with --output")
	}
	if err := f.solving.Validate(); err != nil {
		return err
	}
	return a.onGraph(ctx, &f.graph, func(ctx context.Context, env job.Runner, source job.Source) error {
		verdict, err := env.Verify(ctx, job.VerifyOptions{Name: f.graph.name, Source: source, Folder: f.output, Solving: f.solving})
		if err != nil {
			return err
		}
		if verdict.OK {
			return summarise(a, verdict, func(p *printer) { p.line("Correct: a cut tree of %s.", count(verdict.TreeEdges, "edge")) })
		}
		if err := answer(a, verdict, func(p *printer) {
			for _, detail := range verdict.Details {
				p.line("%s", plain(detail))
			}
		}); err != nil {
			return err
		}
		return fault.Mark(fault.ErrDiffers, fmt.Errorf("found %s: run sync to bring the result up to date", count(verdict.Differences, "difference")))
	})
}
