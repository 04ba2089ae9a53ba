package job

import (
	"context"
	"encoding/json"

	"ghsync/connector"
	"ghsync/internal/fault"
	"ghsync/job/internal/compare"
	"ghsync/writeback"
)

// databaseStore keeps a job's result in the database that its graph is read from.
type databaseStore struct {
	runner Runner
	opts   SyncOptions

	// Opening the store sets these.
	lease    *lease
	audit    *audit
	relCount int64 // what the server's counters give for the selection

	// result holds the graph from claim on. Save adds what was solved.
	result *writeback.Result

	// Recall sets these.
	stored *writeback.Stored
	memo   memo
}

func (r Runner) openDatabase(ctx context.Context, opts SyncOptions) (*databaseStore, error) {
	if err := opts.Check(); err != nil {
		return nil, fault.Mark(fault.ErrInput, err)
	}
	lease, err := r.prepareLease(ctx, opts)
	if err != nil {
		return nil, err
	}
	relCount, err := r.countRelationships(ctx, opts.Source)
	if err != nil {
		return nil, err
	}

	// The server checks the stored result while the graph is read. That would be wasted work if
	// the counters show already that the graph has changed.
	audit := &audit{db: r.DB}
	if mayBeUnchanged(lease.job, opts) && relCount == memoOf(lease.job).Counted {
		audit.start(ctx, lease.job, lease.target)
	}
	return &databaseStore{runner: r, opts: opts, lease: lease, audit: audit, relCount: relCount}, nil
}

func (s *databaseStore) claim(ctx context.Context, g *connector.Graph) (Summary, error) {
	defer s.audit.stop()

	s.result = unsolvedResult(g, s.opts.Source)
	s.result.Description = asJSON(s.opts.Source)
	s.result.Options = asJSON(s.opts.remembered())
	s.result.Selection = s.opts.Selection
	s.result.Selection.Labels = g.Labels

	if err := s.lease.take(ctx); err != nil {
		return Summary{}, err
	}
	return s.finishIfUnchanged(ctx, g)
}

// unsolvedResult returns a graph in the form in which writeback compares it with a stored result.
func unsolvedResult(g *connector.Graph, source Source) *writeback.Result {
	result := &writeback.Result{Family: g.Family, IDs: g.IDs, Captions: g.Captions, Counts: countsOf(g)}
	if source.HasSources() {
		result.Network = g.Network()
	}
	return result
}

// asJSON encodes a source or validated options. Those hold nothing that could make it fail.
func asJSON[T Source | rememberedOptions](value T) json.RawMessage {
	text, _ := json.Marshal(value)
	return text
}

func (s *databaseStore) recall(ctx context.Context) (past history, err error) {
	s.stored, err = s.lease.readStored(ctx, s.result)
	if err != nil {
		return past, err
	}
	job := s.lease.job
	replaces, err := replacesSelection(job, s.opts)
	if err != nil {
		return past, err
	}
	if replaces {
		s.runner.warnOfReplacement(job, s.opts.Source)
	}
	s.runner.warnOfDroppedSources(job, s.opts)
	parts := s.stored.Conditions(s.result)
	s.runner.warnOfEdits(job, parts)

	// Another selection is another graph, and has no drift.
	s.memo = memoOf(job)
	if replaces {
		s.memo.Bottlenecks = nil
	} else {
		past.before = s.before(parts)
	}
	past.clusters = fromDatabase{job: job, stored: s.stored, result: s.result, condition: parts.Clusters}
	past.pendingCactus = s.lease.cactus
	if past.pendingCactus == nil && isEdited(parts.Cactus) {
		scope := cactusScope(job)
		past.pendingCactus = &scope
	}
	return past, nil
}

// isEdited reports whether someone has changed a part that would otherwise be right.
// If the graph has changed too, the part may just have lost some deleted nodes.
func isEdited(part writeback.Condition) bool {
	return part.Altered && part.OfGraph
}

// before returns what the new result is compared with. Neither other names for the nodes, nor
// the undoing of someone's edit, count as drift.
func (s *databaseStore) before(parts writeback.Conditions) (before compare.Before) {
	before.SameGraph = parts.Tree.OfGraph && s.memo.Bottlenecks != nil

	// The remembered bottlenecks know nodes by name, so they are of no use under another key.
	if s.memo.Key != s.opts.Key {
		s.memo.Bottlenecks = nil
	}
	before.Snapshot = s.memo.Bottlenecks

	isWhole := parts.Clusters.State == writeback.Complete || parts.Clusters.State == writeback.Outdated
	if !s.opts.NoCluster && isWhole && !isEdited(parts.Clusters) {
		paths, _ := s.stored.Clusters(s.result.IDs)
		before.ClusterOf = compare.ClustersOfPaths(paths)
		before.Sizes = s.stored.ClusterSizes()
	}

	isSound := parts.Supply.State != writeback.Absent && parts.Supply.State != writeback.Damaged
	if isSound && !isEdited(parts.Supply) {
		before.Routes = s.stored.Routes(s.result.IDs)
	}
	return before
}

// replacesSelection reports whether a sync replaces the result of another graph.
// A sync of the cacti alone may not do that to a stored tree or stored clusters.
func replacesSelection(job writeback.Job, opts SyncOptions) (bool, error) {
	old := sourceOf(job)
	if len(job.Selection) == 0 || opts.sameGraph(old) {
		return false, nil
	}
	if opts.onlyCacti() && hasTreeOrClusters(job) {
		return false, fault.Inputf(
			"job %q holds a result for %s: give the same flags or none, or start another job with --name",
			job.Name, old.Flags())
	}
	return true, nil
}

func hasTreeOrClusters(job writeback.Job) bool {
	return job.TreeState != writeback.Absent || job.ClusterState != writeback.Absent
}

func (s *databaseStore) save(ctx context.Context, solved solution, summary Summary) (Written, error) {
	result := s.result
	result.Counts = summary.Counts
	result.Tree = solved.tree
	result.Ranking = solved.ranking
	result.Strands = solved.strands
	result.Clusters = solved.clusters
	result.Cacti = solved.cacti
	result.Supply = solved.supply

	if !s.opts.onlyCacti() {
		if err := s.addMemoAndDrift(solved, summary); err != nil {
			return Written{}, err
		}
	} else if hasTreeOrClusters(s.lease.job) {
		// Cacti alone are no sync, so the job keeps the source of its last one.
		result.Description = s.lease.job.Selection
	}
	return s.apply(ctx, s.stored.Plan(result))
}

func (s *databaseStore) addMemoAndDrift(solved solution, summary Summary) (err error) {
	memo := s.memo.updated(solved, summary, s.opts.Solving)
	memo.Counted = s.relCount
	memo.Key = s.opts.Key
	if solved.clusters != nil {
		memo.Basis = solved.clusters.Basis
	}
	s.result.Memo, err = json.Marshal(memo)
	if err != nil {
		return err
	}

	s.result.Drift = nil
	if summary.Drift != nil {
		s.result.Drift, err = json.Marshal(summary.Drift)
	}
	return err
}

// apply carries out a plan, or only counts its changes in a dry run.
func (s *databaseStore) apply(ctx context.Context, plan *writeback.Plan) (written Written, err error) {
	written.Changes = plan.Changes.Total()
	written.ChangesByPart = plan.Changes
	if s.opts.DryRun {
		return written, nil
	}

	written.Transactions, err = s.lease.writer.Apply(ctx, plan, s.runner.progressOf("write"))
	if err != nil {
		return written, err
	}
	written.Vanished = plan.Vanished()

	s.runner.tellOfTree(s.lease.job, s.lease.target, written)
	left := leftParts{tree: s.opts.NoTree, clusters: s.opts.NoCluster, cactus: s.result.Cacti == nil}
	return written, s.runner.warnOfStaleParts(ctx, s.lease.job, left)
}

func (s *databaseStore) close(ctx context.Context) {
	s.audit.stop()
	s.lease.release(ctx)
}
