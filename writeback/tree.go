package writeback

import (
	"cmp"
	"context"
	"slices"

	"ghsync/internal/bolt"
	"ghsync/internal/statement"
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

func (j Job) tree() statement.Tree {
	return statement.Tree{Job: j.Name, Type: j.TreeRel}
}

// readTree returns all relationships of the tree's type, ordered by child.
func readTree(ctx context.Context, db Database, tree statement.Tree) ([]StoredEdge, error) {
	count, err := bolt.Count(ctx, db, statement.CountRelationships(tree.Type))
	if err != nil || count == 0 {
		return nil, err
	}

	var scans []statement.Statement
	for _, shard := range bolt.RowShards(count) {
		scans = append(scans, tree.All(shard))
	}
	table := bolt.Table[StoredEdge]{
		Statement: tree.Fetch,
		Decode:    decodeEdge,
		Suspect:   func(e StoredEdge) bool { return !e.Own },
	}
	edges, err := table.Read(ctx, db, scans)
	if err != nil {
		return nil, err
	}

	slices.SortFunc(edges, func(a, b StoredEdge) int {
		return cmp.Or(cmp.Compare(a.Child, b.Child), cmp.Compare(a.ID, b.ID))
	})
	return edges, nil
}

func decodeEdge(r bolt.Record, i int) StoredEdge {
	e := StoredEdge{
		ID:     bolt.As[int64](r.Item(statement.EdgeIDs, i)),
		Child:  bolt.As[int64](r.Item(statement.EdgeChildren, i)),
		Parent: bolt.As[int64](r.Item(statement.EdgeParents, i)),
		Weight: r.Item(statement.EdgeWeights, i),
		Own:    bolt.As[bool](r.Item(statement.EdgeOwn, i)),
	}
	if bolt.IsMissing(e.Weight) {
		e.Weight = nil
	}
	return e
}

// Edges returns the stored tree in whichever form it has. In a tree that is stored as
// properties, a parent that is gone has the id -1.
func (s *Stored) Edges() []StoredEdge {
	if !s.asProperties {
		return s.Tree
	}
	nodes := s.marks[treePart].nodes

	idOfNumber := map[int64]int64{}
	for _, n := range nodes {
		if n.isCentroidLabel() {
			idOfNumber[n.endOfSignature()] = n.node
		}
	}

	var edges []StoredEdge
	for _, n := range nodes {
		parentNumber := n.number(statement.TreeUp)
		if !n.isCentroidLabel() || parentNumber < 0 {
			continue
		}

		parent, exists := idOfNumber[parentNumber]
		if !exists {
			parent = none
		}
		edges = append(edges, StoredEdge{ID: none, Child: n.node, Parent: parent, Weight: n.parentWeight, Own: true})
	}
	return edges
}
