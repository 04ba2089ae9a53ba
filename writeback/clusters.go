package writeback

import (
	"slices"

	"ghsync/internal/bolt"
	"ghsync/solver/graph"
)

// clusterSteps takes the labels off nodes that have left, and sets those that differ.
func (s *Stored) clusterSteps(r *Result) []bolt.Step {
	var strays []int64
	var oldPaths, newPaths [][]int64
	for _, l := range s.strays(r.IDs) {
		strays, oldPaths = append(strays, l.node), append(oldPaths, l.path)
	}
	var changed []graph.Node
	for v, id := range r.IDs {
		path := r.Clusters.Clusters[r.Clusters.Of[v]].Path
		if l := s.label(id); !l.intact || !slices.Equal(l.path, path) {
			changed, newPaths = append(changed, graph.Node(v)), append(newPaths, path)
		}
	}
	names := s.job.Names()
	return []bolt.Step{
		{Rows: len(strays), Write: func(tx bolt.Tx, from, to int) error {
			_, err := tx(names.RemoveClusters(strays[from:to], oldPaths[from:to])) // some may have been deleted
			return err
		}},
		{Rows: len(changed), Write: func(tx bolt.Tx, from, to int) error {
			return tx.WriteAll(names.SetClusters(r.Selection, r.refs(changed[from:to]), newPaths[from:to]), to-from)
		}},
	}
}
