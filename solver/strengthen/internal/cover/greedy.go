package cover

import (
	"cmp"
	"slices"

	"ghsync/solver/strengthen/internal/lazy"
)

// greedy completes a cover. It takes the column with the best reduced cost for the rows that still
// lack something, again and again. The problem must be feasible.
func (p *problem) greedy(start []int32) []int32 {
	lacks := p.lacking(start)
	isTaken := make([]bool, len(p.cost))
	for _, column := range start {
		isTaken[column] = true
	}

	// A column's merit only falls as rows are met.
	merit := func(column int32) (merit float64, useful bool) {
		reduced := p.cost[column]
		count := 0.0
		for _, row := range p.rows[column] {
			if lacks[row] > 0 {
				reduced -= p.price[row]
				count++
			}
		}
		if reduced > 0 {
			return -reduced / count, count > 0 && !isTaken[column]
		}
		return -reduced * count, count > 0 && !isTaken[column]
	}

	cover := slices.Clone(start)
	for column := range lazy.BestFirst(len(p.cost), merit) {
		cover = append(cover, column)
		for _, row := range p.rows[column] {
			lacks[row]--
		}
	}
	return cover
}

// withoutSpare drops each column that a cover can do without, the dearest first.
func (p *problem) withoutSpare(cover []int32) []int32 {
	lacks := p.lacking(cover)
	slices.SortStableFunc(cover, func(a, b int32) int { return cmp.Compare(p.cost[b], p.cost[a]) })

	var kept []int32
	for _, column := range cover {
		if slices.ContainsFunc(p.rows[column], func(row int32) bool { return lacks[row] == 0 }) {
			kept = append(kept, column)
			continue
		}
		for _, row := range p.rows[column] {
			lacks[row]++
		}
	}
	return kept
}
