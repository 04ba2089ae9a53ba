package resilience

import (
	"slices"

	"ghsync/solver/graph"
)

// candidate is a cut that may be listed.
type candidate struct {
	// side is in no particular order, and must not be changed.
	side         []graph.Node
	load, weight int64
}

func (c candidate) sparsity() float64 { return float64(c.load) / float64(c.weight) }

// worseFirst orders cuts by falling load per weight, and then by falling load.
func worseFirst(a, b candidate) int { return compareCuts(a.load, a.weight, b.load, b.weight) }

// searchedCut is a candidate from beyond the tree. Two such cuts may cross each other, so
// their near-duplicates are found by counting the nodes that they share.
type searchedCut struct {
	candidate
	holds []bool
}

// list merges the ranked cuts of the tree with those that the search has found, up to the limit.
// Of two equally bad cuts, the tree's comes first.
func (t *terrain) list(treeCuts []Link, searched []candidate, opts SearchOptions) []candidate {
	searched = slices.DeleteFunc(slices.Clone(searched), func(c candidate) bool {
		return len(c.side) < opts.MinSize || c.load == 0
	})
	slices.SortStableFunc(searched, worseFirst)

	var listed []candidate
	var listedSearched []searchedCut
	for len(listed) < opts.Limit && len(treeCuts)+len(searched) > 0 {
		treeIsNext := len(searched) == 0 ||
			len(treeCuts) > 0 && worseFirst(t.treeCut(treeCuts[0].Inside), searched[0]) <= 0

		if treeIsNext {
			next := t.treeCut(treeCuts[0].Inside)
			treeCuts = treeCuts[1:]
			if !slices.ContainsFunc(listedSearched, func(s searchedCut) bool { return t.areAlike(s, next) }) {
				listed = append(listed, next)
			}
			continue
		}

		next := t.withMembers(searched[0])
		searched = searched[1:]
		if !slices.ContainsFunc(listed, func(c candidate) bool { return t.areAlike(next, c) }) {
			listed = append(listed, next.candidate)
			listedSearched = append(listedSearched, next)
		}
	}
	return listed
}

func (t *terrain) withMembers(c candidate) searchedCut {
	holds := make([]bool, t.graph.NumNodes())
	for _, v := range c.side {
		holds[v] = true
	}
	return searchedCut{candidate: c, holds: holds}
}

// leastOverlap is the share of its load that the lighter of two near-duplicates has in common with
// the heavier one.
const leastOverlap = 0.8

// areAlike reports whether two cuts are near-duplicates.
func (t *terrain) areAlike(a searchedCut, b candidate) bool {
	root := t.forest.root[a.side[0]]
	lighter := min(a.load, b.load)
	if root != t.forest.root[b.side[0]] || max(a.load, b.load) > nearFactor*lighter {
		return false
	}

	var shared int64
	for _, v := range b.side {
		if a.holds[v] {
			shared += t.loadOf(v)
		}
	}
	if float64(shared) >= leastOverlap*float64(lighter) {
		return true
	}

	// Two cuts through the middle may run close together, and yet have opposite sides.
	inNeither := t.forest.loadBelow(root) - a.load - (b.load - shared)
	return float64(shared+inNeither) <= (1-leastOverlap)*float64(lighter)
}

// describe completes a cut. The forest is that of the graph's own cut tree.
func describe(cut candidate, links *graph.Graph, f *forest) Bottleneck {
	b := Bottleneck{
		Side:   slices.Sorted(slices.Values(cut.side)),
		Load:   cut.load,
		Weight: cut.weight,
	}
	for _, e := range links.Crossing(b.Side) {
		b.Links += e.Weight
	}
	b.Inside, b.Outside, b.IsMinimum = f.pairWithMinimum(b.Side, b.Weight)
	return b
}

// pairWithMinimum looks for two nodes whose minimum cut is the cut around a sorted side.
//
// The tree path between any two nodes across the cut has an edge that crosses too. That edge weighs
// at least their minimum cut, and at most this cut. So it is enough to look at the tree's edges.
func (f *forest) pairWithMinimum(side []graph.Node, weight int64) (inside, outside graph.Node, found bool) {
	isOutside := func(v graph.Node) bool {
		_, held := slices.BinarySearch(side, v)
		return !held
	}
	for _, v := range side {
		if parent := f.up[v]; parent != none && f.weight[v] == weight && isOutside(parent) {
			return v, parent, true
		}
		for child := range f.children(v) {
			if f.weight[child] == weight && isOutside(child) {
				return v, child, true
			}
		}
	}
	return 0, 0, false
}
