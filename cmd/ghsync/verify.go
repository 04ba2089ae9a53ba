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
		Long: `Check that the stored result is right for the graph as it is now, and that nobody
has changed any of it since the last sync. This command writes nothing, and exits
with 4 if it finds a difference. Without flags, it reads the job's own graph.

A separate checker weighs the cut of each edge of the tree. That no lighter cut
exists is taken from a fresh tree, which comes from the same solver as a sync's.
For a second opinion, choose another --algorithm.`,
		Example: `  ghsync verify
  ghsync verify --input mail.csv --output out`,
		Args: cobra.NoArgs,
		RunE: a.action(func(cmd *cobra.Command, _ []string) error { return a.verify(cmd.Context(), &f) }),
	}
	f.graph.register(cmd)
	f.graph.registerSupply(cmd)
	registerTreeSolver(cmd, &f.solving)
	cmd.Flags().StringVar(&f.output, "output", "", "check the files in this `folder`, not the result in the database")
	return cmd
}

func (a *app) verify(ctx context.Context, f *verifyFlags) error {
	if f.graph.source.Input != "" && f.output == "" {
		return fault.Inputf("with --input, name the folder of the result with --output")
	}
	if err := f.solving.Validate(); err != nil {
		return err
	}

	return a.onGraph(ctx, &f.graph, func(ctx context.Context, runner job.Runner, source job.Source) error {
		opts := job.VerifyOptions{Name: f.graph.name, Source: source, Folder: f.output, Solving: f.solving}
		verdict, err := runner.Verify(ctx, opts)
		if err != nil {
			return err
		}
		return a.giveVerdict(verdict)
	})
}

// giveVerdict prints differences even under --quiet, and returns the error that exits with 4.
func (a *app) giveVerdict(verdict *job.Verdict) error {
	describe := func(p *printer) { p.verdict(verdict) }
	if verdict.OK {
		return summarise(a, verdict, describe)
	}

	if err := answer(a, verdict, describe); err != nil {
		return err
	}
	err := fmt.Errorf("found %s: run sync to bring the result up to date", count(verdict.Differences, "difference"))
	return fault.Mark(fault.ErrDiffers, err)
}

func (p *printer) verdict(v *job.Verdict) {
	switch {
	case v.OK && v.TreeEdges > 0:
		p.line("Correct: a cut tree of %s.", count(v.TreeEdges, "edge"))
	case v.OK:
		p.line("Correct: the result is as the last sync left it.")
	}

	for _, detail := range v.Details {
		p.line("%s", plain(detail))
	}
	for _, note := range v.Notes {
		p.line("Note that %s.", plain(note))
	}
}
