package job

import (
	"context"
	"fmt"
	"slices"

	"ghsync/connector"
	"ghsync/job/drift"
	"ghsync/solver/cluster"
	"ghsync/writeback"
)

// resume has the options start from a job's stored clusters, for the graph of r.
func (s Solving) resume(ctx context.Context, opts *cluster.Options, job writeback.Job, stored *writeback.Stored, r *writeback.Result) (err error) {
	opts.Previous, opts.NextID = stored.Clusters(r.IDs)
	opts.PreviousCoarse, opts.PreviousFine = stored.Levels(r.IDs)
	before := memoOf(job)
	// An interrupted write has left a mixture of two results.
	if before.Clustering == s.clustering() && job.ClusterState != writeback.Unfinished {
		opts.PreviousBasis = before.Basis
	}
	opts.Keep, err = s.keeps(ctx, *opts, before.Clustering, stored, r)
	return err
}

// clustering names the options on which clusters depend.
func (s Solving) clustering() string {
	return fmt.Sprintln(s.Objective, s.Resolution, s.MaxSize, s.MinConnectivity, s.Budget, s.Seed)
}

// keeps reports whether the stored clusters, which the options start from, stand: they are
// whole, and were computed from this graph under these options. Format 1 did not record its
// options, so its clusters stand unless they break a limit.
func (s Solving) keeps(ctx context.Context, opts cluster.Options, recorded string, stored *writeback.Stored, r *writeback.Result) (bool, error) {
	if s.Fresh || recorded != "" && recorded != s.clustering() || !stored.ClustersFit(r) {
		return false, nil
	}
	if lacking, _ := stored.Mislabelled(r.IDs); lacking != nil {
		return false, nil
	}
	if recorded != "" {
		sizes := stored.ClusterSizes()
		for _, path := range opts.Previous {
			sizes[path[len(path)-1]]--
		}
		return !slices.ContainsFunc(opts.Previous, func(path []int64) bool { return sizes[path[len(path)-1]] != 0 }), nil
	}
	opts.Keep = true
	clusters, err := cluster.Build(ctx, r.Family, opts)
	if err != nil {
		return false, err
	}
	kept := *r
	kept.Clusters = clusters
	return stored.ClustersFit(&kept) && meetsLimits(clusters, opts), nil
}

// cluster solves the clusters, from the stored ones if there are any.
func (r *syncRun) cluster(ctx context.Context) error {
	opts := r.ClusterOptions(r.graph.Scale)
	if r.stored != nil {
		if err := r.resume(ctx, &opts, r.job, r.stored, &r.result); err != nil {
			return err
		}
	}
	if err := r.solveClusters(ctx, opts); err != nil {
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
	err = s.resume(ctx, opts, job, stored, &writeback.Result{Family: g.Family, IDs: g.IDs, Counts: countsOf(g)})
	if !source.sameGraph(SourceOf(job)) {
		return nil, err
	}
	return DriftOf(job), err
}
