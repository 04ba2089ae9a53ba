package writeback

import (
	"ghsync/internal/bolt"
	"ghsync/internal/idmap"
	"ghsync/internal/statement"
	"ghsync/solver/graph"
)

// edgeChanges are the writes that turn the job's relationships into the edges of a tree.
// Each edge runs from a child U to its parent V.
type edgeChanges struct {
	tree statement.Tree

	// reclaimed get the job's name back, before any other write.
	reclaimed []relationship
	deleted   []relationship
	reweighed []reweighing
	created   []graph.Edge
}

// relationship has the ids that a statement needs to find a stored edge.
type relationship struct{ child, id int64 }

// reweighing is a relationship that has the ends of a wanted edge, but not its weight.
type reweighing struct {
	id     int64
	wanted graph.Edge
}

func (c *edgeChanges) count() int {
	return len(c.reclaimed) + len(c.deleted) + len(c.reweighed) + len(c.created)
}

// compareEdges matches the job's relationships with wanted edges between r's nodes. It matches
// them by their children, since no two edges of a tree have the same child.
func (s *Stored) compareEdges(r *Result, wanted []graph.Edge) edgeChanges {
	children := make([]int64, len(wanted))
	for i, e := range wanted {
		children[i] = r.IDs[e.U]
	}
	positionOfChild := idmap.New(children)

	c := edgeChanges{tree: s.job.tree()}
	isMatched := make([]bool, len(wanted))
	for _, stored := range s.Tree {
		if !stored.Own {
			continue
		}
		if s.unsignedEdges[stored.ID] {
			c.reclaimed = append(c.reclaimed, relationship{child: stored.Child, id: stored.ID})
		}

		i, isChild := positionOfChild.Find(stored.Child)
		if !isChild || isMatched[i] || stored.Parent != r.IDs[wanted[i].V] {
			c.deleted = append(c.deleted, relationship{child: stored.Child, id: stored.ID})
			continue
		}

		isMatched[i] = true
		if stored.Weight != Weight(r.Family.Scale, wanted[i].Weight) {
			c.reweighed = append(c.reweighed, reweighing{id: stored.ID, wanted: wanted[i]})
		}
	}

	for i, e := range wanted {
		if !isMatched[i] {
			c.created = append(c.created, e)
		}
	}
	return c
}

func (c *edgeChanges) steps(g *guard) []bolt.Step {
	reclaim := stepOn(c.reclaimed, c.tree.Reclaim)
	remove := stepOn(c.deleted, c.tree.Delete)
	reweigh := bolt.Step{
		Rows:  len(c.reweighed),
		Write: func(tx bolt.Tx, from, to int) error { return c.reweigh(tx, g, c.reweighed[from:to]) },
	}
	create := bolt.Step{
		Rows:  len(c.created),
		Write: func(tx bolt.Tx, from, to int) error { return c.create(tx, g, c.created[from:to]) },
	}
	return []bolt.Step{reclaim, remove, reweigh, create}
}

// stepOn returns the step that changes those of the relationships that have not gone with their nodes.
func stepOn(rows []relationship, change func(children, ids []int64) statement.Statement) bolt.Step {
	write := func(tx bolt.Tx, from, to int) error {
		var children, ids []int64
		for _, r := range rows[from:to] {
			children = append(children, r.child)
			ids = append(ids, r.id)
		}
		return tx.Run(change(children, ids))
	}
	return bolt.Step{Rows: len(rows), Write: write}
}

func (c *edgeChanges) reweigh(tx bolt.Tx, g *guard, rows []reweighing) error {
	var children, ids []int64
	var weights []any
	for _, r := range rows {
		children = append(children, g.IDs[r.wanted.U])
		ids = append(ids, r.id)
		weights = append(weights, Weight(g.Family.Scale, r.wanted.Weight))
	}
	gone, err := runOnRows(tx, c.tree.Reweigh(children, ids, weights), rows)
	if err != nil {
		return err
	}

	// A relationship may have gone with one of its ends. That node should count as vanished.
	var ends []graph.Node
	for _, r := range gone {
		ends = append(ends, endsOf(r.wanted)...)
	}
	return g.examine(tx, ends)
}

func (c *edgeChanges) create(tx bolt.Tx, g *guard, edges []graph.Edge) error {
	write := guardedWrite[graph.Edge]{
		guard:     g,
		nodesOf:   endsOf,
		statement: func(edges []graph.Edge) statement.Statement { return c.createStatement(g, edges) },
	}
	_, err := write.run(tx, edges)
	return err
}

func (c *edgeChanges) createStatement(g *guard, edges []graph.Edge) statement.Statement {
	var children, parents []graph.Node
	var weights []any
	for _, e := range edges {
		children = append(children, e.U)
		parents = append(parents, e.V)
		weights = append(weights, Weight(g.Family.Scale, e.Weight))
	}
	return c.tree.Create(g.subgraph(), g.refs(children), g.refs(parents), weights)
}

func endsOf(e graph.Edge) []graph.Node {
	return []graph.Node{e.U, e.V}
}
