package main

import (
	"context"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"ghsync/cypher"
	"ghsync/job"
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
			return a.work(cmd.Context(), &login, func(ctx context.Context, env job.Runner) error {
				jobs, err := env.Status(ctx, name)
				if err != nil {
					return err
				}
				return answer(a, map[string][]job.Status{"jobs": jobs}, func(p *printer) { describeJobs(p, jobs) })
			})
		}),
	}
	cmd.Flags().StringVar(&name, "name", "", "show only the job of this `name`")
	login.register(cmd)
	return cmd
}

func describeJobs(p *printer, jobs []job.Status) {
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
			p.line("  Selection  %s", plain(j.Source().Flags()))
			p.line("  Graph      %s, %s, %s, %s", count(j.Nodes, "node"), count(j.Edges, "edge"), count(j.Components, "component"), count(j.Windows, "window"))
		}
		p.parts(j)
		if d := j.LastDrift(); d != nil {
			changes := printer{}
			changes.drift(d)
			for line := range strings.Lines(changes.text.String()) {
				p.line("  %-10s %s", strings.TrimSpace(line[:len("Drift")]), strings.TrimSpace(line[len("Drift"):]))
			}
		}
	}
}

func (p *printer) parts(j job.Status) {
	switch {
	case j.TreeState == writeback.Absent:
	case j.TreeAs == cypher.AsProperties:
		p.line("  Cut tree   %s as properties in %s, %s", count(j.TreeEdges, "edge"), plain(j.TreeProperty), j.TreeState)
	default:
		p.line("  Cut tree   %s as %s, %s", count(j.TreeEdges, "edge"), plain(j.TreeRel), j.TreeState)
	}
	if j.TreeEdgesFound != nil {
		p.line("             there are %s now; queries leave out what that would make wrong, until the next sync", count(*j.TreeEdgesFound, "relationship"))
	}
	if j.ClusterState != writeback.Absent {
		p.line("  Clusters   %s in %s, %s", count(j.Clusters, "cluster"), plain(j.ClusterProperty), j.ClusterState)
	}
	if j.Significant != nil {
		p.line("             they are %s than chance", map[bool]string{true: "better", false: "no better"}[*j.Significant])
	}
	if j.CactusState != writeback.Absent {
		p.line("  Cactus     in %s, %s", plain(j.CactusProperty), j.CactusState)
	}
}
