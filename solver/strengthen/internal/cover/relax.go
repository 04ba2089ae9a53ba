package cover

import (
	"cmp"
	"math"
	"slices"
)

// relaxation is what the prices of the rows prove.
//
// Pay each column the prices of its rows, and charge for each need instead. A cover then costs at
// least the charges, plus the reduced costs of all columns that are negative. That sum is the bound.
type relaxation struct {
	bound float64
	// reduced holds each column's cost less the prices of its rows.
	reduced []float64
}

// roundingError is the share of a sum that floating point may have got wrong, with a wide margin.
const roundingError = 1e-11

// relax fills the reduced costs, and returns the bound of some prices.
func (p *problem) relax(price, reduced []float64) float64 {
	var charges, refunds float64
	for row, need := range p.need {
		charges += float64(need) * price[row]
	}
	for column, rows := range p.rows {
		cost := p.cost[column]
		for _, row := range rows {
			cost -= price[row]
		}
		reduced[column] = cost
		refunds += min(0, cost)
	}
	return charges*(1-roundingError) + refunds*(1+roundingError)
}

func (p *problem) relaxation() relaxation {
	reduced := make([]float64, len(p.cost))
	return relaxation{bound: p.relax(p.price, reduced), reduced: reduced}
}

// startPrices gives each row the lowest cost per row among its columns.
func (p *problem) startPrices() {
	p.price = slices.Repeat([]float64{math.Inf(1)}, len(p.need))
	for column, rows := range p.rows {
		share := p.cost[column] / float64(len(rows))
		for _, row := range rows {
			p.price[row] = min(p.price[row], share)
		}
	}
}

// These constants steer the volume algorithm.
const (
	// newWeight is the weight of the latest step in the running means.
	newWeight = 0.1
	// The step grows after a gain, and shrinks after several steps without one.
	firstStep, growth, shrinkage = 0.1, 1.2, 0.6
	longestStep                  = 2
	patience                     = 5
)

// raisePrices improves the prices by the volume algorithm (Barahona and Anbil, 2000). It ends early
// when the bound proves that no cover is cheaper than the upper one.
//
// It returns how often each column had a negative reduced cost lately. That estimates the column's
// share in a fractional cover.
func (p *problem) raisePrices(upper float64, steps int) (share []float64) {
	share = make([]float64, len(p.cost))
	reduced := make([]float64, len(p.cost))
	lack := make([]float64, len(p.need)) // a running mean for each row
	tried := make([]float64, len(p.need))

	best := p.relax(p.price, reduced)
	p.blend(share, lack, reduced, 1)
	step := firstStep
	failures := 0
	for ; steps > 0 && canBeat(best, upper); steps-- {
		var squares float64
		for row, each := range lack {
			if each > 0 || p.price[row] > 0 {
				squares += each * each
			}
		}
		if squares == 0 {
			break
		}
		for row, each := range lack {
			tried[row] = max(0, p.price[row]+step*(upper-best)/squares*each)
		}

		bound := p.relax(tried, reduced)
		p.blend(share, lack, reduced, newWeight)
		if bound > best {
			best = bound
			copy(p.price, tried)
			step = min(longestStep, step*growth)
			failures = 0
			continue
		}
		failures++
		if failures%patience == 0 {
			step *= shrinkage
		}
	}
	return share
}

// blend adds the columns of negative reduced cost to the running means.
func (p *problem) blend(share, lack, reduced []float64, weight float64) {
	for row, need := range p.need {
		lack[row] += weight * (float64(need) - lack[row])
	}
	for column, cost := range reduced {
		share[column] *= 1 - weight
		if cost < 0 {
			share[column] += weight
			for _, row := range p.rows[column] {
				lack[row] -= weight
			}
		}
	}
}

// canBeat reports whether a bound leaves room for a cover that is cheaper than the upper one.
// All costs are whole numbers.
func canBeat(bound, upper float64) bool { return math.Ceil(bound) < upper }

// spareColumns is how many columns the core has for each row, beyond the row's need.
const spareColumns = 10

// core returns the columns that are likely to be in a cheap cover, in rising order. Those are the
// given ones, and for each row a few of the lowest reduced cost (Caprara, Fischetti and Toth, 1999).
func (p *problem) core(given []int32, reduced []float64) []int32 {
	byReduced := upTo(len(p.cost))
	slices.SortStableFunc(byReduced, func(a, b int32) int { return cmp.Compare(reduced[a], reduced[b]) })

	core := slices.Clone(given)
	count := make([]int32, len(p.need))
	for _, column := range byReduced {
		isWanted := func(row int32) bool { return count[row] < p.need[row]+spareColumns }
		if !slices.ContainsFunc(p.rows[column], isWanted) {
			continue
		}
		core = append(core, column)
		for _, row := range p.rows[column] {
			count[row]++
		}
	}
	slices.Sort(core)
	return slices.Compact(core)
}
