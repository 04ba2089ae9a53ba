package main

import (
	"context"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"ghsync/internal/job"
	"ghsync/writeback"
)

func (a *app) statusCommand() *cobra.Command {
	var login connectionFlags
	var name string
	cmd := &cobra.Command{
		Use:     "status",
		Short:   "List the stored jobs",
		Example: "  ghsync status\n  ghsync status --name default --json",
		Args:    cobra.NoArgs,
		RunE: a.action(func(cmd *cobra.Command, _ []string) error {
			return a.work(cmd.Context(), &login, func(ctx context.Context, env job.Env) error {
				jobs, err := writeback.Jobs(ctx, env.DB)
				if err != nil {
					return err
				}
				jobs = slices.DeleteFunc(jobs, func(j writeback.Job) bool { return name != "" && j.Name != name })
				result := map[string][]writeback.Job{"jobs": append([]writeback.Job{}, jobs...)}
				return answer(a, result, func(p *printer) { describeJobs(p, jobs) })
			})
		}),
	}
	cmd.Flags().StringVar(&name, "name", "", "show only the job of this `name`")
	login.register(cmd)
	return cmd
}

func describeJobs(p *printer, jobs []writeback.Job) {
	if len(jobs) == 0 {
		p.line("No job is stored.")
	}
	for _, j := range jobs {
		if err := j.CheckFormat(); err != nil {
			p.line("%v", err)
			continue
		}
		state := string(j.State)
		if j.Running {
			state += ", held by a run"
		}
		p.line("%s: %s", plain(j.Name), state)
		if !j.LastSync.IsZero() {
			p.line("  Last sync  %s", j.LastSync.Format(time.RFC3339))
			p.line("  Selection  %s", plain(string(j.Selection)))
			p.line("  Graph      %s, %s, %s, %s", count(j.Nodes, "node"), count(j.Edges, "edge"), count(j.Components, "component"), count(j.Windows, "window"))
		}
		if j.TreeState != writeback.Absent {
			p.line("  Cut tree   %s as %s, %s", count(j.TreeEdges, "edge"), plain(j.TreeRel), j.TreeState)
		}
		if j.ClusterState != writeback.Absent {
			p.line("  Clusters   %s in %s, %s", count(j.Clusters, "cluster"), plain(j.ClusterProperty), j.ClusterState)
		}
		if j.CactusState != writeback.Absent {
			p.line("  Cactus     in %s, %s", plain(j.CactusProperty), j.CactusState)
		}
	}
}
