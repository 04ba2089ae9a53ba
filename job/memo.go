package job

import (
	"encoding/json"

	"ghsync/job/internal/compare"
	"ghsync/writeback"
)

// memo is what a sync leaves for the next one, beside its result. It is stored as JSON.
type memo struct {
	// Tree and Clustering are the signatures of the options under which each was computed.
	Tree       string `json:"tree,omitempty"`
	Clustering string `json:"clustering,omitempty"`
	// Basis lets the next sync revise the clusters without a new search. Only a database keeps it.
	Basis []byte `json:"basis,omitempty"`
	// Counted is how many relationships the server's counters gave for the selection.
	Counted int64 `json:"counted,omitempty"`
	// Bottlenecks knows nodes by their names, which come from the property Key.
	Bottlenecks *compare.Snapshot `json:"bottlenecks,omitempty"`
	Key         string            `json:"key,omitempty"`
	// Routes is kept only by a folder. A database has the routes on its nodes.
	Routes compare.RouteMemo `json:"routes,omitempty"`

	// The rest is copied from the summary, so that a sync that solves nothing can repeat it.
	TreeWeight json.Number      `json:"tree_weight,omitempty"`
	Worst      *WorstBottleneck `json:"worst,omitempty"`
	Supply     *SupplySummary   `json:"supply,omitempty"`
	Clusters   *ClusterSummary  `json:"clusters,omitempty"`
}

// memoOf returns the memo in a job's record, or an empty one if there is none or it is damaged.
func memoOf(job writeback.Job) memo {
	var m memo
	if json.Unmarshal(job.Memo, &m) != nil {
		return memo{}
	}
	return m
}

// updated returns the memo with the parts replaced that a sync has solved.
func (m memo) updated(solved solution, summary Summary, solving Solving) memo {
	if solved.tree != nil {
		m.Tree = solving.treeSignature()
		m.TreeWeight = summary.TreeWeight
		m.Worst = summary.Worst
		m.Supply = summary.Supply
		m.Bottlenecks = compare.TakeSnapshot(solved.forComparison())
	}
	if solved.clusters != nil {
		withoutList := *summary.Clustering
		withoutList.Clusters = nil
		m.Clustering = solving.clusterSignature()
		m.Clusters = &withoutList
	}
	return m
}
