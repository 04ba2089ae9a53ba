package writeback

import (
	"cmp"
	"context"
	"slices"

	"github.com/sourcegraph/conc"

	"ghsync/internal/bolt"
	"ghsync/internal/idmap"
	"ghsync/internal/statement"
	"ghsync/solver/graph"
)

// marks is what nodes hold under the properties of one part.
type marks struct {
	// all are the part's properties, and owned those at their start that the job has written.
	all, owned statement.Marks
	nodes      []mark // by id
	position   idmap.Map
}

// mark is what one node holds.
type mark struct {
	node int64
	*holding
}

// holding is shared by nodes that hold the same. Of most properties it keeps only enough to compare them.
type holding struct {
	// list is the first property, and nil unless that is a list of integers. It is the sign of
	// the job's own nodes.
	list []int64
	// numbers has for each of the next properties an integer, or the first of a list, or -1.
	numbers [3]int64
	// weight is the last item of the second property.
	weight any
	fingerprint
}

// nothing is what a node without the properties holds.
var nothing = holding{numbers: [3]int64{-1, -1, -1}}

// decode takes the values from the columns that start at first.
func (m *marks) decode(r bolt.Record, first, row int) *holding {
	if len(m.owned) == 0 {
		return &nothing
	}
	h := &holding{list: bolt.ListOf[int64](r.Item(first, row)), numbers: nothing.numbers}
	for i := range m.owned {
		value := r.Item(first+i, row)
		h.add(i, len(m.all), value)
		if items := bolt.As[[]any](value); len(items) > 0 {
			if value = items[0]; i == 1 {
				h.weight = items[len(items)-1]
			}
		}
		if number, ok := value.(int64); ok && 0 < i && i <= len(h.numbers) {
			h.numbers[i-1] = number
		}
	}
	return h
}

func (h *holding) isForeign() bool { return h.list == nil && h.present != 0 }

// alike are nodes that hold the same in each part.
type alike struct {
	ids   []int64
	holds [parts]*holding
}

// fetchMarks adds what the given nodes hold, to all parts in one pass.
func (s *Stored) fetchMarks(ctx context.Context, db Database, ids []int64) error {
	groups, err := bolt.Table[alike]{
		Statement: s.owned().Fetch,
		Decode: func(r bolt.Record, row int) alike {
			group, first := alike{ids: bolt.ListOf[int64](r.Item(0, row))}, 1
			for part := range s.marks {
				group.holds[part] = s.marks[part].decode(r, first, row)
				first += len(s.marks[part].owned)
			}
			return group
		},
		Suspect: func(group alike) bool { return slices.ContainsFunc(group.holds[:], (*holding).isForeign) },
	}.Fetch(ctx, db, ids)
	var adding conc.WaitGroup
	for part := range s.marks {
		if m := &s.marks[part]; len(m.owned) > 0 {
			adding.Go(func() { m.add(groups, part, len(ids)) })
		}
	}
	adding.Wait()
	return err
}

// add takes in a part's share of the groups, which have up to so many nodes.
func (m *marks) add(groups []alike, part, nodes int) {
	m.nodes = slices.Grow(m.nodes, nodes)
	for _, group := range groups {
		if h := group.holds[part]; h.present != 0 {
			for _, id := range group.ids {
				m.nodes = append(m.nodes, mark{id, h})
			}
		}
	}
	slices.SortFunc(m.nodes, func(a, b mark) int { return cmp.Compare(a.node, b.node) })
	ids := make([]int64, len(m.nodes))
	for i, n := range m.nodes {
		ids[i] = n.node
	}
	m.position = idmap.New(ids)
}

// on returns what is stored on a node.
func (m *marks) on(id int64) mark {
	if i, found := m.position.Find(id); found {
		return m.nodes[i]
	}
	return mark{id, &nothing}
}

func (m *marks) count() (own int) {
	for _, n := range m.nodes {
		if n.list != nil {
			own++
		}
	}
	return own
}

// strays returns the job's marks on nodes other than the given ones.
func (m *marks) strays(ids []int64) (strays []mark) {
	selected := make([]bool, len(m.nodes))
	for _, id := range ids {
		if i, found := m.position.Find(id); found {
			selected[i] = true
		}
	}
	for i, n := range m.nodes {
		if !selected[i] && n.list != nil {
			strays = append(strays, n)
		}
	}
	return strays
}

// remove takes the marks off those of the nodes that still have them.
func (m *marks) remove(tx bolt.Tx, nodes []mark) error {
	var ids []int64
	var lists [][]int64
	for _, n := range nodes {
		if n.list != nil {
			ids, lists = append(ids, n.node), append(lists, n.list)
		}
	}
	if ids == nil {
		return nil
	}
	_, err := tx(m.owned.Remove(ids, lists))
	return err
}

// steps takes the marks off nodes that have left, and sets those that differ from a node's
// row, which has a value or nil for each property. It shows each row to seen, unless that is nil.
func (m *marks) steps(g *guard, rowOf func(graph.Node) []any, seen func(id int64, row []any)) []bolt.Step {
	strays, strayWidth := m.strays(g.IDs), 0
	for _, n := range strays {
		strayWidth = max(strayWidth, len(n.list))
	}
	var changed []graph.Node
	var touched, retyped uint8
	width := 0
	for v, id := range g.IDs {
		row := rowOf(graph.Node(v))
		if seen != nil {
			seen(id, row)
		}
		if stored, wanted := m.on(id).fingerprint, fingerprintOf(row); stored != wanted {
			changed, width = append(changed, graph.Node(v)), max(width, 2*len(bolt.As[[]int64](row[0])))
			touched |= stored.present | wanted.present
			retyped |= stored.present & wanted.present & (stored.floats ^ wanted.floats)
		}
	}
	set := func(nodes []graph.Node) statement.Statement {
		values := make([][]any, len(m.all))
		for _, v := range nodes {
			for i, value := range rowOf(v) {
				values[i] = append(values[i], value)
			}
		}
		return pick(m.all, touched).Set(g.subgraph(), g.refs(nodes), pick(values, touched), pick(m.all, retyped))
	}
	return []bolt.Step{
		{Rows: len(strays), Width: strayWidth, Write: func(tx bolt.Tx, from, to int) error { return m.remove(tx, strays[from:to]) }},
		{Rows: len(changed), Width: width, Write: func(tx bolt.Tx, from, to int) error {
			skipped, err := writeGuarded(tx, g, changed[from:to], func(v graph.Node) []graph.Node { return []graph.Node{v} }, set)
			if err != nil {
				return err
			}
			// A node that failed the guard may still be there, and must not keep an old answer.
			var stale []mark
			for _, v := range skipped {
				stale = append(stale, m.on(g.IDs[v]))
			}
			return m.remove(tx, stale)
		}},
	}
}

// pick returns the items whose bits are set.
func pick[S ~[]T, T any](items S, bits uint8) (picked S) {
	for i, item := range items {
		if bits&(1<<i) != 0 {
			picked = append(picked, item)
		}
	}
	return picked
}
