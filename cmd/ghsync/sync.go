package main

import (
	"context"
	"errors"
	"time"

	"github.com/spf13/cobra"

	"ghsync/cypher"
	"ghsync/internal/bolt"
	"ghsync/internal/fault"
	"ghsync/internal/statement"
	"ghsync/job"
	"ghsync/writeback"
)

type syncFlags struct {
	graph graphFlags
	job.SyncOptions
	schedule, listen string
}

func (a *app) syncCommand() *cobra.Command {
	f := &a.syncFlags
	cmd := &cobra.Command{
		Use:   "sync",
		Short: "Compute the cut tree and the clusters, and write them back",
		Long: `Read a graph, compute its cut tree and its clusters, and store them. Only what
differs from the stored result is written, so it is cheap to run again.`,
		Example: `  ghsync --label Person --rel MAILED
  ghsync --label Person --rel MAILED --key name --time time --window 1w
  ghsync --label Person --rel MAILED --time time --since 90d --schedule "0 3 * * *"
  ghsync --query 'MATCH (source:Person)-[:SENT]->(m:Email)-[:TO]->(target:Person) RETURN source, target, m.sent AS time'
  ghsync --input mail.csv --output out`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return a.syncAll(cmd) },
	}
	f.register(cmd)
	return cmd
}

func (f *syncFlags) register(cmd *cobra.Command) {
	f.graph.register(cmd)
	f.graph.registerSupply(cmd)
	registerTreeSolver(cmd, &f.Solving)
	registerClustering(cmd, &f.Solving)
	flags := cmd.Flags()
	flags.StringVar(&f.Previous, "previous", "", "with --input, a clusters.csv `file` to start from and take numbers from")
	flags.BoolVar(&f.NoTree, "no-tree", false, "compute no tree, and leave a stored one as it is")
	flags.BoolVar(&f.NoCluster, "no-cluster", false, "compute no clusters, and leave stored ones as they are")
	flags.StringVar(&f.Names.TreeAs, "tree-as", "", "`form` of the stored tree: relationships, or properties, which untyped patterns do not meet and deletions do not damage (default: the job's, or relationships)")
	flags.StringVar(&f.Names.TreeProperty, "tree-property", "", "start of the `name` of the tree's properties (default: the job's, or "+job.DefaultTreeProperty+")")
	flags.StringVar(&f.Names.TreeRel, "tree-rel", "", "`type` of the tree's relationships (default: the job's, or "+job.DefaultTreeRel+")")
	flags.StringVar(&f.Names.ClusterProperty, "cluster-property", "", "`property` for a node's cluster (default: the job's, or "+job.DefaultClusterProperty+")")
	flags.StringVar(&f.Output, "output", "", "`folder` for tree.csv and clusters.csv")
	flags.BoolVar(&f.DryRun, "dry-run", false, "count the changes, but write nothing")
	registerLimits(cmd, &f.Limits)
	flags.StringVar(&f.schedule, "schedule", "", "keep running, and sync at the times of a `cron` line, or as in @every 15m")
	flags.StringVar(&f.listen, "listen", "", "with --schedule, serve /healthz and /metrics at this `port` of loopback, or host:port")
	offer(cmd, "tree-as", cypher.AsRelationships, cypher.AsProperties)
}

func registerLimits(cmd *cobra.Command, limits *writeback.Limits) {
	cmd.Flags().DurationVar(&limits.Lease, "lease", statement.UsualLease, "how long the job stays held if this run dies")
	cmd.Flags().IntVar(&limits.BatchSize, "batch-size", bolt.TransactionRows, "the most changes in one transaction")
}

func checkLimits(limits writeback.Limits) error {
	if limits.Lease < time.Second || limits.BatchSize < 1 || limits.BatchSize > 100_000 {
		return fault.Inputf("--lease must be 1s or more, and --batch-size from 1 to 100000")
	}
	return nil
}

func (f *syncFlags) check() (login *connectionFlags, err error) {
	f.Names.Job = f.graph.name
	login = &f.graph.connectionFlags
	if !f.resumes() {
		f.Source, login, err = f.graph.check()
	}
	return login, errors.Join(err, f.Validate(), checkLimits(f.Limits))
}

// resumes reports whether the flags only say how to name or store the stored job's graph.
func (f *syncFlags) resumes() bool {
	s := f.graph.source
	return !f.graph.chooses() && (s.Key != "" || len(s.Display) > 0 || s.HasSupply() || f.Names.TreeAs != "")
}

// sync runs the app's job once.
func (a *app) sync(ctx context.Context) (summary *job.Summary, err error) {
	f := &a.syncFlags
	login, err := f.check()
	if err != nil {
		return nil, err
	}
	err = a.work(ctx, login, func(ctx context.Context, env job.Runner) error {
		if f.resumes() {
			stored, err := env.Source(ctx, f.graph.name)
			if err != nil {
				return err
			}
			f.Source = stored.Amended(f.graph.source)
			f.AsOf = 0
		}
		result, err := env.Sync(ctx, f.SyncOptions)
		if err != nil {
			return err
		}
		a.captions.Reset(result.Graph.Sum, result.Graph.Captions)
		// A schedule holds on to the summary, and must not hold the graph through it.
		summaryCopy := result.Summary
		summary = &summaryCopy
		return summarise(a, summary, func(p *printer) { f.describe(p, summary) })
	})
	return summary, err
}

func (f *syncFlags) describe(p *printer, s *job.Summary) {
	if f.graph.name != job.DefaultName {
		p.line("Job       %s", plain(f.graph.name))
	}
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
		switch {
		case s.Unchanged:
			p.line("          not solved again, as the graph and the stored result are unchanged")
		case s.Trees > 0:
			p.line("          %s packed", count(s.Trees, "spanning tree"))
		case s.Algorithm != "auto":
			p.line("          %s on %.1f nodes on average, and %s", count(s.Flows, "flow"), s.MeanNodes, count(s.Orderings, "ordering"))
		}
	}
	if !f.NoCluster {
		p.clustering(s)
	}
	p.risk(s.Worst)
	p.drift(s.Drift)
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
	if s.Vanished > 0 {
		p.line("          %s vanished during the sync; the next one takes that into account", count(s.Vanished, "node"))
	}
	if f.Output != "" && !f.DryRun {
		p.line("Files     %s", plain(f.Output))
	}
}
