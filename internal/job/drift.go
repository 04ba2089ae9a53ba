package job

import (
	"context"
	"encoding/json"
	"errors"

	"ghsync/internal/drift"
	"ghsync/internal/risk"
	"ghsync/writeback"
)

// WorstBottleneck is the cut on which most hangs by least.
type WorstBottleneck struct {
	Value json.Number `json:"value"`
	Size  int         `json:"size"`
	// Load is Size over Value.
	Load float64 `json:"load"`
}

func (r *syncRun) rankRisks(context.Context) error {
	r.result.Ranking = risk.Rank(r.graph.Sum, r.result.Tree)
	if links := r.result.Ranking.Links; len(links) > 0 {
		r.summary.Worst = &WorstBottleneck{number(r.graph.Family, links[0].Value), links[0].Size, float64(links[0].Size) / r.graph.Scale.Float(links[0].Value)}
	}
	return nil
}

// compare gives the account of what has changed since the job's last sync, and the memo for
// its next. Another selection is another graph, and has no drift.
func (r *syncRun) compare(context.Context) error {
	m := memoOf(r.job)
	now := drift.Now{Family: r.graph.Family, Captions: r.graph.Captions, Ranking: r.result.Ranking, Clusters: r.result.Clusters}
	if r.replaces {
		m.Bottlenecks = nil
	}
	before := drift.Before{Snapshot: m.Bottlenecks}
	if now.Clusters != nil && !r.replaces && r.job.ClusterState != writeback.Unfinished {
		paths, _ := r.stored.Clusters(r.graph.IDs)
		before.ClusterOf, before.Sizes = lastOfEach(paths), r.stored.ClusterSizes()
	}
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
