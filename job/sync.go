package job

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"runtime"

	"ghsync/connector"
	"ghsync/cypher"
	"ghsync/internal/fault"
	"ghsync/job/drift"
	"ghsync/job/internal/outdir"
	"ghsync/solver/cores"
	"ghsync/solver/cuttree"
	"ghsync/solver/resilience"
	"ghsync/writeback"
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
	Clustering *ClusterSummary  `json:"clustering,omitempty"`
	Worst      *WorstBottleneck `json:"worst_bottleneck,omitempty"`
	// Drift is null where there is no earlier sync to compare with.
	Drift *drift.Account `json:"drift"`
	// Unchanged says that the graph and the stored result were as the last sync left them, so
	// that nothing was solved.
	Unchanged bool `json:"unchanged"`
	// Vanished counts the nodes that were deleted or replaced between the read and a write to them.
	Vanished int `json:"vanished"`
	// In a dry run, the changes are those that a sync would make.
	Changes       int               `json:"changes"`
	ChangesByPart writeback.Changes `json:"changes_by_part"`
	Transactions  int               `json:"transactions"`
	DryRun        bool              `json:"dry_run"`
	Seconds       struct {
		Read    float64 `json:"read"`
		Tree    float64 `json:"tree"`
		Cluster float64 `json:"cluster"`
		// Risks is the time for the bottlenecks and the drift.
		Risks float64 `json:"risks"`
		Write float64 `json:"write"`
	} `json:"seconds"`
}

// syncRun is the state of one sync. Without a database, the fields from naming on stay unused.
type syncRun struct {
	Env
	SyncOptions
	summary Summary
	graph   *connector.Graph
	result  writeback.Result

	naming naming
	target writeback.Target
	job    writeback.Job
	writer *writeback.Writer // nil in a dry run too
	stored *writeback.Stored
	// replaces says that the job had another selection.
	replaces bool
	counted  int64 // see memo
	auditing *task[*writeback.Audit]
	solving  *task[solvedTree]
	plan     *writeback.Plan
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

func (e Env) sync(ctx context.Context, opts SyncOptions) (*syncRun, error) {
	opts.Workers = cmp.Or(opts.Workers, runtime.GOMAXPROCS(0))
	ctx, opts.Rules, e.workers = cores.Share(e.Log.WithContext(ctx), opts.Workers), opts.Pinned(), opts.Workers
	r := &syncRun{Env: e, SyncOptions: opts, naming: naming{given: opts.Names}}
	defer func() {
		r.auditing.stop()
		r.solving.stop()
		e.release(ctx, r.writer)
	}()
	seconds, inDatabase := &r.summary.Seconds, e.DB != nil
	err := runPhases(ctx, []phase{
		{inDatabase, &seconds.Write, r.chooseNames},
		{r.Output != "", &seconds.Write, r.checkOutput},
		{inDatabase && r.Check() == nil, &seconds.Write, r.startAudit},
		{true, &seconds.Read, r.read},
		{inDatabase, &seconds.Write, r.claim},
	})
	if err == nil && r.plan == nil {
		err = runPhases(ctx, []phase{
			{true, new(float64), r.solve}, // whose parts keep their own times
			{r.cactus != nil, &seconds.Tree, r.solveCacti},
			{(inDatabase || r.Output+r.Previous != "") && (!r.NoTree || !r.NoCluster), &seconds.Risks, r.compare},
			{r.Output != "" && !r.DryRun, &seconds.Write, r.writeFiles},
		})
	}
	if err == nil {
		err = runPhases(ctx, []phase{{inDatabase, &seconds.Write, r.writeDatabase}})
	}
	return r, err
}

// phase is a step of a sync, whose time adds to one of the summary's.
type phase struct {
	needed  bool
	seconds *float64
	run     func(context.Context) error
}

func runPhases(ctx context.Context, phases []phase) error {
	for _, p := range phases {
		if !p.needed {
			continue
		}
		if err := Timed(p.seconds, func() error { return p.run(ctx) }); err != nil {
			return err
		}
	}
	return nil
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

func (r *syncRun) checkOutput(context.Context) error { return outdir.Check(r.Output, r.Input) }

func (r *syncRun) read(ctx context.Context) (err error) {
	if r.graph, err = r.Read(ctx, r.Source); err != nil {
		return err
	}
	g, s := r.graph, &r.summary
	s.Counts = countsOf(g)
	s.Relationships, s.SelfLoops, s.Window = g.Relationships, g.SelfLoops, g.Window
	s.Decimals, s.RoundedWeights, s.DryRun = g.Scale.Decimals, g.Scale.Rounded, r.DryRun
	r.result = writeback.Result{Selection: r.Selection, Family: g.Family, IDs: g.IDs, Captions: g.Captions, Counts: s.Counts}
	r.result.Selection.Labels = g.Labels
	r.result.Description, err = json.Marshal(r.Source)
	return err
}

// countsOf leaves out the components, which a tree or the last sync gives without a search.
func countsOf(g *connector.Graph) writeback.Counts {
	return writeback.Counts{Nodes: g.Sum.NumNodes(), Edges: g.Sum.NumEdges(), Windows: max(1, len(g.Windows))}
}

// solve clusters while the tree is solved, unless there is just one worker. Each has stretches
// that only one core can work on.
func (r *syncRun) solve(ctx context.Context) error {
	if r.startTree(ctx); r.NoTree {
		_, r.summary.Components = r.graph.Sum.Components()
	}
	tree := phase{!r.NoTree, new(float64), r.takeTree}
	clusters := phase{!r.NoCluster, &r.summary.Seconds.Cluster, r.cluster}
	if r.Workers == 1 {
		return runPhases(ctx, []phase{tree, clusters})
	}
	return runPhases(ctx, []phase{clusters, tree})
}

// solvedTree is a tree with its bottlenecks, and the seconds that each took.
type solvedTree struct {
	*cuttree.Tree
	ranking         *resilience.Ranking
	strands         []int32 // only for a database
	building, ranks float64
}

// startTree starts on the tree, if that is wanted and has not been done.
func (r *syncRun) startTree(ctx context.Context) {
	if r.solving != nil || r.NoTree {
		return
	}
	r.solving = start(ctx, func(ctx context.Context) (t solvedTree, err error) {
		err = Timed(&t.building, func() (err error) { t.Tree, err = r.BuildTree(ctx, r.graph.Family, r.Solving); return err })
		if err != nil {
			return t, err
		}
		err = Timed(&t.ranks, func() error {
			if t.ranking = resilience.Rank(r.graph.Sum, t.Tree); r.DB != nil {
				t.strands = resilience.Strands(r.graph.Sum)
			}
			return nil
		})
		return t, err
	})
}

func (r *syncRun) takeTree(context.Context) error {
	t, err := r.solving.wait()
	if err != nil {
		return err
	}
	var total int64
	s := &r.summary
	for _, e := range t.Edges() {
		s.TreeEdges++
		total += e.Weight
	}
	s.Components = s.Nodes - s.TreeEdges
	r.result.Tree, r.result.Ranking, r.result.Strands, s.Seconds.Tree, s.Seconds.Risks = t.Tree, t.ranking, t.strands, t.building, t.ranks
	s.Algorithm, s.Stats, s.TreeWeight, s.Worst = r.Algorithm, t.Stats(), Number(r.graph.Family, total), worstOf(r.graph.Family, t.ranking)
	return nil
}

func (r *syncRun) solveCacti(ctx context.Context) (err error) {
	r.result.Cacti, err = BuildCacti(ctx, r.graph.Family, *r.cactus)
	if errors.Is(err, fault.ErrInput) && (!r.NoTree || !r.NoCluster) { // nobody asked this run for them
		r.Log.Warn().Err(err).Msg("the stored cactus cannot be built again")
		return nil
	}
	return err
}

func (r *syncRun) writeFiles(context.Context) error {
	if err := outdir.Write(r.Output, r.result.Description, r.graph.Family, r.result.Tree, r.result.Clusters, r.Workers); err != nil {
		return err
	}
	return outdir.WriteMemo(r.Output, r.result.Memo)
}

func (r *syncRun) writeDatabase(ctx context.Context) (err error) {
	if r.result.Counts = r.summary.Counts; r.plan == nil {
		r.plan = r.stored.Plan(&r.result)
	}
	plan := r.plan
	r.summary.Changes, r.summary.ChangesByPart = plan.Changes.Total(), plan.Changes
	if r.DryRun {
		return nil
	}
	if r.summary.Transactions, err = r.writer.Apply(ctx, plan, r.progress("write")); err != nil {
		return err
	}
	r.summary.Vanished = plan.Vanished()
	return r.tellOfWrite(ctx)
}
