package cover

import (
	"cmp"
	"context"
	"math"
	"slices"

	"ghsync/solver/strengthen/internal/lazy"
)

const (
	// heaviestWork limits the entries that each of the two stages of [Heaviest] looks at.
	heaviestWork = 600_000_000
	// pricingSteps limits the steps towards good prices. Every stepsPerTry steps, the prices suggest a choice.
	pricingSteps = 1000
	stepsPerTry  = 25
)

// Heaviest returns up to n columns whose rows together weigh much. It also returns a weight that no
// n columns exceed. Among equal columns it prefers the earlier.
func Heaviest(ctx context.Context, weights []int64, columns [][]int32, n int) (chosen []int32, upperBound int64) {
	h := &heaviest{weights: weights, columns: columns, n: min(n, len(columns)), covers: make([]int32, len(weights))}
	for _, rows := range columns {
		h.entries += len(rows) + 1
	}
	h.offer(nil)
	price, bound := h.findPrices(ctx)
	if bound <= h.bestWeight {
		return h.best, h.bestWeight
	}

	h.workLeft = heaviestWork
	if h.branch(ctx, price, nil, upTo(len(columns))) {
		return h.best, h.bestWeight
	}
	return h.best, bound
}

// heaviest is the state of [Heaviest].
type heaviest struct {
	weights []int64
	columns [][]int32
	n       int
	entries int

	best       []int32
	bestWeight int64

	// covers counts the columns that hold each row, of those that are being tried.
	covers   []int32
	workLeft int
}

func (h *heaviest) count(column, change int32) {
	for _, row := range h.columns[column] {
		h.covers[row] += change
	}
}

// gain returns the weight of a column's rows that nothing covers.
func (h *heaviest) gain(column int32) (gain int64) {
	for _, row := range h.columns[column] {
		if h.covers[row] == 0 {
			gain += h.weights[row]
		}
	}
	return gain
}

// offer takes the columns of a start that add enough, fills up greedily, and keeps the best choice so far.
// A column of the start stays if it adds at least half of its own weight.
func (h *heaviest) offer(start []int32) {
	var chosen []int32
	var total int64
	take := func(column int32) {
		chosen = append(chosen, column)
		total += h.gain(column)
		h.count(column, 1)
	}
	for _, column := range start {
		if 2*h.gain(column) >= sumOver(h.columns[column], h.weights) {
			take(column)
		}
	}
	merit := func(column int32) (float64, bool) {
		gain := h.gain(column)
		return float64(gain), gain > 0
	}
	for column := range lazy.BestFirst(len(h.columns), merit) {
		if len(chosen) == h.n {
			break
		}
		take(column)
	}

	total += h.exchange(chosen)
	if total > h.bestWeight {
		h.best = chosen
		h.bestWeight = total
	}
	clear(h.covers)
}

// exchange replaces each chosen column by the best one that there is beside the others.
// It returns the weight that this gains.
func (h *heaviest) exchange(chosen []int32) (gained int64) {
	const mostEntries = heaviestWork * stepsPerTry / pricingSteps
	for i := 0; i < len(chosen) && i*h.entries < mostEntries; i++ {
		h.count(chosen[i], -1)
		before := h.gain(chosen[i])
		best := before
		for column := range int32(len(h.columns)) {
			if gain := h.gain(column); gain > best {
				chosen[i] = column
				best = gain
			}
		}
		h.count(chosen[i], 1)
		gained += best - before
	}
	return gained
}

func sumOver[T int64 | float64](rows []int32, values []T) (sum T) {
	for _, row := range rows {
		sum += values[row]
	}
	return sum
}

// relax returns a weight that so many of the open columns cannot add to the rows that are covered.
// It also returns the open columns by falling worth.
//
// Each row has a price up to its weight, and a column is worth the prices of its rows. No choice gains
// more than the worthiest columns, plus what the weights exceed the prices by.
func (h *heaviest) relax(price []float64, open []int32, room int) (bound float64, byWorth []int32) {
	worth := make([]float64, len(h.columns))
	isReached := make([]bool, len(h.weights))
	for _, column := range open {
		for _, row := range h.columns[column] {
			if h.covers[row] > 0 {
				continue
			}
			worth[column] += price[row]
			if !isReached[row] {
				isReached[row] = true
				bound += float64(h.weights[row]) - price[row]
			}
		}
	}

	merit := func(column int32) (float64, bool) { return worth[column], worth[column] > 0 }
	for column := range lazy.BestFirst(len(worth), merit) {
		if len(byWorth) == room {
			break
		}
		byWorth = append(byWorth, column)
		bound += worth[column]
	}
	return bound * (1 + roundingError), byWorth
}

// findPrices lowers the bound by the volume algorithm. A row that several of the worthiest columns
// hold gets cheaper, and one that none holds gets dearer.
func (h *heaviest) findPrices(ctx context.Context) (price []float64, upperBound int64) {
	all := upTo(len(h.columns))
	price = make([]float64, len(h.weights))
	for row, weight := range h.weights {
		price[row] = float64(weight) / 2
	}
	bound := math.Inf(1)
	tried := slices.Clone(price)
	lack := make([]float64, len(price)) // a running mean for each row
	step := firstStep

	steps := min(pricingSteps, max(stepsPerTry, heaviestWork/(4*h.entries+1)))
	for i := 1; i <= steps && math.Floor(bound) > float64(h.bestWeight) && ctx.Err() == nil; i++ {
		value, worthiest := h.relax(tried, all, h.n)
		if value < bound {
			bound = value
			copy(price, tried)
			step = min(longestStep, step*growth)
		} else if i%patience == 0 {
			step *= shrinkage
		}
		if i%stepsPerTry == 0 {
			h.offer(worthiest)
		}

		squares := h.blend(lack, price, worthiest)
		for row, each := range lack {
			change := step * (bound - float64(h.bestWeight)) / squares * each
			tried[row] = min(max(0, price[row]+change), float64(h.weights[row]))
		}
	}
	return price, int64(min(bound, math.MaxInt64/2))
}

// blend adds a choice to the running means. It returns the sum of their squares, without the rows
// whose prices can go no further.
func (h *heaviest) blend(lack, price []float64, chosen []int32) float64 {
	for row := range lack {
		lack[row] += newWeight * (1 - lack[row])
	}
	for _, column := range chosen {
		for _, row := range h.columns[column] {
			lack[row] -= newWeight
		}
	}
	squares := newWeight * newWeight
	for row, each := range lack {
		if each > 0 && price[row] < float64(h.weights[row]) || each < 0 && price[row] > 0 {
			squares += each * each
		}
	}
	return squares
}

// branch tries every way to add open columns to the taken ones, unless a bound rules it out.
// It reports whether it has finished.
func (h *heaviest) branch(ctx context.Context, price []float64, taken, open []int32) bool {
	var weight int64
	for row, count := range h.covers {
		if count > 0 {
			weight += h.weights[row]
		}
	}
	if weight > h.bestWeight {
		h.best = slices.Clone(taken)
		h.bestWeight = weight
	}

	for room := h.n - len(taken); room > 0 && len(open) > 0; {
		const passesPerBranch = 8
		h.workLeft -= passesPerBranch * (h.entries + len(h.weights))
		if h.workLeft < 0 || ctx.Err() != nil {
			return false
		}
		bound, worthiest := h.relax(price, open, room)
		byGains := h.largestGains(open, room)
		if weight+min(int64(min(bound, math.MaxInt64/2)), byGains) <= h.bestWeight {
			break
		}

		column := open[0]
		if len(worthiest) > 0 {
			column = worthiest[0]
		}
		open = slices.DeleteFunc(slices.Clone(open), func(other int32) bool { return other == column })
		h.count(column, 1)
		finished := h.branch(ctx, price, append(taken, column), open)
		h.count(column, -1)
		if !finished {
			return false
		}
	}
	return true
}

// largestGains adds up what so many of the open columns would each gain alone.
func (h *heaviest) largestGains(open []int32, room int) (total int64) {
	gains := make([]int64, len(open))
	for i, column := range open {
		gains[i] = h.gain(column)
	}
	slices.SortFunc(gains, func(a, b int64) int { return cmp.Compare(b, a) })
	for _, gain := range gains[:min(room, len(gains))] {
		total = min(total+gain, math.MaxInt64/2)
	}
	return total
}
