package writeback

import (
	"slices"

	"ghsync/internal/bolt"
	"ghsync/internal/statement"
	"ghsync/solver/graph"
)

// guard keeps a result off nodes that are no longer those that were read. A write to such a
// node is left out, as if it had been made and the node deleted a moment later.
type guard struct {
	*Result
	vanished map[graph.Node]bool
	// witness is the position of the neighbour that vouches for a node without a key, where
	// the link to its first has gone.
	witness map[graph.Node]int
}

// witnesses is how many neighbours are asked before a node counts as vanished.
const witnesses = 4

func newGuard(r *Result) *guard { return &guard{r, map[graph.Node]bool{}, map[graph.Node]int{}} }

func (g *guard) subgraph() statement.Subgraph { return statement.Subgraph(g.Selection) }

func (g *guard) refs(nodes []graph.Node) (refs statement.Refs) {
	for _, v := range nodes {
		refs.IDs = append(refs.IDs, g.IDs[v])
		if g.Selection.Key != "" {
			refs.Keys = append(refs.Keys, g.Family.Sum.Name(v))
			continue
		}
		neighbour := int64(-1)
		if heads, _ := g.Family.Sum.Neighbors(v); len(heads) > 0 {
			neighbour = g.IDs[heads[g.witness[v]]]
		}
		if refs.Neighbours = append(refs.Neighbours, neighbour); g.Captions != nil {
			refs.Captions = append(refs.Captions, g.Captions[v])
		}
	}
	return refs
}

// unfound runs a statement on rows, and returns those that it did not find.
func unfound[T any](tx bolt.Tx, rows []T, s statement.Statement) (missing []T, err error) {
	record, err := tx(s)
	if err != nil || len(record.List(1)) == len(rows) {
		return nil, err
	}
	found := make([]bool, len(rows))
	for _, i := range bolt.ListOf[int64](record[1]) {
		found[i] = true
	}
	for i, row := range rows {
		if !found[i] {
			missing = append(missing, row)
		}
	}
	return missing, nil
}

// writeGuarded writes the rows whose nodes pass the guard, and returns the others.
func writeGuarded[T any](tx bolt.Tx, g *guard, rows []T, nodesOf func(T) []graph.Node, write func([]T) statement.Statement) (skipped []T, err error) {
	for round := 0; round < witnesses; round++ {
		var open []T
		for _, row := range rows {
			if len(g.vanished) > 0 && slices.ContainsFunc(nodesOf(row), func(v graph.Node) bool { return g.vanished[v] }) {
				skipped = append(skipped, row)
			} else {
				open = append(open, row)
			}
		}
		if open == nil {
			return skipped, nil
		}
		if rows, err = unfound(tx, open, write(open)); err != nil || rows == nil {
			return skipped, err
		}
		var doubtful []graph.Node
		for _, row := range rows {
			doubtful = append(doubtful, nodesOf(row)...)
		}
		if err := g.examine(tx, slices.Compact(slices.Sorted(slices.Values(doubtful)))); err != nil {
			return nil, err
		}
	}
	return append(skipped, rows...), nil
}

// examine finds a witness for each of the nodes that needs another, or notes it as vanished.
func (g *guard) examine(tx bolt.Tx, nodes []graph.Node) (err error) {
	for len(nodes) > 0 {
		if nodes, err = unfound(tx, nodes, g.subgraph().Find(g.refs(nodes))); err != nil {
			return err
		}
		nodes = slices.DeleteFunc(nodes, func(v graph.Node) bool {
			heads, _ := g.Family.Sum.Neighbors(v)
			if g.Selection.Key != "" || len(g.Selection.Rels) == 0 || g.witness[v]+1 >= min(len(heads), witnesses) {
				g.vanished[v] = true
			} else {
				g.witness[v]++
			}
			return g.vanished[v]
		})
	}
	return nil
}
