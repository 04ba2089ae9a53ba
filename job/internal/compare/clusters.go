package compare

import (
	"cmp"
	"slices"

	"ghsync/job/drift"
	"ghsync/solver/graph"
	"ghsync/solver/resilience"
)

// partition is the old or the new clustering. Its maps go by cluster ID.
type partition struct {
	now  Now
	size map[int64]int
	// members holds the nodes of each cluster that are in the graph now.
	members map[int64][]graph.Node
	// parts holds, for each cluster, the clusters of the other partition that lie mostly in it.
	parts map[int64][]int64
	// regrouped marks the clusters that took part in a merger or a split.
	regrouped map[int64]bool
}

func newPartition(now Now, size map[int64]int) *partition {
	return &partition{
		now:       now,
		size:      size,
		members:   map[int64][]graph.Node{},
		parts:     map[int64][]int64{},
		regrouped: map[int64]bool{},
	}
}

func (now Now) clusterOf(v graph.Node) int64 { return now.Clusters.Clusters[now.Clusters.Of[v]].ID }

// overlap is an old cluster and a new cluster that have nodes in common.
type overlap struct{ from, to int64 }

func compareClusters(before Before, now Now) *drift.ClusterChanges {
	changes := new(drift.ClusterChanges)
	was := newPartition(now, before.Sizes)
	is := newPartition(now, map[int64]int{})
	sharedNodes := map[overlap]int{}
	for v := range graph.Node(now.Sum.NumNodes()) {
		from := before.ClusterOf[v]
		to := now.clusterOf(v)
		is.size[to]++
		is.members[to] = append(is.members[to], v)
		if from == NoCluster {
			changes.Joined++
			continue
		}
		was.members[from] = append(was.members[from], v)
		sharedNodes[overlap{from, to}]++
	}
	for id, size := range was.size {
		changes.Left += max(0, size-len(was.members[id]))
	}

	for pair, count := range sharedNodes {
		if count < 2 {
			continue // One node alone has only moved.
		}
		if 2*count > len(was.members[pair.from]) {
			is.parts[pair.to] = append(is.parts[pair.to], pair.from)
		}
		if 2*count > is.size[pair.to] {
			was.parts[pair.from] = append(was.parts[pair.from], pair.to)
		}
	}

	changes.Merged, changes.Counts.Merged = is.regroupings(was)
	changes.Split, changes.Counts.Split = was.regroupings(is)
	changes.Born, changes.Counts.Born = is.missingFrom(was)
	changes.Ended, changes.Counts.Ended = was.missingFrom(is)
	return changes
}

// largest sorts clusters by falling size, and returns up to count of them.
func (p *partition) largest(ids []int64, count int) []int64 {
	slices.SortFunc(ids, func(a, b int64) int {
		return cmp.Or(cmp.Compare(p.size[b], p.size[a]), cmp.Compare(a, b))
	})
	return ids[:min(len(ids), count)]
}

func (p *partition) describe(id int64) drift.Cluster {
	return drift.Cluster{ID: id, Size: p.size[id], Busiest: p.now.describeBusiest(p.members[id])}
}

// regroupings returns the clusters that hold several of the other partition's clusters.
// It marks all of them as regrouped.
func (p *partition) regroupings(other *partition) (list []drift.Regrouping, count int) {
	var ids []int64
	for id, parts := range p.parts {
		if len(parts) < 2 {
			continue
		}
		ids = append(ids, id)
		p.regrouped[id] = true
		for _, part := range parts {
			other.regrouped[part] = true
		}
	}

	const mostPartsListed = 5
	list = []drift.Regrouping{}
	for _, id := range p.largest(ids, mostListed) {
		regrouping := drift.Regrouping{Cluster: p.describe(id), PartCount: len(p.parts[id])}
		for _, part := range other.largest(p.parts[id], mostPartsListed) {
			regrouping.Parts = append(regrouping.Parts, drift.Cluster{ID: part, Size: other.size[part]})
		}
		list = append(list, regrouping)
	}
	return list, len(ids)
}

// missingFrom returns the clusters that the other partition lacks, unless a regrouping explains that.
func (p *partition) missingFrom(other *partition) (list []drift.Cluster, count int) {
	var ids []int64
	for id, size := range p.size {
		if size >= 2 && other.size[id] < 2 && !p.regrouped[id] {
			ids = append(ids, id)
		}
	}
	list = []drift.Cluster{}
	for _, id := range p.largest(ids, mostListed) {
		list = append(list, p.describe(id))
	}
	return list, len(ids)
}

// findMoves counts the nodes whose cluster has another ID now, and lists the busiest.
func findMoves(before Before, now Now) (count int, list []drift.Move) {
	var moved []graph.Node
	for v := range graph.Node(now.Sum.NumNodes()) {
		from := before.ClusterOf[v]
		if from != NoCluster && from != now.clusterOf(v) {
			moved = append(moved, v)
		}
	}
	list = []drift.Move{}
	for _, v := range resilience.Busiest(now.Sum, moved, mostListed) {
		list = append(list, drift.Move{Node: now.describeNode(v), From: before.ClusterOf[v], To: now.clusterOf(v)})
	}
	return len(moved), list
}
