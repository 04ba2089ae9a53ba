package writeback

import (
	"cmp"
	"context"

	"ghsync/cypher"
	"ghsync/internal/bolt"
	"ghsync/internal/fault"
)

// Stored is what the database holds under a job's names.
type Stored struct {
	job Job
	// Tree holds every relationship of the tree's type.
	Tree []StoredEdge

	clusters, places marks
	measures, cycles records
}

// StoredEdge is a relationship of the tree's type, between nodes given by their ids.
type StoredEdge struct {
	ID, Child, Parent int64
	// Weight is an int64 or a float64, unless someone has changed it.
	Weight any
	// Own says whether the job wrote it.
	Own bool
}

// ReadStored reads the parts of a job's result that the target names. The labels, if
// any are given, say where the job's properties are expected.
func ReadStored(ctx context.Context, db Database, job Job, t Target, labels []string) (s *Stored, err error) {
	names := job.Names()
	s = &Stored{
		job:      job,
		clusters: marks{Marks: names.Clusters(), state: job.ClusterState, count: job.clustered},
		places:   marks{Marks: names.Cactus(), state: job.CactusState, count: job.placed},
		measures: records{Records: names.ClusterRecords()},
		cycles:   records{Records: names.CactusRecords()},
	}
	if t.TreeRel != "" {
		s.Tree, err = bolt.Scan(ctx, db, cypher.CountRelationships(job.TreeRel), names.StoredTree, decodeEdges)
		s.Tree = bolt.Distinct(s.Tree, func(e StoredEdge) int64 { return e.ID })
	}
	if t.ClusterProperty != "" && err == nil {
		err = cmp.Or(s.clusters.read(ctx, db, labels), s.measures.read(ctx, db))
	}
	if t.CactusProperty != "" && err == nil {
		err = cmp.Or(s.places.read(ctx, db, labels), s.cycles.read(ctx, db))
	}
	return s, err
}

func decodeEdges(r bolt.Record) ([]StoredEdge, error) {
	ids, starts, ends, weights, own := r.List(0), r.List(1), r.List(2), r.List(3), r.List(4)
	edges := make([]StoredEdge, len(ids))
	for i := range edges {
		edges[i] = StoredEdge{bolt.As[int64](ids[i]), bolt.As[int64](starts[i]), bolt.As[int64](ends[i]), weights[i], bolt.As[bool](own[i])}
		if bolt.IsMissing(weights[i]) {
			edges[i].Weight = nil
		}
	}
	return edges, nil
}

// Clusters returns the stored path of each of the nodes, nil where there is none,
// and the lowest cluster number that the job has never used.
func (s *Stored) Clusters(ids []int64) (paths [][]int64, next int64) {
	paths = make([][]int64, len(ids))
	for v, id := range ids {
		paths[v] = s.clusters.on(id).list
	}
	return paths, s.job.nextCluster
}

// Mislabelled returns the ids of the nodes that should have a cluster and lack a
// sound one, and of the other nodes that have one.
func (s *Stored) Mislabelled(ids []int64) (lacking, strays []int64) {
	for _, id := range ids {
		if !s.clusters.on(id).intact {
			lacking = append(lacking, id)
		}
	}
	for _, l := range s.clusters.strays(ids) {
		strays = append(strays, l.node)
	}
	return lacking, strays
}

// CheckUnused refuses to go on where writing to the nodes would mix the job's data
// with someone else's, or overwrite it.
func (s *Stored) CheckUnused(ids []int64) error {
	for _, e := range s.Tree {
		if !e.Own {
			return fault.Inputf("the relationship type %s is in use: job %q did not write the one with id %d; remove it, or choose another type with --tree-rel",
				s.job.TreeRel, s.job.Name, e.ID)
		}
	}
	if s.job.ClusterState == Absent && len(s.measures.nodes) > 0 || s.job.CactusState == Absent && len(s.cycles.nodes) > 0 {
		return fault.Inputf("there are %s or %s nodes for job %q that it did not write: remove them, or choose another --name",
			s.measures.Label, s.cycles.Label, s.job.Name)
	}
	return cmp.Or(s.clusters.checkUnused(s.job.Name, "--cluster-property", ids), s.places.checkUnused(s.job.Name, "--cactus-property", ids))
}
