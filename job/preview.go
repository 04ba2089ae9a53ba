package job

import (
	"context"

	"ghsync/connector"
	"ghsync/job/drift"
	"ghsync/solver/cluster"
	"ghsync/solver/cuttree"
	"ghsync/writeback"
)

// Preview is the tree and the clusters that a sync would store now.
type Preview struct {
	Graph    *connector.Graph
	Tree     *cuttree.Tree
	Clusters *cluster.Clustering
	// LastDrift is what the job's last sync found changed. It is nil if that sync read another graph.
	LastDrift *drift.Account
}

// Preview reads and solves a graph, and stores nothing. If the graph is in the database, its
// clusters start from those of the named job, so that they have the same numbers.
func (r Runner) Preview(ctx context.Context, name string, source Source, solving Solving) (*Preview, error) {
	if err := solving.Validate(); err != nil {
		return nil, err
	}
	g, err := r.Read(ctx, source)
	if err != nil {
		return nil, err
	}
	preview := &Preview{Graph: g}

	var from clusterStart = fromNothing{}
	if source.Input == "" {
		job, _, err := r.findJob(ctx, name)
		if err != nil {
			return nil, err
		}
		onlyClusters := writeback.Target{ClusterProperty: job.Stored().ClusterProperty}
		stored, err := writeback.ReadStored(ctx, r.DB, job, onlyClusters, g.Labels)
		if err != nil {
			return nil, err
		}
		result := unsolvedResult(g, source)
		from = fromDatabase{job: job, stored: stored, result: result, condition: stored.Conditions(result).Clusters}
		if source.sameGraph(sourceOf(job)) {
			preview.LastDrift = driftOf(job)
		}
	}

	preview.Tree, err = r.Tree(ctx, g.Family, solving)
	if err != nil {
		return nil, err
	}
	preview.Clusters, err = from.build(ctx, g.Family, solving.withDefaults())
	if err != nil {
		return nil, err
	}
	return preview, nil
}
