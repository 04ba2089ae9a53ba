package job

import (
	"context"
	"encoding/json"
	"errors"
	"path/filepath"

	"ghsync/job/drift"
	"ghsync/job/internal/outdir"
	"ghsync/solver/graph"
	"ghsync/solver/resilience"
	"ghsync/writeback"
)

// WorstBottleneck is the cut on which most hangs by least.
type WorstBottleneck struct {
	Value json.Number `json:"value"`
	Size  int         `json:"size"`
	// Load is Size over Value.
	Load float64 `json:"load"`
}

func worstOf(f graph.Family, ranking *resilience.Ranking) *WorstBottleneck {
	if len(ranking.Links) == 0 {
		return nil
	}
	l := ranking.Links[0]
	return &WorstBottleneck{Number(f, l.Value), l.Size, float64(l.Size) / f.Scale.Float(l.Value)}
}

// before returns what the last sync of the job left, in the database or in a folder. Another
// selection is another graph, and has no drift.
func (r *syncRun) before() (m memo, before drift.Before, err error) {
	if r.stored == nil {
		return r.beforeInFiles()
	}
	if m = memoOf(r.job); r.replaces || m.Key != r.Key {
		m.Bottlenecks, m.Key = nil, r.Key
	}
	if !r.replaces && !r.NoCluster && r.job.ClusterState != writeback.Unfinished {
		paths, _ := r.stored.Clusters(r.graph.IDs)
		before.ClusterOf, before.Sizes = lastOfEach(paths), r.stored.ClusterSizes()
	}
	before.Snapshot = m.Bottlenecks
	return m, before, nil
}

// beforeInFiles lets the input be another file, as a newer export is. Clusters can be compared
// only if they took their numbers from the earlier ones.
func (r *syncRun) beforeInFiles() (m memo, before drift.Before, err error) {
	dir := r.Output
	if r.Previous != "" {
		dir = filepath.Dir(r.Previous)
	}
	var old Source
	text, selection := outdir.ReadMemo(dir)
	remembered := json.Unmarshal(text, &m) == nil && json.Unmarshal(selection, &old) == nil
	if old.Input = r.Input; !remembered || !r.sameGraph(old) {
		return memo{}, before, nil
	}
	if before.Snapshot = m.Bottlenecks; r.Previous == "" || r.NoCluster {
		return m, before, nil
	}
	previous, err := outdir.ReadClusters(r.Previous, r.graph.Sum)
	if err != nil {
		return m, before, err
	}
	before.ClusterOf = lastOfEach(previous.Paths)
	before.Sizes, err = outdir.ClusterSizes(r.Previous)
	return m, before, err
}

// compare gives the account of what has changed since the last sync, and the memo for the next.
func (r *syncRun) compare(context.Context) error {
	m, before, err := r.before()
	if err != nil {
		return err
	}
	now := drift.Now{Family: r.graph.Family, Captions: r.graph.Captions, Ranking: r.result.Ranking, Clusters: r.result.Clusters}
	r.summary.Drift = drift.Compare(before, now)
	if now.Ranking != nil {
		m.Bottlenecks = drift.Take(now)
	}
	var badMemo, badDrift error
	if r.result.Memo, badMemo = json.Marshal(r.noted(m)); r.summary.Drift != nil {
		r.result.Drift, badDrift = json.Marshal(r.summary.Drift)
	}
	return errors.Join(badMemo, badDrift)
}

func lastOfEach(paths [][]int64) []int64 {
	clusters := make([]int64, len(paths))
	for v, path := range paths {
		if clusters[v] = drift.None; len(path) > 0 {
			clusters[v] = path[len(path)-1]
		}
	}
	return clusters
}

// DriftOf returns the account that a job's last sync gave, or nil.
func DriftOf(job writeback.Job) (account *drift.Account) {
	if json.Unmarshal(job.Drift, &account) != nil {
		return nil
	}
	return account
}
