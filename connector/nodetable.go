package connector

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"ghsync/internal/idmap"
	"ghsync/solver/graph"
)

// nodeTable holds the selected nodes, numbered in the order of their names.
type nodeTable struct {
	// These lists have an item for each number. The captions are nil if no node has one.
	names    []string
	ids      []int64
	captions []string
	// number maps an id to the node's number.
	number idmap.Map
	// starts holds the nodes at which relationships start. They are sorted by id, which is the
	// order in which the server stores them.
	starts []nodeRow
}

// newNodeTable takes nodes that are sorted by name, and overwrites them.
func newNodeTable(nodes []nodeRow) *nodeTable {
	t := &nodeTable{
		names: make([]string, len(nodes)),
		ids:   make([]int64, len(nodes)),
	}
	for v, n := range nodes {
		t.names[v] = n.name
		t.ids[v] = n.id
		if n.caption != "" {
			if t.captions == nil {
				t.captions = make([]string, len(nodes))
			}
			t.captions[v] = n.caption
		}
	}
	t.number = idmap.New(t.ids)

	t.starts = slices.DeleteFunc(nodes, func(n nodeRow) bool { return n.degree == 0 })
	slices.SortFunc(t.starts, func(a, b nodeRow) int { return cmp.Compare(a.id, b.id) })
	return t
}

// node returns the number of a node that is in the table.
func (t *nodeTable) node(id int64) graph.Node {
	v, _ := t.number.Find(id)
	return v
}

// describe returns what to call a node in an error.
func (t *nodeTable) describe(id int64) string {
	v := t.node(id)
	if t.captions != nil && t.captions[v] != "" {
		return fmt.Sprintf("%q (%s)", t.captions[v], t.names[v])
	}
	return strconv.Quote(t.names[v])
}

// graphOf builds the graph on the nodes. It overwrites the rows.
func (t *nodeTable) graphOf(r *rules, types []string, all rows, labels []string) (*Graph, error) {
	g, err := r.assemble(t.names, types, all)
	if err != nil {
		return nil, err
	}
	g.IDs = t.ids
	g.Captions = t.captions
	g.Labels = labels
	return g, nil
}
