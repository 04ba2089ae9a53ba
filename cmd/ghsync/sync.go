package main

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"ghsync/internal/fault"
	"ghsync/internal/job"
)

type syncFlags struct {
	graph graphFlags
	job.SyncOptions
}

func (a *app) syncCommand() *cobra.Command {
	var f syncFlags
	cmd := &cobra.Command{
		Use:   "sync",
		Short: "Compute the cut tree and the clusters, and write them back",
		Long: `Read a graph, compute its cut tree and its clusters, and store them. Only what
differs from the stored result is written, so it is cheap to run again.`,
		Example: `  ghsync --label Person --rel MAILED
  ghsync --label Person --rel MAILED --key name --time time --window 1w
  ghsync --input mail.csv --output out`,
		Args: cobra.NoArgs,
		RunE: a.action(func(cmd *cobra.Command, _ []string) error { return a.sync(cmd.Context(), &f) }),
	}
	f.register(cmd)
	return cmd
}

func (f *syncFlags) register(cmd *cobra.Command) {
	f.graph.register(cmd)
	registerTreeSolver(cmd, &f.Solving)
	flags := cmd.Flags()
	flags.StringVar(&f.Objective, "objective", "balanced", "`yardstick` for the clustering's cuts: balanced or smallest")
	flags.Float64Var(&f.Resolution, "resolution", 0, "balanced splits while a cut is lighter than this times its expected weight (default: estimated)")
	flags.IntVar(&f.MaxSize, "max-size", 0, "split every cluster of more nodes than this (default: 30 for smallest)")
	flags.StringVar(&f.MinConnectivity, "min-connectivity", "", "split until each cluster's own minimum cut exceeds this `weight`, or log10 of its size")
	flags.Int64Var(&f.Budget, "budget", 0, "`steps` that smallest may spend on one split (default: a million)")
	flags.BoolVar(&f.Fresh, "fresh", false, "cluster from nothing, not from the stored clusters")
	flags.StringVar(&f.Previous, "previous", "", "with --input, a clusters.csv `file` to start from and take numbers from")
	flags.BoolVar(&f.NoTree, "no-tree", false, "compute no tree, and leave a stored one as it is")
	flags.BoolVar(&f.NoCluster, "no-cluster", false, "compute no clusters, and leave stored ones as they are")
	flags.StringVar(&f.Names.TreeRel, "tree-rel", "", "`type` of the tree's relationships (default: the job's, or "+job.DefaultTreeRel+")")
	flags.StringVar(&f.Names.ClusterProperty, "cluster-property", "", "`property` for a node's cluster (default: the job's, or "+job.DefaultClusterProperty+")")
	flags.StringVar(&f.Output, "output", "", "`folder` for tree.csv and clusters.csv")
	flags.BoolVar(&f.DryRun, "dry-run", false, "count the changes, but write nothing")
	registerLease(cmd, &f.Lease)
	offer(cmd, "objective", "balanced", "smallest")
}

func registerLease(cmd *cobra.Command, lease *time.Duration) {
	cmd.Flags().DurationVar(lease, "lease", time.Minute, "how long the job stays held if this run dies")
}

func checkLease(lease time.Duration) error {
	if lease < time.Second {
		return fault.Inputf("--lease must be 1s or more")
	}
	return nil
}

func (f *syncFlags) check() (login *connectionFlags, err error) {
	if f.NoTree && f.NoCluster {
		return nil, fault.Inputf("--no-tree and --no-cluster together leave nothing to do")
	}
	if f.Previous != "" && f.graph.source.Input == "" {
		return nil, fault.Inputf("--previous is for --input: a database has its clusters already")
	}
	login, err = f.graph.check()
	f.Source, f.Names.Job = f.graph.source, f.graph.name
	return login, errors.Join(err, f.Validate(), checkLease(f.Lease))
}

func (a *app) sync(ctx context.Context, f *syncFlags) error {
	login, err := f.check()
	if err != nil {
		return err
	}
	return a.work(ctx, login, func(ctx context.Context, env job.Env) error {
		summary, err := env.Sync(ctx, f.SyncOptions)
		if err != nil {
			return err
		}
		return summarise(a, summary, func(p *printer) { f.describe(p, summary) })
	})
}

func (f *syncFlags) describe(p *printer, s *job.Summary) {
	windows := count(s.Windows, "window")
	if s.Window != "" {
		windows += " by " + s.Window
	}
	p.line("Graph     %s, %s, %s, %s (%.2f s)", count(s.Nodes, "node"), count(s.Edges, "edge"), count(s.Components, "component"), windows, s.Seconds.Read)
	if s.SelfLoops > 0 {
		p.line("          %s dropped", count(s.SelfLoops, "self-loop"))
	}
	if s.RoundedWeights > 0 {
		p.line("          %s rounded to %s", count(s.RoundedWeights, "weight"), count(s.Decimals, "decimal place"))
	}
	if !f.NoTree {
		p.line("Cut tree  %s of total weight %s (%.2f s)", count(s.TreeEdges, "edge"), s.TreeWeight, s.Seconds.Tree)
		if s.Trees > 0 {
			p.line("          %s packed", count(s.Trees, "spanning tree"))
		} else if s.Algorithm != "auto" {
			p.line("          %s on %.1f nodes on average, and %s", count(s.Flows, "flow"), s.MeanNodes, count(s.Orderings, "ordering"))
		}
	}
	if !f.NoCluster {
		method := fmt.Sprintf("heuristic cuts at resolution %.3g", s.Clustering.Resolution)
		if f.Objective == "smallest" {
			method = fmt.Sprintf("%s, %d of them proven smallest", count(s.Clustering.Splits, "cut"), s.Clustering.Proven)
		}
		p.line("Clusters  %s, by %s (%.2f s)", count(s.Clusters, "cluster"), method, s.Seconds.Cluster)
	}
	switch {
	case f.DryRun && f.Input == "":
		p.line("Dry run   a sync would make %s", count(s.Changes, "change"))
	case f.DryRun:
		p.line("Dry run   nothing was written")
	case f.Input == "":
		p.line("Database  %s (%.2f s); ghsync queries prints Cypher to ask it", count(s.Changes, "change"), s.Seconds.Write)
	case f.Output == "":
		p.line("Nothing was written: give --output for the result as files")
	}
	if f.Output != "" && !f.DryRun {
		p.line("Files     %s", plain(f.Output))
	}
}
