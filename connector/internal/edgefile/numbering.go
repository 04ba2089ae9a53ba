package edgefile

import (
	"fmt"
	"slices"

	"ghsync/connector/internal/format"
	"ghsync/connector/internal/nametable"
)

// lookahead is how many rows are numbered together: as many as keep their pages in the TLB.
const lookahead = 128

// numbering gives the ends of rows their numbers. It implements [format.Seen].
// Its table belongs to the goroutine that visits the rows.
type numbering struct {
	table       nametable.Table
	targetSpace nametable.Space
	// isTarget says for each node whether it is in the space of the targets, if that is another.
	isTarget []bool
	watch    nameWatch

	edges int
	// imbalance is a sum of hashes, which is 0 while each edge came as often in either direction.
	imbalance uint64
}

func newNumbering(edges *format.Edges) *numbering {
	n := &numbering{watch: nameWatch{wantsWords: edges.WatchWords, wantsLists: edges.WatchLists}}
	if edges.Spaces.AreTwo() {
		n.targetSpace = nametable.SecondSpace
	}
	return n
}

func (n *numbering) Names() []string { return n.table.Names() }
func (n *numbering) Edges() int      { return n.edges }
func (n *numbering) Balanced() bool  { return n.imbalance == 0 }

func (n *numbering) Has(name string) bool {
	return n.isIn(nametable.FirstSpace, name) || n.isIn(nametable.SecondSpace, name)
}

func (n *numbering) isInBothSpaces(name string) bool {
	return n.isIn(nametable.FirstSpace, name) && n.isIn(nametable.SecondSpace, name)
}

func (n *numbering) isIn(space nametable.Space, name string) bool {
	_, found := n.table.Find(name, space)
	return found
}

// makeKeys makes the keys of a batch's ends. That needs no table, so either goroutine may do it.
func (n *numbering) makeKeys(b *batch) {
	count := 2 * len(b.rows)
	keys := slices.Grow(b.keys[:0], count)[:count]
	targetSpace := n.targetSpace
	for i := range b.rows {
		keys[2*i] = nametable.KeyOf(b.rows[i].Source, nametable.FirstSpace)
		keys[2*i+1] = nametable.KeyOf(b.rows[i].Target, targetSpace)
	}
	b.keys = keys
}

// visitBatch numbers and visits the rows of a batch that has its keys.
func (n *numbering) visitBatch(b *batch, visit func(*Row) error) error {
	for from := 0; from < len(b.rows); from += lookahead {
		to := min(from+lookahead, len(b.rows))
		n.number(b.rows[from:to], b.keys[2*from:2*to])

		for i := from; i < to; i++ {
			row := &b.rows[i]
			if err := visit(row); err != nil {
				return fmt.Errorf("line %d (%.40q to %.40q): %w", row.Line, row.Source, row.Target, err)
			}
		}
	}
	return nil
}

// number sets U and V.
func (n *numbering) number(rows []Row, keys []nametable.Key) {
	n.table.Reserve(len(keys))
	n.table.Prefetch(keys)

	var isNew bool
	for i := range rows {
		row := &rows[i]
		row.U, isNew = n.table.AddKeyed(row.Source, keys[2*i])
		if isNew {
			n.greet(row.U, row.Line, false)
		}
		if row.Target == "" {
			continue
		}
		row.V, isNew = n.table.AddKeyed(row.Target, keys[2*i+1])
		if isNew {
			n.greet(row.V, row.Line, true)
		}
		n.edges++
		n.imbalance += hashArc(row.U, row.V) - hashArc(row.V, row.U)
	}
}

// greet takes note of a new node.
func (n *numbering) greet(node int32, line int, isTarget bool) {
	if n.targetSpace != nametable.FirstSpace {
		n.isTarget = append(n.isTarget, isTarget)
	}
	n.watch.look(sighting{name: n.Names()[node], line: line, isTarget: isTarget})
}

func hashArc(from, to int32) uint64 {
	const goldenRatio = 0x9E3779B97F4A7C15 // the multiplier of Fibonacci hashing
	x := (uint64(from)<<32 | uint64(to)) * goldenRatio
	return (x ^ x>>32) * (x | 1)
}
