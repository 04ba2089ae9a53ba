package strengthen

import (
	"slices"
	"sort"

	"ghsync/solver/graph"
)

// branch holds a node of each exposed block on one side of the centre. A node is listed twice if it
// is to get two links.
type branch []graph.Node

// acrossTheCentre returns the fewest links that make one block of a connected network. It does not
// look at their lengths.
//
// The centre is a place of the blocks' tree that has at most half of the exposed blocks on any side.
// Each exposed block is linked to another branch, so every other critical node gets a way around it.
// Linking the smallest branch to the largest, again and again, also connects all branches (Hakimi, 1962).
// So the centre is no longer critical either.
func acrossTheCentre(b blocks) ([]Link, error) {
	wanted := b.fewestLinks()
	if wanted == 0 {
		return nil, nil
	}
	branches, err := branchesOf(b)
	if err != nil {
		return nil, err
	}
	bySize := func(a, b branch) int { return len(a) - len(b) }
	slices.SortStableFunc(branches, bySize)

	spareEnds := 2 * wanted
	for _, each := range branches {
		spareEnds -= len(each)
	}
	for i := range spareEnds {
		branches[i] = append(branches[i], branches[i][0])
	}
	slices.SortStableFunc(branches, bySize)

	links := make([]Link, wanted)
	for i := range links {
		// Taking from the first of the largest branches keeps the list sorted.
		rest := branches[1:]
		mostEnds := len(rest[len(rest)-1])
		largest := sort.Search(len(rest), func(i int) bool { return len(rest[i]) == mostEnds })
		links[i] = newLink(branches[0].take(), rest[largest].take())
		for len(branches) > 0 && len(branches[0]) == 0 {
			branches = branches[1:]
		}
	}
	return links, nil
}

func (b *branch) take() graph.Node {
	v := (*b)[0]
	*b = (*b)[1:]
	return v
}

func branchesOf(b blocks) ([]branch, error) {
	centre, err := centreOf(b)
	if err != nil {
		return nil, err
	}
	places, err := newTree(len(b.degree), b.edges, centre)
	if err != nil {
		return nil, err
	}

	var branches []branch
	branchOf := make([]int, len(b.degree))
	for _, place := range places.order[1:] {
		if places.parent[place] == centre {
			branchOf[place] = len(branches)
			branches = append(branches, nil)
		} else {
			branchOf[place] = branchOf[places.parent[place]]
		}
	}

	hasNode := make([]bool, len(b.degree))
	for v, place := range b.place {
		if b.isExposed(place) && !hasNode[place] {
			hasNode[place] = true
			branches[branchOf[place]] = append(branches[branchOf[place]], graph.Node(v))
		}
	}
	return branches, nil
}

// centreOf returns the lowest place that has more than half of the exposed blocks below it.
func centreOf(b blocks) (centre int32, err error) {
	firstCritical := int32(b.count)
	places, err := newTree(len(b.degree), b.edges, firstCritical)
	if err != nil {
		return none, err
	}
	exposed := make([]int, len(b.degree))
	for place := range exposed {
		if b.isExposed(int32(place)) {
			exposed[place] = 1
		}
	}
	sumBelow(places, exposed)

	for _, place := range places.order {
		if 2*exposed[place] > exposed[firstCritical] {
			centre = place
		}
	}
	return centre, nil
}
