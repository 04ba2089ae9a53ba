package writeback

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"ghsync/cypher"
	"ghsync/internal/bolt"
	"ghsync/internal/fault"
	"ghsync/solver/graph"
)

// marks is what nodes hold under the properties of one part.
type marks struct {
	cypher.Marks
	state State
	count int    // how many nodes the job has marked, when complete
	nodes []mark // by id
}

type mark struct {
	node int64
	// list is nil unless the job wrote it. It is the sign of the job's own nodes.
	list []int64
	// intact says whether the other property, if there is one, agrees with the list.
	intact bool
}

// read looks for marks beyond the given labels only where the job's count says that
// some are missing. That spares a scan of the whole database.
func (m *marks) read(ctx context.Context, db Database, labels []string) error {
	catalog, err := bolt.ReadCatalog(ctx, db)
	if err != nil || !slices.ContainsFunc(m.Properties(), func(p string) bool { return slices.Contains(catalog.Keys, p) }) {
		return err
	}
	if m.state != Complete {
		labels = nil
	}
	scan := func(shard cypher.Shard) cypher.Statement { return m.Stored(labels, shard) }
	if m.nodes, err = bolt.Scan(ctx, db, cypher.CountNodes(labels), scan, m.decode); err != nil {
		return err
	}
	m.nodes = bolt.Distinct(m.nodes, func(n mark) int64 { return n.node })
	if labels != nil && len(m.strays(nil)) != m.count {
		return m.read(ctx, db, nil)
	}
	return nil
}

func (m *marks) decode(r bolt.Record) ([]mark, error) {
	ids, lists, lasts := r.List(0), r.List(1), r.List(2)
	nodes := make([]mark, len(ids))
	for i := range nodes {
		nodes[i].node = bolt.As[int64](ids[i])
		if list := bolt.ListOf[int64](lists[i]); list != nil && m.state != Absent {
			nodes[i].list, nodes[i].intact = list, m.Last == "" || lasts[i] == list[len(list)-1]
		}
	}
	return nodes, nil
}

// on returns what is stored on a node; its id is -1 if that is nothing.
func (m *marks) on(id int64) mark {
	i, found := slices.BinarySearchFunc(m.nodes, id, func(n mark, id int64) int { return cmp.Compare(n.node, id) })
	if !found {
		return mark{node: -1}
	}
	return m.nodes[i]
}

// strays returns the job's marks on nodes other than the given ones.
func (m *marks) strays(ids []int64) (strays []mark) {
	if len(m.nodes) > 0 {
		ids = slices.Sorted(slices.Values(ids))
	}
	for _, n := range m.nodes {
		if _, selected := slices.BinarySearch(ids, n.node); !selected && n.list != nil {
			strays = append(strays, n)
		}
	}
	return strays
}

// checkUnused refuses a first write where any node has the properties, and a later one
// where a node to be marked has them from someone else.
func (m *marks) checkUnused(job, flag string, ids []int64) error {
	if m.state == Absent && len(m.nodes) > 0 {
		ids = []int64{m.nodes[0].node}
	}
	for _, id := range ids {
		if n := m.on(id); n.node == id && n.list == nil {
			return fault.Inputf("the property %s is in use: job %q did not write it on the node with id %d; remove it, or choose another name with %s",
				strings.Join(m.Properties(), " or "), job, id, flag)
		}
	}
	return nil
}

// steps takes the marks off nodes that have left, and sets those that differ.
func (m *marks) steps(r *Result, listOf func(v int) []int64) []bolt.Step {
	var strays []int64
	var oldLists, newLists [][]int64
	for _, n := range m.strays(r.IDs) {
		strays, oldLists = append(strays, n.node), append(oldLists, n.list)
	}
	var changed []graph.Node
	for v, id := range r.IDs {
		if n, list := m.on(id), listOf(v); !n.intact || !slices.Equal(n.list, list) {
			changed, newLists = append(changed, graph.Node(v)), append(newLists, list)
		}
	}
	return []bolt.Step{
		{Rows: len(strays), Width: widest(oldLists), Write: func(tx bolt.Tx, from, to int) error {
			_, err := tx(m.Remove(strays[from:to], oldLists[from:to])) // some may have been deleted
			return err
		}},
		{Rows: len(changed), Width: widest(newLists), Write: func(tx bolt.Tx, from, to int) error {
			return tx.WriteAll(m.Set(r.Selection, r.refs(changed[from:to]), newLists[from:to]), to-from)
		}},
	}
}

func widest(lists [][]int64) (width int) {
	for _, list := range lists {
		width = max(width, len(list))
	}
	return width
}
