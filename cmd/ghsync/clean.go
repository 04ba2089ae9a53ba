package main

import (
	"context"

	"github.com/spf13/cobra"

	"ghsync/job"
	"ghsync/writeback"
)

func (a *app) cleanCommand() *cobra.Command {
	var login connectionFlags
	var name string
	var limits writeback.Limits
	cmd := &cobra.Command{
		Use:     "clean",
		Short:   "Remove all that a job wrote",
		Long:    "Remove all that a job wrote, and nothing else. It does not ask, since sync brings it back.",
		Example: "  ghsync clean\n  ghsync clean --name weekly",
		Args:    cobra.NoArgs,
		RunE: a.action(func(cmd *cobra.Command, _ []string) error {
			if err := checkLimits(limits); err != nil {
				return err
			}
			return a.work(cmd.Context(), &login, func(ctx context.Context, env job.Runner) error {
				cleaned, err := env.Clean(ctx, name, limits)
				if err != nil {
					return err
				}
				return summarise(a, cleaned, func(p *printer) {
					if cleaned.Found {
						p.line("Removed job %s: %s.", plain(name), count(cleaned.Changes, "change"))
					} else {
						p.line("Nothing to remove.")
					}
				})
			})
		}),
	}
	registerName(cmd, &name)
	registerLimits(cmd, &limits)
	login.register(cmd)
	return cmd
}
