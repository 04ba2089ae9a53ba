package main

import (
	"context"
	"errors"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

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
	schedule string
	listen   string

	// set knows which of the flags were given, in whatever way.
	set *pflag.FlagSet
}

func (a *app) syncCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "sync",
		Short: "Compute the cut tree and the clusters, and write them back",
		Long: `Read a graph, compute its cut tree and its clusters, and store them. A sync
writes only what differs from the stored result, so it is cheap to run again.

A command line with --label, --rel or --query states the whole job. Without
those, the flags that you give change the stored job, and the job keeps all its
other options.`,
		Example: `  ghsync --label Person --rel MAILED
  ghsync --label Person --rel MAILED --key name --time time --window 1w
  ghsync --label Person --rel MAILED --time time --since 90d --schedule "0 3 * * *"
  ghsync --max-size 50
  ghsync --query 'MATCH (source:Person)-[:SENT]->(:Email)-[:TO]->(target:Person) RETURN source, target'
  ghsync --input mail.csv --output out`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return a.syncAll(cmd) },
	}
	a.syncFlags.register(cmd)
	return cmd
}

func (f *syncFlags) register(cmd *cobra.Command) {
	f.graph.register(cmd)
	f.graph.registerSupply(cmd)
	registerTreeSolver(cmd, &f.Solving)
	registerClustering(cmd, &f.Solving)
	f.registerStoring(cmd)
	registerLimits(cmd, &f.Limits)

	flags := cmd.Flags()
	flags.StringVar(&f.schedule, "schedule", "",
		"keep running, and sync at the times of this `cron` line, or as in @every 15m")
	flags.StringVar(&f.listen, "listen", "",
		"with --schedule, serve /healthz and /metrics at this `port` of loopback, or at host:port")
}

func (f *syncFlags) registerStoring(cmd *cobra.Command) {
	orUsual := func(usual string) string { return " (default: the job's, or " + usual + ")" }

	flags := cmd.Flags()
	flags.StringVar(&f.Previous, "previous", "",
		"with --input, start from the clusters in this clusters.csv `file`, and keep their numbers")
	flags.BoolVar(&f.NoTree, "no-tree", false, "compute no tree, and leave a stored one as it is")
	flags.BoolVar(&f.NoCluster, "no-cluster", false, "compute no clusters, and leave stored ones as they are")
	flags.StringVar(&f.Names.TreeAs, "tree-as", "", "store the tree in this `form`: relationships or properties; "+
		"untyped patterns do not follow properties, and deletions do not damage them"+orUsual(cypher.AsRelationships))
	flags.StringVar(&f.Names.TreeProperty, "tree-property", "",
		"start the names of the tree's properties with this `name`"+orUsual(job.DefaultTreeProperty))
	flags.StringVar(&f.Names.TreeRel, "tree-rel", "",
		"give the tree's relationships this `type`"+orUsual(job.DefaultTreeRel))
	flags.StringVar(&f.Names.ClusterProperty, "cluster-property", "",
		"store each node's cluster in this `property`"+orUsual(job.DefaultClusterProperty))
	flags.StringVar(&f.Output, "output", "", "write tree.csv and clusters.csv to this `folder`")
	flags.BoolVar(&f.DryRun, "dry-run", false, "count the changes, but write nothing")
	offer(cmd, "tree-as", cypher.AsRelationships, cypher.AsProperties)
}

func registerLimits(cmd *cobra.Command, limits *writeback.Limits) {
	flags := cmd.Flags()
	flags.DurationVar(&limits.Lease, "lease", statement.UsualLease, "how long the job stays held if this run dies")
	flags.IntVar(&limits.BatchSize, "batch-size", bolt.TransactionRows, "the most changes in one transaction")
}

func checkLimits(limits writeback.Limits) error {
	if limits.Lease < time.Second || limits.BatchSize < 1 || limits.BatchSize > 100_000 {
		return fault.Inputf("--lease must be 1s or more, and --batch-size from 1 to 100000")
	}
	return nil
}

// check refuses flags that cannot work. It returns the login that the sync needs, or nil for a file.
func (f *syncFlags) check() (login *connectionFlags, err error) {
	f.Names.Job = f.graph.name
	if f.resumes() {
		_, err = f.graph.source.Period()
		return &f.graph.connectionFlags, errors.Join(err, f.validateChanges(), checkLimits(f.Limits))
	}

	f.Source, login, err = f.graph.check()
	return login, errors.Join(err, f.Validate(), checkLimits(f.Limits))
}

// sync runs the app's job once.
func (a *app) sync(ctx context.Context) (summary *job.Summary, err error) {
	f := &a.syncFlags
	login, err := f.check()
	if err != nil {
		return nil, err
	}

	err = a.work(ctx, login, func(ctx context.Context, runner job.Runner) error {
		opts, err := f.options(ctx, runner)
		if err != nil {
			return err
		}
		result, err := runner.Sync(ctx, opts)
		if err != nil {
			return err
		}
		a.captions.Reset(result.Graph.Sum, result.Graph.Captions)

		// A schedule holds on to the summary, and must not hold the graph through it.
		summaryCopy := result.Summary
		summary = &summaryCopy
		return summarise(a, summary, func(p *printer) { p.sync(opts, summary) })
	})
	return summary, err
}
