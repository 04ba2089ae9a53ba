package job

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"slices"

	"ghsync/connector"
	"ghsync/cypher"
	"ghsync/internal/bolt"
	"ghsync/internal/fault"
	"ghsync/internal/outdir"
	"ghsync/solver/cuttree"
	"ghsync/writeback"
)

// The names that a job's result has unless the user chooses others.
const (
	DefaultName            = "default"
	DefaultTreeRel         = "CUT_TREE"
	DefaultClusterProperty = "cutCluster"
	DefaultCactusProperty  = "cutCactus"
)

// SyncOptions say what a sync reads, computes and writes.
type SyncOptions struct {
	Source
	Solving
	// Of the names, only Job is required. The others default to those the job has.
	Names             cypher.Names
	NoTree, NoCluster bool
	// Previous is a file of clusters to start from.
	Previous string
	// Output is a folder for the result as files.
	Output string
	DryRun bool
	writeback.Limits

	cactus *Narrowing // if set, the cacti are written too
}

// Summary is the outcome of a sync.
type Summary struct {
	writeback.Counts
	Relationships int    `json:"relationships"`
	SelfLoops     int    `json:"self_loops"`
	Window        string `json:"window,omitempty"`
	// Decimals is the precision of all weights; RoundedWeights did not fit it.
	Decimals       int         `json:"decimals"`
	RoundedWeights int         `json:"rounded_weights"`
	TreeWeight     json.Number `json:"tree_weight,omitempty"`
	Algorithm      string      `json:"algorithm"`
	cuttree.Stats
	Clustering *ClusterSummary `json:"clustering,omitempty"`
	// In a dry run, the changes are those that a sync would make.
	Changes       int               `json:"changes"`
	ChangesByPart writeback.Changes `json:"changes_by_part"`
	Transactions  int               `json:"transactions"`
	DryRun        bool              `json:"dry_run"`
	Seconds       struct {
		Read    float64 `json:"read"`
		Tree    float64 `json:"tree"`
		Cluster float64 `json:"cluster"`
		Write   float64 `json:"write"`
	} `json:"seconds"`
}

// syncRun is the state of one sync. Without a database, the last four fields stay zero.
type syncRun struct {
	Env
	SyncOptions
	summary Summary
	graph   *connector.Graph
	result  writeback.Result

	target writeback.Target
	job    writeback.Job
	writer *writeback.Writer // nil in a dry run too
	stored *writeback.Stored
}

// Sync reads a graph, solves it, and writes the result. Whatever can be refused is
// refused before the solve, and before anything is written.
func (e Env) Sync(ctx context.Context, opts SyncOptions) (*Summary, error) {
	r, err := e.sync(ctx, opts)
	if err != nil {
		return nil, err
	}
	return &r.summary, nil
}

// sync starts again if nodes that it has read are gone when it writes.
func (e Env) sync(ctx context.Context, opts SyncOptions) (*syncRun, error) {
	const attempts = 3
	opts.Rules = opts.Pinned()
	for attempt := 1; ; attempt++ {
		r, err := e.syncOnce(ctx, opts)
		if attempt == attempts || !errors.Is(err, bolt.ErrVanished) {
			return r, err
		}
		e.Log.Warn().Msg("the graph changed during the sync, which starts again")
	}
}

func (e Env) syncOnce(ctx context.Context, opts SyncOptions) (*syncRun, error) {
	r := &syncRun{Env: e, SyncOptions: opts}
	defer func() { e.release(ctx, r.writer) }()
	seconds := &r.summary.Seconds
	for _, phase := range []struct {
		needed  bool
		seconds *float64
		run     func(context.Context) error
	}{
		{e.DB != nil, &seconds.Write, r.chooseNames},
		{r.Output != "", &seconds.Write, r.checkOutput},
		{true, &seconds.Read, r.read},
		{e.DB != nil, &seconds.Write, r.readStored},
		{!r.NoTree, &seconds.Tree, r.solveTree},
		{!r.NoCluster, &seconds.Cluster, r.solveClusters},
		{r.cactus != nil, &seconds.Tree, r.solveCacti},
		{r.Output != "" && !r.DryRun, &seconds.Write, r.writeFiles},
		{e.DB != nil, &seconds.Write, r.writeDatabase},
	} {
		if !phase.needed {
			continue
		}
		if err := timed(phase.seconds, func() error { return phase.run(ctx) }); err != nil {
			return nil, err
		}
	}
	return r, nil
}

// release only warns of a failure, since the lease runs out by itself.
func (e Env) release(ctx context.Context, w *writeback.Writer) {
	if w == nil {
		return
	}
	if err := w.Release(ctx); err != nil {
		e.Log.Warn().Err(err).Msg("the job stays held until its lease runs out")
	}
}

func (r *syncRun) chooseNames(ctx context.Context) error {
	job, jobs, err := r.findJob(ctx, r.Names.Job)
	if err != nil {
		return err
	}
	if job.Running && !r.DryRun {
		return writeback.Busy(job.Name)
	}
	names := namesOf(job)
	names.TreeRel = cmp.Or(r.Names.TreeRel, names.TreeRel)
	names.ClusterProperty = cmp.Or(r.Names.ClusterProperty, names.ClusterProperty)
	names.CactusProperty = cmp.Or(r.Names.CactusProperty, names.CactusProperty)
	if err := names.Check(); err != nil {
		return fault.Mark(fault.ErrInput, err)
	}
	if !r.NoTree {
		if r.target.TreeRel = names.TreeRel; slices.Contains(r.Rels, names.TreeRel) {
			return fault.Inputf("--rel %s is the type of the cut tree, which is never input; if these relationships are yours, rename the tree with --tree-rel", names.TreeRel)
		}
	}
	if !r.NoCluster {
		r.target.ClusterProperty = names.ClusterProperty
	}
	if r.cactus != nil {
		r.target.CactusProperty = names.CactusProperty
	}
	r.job, err = job.Adopt(r.target, jobs)
	return err
}

// namesOf returns the names of a job's stored parts, and the defaults for the others.
func namesOf(job writeback.Job) cypher.Names {
	stored := job.Stored()
	return cypher.Names{
		Job:             job.Name,
		TreeRel:         cmp.Or(stored.TreeRel, DefaultTreeRel),
		ClusterProperty: cmp.Or(stored.ClusterProperty, DefaultClusterProperty),
		CactusProperty:  cmp.Or(stored.CactusProperty, DefaultCactusProperty),
	}
}

func (r *syncRun) checkOutput(context.Context) error { return outdir.Check(r.Output, r.Input) }

func (r *syncRun) read(ctx context.Context) (err error) {
	if r.graph, err = r.Read(ctx, r.Source); err != nil {
		return err
	}
	g, s := r.graph, &r.summary
	s.Nodes, s.Edges, s.Windows = g.Sum.NumNodes(), g.Sum.NumEdges(), max(1, len(g.Windows))
	_, s.Components = g.Sum.Components()
	s.Relationships, s.SelfLoops, s.Window = g.Relationships, g.SelfLoops, g.Window
	s.Decimals, s.RoundedWeights, s.DryRun = g.Scale.Decimals, g.Scale.Rounded, r.DryRun
	r.result = writeback.Result{Selection: r.Selection, Family: g.Family, IDs: g.IDs}
	r.result.Description, err = json.Marshal(r.Source)
	return err
}

func (r *syncRun) readStored(ctx context.Context) (err error) {
	if !r.DryRun {
		if r.writer, err = writeback.Claim(ctx, r.DB, r.job.Name, r.target, r.Limits); err != nil {
			return err
		}
		r.job = r.writer.Job()
	}
	if r.job.State != writeback.Absent && !r.sameAs(r.job.Selection) {
		if stored := r.job.Stored(); r.cactus != nil && stored.TreeRel+stored.ClusterProperty != "" {
			return fault.Inputf("job %q holds a result for the selection %s: give the same flags or none, or start another job with --name", r.job.Name, r.job.Selection)
		}
		r.Log.Warn().RawJSON("before", orNull(r.job.Selection)).
			Msgf("job %q had another selection, whose result this one replaces; --name keeps two apart", r.job.Name)
	}
	if r.stored, err = writeback.ReadStored(ctx, r.DB, r.job, r.target, r.Labels); err != nil {
		return err
	}
	if err = r.stored.CheckUnused(r.graph.IDs); err != nil && r.writer != nil {
		err = cmp.Or(r.writer.Check(ctx), err) // without the lease, it may be another run's work
	}
	return err
}

func orNull(text json.RawMessage) []byte {
	if len(text) == 0 {
		return []byte("null")
	}
	return text
}

func (r *syncRun) solveTree(ctx context.Context) (err error) {
	if r.result.Tree, err = r.buildTree(ctx, r.graph.Family, r.Solving); err != nil {
		return err
	}
	var total int64
	for _, e := range r.result.Tree.Edges() {
		r.summary.TreeEdges++
		total += e.Weight
	}
	r.summary.Algorithm, r.summary.Stats = r.Algorithm, r.result.Tree.Stats()
	r.summary.TreeWeight = number(r.graph.Family, total)
	return nil
}

func (r *syncRun) solveCacti(ctx context.Context) (err error) {
	r.result.Cacti, err = buildCacti(ctx, r.graph.Family, *r.cactus)
	return err
}

func (r *syncRun) writeFiles(context.Context) error {
	return outdir.Write(r.Output, r.result.Description, r.graph.Family, r.result.Tree, r.result.Clusters)
}

func (r *syncRun) writeDatabase(ctx context.Context) (err error) {
	r.result.Counts = r.summary.Counts
	plan := r.stored.Plan(&r.result)
	r.summary.Changes, r.summary.ChangesByPart = plan.Changes.Total(), plan.Changes
	if !r.DryRun {
		r.summary.Transactions, err = r.writer.Apply(ctx, plan, r.progress("write"))
	}
	return err
}
