package document

import (
	"cmp"
	"slices"
	"strconv"

	"ghsync/connector/internal/literal"
	"ghsync/connector/internal/nametable"
)

// FoldMirrored keeps one direction of each edge, and declares the graph undirected. It does
// so only if every edge stands in both directions with the same weight, and reports whether it did.
func (d *Document) FoldMirrored() bool {
	if !d.isMirrored() {
		return false
	}
	for i, e := range d.edges {
		if e.from > e.to {
			d.edges[i].from = dropped
		}
	}
	d.Undirected = true
	return true
}

func (d *Document) isMirrored() bool {
	type pair struct {
		low, high Node
		weight    string
	}
	// The balance of a pair is how much more often it stands in one direction than in the other.
	balance := map[pair]int{}
	weights := d.attributes.byName["weight"].cursor()
	for i, e := range d.edges {
		key := pair{
			low:    min(e.from, e.to),
			high:   max(e.from, e.to),
			weight: literal.PlainNumber(weights.valueOf(i)),
		}
		balance[key] += cmp.Compare(e.from, e.to)
		if balance[key] == 0 {
			delete(balance, key)
		}
	}
	return len(balance) == 0
}

// FoldMatrix counts each edge of a symmetric matrix once. It warns of a matrix that is
// neither symmetric nor a triangle.
func (d *Document) FoldMatrix() {
	if d.FoldMirrored() {
		return
	}
	hasUpper := slices.ContainsFunc(d.edges, func(e edge) bool { return e.from < e.to })
	hasLower := slices.ContainsFunc(d.edges, func(e edge) bool { return e.from > e.to })
	if hasUpper && hasLower {
		d.req.Note("the matrix is not symmetric, so the two cells of a pair are its two directions, " +
			"which add up unless --reciprocal is max")
	}
}

// ResolvePositions takes the ends of the edges as positions in a list of ids, as D3 has them.
// It does so only if all ends can be positions, and not all are ids.
func (d *Document) ResolvePositions(list []string) {
	meant := make([]Node, len(d.nodes)) // for each end, the node at its position
	allListed := true
	for v, n := range d.nodes {
		if !n.listed {
			allListed = false
		}
		if !n.linked {
			continue
		}
		position, err := strconv.Atoi(d.ID(Node(v)))
		if err != nil || position < 0 || position >= len(list) {
			return
		}
		number, _ := d.ids.Find(list[position], nametable.FirstSpace) // the list holds ids of nodes
		meant[v] = Node(number)
	}
	if allListed {
		return
	}

	for i, e := range d.edges {
		d.edges[i].from = meant[e.from]
		d.edges[i].to = meant[e.to]
	}
	for v, n := range d.nodes {
		d.nodes[v].isPosition = !n.listed
	}
	d.req.Choicef("the ends of the edges are no ids, so they are taken as positions in the list of nodes")
}
