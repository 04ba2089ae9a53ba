package connector

import (
	"slices"

	"ghsync/solver/graph"
)

// idPair holds the ids of the two nodes that a row joins.
type idPair struct{ start, end int64 }

// queryLinks holds the rows of one run of a user's query. The zero value holds none.
type queryLinks struct {
	rows
	// number maps an id to the node's number in the rows. Nodes are numbered as they first come.
	number map[int64]graph.Node
	types  typeTable
	// bad holds the pairs whose rows were left out because they could not be used.
	bad map[idPair]bool
}

// node returns the number of a node, and gives the node one if it is new.
func (l *queryLinks) node(id int64) graph.Node {
	if v, known := l.number[id]; known {
		return v
	}
	if l.number == nil {
		l.number = map[int64]graph.Node{}
	}
	v := graph.Node(len(l.number))
	l.number[id] = v
	return v
}

// renumber gives the ends of the rows their numbers in the table. It drops the rows of nodes that
// the table lacks, which have been deleted since the query ran.
func (l *queryLinks) renumber(nodes *nodeTable) {
	const deleted = -1
	final := slices.Repeat([]graph.Node{deleted}, len(l.number))
	for id, v := range l.number {
		if number, exists := nodes.number.Find(id); exists {
			final[v] = number
		}
	}

	// The test reads the edges, so that column is filtered last.
	endsExist := func(i int) bool {
		e := l.edges[i]
		return final[e.U] != deleted && final[e.V] != deleted
	}
	l.weights = keepRows(l.weights, endsExist)
	l.slots = keepRows(l.slots, endsExist)
	l.tags = keepRows(l.tags, endsExist)
	l.edges = keepRows(l.edges, endsExist)

	for i, e := range l.edges {
		l.edges[i].U = final[e.U]
		l.edges[i].V = final[e.V]
	}
}

// keepRows filters a column in place, by the positions of its items.
func keepRows[T any](column []T, keeps func(i int) bool) []T {
	kept := column[:0]
	for i, value := range column {
		if keeps(i) {
			kept = append(kept, value)
		}
	}
	return kept
}
