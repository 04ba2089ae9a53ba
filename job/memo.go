package job

import (
	"encoding/json"

	"ghsync/job/drift"
	"ghsync/writeback"
)

// memo is what a sync leaves for the next, beside its result.
type memo struct {
	// Tree and Clustering name the options under which those were computed.
	Tree       string `json:"tree,omitempty"`
	Clustering string `json:"clustering,omitempty"`
	// Basis is that of the clusters in a database.
	Basis []byte `json:"basis,omitempty"`
	// Counted is how many relationships the server's counters gave for the selection.
	Counted int64 `json:"counted,omitempty"`
	// Bottlenecks knows nodes by their names, which come from Key.
	Bottlenecks *drift.Snapshot `json:"bottlenecks,omitempty"`
	Key         string          `json:"key,omitempty"`
	// The rest is from the summary, without the list of clusters.
	TreeWeight json.Number      `json:"tree_weight,omitempty"`
	Worst      *WorstBottleneck `json:"worst,omitempty"`
	Clusters   *ClusterSummary  `json:"clusters,omitempty"`
}

func memoOf(job writeback.Job) (m memo) {
	if json.Unmarshal(job.Memo, &m) != nil {
		return memo{}
	}
	return m
}

// noted returns the memo with what this run has computed.
func (r *syncRun) noted(m memo) memo {
	if m.Counted = r.counted; !r.NoTree {
		m.Tree, m.TreeWeight, m.Worst = r.treeOptions(), r.summary.TreeWeight, r.summary.Worst
	}
	if !r.NoCluster {
		brief := *r.summary.Clustering
		brief.Clusters, m.Clustering, m.Clusters = nil, r.clustering(), &brief
		if r.stored != nil {
			m.Basis = r.result.Clusters.Basis
		}
	}
	return m
}
