package writeback

import (
	"ghsync/internal/bolt"
	"ghsync/solver/cluster"
	"ghsync/solver/graph"
)

// clusterRows returns each node's values for statement.ClusterMarks.
func clusterRows(c *cluster.Clustering) func(graph.Node) []any {
	return func(v graph.Node) []any {
		own := &c.Clusters[c.Of[v]]
		row := []any{own.Path, own.ID, nil, nil, nil, nil}
		if c.Coarse != nil && c.Fine != nil {
			row[2], row[3] = c.Coarse[v], c.Fine[v]
		}
		if c.Steadiness != nil {
			row[4] = c.Steadiness[v]
		}
		if c.DriftsTo != nil && c.DriftsTo[v] >= 0 {
			row[5] = c.DriftsTo[v]
		}
		return row
	}
}

var clusterKeys = recordKeys{weight: "minCut", others: []string{"size", "windows", "conductance"}}

func clusterRecords(r *Result) (all []properties) {
	for _, c := range r.Clusters.Clusters {
		windows, values := []any{}, []any{}
		for _, conductance := range c.Conductance {
			windows, values = append(windows, r.Family.WindowLabel(conductance.Window)), append(values, conductance.Value)
		}
		all = append(all, properties{
			"id": c.ID, "size": int64(c.Size), "minCut": Weight(r.Family.Scale, c.MinCut), "windows": windows, "conductance": values,
		})
	}
	return all
}

// Clusters returns the stored path of each of the nodes, nil where there is none,
// and the lowest cluster number that the job has never used.
func (s *Stored) Clusters(ids []int64) (paths [][]int64, next int64) {
	paths = make([][]int64, len(ids))
	for v, id := range ids {
		paths[v] = s.marks[clusterPart].on(id).list
	}
	return paths, s.job.nextCluster
}

// Levels returns the stored coarse and fine cluster of each of the nodes, -1 where there is none.
func (s *Stored) Levels(ids []int64) (coarse, fine []int64) {
	coarse, fine = make([]int64, len(ids)), make([]int64, len(ids))
	for v, id := range ids {
		n := s.marks[clusterPart].on(id)
		coarse[v], fine[v] = n.numbers[1], n.numbers[2]
	}
	return coarse, fine
}

// ClusterSizes returns the size that each cluster had at the last sync.
func (s *Stored) ClusterSizes() map[int64]int {
	sizes := map[int64]int{}
	for _, r := range s.measures.nodes {
		sizes[bolt.As[int64](r.properties["id"])] = int(bolt.As[int64](r.properties["size"]))
	}
	return sizes
}

// ClustersFit reports whether r's clusters have the measures that are stored, on the graph
// that the stored ones were computed from. Format 1 does not record that graph, so its
// counts and those measures have to tell.
func (s *Stored) ClustersFit(r *Result) bool {
	if s.job.ClusterState != Complete && s.job.ClusterState != Outdated || !s.mayBeOf(clusterPart, r) {
		return false
	}
	return r.Clusters == nil || new(Plan).add(s.measures.steps(clusterRecords(r))) == 0
}

// Mislabelled returns the ids of the nodes that should have a cluster and lack a
// sound one, and of the other nodes that have one.
func (s *Stored) Mislabelled(ids []int64) (lacking, strays []int64) {
	for _, id := range ids {
		if n := s.marks[clusterPart].on(id); n.list == nil || n.numbers[0] != n.list[len(n.list)-1] {
			lacking = append(lacking, id)
		}
	}
	for _, l := range s.marks[clusterPart].strays(ids) {
		strays = append(strays, l.node)
	}
	return lacking, strays
}
