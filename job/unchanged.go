package job

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"

	"ghsync/internal/bolt"
	"ghsync/internal/statement"
	"ghsync/job/drift"
	"ghsync/writeback"
)

// A sync whose graph, options and stored result are all as the last one left them solves
// nothing. Its summary comes from the job's memo and records.

// treeOptions names the options on which the choice among cut trees depends.
func (s Solving) treeOptions() string { return fmt.Sprintln(s.Algorithm, s.Orderings, s.Seed) }

func (r *syncRun) mayBeUnchanged() bool {
	m := memoOf(r.job)
	return r.Output == "" && r.cactus == nil && r.sameGraph(SourceOf(r.job)) &&
		(r.NoTree || m.Tree == r.treeOptions()) && (r.NoCluster || !r.Fresh && m.Clustering == r.clustering() && m.Clusters != nil)
}

// startAudit has the server check the stored result while the graph is read, unless the
// server's counters suggest that the graph has changed.
func (r *syncRun) startAudit(ctx context.Context) (err error) {
	if r.Query == "" {
		if r.counted, err = bolt.Count(ctx, r.DB, statement.Subgraph(r.Selection).CountRelationships()); err != nil {
			return err
		}
	}
	if r.mayBeUnchanged() && r.counted == memoOf(r.job).Counted {
		r.auditing = r.audit(ctx)
	}
	return nil
}

func (r *syncRun) audit(ctx context.Context) *task[*writeback.Audit] {
	job, target := r.job, r.target
	return start(ctx, func(ctx context.Context) (*writeback.Audit, error) {
		return writeback.AuditStored(ctx, r.DB, job, target)
	})
}

// planUnchanged sets the plan and the summary if there is nothing to do.
func (r *syncRun) planUnchanged(ctx context.Context) error {
	defer func() { r.auditing.stop(); r.auditing = nil }()
	m := memoOf(r.job)
	if !r.mayBeUnchanged() || !r.job.Fits(&r.result) {
		return nil
	}
	if r.auditing == nil {
		r.auditing = r.audit(ctx)
	}
	audit, err := r.auditing.wait()
	if audit == nil {
		return err
	}
	none := drift.Nothing(!r.NoTree, !r.NoCluster)
	if r.result.Drift, err = json.Marshal(none); err != nil {
		return err
	}
	if r.plan = audit.Plan(r.job, &r.result); r.plan == nil {
		return nil
	}
	s := &r.summary
	if s.Unchanged, s.Drift, s.Components = true, none, r.job.Components; !r.NoTree {
		s.TreeEdges, s.TreeWeight, s.Algorithm, s.Worst = r.job.TreeEdges, m.TreeWeight, r.Algorithm, m.Worst
	}
	if !r.NoCluster {
		s.Clusters, s.Clustering = r.job.Clusters, m.Clusters
		s.Clustering.Kept = true
		for _, measures := range audit.Measures() {
			s.Clustering.Clusters = append(s.Clustering.Clusters, storedClusterInfo(measures))
		}
		slices.SortFunc(s.Clustering.Clusters, byID)
	}
	return nil
}

func byID(a, b ClusterInfo) int { return cmp.Compare(a.ID, b.ID) }

func storedClusterInfo(p map[string]any) ClusterInfo {
	info := ClusterInfo{ID: bolt.As[int64](p["id"]), Size: int(bolt.As[int64](p["size"])), MinCut: json.Number(fmt.Sprint(p["minCut"])), Conductance: map[string]float64{}}
	if weight, isFloat := p["minCut"].(float64); isFloat {
		info.MinCut = json.Number(strconv.FormatFloat(weight, 'f', -1, 64))
	}
	conductance := bolt.ListOf[float64](p["conductance"])
	for i, window := range bolt.ListOf[string](p["windows"]) {
		info.Conductance[window] = conductance[i]
	}
	return info
}
