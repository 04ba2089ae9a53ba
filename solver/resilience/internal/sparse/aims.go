package sparse

import (
	"cmp"
	"slices"
)

// Aims say which cuts are worth finding.
type Aims struct {
	// Floor is the lowest sparsity that is of interest.
	Floor float64
	// MinSize is the fewest nodes that the smaller side of a sparse cut may have.
	MinSize int64
	// TradeOff also asks, for each weight up to this one, for the largest side that it can cut off.
	TradeOff int64
}

func (a Aims) sparseGoal() goal { return goal{minSize: a.MinSize} }

// shortlist keeps the cuts of one level that are worth refining. Those are the sparsest few, without
// two that resemble each other, and those that no other cut beats in the trade-off.
func (a Aims) shortlist(pool []*split, sparsestCount int) []*split {
	var sparse, light []*split
	for _, cut := range pool {
		if cut.goal.maxWeight > 0 {
			light = append(light, cut)
		} else {
			sparse = append(sparse, cut)
		}
	}
	return append(a.sparsest(sparse, sparsestCount), unbeaten(light)...)
}

func (a Aims) sparsest(pool []*split, count int) (kept []*split) {
	slices.SortStableFunc(pool, byFallingScore)
	for _, cut := range pool {
		if len(kept) == count || cut.score() == 0 || cut.score() < a.Floor/coarseSlack {
			break
		}
		if !slices.ContainsFunc(kept, cut.resembles) {
			kept = append(kept, cut)
		}
	}
	return kept
}

// unbeaten keeps each cut whose smaller side is larger than that of every cut that is no heavier.
func unbeaten(pool []*split) (kept []*split) {
	slices.SortStableFunc(pool, func(a, b *split) int {
		return cmp.Or(cmp.Compare(a.weight, b.weight), cmp.Compare(b.measure().smaller, a.measure().smaller))
	})
	var largest int64
	for _, cut := range pool {
		if cut.measure().smaller > largest {
			largest = cut.measure().smaller
			// Refinement may have made the cut lighter. It must not spend that gain again.
			cut.goal.maxWeight = cut.weight
			kept = append(kept, cut)
		}
	}
	return kept
}
