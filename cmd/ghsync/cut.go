package main

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"ghsync/internal/job"
)

func (a *app) cutCommand() *cobra.Command {
	var graph graphFlags
	var solving job.Solving
	cmd := &cobra.Command{
		Use:   "cut A B [C ...]",
		Short: "Find the minimum cut between nodes",
		Long: `Print the value, the smaller side and the crossing edges of a minimum cut between
two nodes. With more nodes, it is the lightest cut that parts any of them: their
Steiner cut. The graph is read as it is now; without flags it is the stored job's.`,
		Example: `  ghsync cut sales-01 legal-02
  ghsync cut --input mail.csv sales-01 legal-02 support-03`,
		Args: cobra.MinimumNArgs(2),
		RunE: a.action(func(cmd *cobra.Command, names []string) error {
			if err := solving.Validate(); err != nil {
				return err
			}
			return a.onGraph(cmd.Context(), &graph, func(ctx context.Context, env job.Env, source job.Source) error {
				cut, err := env.Cut(ctx, source, solving, names)
				if err != nil {
					return err
				}
				return answer(a, cut, func(p *printer) {
					p.line("Minimum cut: %s", cut.Value)
					p.sideAndCrossing(cut.Side, cut.Crossing)
					p.ownLinksHint(cut.Side, cut.Crossing)
				})
			})
		}),
	}
	graph.register(cmd)
	registerTreeSolver(cmd, &solving)
	return cmd
}

func (p *printer) sideAndCrossing(side []string, crossing []job.Link) {
	p.line("Smaller side, %s:", count(len(side), "node"))
	p.list(len(side), func(i int) string { return p.name(side[i]) })
	if len(crossing) == 0 {
		p.line("No edge crosses it.")
		return
	}
	p.line("Crossing it, %s:", count(len(crossing), "edge"))
	p.links(crossing)
}

func (p *printer) links(links []job.Link) {
	p.list(len(links), func(i int) string {
		return fmt.Sprintf("%s - %s (%s)", p.name(links[i].Source), p.name(links[i].Target), links[i].Weight)
	})
}
