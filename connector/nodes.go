package connector

import (
	"context"
	"slices"
	"strings"

	"ghsync/cypher"
	"ghsync/internal/bolt"
	"ghsync/internal/fault"
	"ghsync/solver/graph"
)

// nodeTable holds the selected nodes.
type nodeTable struct {
	names  []string // in the order of compareNames
	ids    []int64  // in the same order
	number map[int64]graph.Node
	// starts are the nodes at which relationships start, by id, which is the order
	// in which the server stores them.
	starts []nodeRow
}

type nodeRow struct {
	id, degree int64
	name       string
}

func (db *Database) readNodes(ctx context.Context, s cypher.Selection) (*nodeTable, error) {
	nodes, err := bolt.Scan(ctx, db, cypher.CountNodes(s.Labels), s.Nodes, func(r bolt.Record) ([]nodeRow, error) {
		return decodeNodes(r, s.Key)
	})
	if err != nil {
		return nil, err
	}
	if len(nodes) == 0 {
		return nil, fault.Inputf("the selection is empty: no %s node passes --node-where", strings.Join(s.Labels, " or "))
	}
	nodes = bolt.Distinct(nodes, func(n nodeRow) int64 { return n.id })
	table := &nodeTable{number: make(map[int64]graph.Node, len(nodes))}
	table.starts = slices.DeleteFunc(slices.Clone(nodes), func(n nodeRow) bool { return n.degree == 0 })

	slices.SortFunc(nodes, func(a, b nodeRow) int { return compareNames(a.name, b.name) })
	for v, n := range nodes {
		if v > 0 && n.name == nodes[v-1].name {
			return nil, fault.Inputf("the nodes with ids %d and %d both have %s = %q: --key must name each node uniquely",
				nodes[v-1].id, n.id, s.Key, n.name)
		}
		table.names, table.ids = append(table.names, n.name), append(table.ids, n.id)
		table.number[n.id] = graph.Node(v)
	}
	return table, nil
}

func decodeNodes(r bolt.Record, key string) ([]nodeRow, error) {
	ids, keys, degrees := r.List(0), r.List(1), r.List(2)
	if key == "" {
		keys = ids
	}
	nodes := make([]nodeRow, len(ids))
	for i := range nodes {
		name, ok := bolt.Name(keys[i])
		nodes[i] = nodeRow{bolt.As[int64](ids[i]), bolt.As[int64](degrees[i]), name}
		if !ok {
			return nil, fault.Inputf("the node with id %d has no text or integer under --key %s: set it, or leave the node out with --node-where",
				nodes[i].id, key)
		}
	}
	return nodes, nil
}
