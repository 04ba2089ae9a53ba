package main

import (
	"context"
	"time"

	"github.com/spf13/cobra"

	"ghsync/cypher"
	"ghsync/internal/statement"
	"ghsync/job"
	"ghsync/writeback"
)

type statusFlags struct {
	login connectionFlags
	name  string
}

func (a *app) statusCommand() *cobra.Command {
	var f statusFlags
	cmd := &cobra.Command{
		Use:     "status",
		Short:   "List the stored jobs",
		Example: "  ghsync status\n  ghsync status --name default --json",
		Args:    cobra.NoArgs,
		RunE:    a.action(func(cmd *cobra.Command, _ []string) error { return a.status(cmd.Context(), &f) }),
	}
	cmd.Flags().StringVar(&f.name, "name", "", "show only the job of this `name`")
	f.login.register(cmd)
	return cmd
}

func (a *app) status(ctx context.Context, f *statusFlags) error {
	return a.work(ctx, &f.login, func(ctx context.Context, runner job.Runner) error {
		jobs, err := runner.Status(ctx, f.name)
		if err != nil {
			return err
		}
		return answer(a, map[string][]job.Status{"jobs": jobs}, func(p *printer) { describeJobs(p, jobs) })
	})
}

func describeJobs(p *printer, jobs []job.Status) {
	if len(jobs) == 0 {
		p.line("No job is stored.")
	}
	for _, j := range jobs {
		p.job(j)
	}
}

func (p *printer) job(j job.Status) {
	if err := j.CheckFormat(); err != nil {
		p.line("%v", err)
		return
	}

	state := string(j.State)
	if j.Running {
		state += ", held by a run"
	}
	p.line("%s: %s", plain(j.Name), state)
	if j.Edited {
		p.field("", "Its GhsyncJob node has been edited. The next sync restores it.")
	}

	if !j.LastSync.IsZero() {
		p.field("Last sync", j.LastSync.Format(time.RFC3339))
		p.field("Selection", plain(j.Source().Flags()))
		if options := j.OptionFlags(); options != "" {
			p.field("Options", plain(options))
		}
		p.field("Graph", sizeOf(j.Counts))
	}
	p.storedTree(j)
	p.otherParts(j)

	heading := "Drift"
	for _, line := range describeDrift(j.LastDrift()) {
		p.field(heading, line)
		heading = ""
	}
}

// field prints a line about a job. A line without a heading continues the one before.
func (p *printer) field(heading, text string) {
	p.line("  %-10s %s", heading, text)
}

// part prints where a part is stored, and its state. It prints nothing for an absent part.
func (p *printer) part(heading, where string, state writeback.State) {
	if state != writeback.Absent {
		p.field(heading, where+", "+string(state))
	}
}

func (p *printer) storedTree(j job.Status) {
	form := plain(j.TreeRel)
	if j.TreeAs == cypher.AsProperties {
		form = "properties in " + plain(j.TreeProperty)
	}
	p.part("Cut tree", count(j.TreeEdges, "edge")+" as "+form, j.TreeState)

	if j.TreeEdgesFound != nil {
		p.field("", "The tree has "+count(*j.TreeEdgesFound, "relationship")+" now. "+
			"Until the next sync, queries leave out the answers that this would make wrong.")
	}
}

func (p *printer) otherParts(j job.Status) {
	p.part("Clusters", count(j.Clusters, "cluster")+" in "+plain(j.ClusterProperty), j.ClusterState)
	switch {
	case j.Significant == nil:
	case *j.Significant:
		p.field("", "They are better than chance.")
	default:
		p.field("", "They are no better than chance.")
	}

	p.part("Cactus", "in "+plain(j.CactusProperty), j.CactusState)
	p.part("Supply", "in "+plain(statement.SupplyProperty(j.TreeProperty)), j.SupplyState)
}
