package connector

import (
	"strings"

	"ghsync/solver/graph"
)

// rows holds relationships in columns: row i is edges[i], weights[i] and slots[i].
// A column that the rules do not need stays empty.
type rows struct {
	// edges holds the ends of each row. It holds the weights too, while the next column is empty.
	edges []graph.Edge
	// weights holds the weights as decimals, until a common scale for them is chosen.
	weights []graph.Decimal
	// slots decides the window of each row. A slot is the row's time in epoch seconds, or the
	// number of the row's type if the windows are by type.
	slots []int64
	// tags holds the number of each row's cells in a [tagTable].
	tags []int32
	// selfLoops counts the rows that were dropped because they join a node with itself.
	selfLoops int
}

func (r rows) hasEdges() bool { return len(r.edges) > 0 }

// decoder reads the weights and times of a source whose values are of type V.
type decoder[V any] struct {
	*rules
	weight func(V) (graph.Decimal, error)
	time   func(V) (int64, error)
}

// add appends a relationship from u to v, unless it is a self-loop or lies outside the period.
func (d decoder[V]) add(to *rows, u, v graph.Node, weight, time V, typeNumber int64) error {
	var second int64
	if d.timed {
		var err error
		second, err = d.time(time)
		if err != nil && u != v { // a self-loop is dropped anyway, so its time may be bad
			return err
		}
		if err == nil && !d.admits(second) {
			return nil
		}
	}
	if u == v {
		to.selfLoops++
		return nil
	}

	if d.weighted {
		decimal, err := d.weight(weight)
		if err != nil {
			return err
		}
		to.weights = append(to.weights, decimal)
	}
	if d.byType {
		to.slots = append(to.slots, typeNumber)
	} else if d.timed {
		to.slots = append(to.slots, second)
	}
	to.edges = append(to.edges, graph.Edge{U: u, V: v, Weight: 1})
	return nil
}

// joinRows returns the rows of all parts. It empties each part that it has copied, so that the
// part's memory can be freed.
func joinRows(parts []rows) rows {
	if len(parts) == 1 {
		return parts[0]
	}

	var edges, weights, slots int
	for _, part := range parts {
		edges += len(part.edges)
		weights += len(part.weights)
		slots += len(part.slots)
	}
	all := rows{
		edges:   make([]graph.Edge, 0, edges),
		weights: make([]graph.Decimal, 0, weights),
		slots:   make([]int64, 0, slots),
	}

	for i, part := range parts {
		all.edges = append(all.edges, part.edges...)
		all.weights = append(all.weights, part.weights...)
		all.slots = append(all.slots, part.slots...)
		all.tags = append(all.tags, part.tags...)
		all.selfLoops += part.selfLoops
		parts[i] = rows{}
	}
	return all
}

// typeTable numbers the types of rows in the order in which they first come.
// The zero value is an empty table.
type typeTable struct {
	names   []string
	numbers map[string]int64
}

// number returns the number of a type, and adds the type if it is new.
func (t *typeTable) number(name string) int64 {
	if number, known := t.numbers[name]; known {
		return number
	}
	if t.numbers == nil {
		t.numbers = map[string]int64{}
	}
	name = strings.Clone(name) // the name may be a part of a reader's buffer
	number := int64(len(t.names))
	t.numbers[name] = number
	t.names = append(t.names, name)
	return number
}
