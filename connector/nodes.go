package connector

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"

	"ghsync/internal/bolt"
	"ghsync/internal/fault"
	"ghsync/internal/idmap"
	"ghsync/internal/statement"
	"ghsync/solver/graph"
)

// nodeTable holds the selected nodes.
type nodeTable struct {
	names    []string // in the order of compareNames
	ids      []int64  // in the same order
	captions []string // likewise, or nil if no node has one
	number   idmap.Map
	// starts are the nodes at which relationships start, by id, which is the order
	// in which the server stores them.
	starts []nodeRow
}

type nodeRow struct {
	id, degree    int64
	name, caption string
	named         bool
	labels        []string
}

// node returns the number of a node that is in the table.
func (t *nodeTable) node(id int64) graph.Node {
	v, _ := t.number.Find(id)
	return v
}

func (t *nodeTable) describe(id int64) string {
	v := t.node(id)
	if t.captions != nil && t.captions[v] != "" {
		return fmt.Sprintf("%q (%s)", t.captions[v], t.names[v])
	}
	return strconv.Quote(t.names[v])
}

func (db *Database) scanNodes(ctx context.Context, s statement.Subgraph) ([]int64, error) {
	return bolt.ScanCounted(ctx, db, statement.CountNodes(s.Labels), s.ScanNodes)
}

// fetchNodes returns, in the order of their names, those of the nodes that still exist.
func (db *Database) fetchNodes(ctx context.Context, s statement.Subgraph, ids []int64) ([]nodeRow, error) {
	table := bolt.Table[nodeRow]{
		Statement: s.FetchNodes,
		Decode: func(r bolt.Record, i int) nodeRow {
			n := nodeRow{id: bolt.As[int64](r.Item(0, i)), caption: bolt.As[string](r.Item(2, i)), degree: bolt.As[int64](r.Item(3, i)), labels: bolt.ListOf[string](r.Item(4, i))}
			if n.name, n.named = bolt.Name(r.Item(0, i)); s.Key != "" {
				n.name, n.named = bolt.Name(r.Item(1, i))
			}
			return n
		},
		Suspect: func(n nodeRow) bool { return !n.named || s.Query != "" && n.labels == nil },
	}
	nodes, err := table.Fetch(ctx, db, ids)
	if err != nil {
		return nil, err
	}
	if i := slices.IndexFunc(nodes, func(n nodeRow) bool { return !n.named }); i >= 0 {
		return nil, fault.Inputf("the node with id %d has no text or integer under --key %s: set it, leave the node out, or show names with --display instead",
			nodes[i].id, s.Key)
	}
	// A node that was deleted and made anew during the read may be there twice.
	if twins := sortByName(nodes); twins != nil {
		again, err := table.Fetch(ctx, db, twins)
		if err != nil {
			return nil, err
		}
		nodes = slices.DeleteFunc(nodes, func(n nodeRow) bool { _, found := slices.BinarySearch(twins, n.id); return found })
		nodes = append(nodes, slices.DeleteFunc(again, func(n nodeRow) bool { return !n.named })...)
		sortByName(nodes)
	}
	for v := 1; v < len(nodes); v++ {
		if nodes[v].name == nodes[v-1].name {
			return nil, fault.Inputf("the nodes with ids %d and %d both have %s = %q: --key must name each node uniquely, while --display takes names that repeat",
				min(nodes[v-1].id, nodes[v].id), max(nodes[v-1].id, nodes[v].id), s.Key, nodes[v].name)
		}
	}
	return nodes, nil
}

// sortByName returns the ids, rising, of the nodes that share a name.
func sortByName(nodes []nodeRow) (twins []int64) {
	names := make([]string, len(nodes))
	for v := range nodes {
		names[v] = nodes[v].name
	}
	copy(nodes, inOrder(nodes, orderNodes(1, names)))
	for v := 1; v < len(nodes); v++ {
		if nodes[v].name == nodes[v-1].name {
			twins = append(twins, nodes[v-1].id, nodes[v].id)
		}
	}
	slices.Sort(twins)
	return slices.Compact(twins)
}

func newNodeTable(nodes []nodeRow) *nodeTable {
	t := &nodeTable{names: make([]string, len(nodes)), ids: make([]int64, len(nodes))}
	for v, n := range nodes {
		t.names[v], t.ids[v] = n.name, n.id
		if n.caption != "" {
			if t.captions == nil {
				t.captions = make([]string, len(nodes))
			}
			t.captions[v] = n.caption
		}
	}
	t.number, t.starts = idmap.New(t.ids), slices.DeleteFunc(nodes, func(n nodeRow) bool { return n.degree == 0 })
	slices.SortFunc(t.starts, func(a, b nodeRow) int { return cmp.Compare(a.id, b.id) })
	return t
}

// graphOf builds the graph on the nodes, and uses up the rows.
func (t *nodeTable) graphOf(r *rules, types []string, all rows, labels []string) (*Graph, error) {
	g, err := r.assemble(t.names, types, all)
	if err != nil {
		return nil, err
	}
	g.IDs, g.Captions, g.Labels = t.ids, t.captions, labels
	return g, nil
}
