// Package drift tells what changed between two syncs: in the bottlenecks, of which a job
// keeps a small [Snapshot], and in the clusters. It does no I/O.
package drift

import (
	"cmp"
	"encoding/json"
	"strings"

	"ghsync/solver/cluster"
	"ghsync/solver/graph"
	"ghsync/solver/resilience"
)

// listed bounds every list in an account, and named the nodes by which a group is known.
const listed, named = 20, 3

// None is the old cluster of a node that had none.
const None int64 = -1

// Before is what the last sync left.
type Before struct {
	// Snapshot is nil if there is none.
	Snapshot *Snapshot
	// ClusterOf holds the old cluster of each node of the new graph, or [None].
	ClusterOf []int64
	// Sizes holds the old size of each old cluster, with the nodes that have left since.
	// It is empty if there were no clusters.
	Sizes map[int64]int
}

// Now is the result of this sync.
type Now struct {
	graph.Family
	// Captions is nil, or holds each node's caption, "" where it has none.
	Captions []string
	// Ranking is nil without a tree, and Clusters without a clustering.
	Ranking  *resilience.Ranking
	Clusters *cluster.Clustering
}

// Account is what changed. It can be read without the graph, and its size is bounded.
type Account struct {
	// Each of these two is nil unless both syncs computed its subject.
	Bottlenecks *BottleneckChanges `json:"bottlenecks,omitempty"`
	Clusters    *ClusterChanges    `json:"clusters,omitempty"`
	// Moved counts the nodes whose cluster has another ID now, and Moves lists the busiest.
	Moved int    `json:"moved"`
	Moves []Move `json:"moves"`
}

// Node carries its own caption, since its name may be an id that has passed to another node.
type Node struct {
	Name    string `json:"node"`
	Caption string `json:"caption,omitempty"`
}

// Shown returns what people call the node.
func (n Node) Shown() string { return cmp.Or(n.Caption, n.Name) }

// Move is a node's change of cluster.
type Move struct {
	Node
	From int64 `json:"from"`
	To   int64 `json:"to"`
}

// Bottleneck is a cut, known by the busiest nodes of its smaller side.
type Bottleneck struct {
	// Value is 0 for a side that has come loose.
	Value   json.Number `json:"value"`
	Size    int         `json:"size"`
	Busiest []Node      `json:"busiest"`
}

// Compare returns what changed, or nil if nothing of before can be compared with now.
// It takes near-linear time.
func Compare(before Before, now Now) *Account {
	a := &Account{Moves: []Move{}}
	if before.Snapshot != nil && now.Ranking != nil {
		a.Bottlenecks = compareBottlenecks(before.Snapshot, now)
	}
	if len(before.Sizes) > 0 && now.Clusters != nil {
		a.Clusters = compareClusters(before, now)
		a.Moved, a.Moves = moves(before, now)
	}
	if a.Bottlenecks == nil && a.Clusters == nil {
		return nil
	}
	return a
}

// Empty reports whether the account tells of no change.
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
	return changes == 0
}

func (now Now) node(v graph.Node) Node {
	n := Node{Name: clip(now.Sum.Name(v))}
	if now.Captions != nil && now.Captions[v] != now.Sum.Name(v) {
		n.Caption = clip(now.Captions[v])
	}
	return n
}

// clip keeps a name of any length from swelling the job's record.
func clip(text string) string {
	const longest = 200
	if len(text) <= longest {
		return text
	}
	return strings.ToValidUTF8(text[:longest], "") + "…"
}

func (now Now) busiest(nodes []graph.Node) (best []Node) {
	for _, v := range resilience.Busiest(now.Sum, nodes, named) {
		best = append(best, now.node(v))
	}
	return best
}

func (now Now) describe(value int64, side []graph.Node) Bottleneck {
	return Bottleneck{json.Number(now.Scale.Format(value)), len(side), now.busiest(side)}
}

// Nothing returns the account of a graph that has not changed, about either subject or both.
func Nothing(bottlenecks, clusters bool) *Account {
	a := &Account{Moves: []Move{}}
	if bottlenecks {
		a.Bottlenecks = &BottleneckChanges{Appeared: []Bottleneck{}, Went: []Bottleneck{}, Weakened: []Change{}, Strengthened: []Change{}}
	}
	if clusters {
		a.Clusters = &ClusterChanges{Born: []Cluster{}, Merged: []Regrouping{}, Split: []Regrouping{}, Ended: []Cluster{}}
	}
	return a
}
