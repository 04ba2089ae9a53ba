package writeback

import (
	"ghsync/internal/bolt"
	"ghsync/internal/statement"
	"ghsync/solver/graph"
)

// markChanges are the writes that give the user's nodes their rows of one part.
type markChanges struct {
	stored *marks
	rowOf  rowSource

	removed []mark       // on nodes that are no longer selected
	set     []graph.Node // the nodes whose stored row is not the wanted one

	// Only the touched columns have a value, before or after, on a node that is set.
	touched columnSet
	// The retyped columns change between integers and floats on some node.
	retyped columnSet
	// longestSignature is the length of the longest signature that is set.
	longestSignature int
}

func (c *markChanges) count() int {
	return len(c.removed) + len(c.set)
}

// compare returns the changes after which just the nodes with the ids have marks, and each has
// its row. It shows each row to visit, so that no row is made a second time.
func (m *marks) compare(ids []int64, rowOf rowSource, visit func(id int64, values row)) markChanges {
	c := markChanges{stored: m, rowOf: rowOf, removed: m.strays(ids)}
	for v := range graph.Node(len(ids)) {
		values := rowOf(v)
		c.compareNode(v, ids[v], values)
		visit(ids[v], values)
	}
	return c
}

// removeAll returns the changes after which no node has the job's marks.
func (m *marks) removeAll() markChanges {
	return markChanges{stored: m, removed: m.strays(nil)}
}

// compareNode adds a node to the changes, unless it holds the values already.
func (c *markChanges) compareNode(v graph.Node, id int64, values row) {
	stored := c.stored.on(id).fingerprint
	wanted := fingerprintOf(values, len(values))
	if stored == wanted {
		return
	}

	c.set = append(c.set, v)
	c.touched |= stored.present | wanted.present
	c.retyped |= stored.retyped(wanted)

	signature := bolt.As[[]int64](values[statement.Signature])
	c.longestSignature = max(c.longestSignature, len(signature))
}

func (c *markChanges) steps(g *guard) []bolt.Step {
	longestRemoved := 0
	for _, n := range c.removed {
		longestRemoved = max(longestRemoved, len(n.signature))
	}

	// In a tree of properties, the list of weights is as long as the signature.
	const longListsPerRow = 2

	remove := bolt.Step{
		Rows:  len(c.removed),
		Width: longestRemoved,
		Write: func(tx bolt.Tx, from, to int) error { return c.remove(tx, c.removed[from:to]) },
	}
	set := bolt.Step{
		Rows:  len(c.set),
		Width: longListsPerRow * c.longestSignature,
		Write: func(tx bolt.Tx, from, to int) error { return c.write(tx, g, c.set[from:to]) },
	}
	return []bolt.Step{remove, set}
}

// remove takes the job's marks off those of the nodes that still have them.
func (c *markChanges) remove(tx bolt.Tx, nodes []mark) error {
	var ids []int64
	var signatures []any
	for _, n := range nodes {
		if n.isOwn() {
			ids = append(ids, n.node)
			signatures = append(signatures, n.signatureAsRead())
		}
	}

	if len(ids) == 0 {
		return nil
	}
	return tx.Run(c.stored.owned.Remove(ids, signatures))
}

// write gives the nodes their rows.
func (c *markChanges) write(tx bolt.Tx, g *guard, nodes []graph.Node) error {
	write := guardedWrite[graph.Node]{
		guard:     g,
		nodesOf:   func(v graph.Node) []graph.Node { return []graph.Node{v} },
		statement: func(nodes []graph.Node) statement.Statement { return c.setStatement(g, nodes) },
	}
	skipped, err := write.run(tx, nodes)
	if err != nil {
		return err
	}

	// A node that failed the guard may still be there, and must not keep an old answer.
	var stale []mark
	for _, v := range skipped {
		stale = append(stale, c.stored.on(g.IDs[v]))
	}
	return c.remove(tx, stale)
}

func (c *markChanges) setStatement(g *guard, nodes []graph.Node) statement.Statement {
	names := c.stored.all
	byColumn := make([][]any, len(names))
	for _, v := range nodes {
		for column, value := range c.rowOf(v) {
			byColumn[column] = append(byColumn[column], value)
		}
	}

	touched := pick(names, c.touched)
	values := pick(byColumn, c.touched)
	retyped := pick(names, c.retyped)
	return touched.Set(g.subgraph(), g.refs(nodes), values, retyped)
}
