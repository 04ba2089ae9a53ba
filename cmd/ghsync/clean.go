package main

import (
	"context"

	"github.com/spf13/cobra"

	"ghsync/job"
	"ghsync/writeback"
)

type cleanFlags struct {
	login  connectionFlags
	name   string
	limits writeback.Limits
}

func (a *app) cleanCommand() *cobra.Command {
	var f cleanFlags
	cmd := &cobra.Command{
		Use:   "clean",
		Short: "Remove all that a job wrote",
		Long: `Remove all that a job wrote to the database, and nothing else. This command does
not ask first, since a sync brings the result back.`,
		Example: "  ghsync clean\n  ghsync clean --name weekly",
		Args:    cobra.NoArgs,
		RunE:    a.action(func(cmd *cobra.Command, _ []string) error { return a.clean(cmd.Context(), &f) }),
	}
	registerName(cmd, &f.name)
	registerLimits(cmd, &f.limits)
	f.login.register(cmd)
	return cmd
}

func (a *app) clean(ctx context.Context, f *cleanFlags) error {
	if err := checkLimits(f.limits); err != nil {
		return err
	}
	return a.work(ctx, &f.login, func(ctx context.Context, runner job.Runner) error {
		cleaned, err := runner.Clean(ctx, f.name, f.limits)
		if err != nil {
			return err
		}
		return summarise(a, cleaned, func(p *printer) { p.cleaned(cleaned) })
	})
}

func (p *printer) cleaned(c *job.Cleaned) {
	if !c.Found {
		p.line("Nothing to remove.")
		return
	}
	p.line("Removed job %s: %s.", plain(c.Name), count(c.Changes, "change"))
}
