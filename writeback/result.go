package writeback

import (
	"encoding/json"

	"ghsync/cypher"
	"ghsync/solver/cluster"
	"ghsync/solver/cuttree"
	"ghsync/solver/graph"
	"ghsync/solver/resilience"
)

// Result is what a run has computed.
type Result struct {
	// Selection is what was read. It guards the writes: if it has labels, a node is written to
	// only while it has one of them.
	Selection cypher.Selection
	// Description, which is JSON, is kept with the job so that later commands can read the same again.
	Description json.RawMessage
	// Options, which is JSON, is kept with the job so that later syncs can solve in the same way.
	Options json.RawMessage
	Family  graph.Family
	// Network has the graph's links and sources. It is needed only if there are sources.
	Network graph.Network
	// IDs holds the database's id for each node of the family.
	IDs []int64
	// Captions may hold the nodes' captions, which then help to guard the writes.
	Captions []string
	Counts   Counts

	// A part that is nil stays as it is stored.
	Tree     *cuttree.Tree
	Clusters *cluster.Clustering
	Cacti    *Cacti
	// Supply goes with Tree. If a result has a tree and no supply, a stored supply is removed.
	Supply *Supply

	// Ranking ranks the bottlenecks of Tree. It is computed if it is nil.
	Ranking *resilience.Ranking
	// Strands says how many others the loss of each node strands. It is computed if it is nil.
	Strands []int32
	// Drift tells what has changed, and Memo is for the next run. Both are JSON, and are kept
	// with the job.
	Drift, Memo json.RawMessage

	// knownDigests are those of the family whose sum is digested. They are kept until a plan is made.
	knownDigests digests
	digested     *graph.Graph
}

// has reports whether a part was computed.
func (r *Result) has(p part) bool {
	computed := [numParts]bool{
		treePart:    r.Tree != nil,
		clusterPart: r.Clusters != nil,
		cactusPart:  r.Cacti != nil,
		supplyPart:  r.Supply != nil,
	}
	return computed[p]
}

// isSync reports whether the result is that of a sync. Cacti alone are no sync: after they are
// written, the other parts still answer as of the last sync.
func (r *Result) isSync() bool {
	return r.has(treePart) || r.has(clusterPart)
}

func (r *Result) ranking() *resilience.Ranking {
	if r.Ranking == nil {
		r.Ranking = resilience.Rank(r.Family.Sum, r.Tree)
	}
	return r.Ranking
}

func (r *Result) strands() []int32 {
	if r.Strands == nil {
		return resilience.Strands(r.Family.Sum)
	}
	return r.Strands
}

// Weight returns a weight as it is stored: an int64 where all input weights are
// whole numbers, and else the nearest float64.
func Weight(scale graph.Scale, units int64) any {
	if scale.Decimals == 0 {
		return units
	}
	return scale.Float(units)
}

// weightList is [Weight] for a list. It returns a []int64 or a []float64.
func weightList(scale graph.Scale, units []int64) any {
	if scale.Decimals == 0 {
		return units
	}

	floats := make([]float64, len(units))
	for i, weight := range units {
		floats[i] = scale.Float(weight)
	}
	return floats
}
