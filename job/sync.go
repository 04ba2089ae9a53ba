package job

import (
	"cmp"
	"context"

	"ghsync/connector"
	"ghsync/cypher"
	"ghsync/internal/fault"
	"ghsync/internal/stopwatch"
	"ghsync/job/internal/compare"
	"ghsync/solver/cluster"
	"ghsync/solver/cores"
	"ghsync/solver/cuttree"
	"ghsync/writeback"
)

// SyncOptions say what a sync reads, computes and stores. Only the source is required.
type SyncOptions struct {
	Source
	Solving

	// Names are those of the job and of its result in the database.
	// An empty name is the one that the job has, or else the default.
	Names cypher.Names
	// NoTree and NoCluster leave a part out. If that part is stored, it stays as it is.
	NoTree, NoCluster bool
	// Cactus, if set, also builds the cacti of this part of the graph.
	Cactus *Narrowing
	// Previous is a clusters.csv to start from. It is only for a graph from a file.
	Previous string
	// Output is a folder that receives the tree and the clusters as CSV files.
	Output string
	// DryRun counts the changes, and stores nothing.
	DryRun bool

	writeback.Limits
}

// Validate refuses options that are out of range or that contradict each other.
// It does not look at the source.
func (o SyncOptions) Validate() error {
	treeAs := o.Names.TreeAs
	switch {
	case o.onlyCacti() && o.Cactus == nil:
		return fault.Inputf("--no-tree and --no-cluster together leave nothing to do")
	case o.Previous != "" && o.Input == "":
		return fault.Inputf("--previous is for --input: a database has its clusters already")
	case treeAs != "" && treeAs != cypher.AsRelationships && treeAs != cypher.AsProperties:
		return fault.Inputf("--tree-as %q is unknown: use relationships or properties", treeAs)
	}
	return o.Solving.Validate()
}

// onlyCacti reports whether the sync leaves out both the tree and the clusters.
func (o SyncOptions) onlyCacti() bool { return o.NoTree && o.NoCluster }

// Result is the outcome of a sync.
type Result struct {
	Summary Summary
	// Graph is what was read. The tree, the clusters and the cacti number their nodes as it does.
	Graph *connector.Graph

	// Each of these is nil if it was not solved: because the options leave it out,
	// or because [Summary.Unchanged] is set.
	Tree     *cuttree.Tree
	Clusters *cluster.Clustering
	Cacti    *writeback.Cacti
}

// Sync reads a graph, solves it, and stores the result. For a graph in the database it writes
// only what differs from the stored result. Whatever it refuses, it refuses before it writes.
func (r Runner) Sync(ctx context.Context, opts SyncOptions) (*Result, error) {
	if err := opts.Validate(); err != nil {
		return nil, err
	}
	opts.Names.Job = cmp.Or(opts.Names.Job, DefaultName)
	opts.Solving = opts.withDefaults()
	opts.Rules = opts.Pinned()
	ctx = r.Log.WithContext(ctx)
	ctx = cores.Share(ctx, opts.Workers)

	// A database may start to check its stored result now, so that the check runs while the graph is read.
	var seconds Seconds
	store, err := r.openStore(ctx, opts, &seconds.Write)
	if err != nil {
		return nil, err
	}
	defer store.close(ctx)

	reading := stopwatch.Start()
	g, err := r.read(ctx, opts.Source, opts.Workers)
	if err != nil {
		return nil, err
	}
	seconds.Read = reading.Seconds()

	summary, err := store.claim(ctx, g)
	if err != nil {
		return nil, err
	}
	if summary.Unchanged {
		summary.Seconds = seconds
		return &Result{Summary: summary, Graph: g}, nil
	}

	// The tree needs nothing from the store, so it is solved while the store is read back.
	tree := r.startTree(ctx, g, opts)
	defer tree.stop()
	past, err := store.recall(ctx)
	if err != nil {
		return nil, err
	}
	solved, err := r.solve(ctx, g, opts, past, tree)
	if err != nil {
		return nil, err
	}

	comparing := stopwatch.Start()
	summary = summarise(solved, opts)
	summary.Drift = compare.Drift(past.before, solved.forComparison())
	seconds.addSolving(solved.seconds, comparing.Seconds())

	summary.Written, err = store.save(ctx, solved, summary)
	if err != nil {
		return nil, err
	}
	summary.Seconds = seconds
	return &Result{Summary: summary, Graph: g, Tree: solved.tree, Clusters: solved.clusters, Cacti: solved.cacti}, nil
}
