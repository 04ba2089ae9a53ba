package writeback

import (
	"slices"

	"ghsync/internal/bolt"
	"ghsync/internal/statement"
	"ghsync/solver/cluster"
	"ghsync/solver/graph"
)

// clusterRows gives each node its values for [statement.ClusterColumns].
func clusterRows(c *cluster.Clustering) rowSource {
	return func(v graph.Node) row {
		own := &c.Clusters[c.Of[v]]
		values := make(row, len(statement.ClusterColumns))
		values[statement.ClusterPath] = own.Path
		values[statement.ClusterID] = own.ID

		if c.Coarse != nil && c.Fine != nil {
			values[statement.ClusterCoarse] = c.Coarse[v]
			values[statement.ClusterFine] = c.Fine[v]
		}
		if c.Steadiness != nil {
			values[statement.ClusterSteadiness] = c.Steadiness[v]
		}
		if c.DriftsTo != nil && c.DriftsTo[v] >= 0 {
			values[statement.ClusterDrift] = c.DriftsTo[v]
		}
		return values
	}
}

// clusterRecords returns a record with the measures of each of r's clusters.
func clusterRecords(job string, r *Result) []properties {
	var all []properties
	for _, c := range r.Clusters.Clusters {
		windows := make([]any, len(c.Conductance))
		values := make([]any, len(c.Conductance))
		for i, conductance := range c.Conductance {
			windows[i] = r.Family.WindowLabel(conductance.Window)
			values[i] = conductance.Value
		}

		all = append(all, properties{
			"job":         job,
			"id":          c.ID,
			"size":        int64(c.Size),
			"minCut":      Weight(r.Family.Scale, c.MinCut),
			"windows":     windows,
			"conductance": values,
		})
	}
	return all
}

// Clusters returns the stored path of each of the nodes. It also returns the lowest cluster number
// that the job has never used. A path is nil where there is none, or none that the job could have written.
func (s *Stored) Clusters(ids []int64) (paths [][]int64, next int64) {
	paths = make([][]int64, len(ids))
	for v, id := range ids {
		path := s.marks[clusterPart].on(id).signature
		if !slices.ContainsFunc(path, s.job.neverNumbered) {
			paths[v] = path
		}
	}
	return paths, s.job.nextCluster
}

// neverNumbered reports whether the job has never given a cluster this number.
func (j Job) neverNumbered(cluster int64) bool {
	return cluster < 0 || cluster >= j.nextCluster
}

// Levels returns the stored coarse and fine cluster of each of the nodes, -1 where there is none.
func (s *Stored) Levels(ids []int64) (coarse, fine []int64) {
	return s.level(ids, statement.ClusterCoarse), s.level(ids, statement.ClusterFine)
}

func (s *Stored) level(ids []int64, column int) []int64 {
	clusters := make([]int64, len(ids))
	for v, id := range ids {
		clusters[v] = s.marks[clusterPart].on(id).number(column)
		if s.job.neverNumbered(clusters[v]) {
			clusters[v] = none
		}
	}
	return clusters
}

// ClusterSizes returns the size that each cluster had at the last sync.
func (s *Stored) ClusterSizes() map[int64]int {
	sizes := map[int64]int{}
	for _, r := range s.records[clusterPart].nodes {
		id := bolt.As[int64](r.properties["id"])
		size := bolt.As[int64](r.properties["size"])
		sizes[id] = int(size)
	}
	return sizes
}

// ClustersFit reports whether the stored clusters were computed from r's graph. If r has
// clusters, their measures must also be the stored ones.
//
// Format 1 does not record the graph. There, only the job's counts and those measures can tell.
func (s *Stored) ClustersFit(r *Result) bool {
	isWhole := s.job.ClusterState == Complete || s.job.ClusterState == Outdated
	if !isWhole || !s.job.mayBeOf(clusterPart, r) {
		return false
	}
	if r.Clusters == nil {
		return true
	}

	changes := s.records[clusterPart].compare(clusterRecords(s.job.Name, r))
	return changes.count() == 0
}

// Mislabelled checks that just the given nodes have a cluster. It returns the ids of the given
// nodes that lack a cluster which their path ends in, and the ids of other nodes with a cluster.
func (s *Stored) Mislabelled(ids []int64) (lacking, strays []int64) {
	m := &s.marks[clusterPart]
	for _, id := range ids {
		stored := m.on(id)
		if !stored.isSigned() || stored.number(statement.ClusterID) != stored.endOfSignature() {
			lacking = append(lacking, id)
		}
	}
	return lacking, idsOf(m.strays(ids))
}
