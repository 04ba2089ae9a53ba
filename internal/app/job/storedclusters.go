package job

import (
	"context"
	"fmt"
	"slices"

	"ghsync/connector"
	"ghsync/internal/analysis/drift"
	"ghsync/solver/cluster"
	"ghsync/writeback"
)

// startFromStored gives the options the clusters that the database holds, and reports
// whether the run has a database.
func (r *syncRun) startFromStored(opts *cluster.Options) bool {
	if r.stored != nil {
		r.resume(opts, r.job, r.stored, r.graph.IDs, r.keepsClusters)
	}
	return r.stored != nil
}

func (s Solving) resume(opts *cluster.Options, job writeback.Job, stored *writeback.Stored, ids []int64, keep bool) {
	opts.Previous, opts.NextID = stored.Clusters(ids)
	opts.PreviousCoarse, opts.PreviousFine = stored.Levels(ids)
	opts.Keep = keep
	// An interrupted write has left a mixture of two results.
	if m := memoOf(job); m.Clustering == s.clustering() && job.ClusterState != writeback.Unfinished {
		opts.PreviousBasis = m.Basis
	}
}

// clustering names the options on which clusters depend.
func (s Solving) clustering() string {
	return fmt.Sprintln(s.Objective, s.Resolution, s.MaxSize, s.MinConnectivity, s.Budget, s.Seed)
}

// keeps reports whether a job's stored clusters stand: they are whole, and were computed
// from this graph under these options. Format 1 did not record its options, so its clusters
// stand unless they break a limit.
func (s Solving) keeps(ctx context.Context, job writeback.Job, stored *writeback.Stored, g *connector.Graph) (bool, error) {
	r := &writeback.Result{Family: g.Family, IDs: g.IDs, Counts: countsOf(g)}
	before := memoOf(job).Clustering
	if before == "" {
		_, r.Counts.Components = g.Sum.Components()
	}
	if s.Fresh || before != "" && before != s.clustering() || !stored.ClustersFit(r) {
		return false, nil
	}
	if lacking, _ := stored.Mislabelled(g.IDs); lacking != nil {
		return false, nil
	}
	opts := s.ClusterOptions(g.Scale)
	s.resume(&opts, job, stored, g.IDs, true)
	if before != "" {
		sizes := stored.ClusterSizes()
		for _, path := range opts.Previous {
			sizes[path[len(path)-1]]--
		}
		return !slices.ContainsFunc(opts.Previous, func(path []int64) bool { return sizes[path[len(path)-1]] != 0 }), nil
	}
	var err error
	if r.Clusters, err = cluster.Build(ctx, g.Family, opts); err != nil {
		return false, err
	}
	return stored.ClustersFit(r) && meetsLimits(r.Clusters, opts), nil
}

// cluster solves the clusters, from the stored ones if there are any.
func (r *syncRun) cluster(ctx context.Context) (err error) {
	if r.stored != nil {
		if r.keepsClusters, err = r.keeps(ctx, r.job, r.stored, r.graph); err != nil {
			return err
		}
	}
	if err := r.solveClusters(ctx); err != nil {
		return err
	}
	s := r.summary.Clustering
	if before := memoOf(r.job).Clusters; s.Kept && before != nil {
		s.Resolution, s.Splits, s.Proven = before.Resolution, before.Splits, before.Proven
	}
	slices.SortFunc(s.Clusters, byID)
	return nil
}

// ResumeJob has the options start from the named job's clusters, as a sync's would. It returns
// the job's last drift, if that is about the same graph.
func (e Env) ResumeJob(ctx context.Context, name string, source Source, s Solving, g *connector.Graph, opts *cluster.Options) (*drift.Account, error) {
	job, _, err := e.findJob(ctx, name)
	if err != nil {
		return nil, err
	}
	stored, err := writeback.ReadStored(ctx, e.DB, job, writeback.Target{ClusterProperty: job.Stored().ClusterProperty}, g.Labels)
	if err != nil {
		return nil, err
	}
	keep, err := s.keeps(ctx, job, stored, g)
	if s.resume(opts, job, stored, g.IDs, keep); !source.sameGraph(SourceOf(job)) {
		return nil, err
	}
	return DriftOf(job), err
}
