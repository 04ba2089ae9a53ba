package writeback

import (
	"slices"

	"ghsync/internal/bolt"
	"ghsync/solver/graph"
)

// treeSteps deletes, reweighs and creates relationships until they are the edges.
func (s *Stored) treeSteps(r *Result, edges []graph.Edge) []bolt.Step {
	missing := make(map[[2]int64]graph.Edge, len(edges))
	for _, e := range edges {
		missing[[2]int64{r.IDs[e.U], r.IDs[e.V]}] = e
	}
	var deleted, reweighed []int64
	var newWeights []any
	for _, stored := range s.Tree {
		if !stored.Own {
			continue
		}
		ends := [2]int64{stored.Child, stored.Parent}
		e, wanted := missing[ends]
		delete(missing, ends) // so that a duplicate is not wanted
		if !wanted {
			deleted = append(deleted, stored.ID)
		} else if weight := Weight(r.Family.Scale, e.Weight); weight != stored.Weight {
			reweighed, newWeights = append(reweighed, stored.ID), append(newWeights, weight)
		}
	}
	created := slices.DeleteFunc(edges, func(e graph.Edge) bool {
		_, isMissing := missing[[2]int64{r.IDs[e.U], r.IDs[e.V]}]
		return !isMissing
	})
	names := s.job.Names()
	return []bolt.Step{
		{Rows: len(deleted), Write: func(tx bolt.Tx, from, to int) error {
			_, err := tx(names.DeleteTreeEdges(deleted[from:to])) // some may have gone with their nodes
			return err
		}},
		{Rows: len(reweighed), Write: func(tx bolt.Tx, from, to int) error {
			return tx.WriteAll(names.ReweighTreeEdges(reweighed[from:to], newWeights[from:to]), to-from)
		}},
		{Rows: len(created), Write: func(tx bolt.Tx, from, to int) error {
			var children, parents []graph.Node
			var weights []any
			for _, e := range created[from:to] {
				children, parents = append(children, e.U), append(parents, e.V)
				weights = append(weights, Weight(r.Family.Scale, e.Weight))
			}
			return tx.WriteAll(names.CreateTreeEdges(r.Selection, r.refs(children), r.refs(parents), weights), to-from)
		}},
	}
}
