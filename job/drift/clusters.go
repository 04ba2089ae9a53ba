package drift

import (
	"cmp"
	"maps"
	"slices"

	"ghsync/solver/graph"
	"ghsync/solver/resilience"
)

// ClusterChanges tells of the clusters of two or more nodes, the largest first. A node that
// comes to stand alone, or ceases to, has only moved.
type ClusterChanges struct {
	// Born have a new ID, and came neither of a merger nor of a split.
	Born []Cluster `json:"born"`
	// Merged took in most of the remaining nodes of each of several old clusters, the parts.
	Merged []Regrouping `json:"merged"`
	// Split are old clusters that gave each of several new ones, the parts, most of its nodes.
	Split []Regrouping `json:"split"`
	// Ended are old clusters whose ID is gone, and that neither merged nor split.
	Ended []Cluster `json:"ended"`
	// Counts are the lengths that the lists would have without their bound.
	Counts Counts `json:"counts"`
	// Joined counts the nodes that had no cluster, and Left those that are no longer there.
	Joined int `json:"joined"`
	Left   int `json:"left"`
}

// Counts has a number for each kind of change.
type Counts struct {
	Born   int `json:"born"`
	Merged int `json:"merged"`
	Split  int `json:"split"`
	Ended  int `json:"ended"`
}

// Cluster is an old or a new cluster, known by the busiest of its nodes that are there now.
type Cluster struct {
	ID      int64  `json:"id"`
	Size    int    `json:"size"`
	Busiest []Node `json:"busiest,omitempty"`
}

// Regrouping is a cluster, and the largest of the parts that it came of or fell into.
type Regrouping struct {
	Cluster
	Parts     []Cluster `json:"parts"`
	PartCount int       `json:"part_count"`
}

// partition is one of the two clusterings.
type partition struct {
	now     Now
	size    map[int64]int
	members map[int64][]graph.Node // of those that are there now
	// parts holds for each cluster those of the other partition that lie mostly in it.
	parts map[int64][]int64
	// regrouped marks the clusters that took part in a merger or a split.
	regrouped map[int64]bool
}

func newPartition(now Now, size map[int64]int) *partition {
	return &partition{now, size, map[int64][]graph.Node{}, map[int64][]int64{}, map[int64]bool{}}
}

func (now Now) clusterOf(v graph.Node) int64 { return now.Clusters.Clusters[now.Clusters.Of[v]].ID }

func compareClusters(before Before, now Now) *ClusterChanges {
	c := new(ClusterChanges)
	was, is := newPartition(now, before.Sizes), newPartition(now, map[int64]int{})
	shared := map[[2]int64]int{}
	for v := range graph.Node(now.Sum.NumNodes()) {
		from, to := before.ClusterOf[v], now.clusterOf(v)
		is.size[to]++
		if is.members[to] = append(is.members[to], v); from == None {
			c.Joined++
			continue
		}
		was.members[from] = append(was.members[from], v)
		shared[[2]int64{from, to}]++
	}
	for id, size := range was.size {
		c.Left += max(0, size-len(was.members[id]))
	}
	for pair, count := range shared {
		from, to := pair[0], pair[1]
		if count > 1 && 2*count > len(was.members[from]) {
			is.parts[to] = append(is.parts[to], from)
		}
		if count > 1 && 2*count > is.size[to] {
			was.parts[from] = append(was.parts[from], to)
		}
	}
	c.Merged, c.Counts.Merged = is.regroupings(was)
	c.Split, c.Counts.Split = was.regroupings(is)
	c.Born, c.Counts.Born = is.missingFrom(was)
	c.Ended, c.Counts.Ended = was.missingFrom(is)
	return c
}

// largest sorts clusters by falling size, and returns the first of them.
func (p *partition) largest(ids []int64, count int) []int64 {
	slices.SortFunc(ids, func(a, b int64) int { return cmp.Or(cmp.Compare(p.size[b], p.size[a]), cmp.Compare(a, b)) })
	return ids[:min(len(ids), count)]
}

func (p *partition) describe(id int64) Cluster {
	return Cluster{id, p.size[id], p.now.busiest(p.members[id])}
}

// regroupings returns the clusters that hold several of the other partition's.
func (p *partition) regroupings(other *partition) (list []Regrouping, count int) {
	const partsListed = 5
	var ids []int64
	for id, parts := range p.parts {
		if len(parts) > 1 {
			ids, p.regrouped[id] = append(ids, id), true
			for _, part := range parts {
				other.regrouped[part] = true
			}
		}
	}
	list = []Regrouping{}
	for _, id := range p.largest(ids, listed) {
		r := Regrouping{Cluster: p.describe(id), PartCount: len(p.parts[id])}
		for _, part := range other.largest(p.parts[id], partsListed) {
			r.Parts = append(r.Parts, Cluster{ID: part, Size: other.size[part]})
		}
		list = append(list, r)
	}
	return list, len(ids)
}

// missingFrom returns the clusters that the other partition lacks, other than by regrouping.
func (p *partition) missingFrom(other *partition) (list []Cluster, count int) {
	ids := slices.DeleteFunc(slices.Collect(maps.Keys(p.size)), func(id int64) bool {
		return p.size[id] < 2 || other.size[id] >= 2 || p.regrouped[id]
	})
	list = []Cluster{}
	for _, id := range p.largest(ids, listed) {
		list = append(list, p.describe(id))
	}
	return list, len(ids)
}

func moves(before Before, now Now) (count int, list []Move) {
	var moved []graph.Node
	for v := range graph.Node(now.Sum.NumNodes()) {
		if from := before.ClusterOf[v]; from != None && from != now.clusterOf(v) {
			moved = append(moved, v)
		}
	}
	list = []Move{}
	for _, v := range resilience.Busiest(now.Sum, moved, listed) {
		list = append(list, Move{now.node(v), before.ClusterOf[v], now.clusterOf(v)})
	}
	return len(moved), list
}
