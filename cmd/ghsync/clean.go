package main

import (
	"context"
	"time"

	"github.com/spf13/cobra"

	"ghsync/internal/job"
)

func (a *app) cleanCommand() *cobra.Command {
	var login connectionFlags
	var name string
	var lease time.Duration
	cmd := &cobra.Command{
		Use:     "clean",
		Short:   "Remove all that a job wrote",
		Long:    "Remove all that a job wrote, and nothing else. It does not ask, since sync brings it back.",
		Example: "  ghsync clean\n  ghsync clean --name weekly",
		Args:    cobra.NoArgs,
		RunE: a.action(func(cmd *cobra.Command, _ []string) error {
			if err := checkLease(lease); err != nil {
				return err
			}
			return a.work(cmd.Context(), &login, func(ctx context.Context, env job.Env) error {
				cleaned, err := env.Clean(ctx, name, lease)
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
	registerLease(cmd, &lease)
	login.register(cmd)
	return cmd
}
