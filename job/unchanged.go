package job

// A sync solves nothing if its graph, its options and the stored result are all as the last sync
// left them. Its summary then comes from the job's memo and records.

import (
	"context"
	"encoding/json"
	"fmt"
	"strconv"

	"ghsync/connector"
	"ghsync/internal/bolt"
	"ghsync/internal/statement"
	"ghsync/job/internal/compare"
	"ghsync/writeback"
)

// mayBeUnchanged reports whether a sync's options ask for just what the job has stored.
func mayBeUnchanged(job writeback.Job, opts SyncOptions) bool {
	last := memoOf(job)
	needsSolution := opts.Output != "" || opts.Cactus != nil || pendingCactus(job) != nil || job.Edited
	sameTree := opts.NoTree || last.Tree == opts.treeSignature()
	sameClusters := opts.NoCluster || !opts.Fresh && last.Clusters != nil && last.Clustering == opts.clusterSignature()
	return !needsSolution && sameTree && sameClusters && opts.sameGraph(sourceOf(job))
}

// countRelationships asks the server's counters, which costs no scan. A query has no count, and gets 0.
func (r Runner) countRelationships(ctx context.Context, source Source) (int64, error) {
	if source.Query != "" {
		return 0, nil
	}
	return bolt.Count(ctx, r.DB, statement.Subgraph(source.Selection).CountRelationships())
}

// audit has the server compare a stored result with its checksums, in the background.
type audit struct {
	db      *connector.Database
	running *task[*writeback.Audit] // nil until the audit is started
}

// start does nothing if the audit has been started before.
func (a *audit) start(ctx context.Context, job writeback.Job, target writeback.Target) {
	if a.running != nil {
		return
	}
	a.running = start(ctx, func(ctx context.Context) (*writeback.Audit, error) {
		return writeback.AuditStored(ctx, a.db, job, target)
	})
}

// wait returns nil unless the stored result is untouched.
func (a *audit) wait() (*writeback.Audit, error) { return a.running.wait() }

func (a *audit) stop() {
	if a.running != nil {
		a.running.stop()
	}
}

// finishIfUnchanged notes the sync in the job's record and returns its summary, if there is nothing
// to solve. Otherwise it returns an empty summary.
func (s *databaseStore) finishIfUnchanged(ctx context.Context, g *connector.Graph) (Summary, error) {
	job := s.lease.job
	if !mayBeUnchanged(job, s.opts) || !job.Fits(s.result) {
		return Summary{}, nil
	}
	s.audit.start(ctx, job, s.lease.target)
	untouched, err := s.audit.wait()
	if untouched == nil {
		return Summary{}, err
	}

	summary := repeatSummary(g, job, untouched.Measures(), s.opts)
	s.result.Drift, err = json.Marshal(summary.Drift)
	if err != nil {
		return Summary{}, err
	}
	plan := untouched.Plan(job, s.result)
	if plan == nil {
		return Summary{}, nil // The nodes have other names, or another run has synced the job since the audit.
	}
	summary.Written, err = s.apply(ctx, plan)
	return summary, err
}

// repeatSummary returns the summary of a sync that has found nothing changed.
func repeatSummary(g *connector.Graph, job writeback.Job, measures []map[string]any, opts SyncOptions) Summary {
	last := memoOf(job)
	summary := summariseGraph(g, opts)
	summary.Unchanged = true
	summary.Drift = compare.NoDrift(compare.Parts{
		Bottlenecks: !opts.NoTree,
		Clusters:    !opts.NoCluster,
		Routes:      !opts.NoTree && opts.HasSources(),
	})
	summary.Components = job.Components

	if !opts.NoTree {
		summary.TreeEdges = job.TreeEdges
		summary.TreeWeight = last.TreeWeight
		summary.Algorithm = opts.Algorithm
		summary.Worst = last.Worst
		summary.Supply = last.Supply
	}
	if !opts.NoCluster {
		clustering := last.Clusters
		clustering.Kept = true
		for _, record := range measures {
			clustering.Clusters = append(clustering.Clusters, storedClusterInfo(record))
		}
		sortByID(clustering.Clusters)
		summary.Clusters = job.Clusters
		summary.Clustering = clustering
	}
	return summary
}

// storedClusterInfo reads the properties of a cluster's record.
func storedClusterInfo(record map[string]any) ClusterInfo {
	minCut := fmt.Sprint(record["minCut"])
	if weight, isFloat := record["minCut"].(float64); isFloat {
		minCut = strconv.FormatFloat(weight, 'f', -1, 64)
	}

	conductance := map[string]float64{}
	values := bolt.ListOf[float64](record["conductance"])
	for i, window := range bolt.ListOf[string](record["windows"]) {
		conductance[window] = values[i]
	}

	return ClusterInfo{
		ID:          bolt.As[int64](record["id"]),
		Size:        int(bolt.As[int64](record["size"])),
		MinCut:      json.Number(minCut),
		Conductance: conductance,
	}
}
