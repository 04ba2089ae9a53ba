package writeback

import (
	"slices"

	"ghsync/internal/bolt"
	"ghsync/internal/statement"
	"ghsync/solver/graph"
)

// guard keeps a result off nodes that are no longer those that were read. Such a node has
// vanished. A write to it is left out, as if the node had been deleted a moment after the write.
//
// A node without a key can be recognised by its link to a neighbour, which is called its
// witness. [statement.Refs] has the exact tests.
type guard struct {
	*Result
	vanished map[graph.Node]bool
	// witness is the position of each node's witness among its neighbours. It starts at 0, and
	// moves on when the link to that neighbour has gone.
	witness map[graph.Node]int
}

// mostWitnesses is how many neighbours are tried before a node counts as vanished. Each costs
// a further statement.
const mostWitnesses = 4

func newGuard(r *Result) *guard {
	return &guard{
		Result:   r,
		vanished: map[graph.Node]bool{},
		witness:  map[graph.Node]int{},
	}
}

func (g *guard) subgraph() statement.Subgraph {
	return statement.Subgraph(g.Selection)
}

// refs returns what a statement needs to find and recognise the nodes.
func (g *guard) refs(nodes []graph.Node) statement.Refs {
	var refs statement.Refs
	for _, v := range nodes {
		refs.IDs = append(refs.IDs, g.IDs[v])
		if g.Selection.Key != "" {
			refs.Keys = append(refs.Keys, g.Family.Sum.Name(v))
			continue
		}

		refs.Neighbours = append(refs.Neighbours, g.witnessID(v))
		if g.Captions != nil {
			refs.Captions = append(refs.Captions, g.Captions[v])
		}
	}
	return refs
}

func (g *guard) witnessID(v graph.Node) int64 {
	neighbours, _ := g.Family.Sum.Neighbors(v)
	if len(neighbours) == 0 {
		return none
	}
	return g.IDs[neighbours[g.witness[v]]]
}

func (g *guard) hasNextWitness(v graph.Node) bool {
	goesByWitnesses := g.Selection.Key == "" && len(g.Selection.Rels) > 0
	neighbours, _ := g.Family.Sum.Neighbors(v)
	return goesByWitnesses && g.witness[v]+1 < min(len(neighbours), mostWitnesses)
}

func (g *guard) hasVanished(v graph.Node) bool {
	return g.vanished[v]
}

// examine looks for each of the nodes, with one witness after another. It notes as vanished the
// nodes that it does not find. A node may be listed more than once.
func (g *guard) examine(tx bolt.Tx, nodes []graph.Node) error {
	slices.Sort(nodes)
	open := slices.Compact(nodes)

	for len(open) > 0 {
		missing, err := runOnRows(tx, g.subgraph().Find(g.refs(open)), open)
		if err != nil {
			return err
		}

		open = nil
		for _, v := range missing {
			if g.hasNextWitness(v) {
				g.witness[v]++
			} else {
				g.vanished[v] = true
			}
			if !g.hasVanished(v) {
				open = append(open, v)
			}
		}
	}
	return nil
}

// runOnRows runs a statement that was made from the rows, and returns the rows that it did not find.
func runOnRows[T any](tx bolt.Tx, s statement.Statement, rows []T) (missing []T, err error) {
	record, err := tx(s)
	if err != nil {
		return nil, err
	}
	positions := record.List(statement.FoundPositions)
	if len(positions) == len(rows) {
		return nil, nil
	}

	found := make([]bool, len(rows))
	for _, i := range bolt.ListOf[int64](positions) {
		found[i] = true
	}
	for i, row := range rows {
		if !found[i] {
			missing = append(missing, row)
		}
	}
	return missing, nil
}

// guardedWrite writes rows of type T, each of which touches some of the user's nodes.
type guardedWrite[T any] struct {
	guard     *guard
	nodesOf   func(T) []graph.Node
	statement func([]T) statement.Statement
}

// run writes the rows whose nodes pass the guard, and returns the other rows. If a row is not
// found, its nodes are examined, and the row is tried again with their new witnesses.
func (w guardedWrite[T]) run(tx bolt.Tx, rows []T) (skipped []T, err error) {
	for range mostWitnesses {
		var open []T
		for _, row := range rows {
			if w.touchesVanished(row) {
				skipped = append(skipped, row)
			} else {
				open = append(open, row)
			}
		}
		if len(open) == 0 {
			return skipped, nil
		}

		rows, err = runOnRows(tx, w.statement(open), open)
		if err != nil || len(rows) == 0 {
			return skipped, err
		}

		var doubtful []graph.Node
		for _, row := range rows {
			doubtful = append(doubtful, w.nodesOf(row)...)
		}
		if err := w.guard.examine(tx, doubtful); err != nil {
			return nil, err
		}
	}
	return append(skipped, rows...), nil
}

func (w guardedWrite[T]) touchesVanished(row T) bool {
	if len(w.guard.vanished) == 0 {
		return false // the usual case, which needs no list of nodes
	}
	return slices.ContainsFunc(w.nodesOf(row), w.guard.hasVanished)
}
