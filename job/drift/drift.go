// Package drift describes what has changed in a job's bottlenecks, clusters and routes between two syncs.
// A sync's summary holds an [Account] of that. As JSON it is the field "drift" of ghsync --json.
package drift

import (
	"cmp"
	"encoding/json"
)

// Account is what has changed. It can be read without the graph. Each list in it has at most 20 items.
type Account struct {
	// Bottlenecks is nil unless both syncs computed a tree.
	Bottlenecks *BottleneckChanges `json:"bottlenecks,omitempty"`
	// Clusters is nil unless both syncs computed clusters.
	Clusters *ClusterChanges `json:"clusters,omitempty"`
	// Routes is nil unless both syncs had sources.
	Routes *RouteChanges `json:"routes,omitempty"`
	// Moved counts the nodes whose cluster has another ID now. Moves lists the busiest of them.
	Moved int    `json:"moved"`
	Moves []Move `json:"moves"`
}

// Empty reports whether the account tells of no change. A nil account is empty.
func (a *Account) Empty() bool {
	if a == nil {
		return true
	}
	changes := a.Moved
	if b := a.Bottlenecks; b != nil {
		changes += len(b.Appeared) + len(b.Went) + len(b.Weakened) + len(b.Strengthened)
	}
	if c := a.Clusters; c != nil {
		changes += len(c.Born) + len(c.Merged) + len(c.Split) + len(c.Ended) + c.Joined + c.Left
	}
	if r := a.Routes; r != nil {
		changes += r.Lost + r.Gained
	}
	return changes == 0
}

// Node carries its own caption, since its name may be an id that has passed to another node.
type Node struct {
	Name    string `json:"node"`
	Caption string `json:"caption,omitempty"`
}

// Shown returns what people call the node.
func (n Node) Shown() string { return cmp.Or(n.Caption, n.Name) }

// RouteChanges tells which nodes have lost or gained a second route to the sources. A node has a
// second route if no single link's failure cuts it off. A node that is new or gone counts as neither.
type RouteChanges struct {
	Lost   int `json:"lost"`
	Gained int `json:"gained"`
	// LostNodes and GainedNodes list the busiest of those nodes.
	LostNodes   []Node `json:"lost_nodes"`
	GainedNodes []Node `json:"gained_nodes"`
}

// Move is a node's change of cluster.
type Move struct {
	Node
	From int64 `json:"from"`
	To   int64 `json:"to"`
}

// Bottleneck is a cut. People know it by the busiest nodes of its smaller side.
// Its load is its size divided by its value.
type Bottleneck struct {
	// Value is the cut's weight. It is 0 for a side that has come loose.
	Value json.Number `json:"value"`
	// Size is the number of nodes on the smaller side.
	Size    int    `json:"size"`
	Busiest []Node `json:"busiest"`
}

// BottleneckChanges tells of the bottlenecks that are among the worst now, or were before.
// Each list has the worst first.
type BottleneckChanges struct {
	// Appeared are new, with a load so high that the last sync would have noted them.
	Appeared []Bottleneck `json:"appeared"`
	// Went are described as they were. No cut of the tree has such a side now.
	Went []Bottleneck `json:"went"`
	// Weakened have a higher load. Either their value has fallen, or their load has risen by a quarter.
	Weakened []Change `json:"weakened"`
	// Strengthened is the reverse of Weakened.
	Strengthened []Change `json:"strengthened"`
}

// Change is a bottleneck as it is now, with its earlier measures.
type Change struct {
	Bottleneck
	OldValue json.Number `json:"old_value"`
	OldSize  int         `json:"old_size"`
}

// ClusterChanges tells of the clusters of two or more nodes. Each list has the largest first.
// A node that comes to stand alone, or ceases to, counts only as moved.
type ClusterChanges struct {
	// Born have a new ID, and came neither of a merger nor of a split.
	Born []Cluster `json:"born"`
	// Merged are new clusters that each took in most of the nodes of several old ones.
	Merged []Regrouping `json:"merged"`
	// Split are old clusters that each gave several new ones most of their nodes.
	Split []Regrouping `json:"split"`
	// Ended are old clusters whose ID is gone, and that neither merged nor split.
	Ended []Cluster `json:"ended"`
	// Counts are the lengths that the four lists would have without their limit.
	Counts Counts `json:"counts"`
	// Joined counts the nodes that had no cluster before.
	Joined int `json:"joined"`
	// Left counts the nodes that had a cluster, and are no longer in the graph.
	Left int `json:"left"`
}

// Counts has a number for each kind of change to a cluster.
type Counts struct {
	Born   int `json:"born"`
	Merged int `json:"merged"`
	Split  int `json:"split"`
	Ended  int `json:"ended"`
}

// Cluster is an old or a new cluster. People know it by the busiest of its nodes that are still there.
type Cluster struct {
	ID      int64  `json:"id"`
	Size    int    `json:"size"`
	Busiest []Node `json:"busiest,omitempty"`
}

// Regrouping is a cluster, with the largest of the parts that it came of or fell into.
type Regrouping struct {
	Cluster
	Parts     []Cluster `json:"parts"`
	PartCount int       `json:"part_count"`
}
