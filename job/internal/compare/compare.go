// Package compare finds the drift between two syncs. It does no I/O.
//
// The old clusters are read back from the store. The old tree is not: a job keeps only a small
// [Snapshot] of its worst bottlenecks.
package compare

import (
	"encoding/json"
	"strings"

	"ghsync/job/drift"
	"ghsync/solver/cluster"
	"ghsync/solver/graph"
	"ghsync/solver/resilience"
)

const (
	// mostListed bounds every list in an account.
	mostListed = 20
	// nodesNamed is how many of its busiest nodes a group is known by.
	nodesNamed = 3
)

// NoCluster is the old cluster of a node that had none.
const NoCluster int64 = -1

// Before is what the last sync left.
type Before struct {
	// Snapshot is nil if there is none.
	Snapshot *Snapshot
	// SameGraph says that the last tree was of this graph, though the nodes may have had other names.
	SameGraph bool
	// Routes holds the old [Now.Routes] of each node of the new graph, or -1. It is nil if there were no sources.
	Routes []int8
	// ClusterOf holds the old cluster of each node of the new graph, or [NoCluster].
	ClusterOf []int64
	// Sizes holds the size of each old cluster, which includes the nodes that have left since.
	// It is empty if there were no clusters.
	Sizes map[int64]int
}

// ClustersOfPaths returns a [Before.ClusterOf]: a node's cluster is the last item of its path.
func ClustersOfPaths(paths [][]int64) []int64 {
	clusters := make([]int64, len(paths))
	for v, path := range paths {
		clusters[v] = NoCluster
		if len(path) > 0 {
			clusters[v] = path[len(path)-1]
		}
	}
	return clusters
}

// Now is the result of this sync.
type Now struct {
	graph.Family
	// Captions is nil, or holds each node's caption, with "" for a node that has none.
	Captions []string
	// Ranking is nil without a tree.
	Ranking *resilience.Ranking
	// Clusters is nil without a clustering.
	Clusters *cluster.Clustering
	// Routes counts each node's routes to the sources that share no link, up to 2. It is nil without sources.
	Routes []int8
}

// Drift returns what has changed, or nil if the two syncs have no part in common.
// It takes near-linear time.
func Drift(before Before, now Now) *drift.Account {
	account := &drift.Account{Moves: []drift.Move{}}
	if before.SameGraph && now.Ranking != nil {
		account.Bottlenecks = noBottleneckChanges()
	} else if before.Snapshot != nil && now.Ranking != nil {
		account.Bottlenecks = compareBottlenecks(before.Snapshot, now)
	}
	if before.Routes != nil && now.Routes != nil {
		account.Routes = compareRoutes(before.Routes, now)
	}
	if len(before.Sizes) > 0 && now.Clusters != nil {
		account.Clusters = compareClusters(before, now)
		account.Moved, account.Moves = findMoves(before, now)
	}
	if account.Bottlenecks == nil && account.Clusters == nil && account.Routes == nil {
		return nil
	}
	return account
}

// Parts says which parts an account has.
type Parts struct{ Bottlenecks, Clusters, Routes bool }

// NoDrift returns the account of a graph that has not changed, for the parts that are asked for.
// Its lists are empty and not nil, so that JSON shows them as [].
func NoDrift(parts Parts) *drift.Account {
	account := &drift.Account{Moves: []drift.Move{}}
	if parts.Routes {
		account.Routes = noRouteChanges()
	}
	if parts.Bottlenecks {
		account.Bottlenecks = noBottleneckChanges()
	}
	if parts.Clusters {
		account.Clusters = &drift.ClusterChanges{
			Born:   []drift.Cluster{},
			Merged: []drift.Regrouping{},
			Split:  []drift.Regrouping{},
			Ended:  []drift.Cluster{},
		}
	}
	return account
}

func (now Now) describeNode(v graph.Node) drift.Node {
	name := now.Sum.Name(v)
	node := drift.Node{Name: clip(name)}
	if now.Captions != nil && now.Captions[v] != name {
		node.Caption = clip(now.Captions[v])
	}
	return node
}

// clip keeps a very long name from swelling the job's record.
func clip(text string) string {
	const longest = 200
	if len(text) <= longest {
		return text
	}
	return strings.ToValidUTF8(text[:longest], "") + "…"
}

func (now Now) describeBusiest(nodes []graph.Node) (busiest []drift.Node) {
	for _, v := range resilience.Busiest(now.Sum, nodes, nodesNamed) {
		busiest = append(busiest, now.describeNode(v))
	}
	return busiest
}

func (now Now) describeCut(value int64, side []graph.Node) drift.Bottleneck {
	return drift.Bottleneck{
		Value:   json.Number(now.Scale.Format(value)),
		Size:    len(side),
		Busiest: now.describeBusiest(side),
	}
}
