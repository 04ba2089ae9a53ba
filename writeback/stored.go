package writeback

import (
	"cmp"
	"context"
	"slices"

	"ghsync/cypher"
	"ghsync/internal/bolt"
	"ghsync/internal/fault"
)

// Stored is what the database holds under a job's names.
type Stored struct {
	job Job
	// Tree holds every relationship of the tree's type.
	Tree []StoredEdge
	// labels holds every node with either cluster property, by id.
	labels []storedLabel
}

// StoredEdge is a relationship of the tree's type, between nodes given by their ids.
type StoredEdge struct {
	ID, Child, Parent int64
	// Weight is an int64 or a float64, unless someone has changed it.
	Weight any
	// Own says whether the job wrote it.
	Own bool
}

type storedLabel struct {
	node int64
	// path is nil unless the job wrote it. It is the mark of the job's own nodes.
	path []int64
	// intact says whether the cluster property agrees with the path.
	intact bool
}

// ReadStored reads the parts of a job's result that the target names. If labels are
// given, it looks for cluster properties on other nodes only where the job's
// count says that some are missing; that spares a scan of the whole database.
func ReadStored(ctx context.Context, db Database, job Job, t Target, labels []string) (s *Stored, err error) {
	s = &Stored{job: job}
	if t.TreeRel != "" {
		if s.Tree, err = bolt.Scan(ctx, db, cypher.CountRelationships(job.TreeRel), job.Names().StoredTree, decodeEdges); err != nil {
			return nil, err
		}
		s.Tree = distinct(s.Tree, func(e StoredEdge) int64 { return e.ID })
	}
	if t.ClusterProperty != "" {
		err = s.readLabels(ctx, db, labels)
	}
	return s, err
}

// distinct sorts by id, and drops the rows that a scan has repeated.
func distinct[T any](rows []T, id func(T) int64) []T {
	slices.SortFunc(rows, func(a, b T) int { return cmp.Compare(id(a), id(b)) })
	return slices.CompactFunc(rows, func(a, b T) bool { return id(a) == id(b) })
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

func (s *Stored) readLabels(ctx context.Context, db Database, labels []string) error {
	names := s.job.Names()
	catalog, err := bolt.ReadCatalog(ctx, db)
	if err != nil || !slices.Contains(catalog.Keys, names.ClusterProperty) && !slices.Contains(catalog.Keys, names.PathProperty()) {
		return err
	}
	if s.job.ClusterState != Complete {
		labels = nil
	}
	scan := func(shard cypher.Shard) cypher.Statement { return names.StoredClusters(labels, shard) }
	if s.labels, err = bolt.Scan(ctx, db, cypher.CountNodes(labels), scan, s.decodeLabels); err != nil {
		return err
	}
	s.labels = distinct(s.labels, func(l storedLabel) int64 { return l.node })
	own := 0
	for _, l := range s.labels {
		if l.path != nil {
			own++
		}
	}
	if labels != nil && own != s.job.labelled {
		return s.readLabels(ctx, db, nil)
	}
	return nil
}

func (s *Stored) decodeLabels(r bolt.Record) ([]storedLabel, error) {
	ids, clusters, paths := r.List(0), r.List(1), r.List(2)
	labels := make([]storedLabel, len(ids))
	for i := range labels {
		labels[i].node = bolt.As[int64](ids[i])
		if path := bolt.ListOf[int64](paths[i]); path != nil && s.job.ClusterState != Absent {
			cluster, isInteger := clusters[i].(int64)
			labels[i].path, labels[i].intact = path, isInteger && cluster == path[len(path)-1]
		}
	}
	return labels, nil
}

// Clusters returns the stored path of each of the nodes, nil where there is none,
// and the lowest cluster number that the job has never used.
func (s *Stored) Clusters(ids []int64) (paths [][]int64, next int64) {
	paths = make([][]int64, len(ids))
	for v, id := range ids {
		paths[v] = s.label(id).path
	}
	return paths, s.job.nextCluster
}

// Mislabelled returns the ids of the nodes that should have a cluster and lack a
// sound one, and of the other nodes that have one.
func (s *Stored) Mislabelled(ids []int64) (lacking, strays []int64) {
	for _, id := range ids {
		if !s.label(id).intact {
			lacking = append(lacking, id)
		}
	}
	for _, l := range s.strays(ids) {
		strays = append(strays, l.node)
	}
	return lacking, strays
}

// label returns what is stored on a node; its id is -1 if that is nothing.
func (s *Stored) label(id int64) storedLabel {
	i, found := slices.BinarySearchFunc(s.labels, id, func(l storedLabel, id int64) int { return cmp.Compare(l.node, id) })
	if !found {
		return storedLabel{node: -1}
	}
	return s.labels[i]
}

// strays returns the job's labels on nodes other than the given ones.
func (s *Stored) strays(ids []int64) (strays []storedLabel) {
	ids = slices.Sorted(slices.Values(ids))
	for _, l := range s.labels {
		if _, selected := slices.BinarySearch(ids, l.node); !selected && l.path != nil {
			strays = append(strays, l)
		}
	}
	return strays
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
	inUse := func(id int64) error {
		return fault.Inputf("the property %s or %s is in use: job %q did not write it on the node with id %d; remove it, or choose another name with --cluster-property",
			s.job.ClusterProperty, s.job.Names().PathProperty(), s.job.Name, id)
	}
	if s.job.ClusterState == Absent && len(s.labels) > 0 {
		return inUse(s.labels[0].node)
	}
	for _, id := range ids {
		if l := s.label(id); l.node == id && l.path == nil {
			return inUse(id)
		}
	}
	return nil
}
