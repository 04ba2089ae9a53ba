package writeback

import (
	"cmp"
	"context"
	"slices"

	"ghsync/internal/bolt"
	"ghsync/internal/idmap"
	"ghsync/internal/statement"
	"ghsync/solver/graph"
)

// StoredEdge is an edge of a stored tree, between nodes given by their ids.
type StoredEdge struct {
	// ID is the relationship's, or -1 in a tree that is stored as properties.
	ID, Child, Parent int64
	// Weight is an int64 or a float64, unless someone has changed it.
	Weight any
	// Own says whether the job wrote it.
	Own bool
}

func (j Job) tree() statement.Tree { return statement.Tree{Job: j.Name, Type: j.TreeRel} }

// readTree goes child by child only where the tree is too large for the server to list in a few parts.
func readTree(ctx context.Context, db Database, tree statement.Tree) (edges []StoredEdge, err error) {
	count, err := bolt.Count(ctx, db, statement.CountRelationships(tree.Type))
	if err != nil || count == 0 {
		return nil, err
	}
	table := bolt.Table[StoredEdge]{Statement: tree.Fetch, Decode: decodeEdge, Suspect: func(e StoredEdge) bool { return !e.Own }}
	if count > bolt.MostRows {
		var children []int64
		if children, err = bolt.Scan(ctx, db, count, tree.Scan); err == nil {
			edges, err = table.Fetch(ctx, db, children)
		}
	} else {
		var parts []statement.Statement
		for _, shard := range bolt.RowShards(count) {
			parts = append(parts, tree.All(shard))
		}
		edges, err = table.Read(ctx, db, parts)
	}
	slices.SortFunc(edges, func(a, b StoredEdge) int { return cmp.Or(cmp.Compare(a.Child, b.Child), cmp.Compare(a.ID, b.ID)) })
	return edges, err
}

func decodeEdge(r bolt.Record, i int) StoredEdge {
	e := StoredEdge{Child: bolt.As[int64](r.Item(0, i)), ID: bolt.As[int64](r.Item(1, i)), Parent: bolt.As[int64](r.Item(2, i)), Weight: r.Item(3, i), Own: bolt.As[bool](r.Item(4, i))}
	if bolt.IsMissing(e.Weight) {
		e.Weight = nil
	}
	return e
}

// treeSteps deletes, reweighs and creates relationships until they are the edges.
func (s *Stored) treeSteps(g *guard, edges []graph.Edge) []bolt.Step {
	children, present := make([]int64, len(edges)), make([]bool, len(edges))
	for i, e := range edges {
		children[i] = g.IDs[e.U]
	}
	position := idmap.New(children)
	var deleted, reweighed struct{ children, ids []int64 }
	var newWeights []any
	for _, stored := range s.Tree {
		if !stored.Own {
			continue
		}
		i, isChild := position.Find(stored.Child)
		if !isChild || present[i] || g.IDs[edges[i].V] != stored.Parent {
			deleted.children, deleted.ids = append(deleted.children, stored.Child), append(deleted.ids, stored.ID)
			continue
		}
		present[i] = true
		if weight := Weight(g.Family.Scale, edges[i].Weight); weight != stored.Weight {
			reweighed.children, reweighed.ids, newWeights = append(reweighed.children, stored.Child), append(reweighed.ids, stored.ID), append(newWeights, weight)
		}
	}
	var created []graph.Edge
	for i, e := range edges {
		if !present[i] {
			created = append(created, e)
		}
	}
	tree := s.job.tree()
	create := func(edges []graph.Edge) statement.Statement {
		var children, parents []graph.Node
		var weights []any
		for _, e := range edges {
			children, parents, weights = append(children, e.U), append(parents, e.V), append(weights, Weight(g.Family.Scale, e.Weight))
		}
		return tree.Create(g.subgraph(), g.refs(children), g.refs(parents), weights)
	}
	// Some of the relationships may have gone with their nodes.
	return []bolt.Step{
		{Rows: len(deleted.ids), Write: func(tx bolt.Tx, from, to int) error {
			_, err := tx(tree.Delete(deleted.children[from:to], deleted.ids[from:to]))
			return err
		}},
		{Rows: len(reweighed.ids), Write: func(tx bolt.Tx, from, to int) error {
			gone, err := unfound(tx, reweighed.children[from:to], tree.Reweigh(reweighed.children[from:to], reweighed.ids[from:to], newWeights[from:to]))
			if err != nil || gone == nil {
				return err
			}
			slices.Sort(gone)
			var ends []graph.Node
			for _, e := range edges {
				if _, found := slices.BinarySearch(gone, g.IDs[e.U]); found {
					ends = append(ends, e.U, e.V)
				}
			}
			return g.examine(tx, slices.Compact(slices.Sorted(slices.Values(ends)))) // only to count them
		}},
		{Rows: len(created), Write: func(tx bolt.Tx, from, to int) error {
			_, err := writeGuarded(tx, g, created[from:to], func(e graph.Edge) []graph.Node { return []graph.Node{e.U, e.V} }, create)
			return err
		}},
	}
}
