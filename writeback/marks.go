package writeback

import (
	"cmp"
	"context"
	"math"
	"slices"

	"ghsync/internal/database/bolt"
	"ghsync/internal/database/statement"
	"ghsync/solver/graph"
)

// marks is what nodes hold under the properties of one part.
type marks struct {
	// all are the part's properties, and owned those at their start that the job has written.
	all, owned statement.Marks
	nodes      []mark // by id
}

// mark is what one node holds. Of most properties it keeps only enough to compare them.
type mark struct {
	node int64
	// list is the first property, and nil unless that is a list of integers. It is the sign of
	// the job's own nodes.
	list []int64
	// numbers has for each of the next properties an integer, or the first of a list, or -1.
	numbers [3]int64
	// weight is the last item of the second property.
	weight any
	fingerprint
}

// fingerprint stands for the values of a node's properties.
type fingerprint struct {
	// last covers the last property, and most all others.
	most, last uint64
	// present and floats have a bit for each property that is set, and that holds floats.
	present, floats uint8
}

// mix is the finaliser of SplitMix64.
func mix(x uint64) uint64 {
	x = (x ^ x>>30) * 0xBF58476D1CE4E5B9
	x = (x ^ x>>27) * 0x94D049BB133111EB
	return x ^ x>>31
}

// hashValue hashes a value alike as it is written and as the driver returns it.
func hashValue(value any) (hash uint64, floats bool) {
	switch x := value.(type) {
	case int64:
		return mix(uint64(x) + 1), false
	case float64:
		return mix(^math.Float64bits(x)), true
	case []int64:
		return hashList(x)
	case []float64:
		return hashList(x)
	case []any:
		return hashList(x)
	}
	return 1, false
}

func hashList[T any](items []T) (hash uint64, floats bool) {
	for _, item := range items {
		var h uint64
		h, floats = hashValue(item)
		hash = mix(hash+h) + 1
	}
	return mix(hash + 2), floats
}

// add takes in the value of property i of so many.
func (f *fingerprint) add(i, count int, value any) {
	if value == nil || bolt.IsMissing(value) {
		return
	}
	hash, floats := hashValue(value)
	if f.present |= 1 << i; floats {
		f.floats |= 1 << i
	}
	if i == count-1 {
		f.last = hash
	} else {
		f.most += mix(hash + uint64(i))
	}
}

func fingerprintOf(row []any) (f fingerprint) {
	for i, value := range row {
		f.add(i, len(row), value)
	}
	return f
}

func (m *marks) decode(r bolt.Record, row int) mark {
	n := mark{node: bolt.As[int64](r.Item(0, row)), list: bolt.ListOf[int64](r.Item(1, row)), numbers: [3]int64{-1, -1, -1}}
	for i := range m.owned {
		value := r.Item(1+i, row)
		n.add(i, len(m.all), value)
		if items := bolt.As[[]any](value); len(items) > 0 {
			if value = items[0]; i == 1 {
				n.weight = items[len(items)-1]
			}
		}
		if number, ok := value.(int64); ok && 0 < i && i <= len(n.numbers) {
			n.numbers[i-1] = number
		}
	}
	return n
}

func (n mark) isForeign() bool { return n.list == nil && n.present != 0 }

// fetch adds what the given nodes hold.
func (m *marks) fetch(ctx context.Context, db Database, ids []int64) error {
	if len(m.owned) == 0 {
		return nil
	}
	nodes, err := bolt.Table[mark]{Statement: m.owned.Fetch, Decode: m.decode, Suspect: mark.isForeign}.Fetch(ctx, db, ids)
	if nodes = slices.DeleteFunc(nodes, func(n mark) bool { return n.present == 0 }); m.nodes != nil {
		nodes = append(m.nodes, nodes...)
	}
	m.nodes = nodes
	slices.SortFunc(m.nodes, func(a, b mark) int { return cmp.Compare(a.node, b.node) })
	return err
}

// on returns what is stored on a node.
func (m *marks) on(id int64) mark {
	i, found := slices.BinarySearchFunc(m.nodes, id, func(n mark, id int64) int { return cmp.Compare(n.node, id) })
	if !found {
		return mark{node: id, numbers: [3]int64{-1, -1, -1}}
	}
	return m.nodes[i]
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
