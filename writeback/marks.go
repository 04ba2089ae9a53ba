package writeback

import (
	"cmp"
	"slices"

	"ghsync/internal/bolt"
	"ghsync/internal/idmap"
	"ghsync/internal/statement"
)

// none stands for a missing number, id or node.
const none = -1

// marks is what the user's nodes hold under the properties of one part.
type marks struct {
	// all are the names of the part's properties. They are nil if the part was not asked for.
	all statement.Marks
	// owned is the start of all that the job has written. Only those properties are read.
	owned statement.Marks

	columns  statement.Columns
	checksum statement.Checksum // under which the part was sealed

	nodes    []mark    // ordered by id
	position idmap.Map // of each id in nodes
}

// mark is what one node holds.
type mark struct {
	node int64
	*holding
	// reclaimed says that the job has marked the node, though the node has lost its signature.
	reclaimed bool
}

// isOwn reports whether the job has marked the node.
func (n mark) isOwn() bool {
	return n.isSigned() || n.reclaimed
}

// isForeign reports whether someone else has given the node one of the properties.
func (n mark) isForeign() bool {
	return n.isUnsigned() && !n.reclaimed
}

// holding is a stored row, and is shared by the nodes that hold the same. It keeps the few
// values that the next result builds on, and a fingerprint to compare the rest.
type holding struct {
	// signature is the value of [statement.Signature]. It is nil unless that is a list of integers.
	signature []int64
	// brokenSignature is any other value that stands in the place of the signature.
	brokenSignature any
	// numbers are for [holding.number].
	numbers [numberedColumns]int64
	// parentWeight is the last item of [statement.TreeWeights].
	parentWeight any

	// wellTyped has the columns whose values could be the job's.
	wellTyped columnSet
	hash      statement.RowHash
	fingerprint
}

// numberedColumns is how many columns after the signature keep a number. They include the three
// levels of the clusters, a tree's [statement.TreeUp], and [statement.SupplyRoutes].
const numberedColumns = 3

// nothing is what a node without the properties holds.
var nothing = holding{numbers: [numberedColumns]int64{none, none, none}}

// newHolding takes the values of the owned properties, as the driver returns them.
func (m *marks) newHolding(values row) *holding {
	if len(values) == 0 {
		return &nothing
	}

	h := nothing
	for column, value := range values {
		if bolt.IsMissing(value) {
			values[column] = nil
		} else if m.columns[column].Kind.Fits(value) {
			h.wellTyped.add(column)
		}
	}
	h.hash = m.checksum.OfRow(m.columns, values)
	h.signature = bolt.ListOf[int64](values[statement.Signature])
	if h.signature == nil {
		h.brokenSignature = values[statement.Signature]
	}
	h.fingerprint = fingerprintOf(values, len(m.all))

	for column := 1; column < len(values) && column <= numberedColumns; column++ {
		first := values[column]
		if items := bolt.As[[]any](first); len(items) > 0 {
			first = items[0]
			if column == statement.TreeWeights {
				h.parentWeight = items[len(items)-1]
			}
		}
		if number, ok := first.(int64); ok {
			h.numbers[column-1] = number
		}
	}
	return &h
}

// number returns the integer in one of the [numberedColumns], or the first item if the column
// holds a list. It returns none if there is no such integer.
func (h *holding) number(column int) int64 {
	return h.numbers[column-1]
}

// isSigned reports whether the row has the sign by which the job knows its marks.
func (h *holding) isSigned() bool {
	return h.signature != nil
}

// isUnsigned reports whether the row has some of the properties, but not the sign.
func (h *holding) isUnsigned() bool {
	return !h.isSigned() && h.present != 0
}

// signatureAsRead returns whatever the row has in the place of its signature.
func (h *holding) signatureAsRead() any {
	if h.isSigned() {
		return h.signature
	}
	return h.brokenSignature
}

// endOfSignature returns the last item of the signature of a signed row.
func (h *holding) endOfSignature() int64 {
	return h.signature[len(h.signature)-1]
}

// group is nodes that hold the same in each part.
type group struct {
	ids   []int64
	holds [numParts]*holding
}

func (g group) isUnsigned() bool {
	return slices.ContainsFunc(g.holds[:], (*holding).isUnsigned)
}

// add takes in what the groups hold of a part. Together they have at most so many nodes.
func (m *marks) add(groups []group, p part, nodes int) {
	m.nodes = slices.Grow(m.nodes, nodes)
	for _, g := range groups {
		if g.holds[p].present == 0 {
			continue
		}
		for _, id := range g.ids {
			m.nodes = append(m.nodes, mark{node: id, holding: g.holds[p]})
		}
	}

	slices.SortFunc(m.nodes, func(a, b mark) int { return cmp.Compare(a.node, b.node) })
	m.position = idmap.New(idsOf(m.nodes))
}

// on returns what is stored on a node.
func (m *marks) on(id int64) mark {
	if i, found := m.position.Find(id); found {
		return m.nodes[i]
	}
	return mark{node: id, holding: &nothing}
}

// countOwn counts the nodes that the job has marked.
func (m *marks) countOwn() int {
	count := 0
	for _, n := range m.nodes {
		if n.isOwn() {
			count++
		}
	}
	return count
}

// strays returns the job's marks on nodes other than the given ones.
func (m *marks) strays(ids []int64) []mark {
	isGiven := make([]bool, len(m.nodes))
	for _, id := range ids {
		if i, found := m.position.Find(id); found {
			isGiven[i] = true
		}
	}

	var strays []mark
	for i, n := range m.nodes {
		if n.isOwn() && !isGiven[i] {
			strays = append(strays, n)
		}
	}
	return strays
}

// idsOf returns the ids of the marks' nodes, and nil for no marks.
func idsOf(marks []mark) []int64 {
	if len(marks) == 0 {
		return nil
	}

	ids := make([]int64, len(marks))
	for i, n := range marks {
		ids[i] = n.node
	}
	return ids
}
