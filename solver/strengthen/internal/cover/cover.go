// Package cover solves covering problems. Each row needs to lie in some number of chosen columns,
// and each column has a cost and can be chosen once. Here a row is a weak cut, and a column is a link.
//
// The cheapest cover is NP-hard to find. So the package returns a good cover with a lower bound.
// Its effort is counted in steps and never in time, so a result repeats on any machine.
package cover

import (
	"context"
	"math"
	"slices"

	"ghsync/internal/team"
	"ghsync/solver/internal/sets"
)

// Problem is a covering problem to which rows can be added.
type Problem struct {
	// problem has costs in multiples of unit, and may have empty columns.
	problem
	unit    int64
	workers int
}

// New returns a problem with a column for each cost, and without rows.
func New(costs []int64, workers int) *Problem {
	p := &Problem{workers: team.Workers(workers)}
	for _, cost := range costs {
		p.unit = greatestCommonDivisor(p.unit, cost)
	}
	p.unit = max(1, p.unit)
	for _, cost := range costs {
		p.cost = append(p.cost, float64(cost/p.unit))
	}
	p.rows = make([][]int32, len(costs))
	p.id = upTo(len(costs))
	return p
}

func greatestCommonDivisor(a, b int64) int64 {
	for b != 0 {
		remainder := a % b
		a = b
		b = remainder
	}
	return a
}

// AddRow adds a row that lies in no column yet, and returns its number. The need must be positive.
func (p *Problem) AddRow(need int32) int32 {
	p.need = append(p.need, need)
	p.price = append(p.price, 0)
	return int32(len(p.need) - 1)
}

// Put puts a row into a column. Each row must get at least as many columns as it needs.
func (p *Problem) Put(row, column int32) { p.rows[column] = append(p.rows[column], row) }

// Entries counts the rows of all columns, with the rows and the columns themselves.
func (p *Problem) Entries() int { return p.entries() }

// Complete adds columns to some until they are a cover. That is quick, but rarely cheapest.
func (p *Problem) Complete(columns []int32) []int32 { return p.greedy(columns) }

// Trim drops the columns that a cover can do without.
func (p *Problem) Trim(cover []int32) []int32 { return p.withoutSpare(cover) }

// Solve returns a cheap cover, and a cost that no cover undercuts. The work is about the number
// of entries that it may look at. If the context ends, the result is a cover that may be poor.
func (p *Problem) Solve(ctx context.Context, work int) (cover []int32, lowerBound int64) {
	parts, rowsOfPart := p.independentParts()
	covers := make([][]int32, len(parts))
	bounds := make([]float64, len(parts))
	entries := float64(p.entries())
	team.Each(p.workers, len(parts), func(i int) {
		share := float64(parts[i].entries()) / entries
		covers[i], bounds[i] = parts[i].solve(ctx, max(leastWork, int(share*float64(work))))
	})

	for i, part := range parts {
		lowerBound += int64(bounds[i]) * p.unit
		for j, row := range rowsOfPart[i] {
			p.price[row] = part.price[j]
		}
	}
	return slices.Concat(covers...), lowerBound
}

// independentParts divides the problem into parts that share no column.
func (p *problem) independentParts() (parts []*problem, rowsOfPart [][]int32) {
	joined := sets.New(len(p.need))
	for _, rows := range p.rows {
		for _, row := range rows {
			joined.Join(rows[0], row)
		}
	}
	partOf, count := joined.Number()
	columns := make([][]int32, count)
	for column, rows := range p.rows {
		if len(rows) > 0 {
			columns[partOf[rows[0]]] = append(columns[partOf[rows[0]]], int32(column))
		}
	}

	rowsOfPart = sets.Members(partOf, count)
	scratch := make([]int32, len(p.need))
	for i, rows := range rowsOfPart {
		parts = append(parts, p.part(rows, p.need, columns[i], scratch))
	}
	return parts, rowsOfPart
}

const (
	// leastWork is what even the smallest part gets.
	leastWork = 100_000
	// Each round of pricing chooses a core of columns, and makes so many steps on that core.
	fewestRounds, mostRounds = 3, 12
	stepsPerRound            = 150
	// exactCosts is the total cost up to which floating point holds every sum exactly.
	exactCosts = 1 << 52
)

// solve returns the IDs of a cover, and a lower bound. A quarter of the work goes to the bound,
// two thirds to improving the cover, and the rest to proving it the cheapest.
func (p *problem) solve(ctx context.Context, work int) (ids []int32, bound float64) {
	cover, r := p.findPrices(ctx, work/4)
	if canBeat(r.bound, p.costOf(cover)) {
		cover = p.improveOnCore(ctx, cover, r, 2*work/3)
	}

	s := search{upper: p.costOf(cover), best: p.idsOf(cover), workLeft: work / 12}
	forced, open := r.fixColumns(s.upper)
	if canBeat(r.bound, s.upper) {
		s.branch(ctx, p.after(forced, open), p.idsOf(forced), p.costOf(forced))
	}
	if s.upper > exactCosts {
		return s.best, math.Floor(max(0, r.bound))
	}
	if s.isCutShort {
		return s.best, math.Ceil(max(0, r.bound))
	}
	return s.best, s.upper
}

// findPrices leaves the best prices that it finds in the problem. On the way it finds a first cover.
func (p *problem) findPrices(ctx context.Context, work int) (cover []int32, best relaxation) {
	p.startPrices()
	cover = p.withoutSpare(p.greedy(nil))
	best = p.relaxation()
	bestPrices := slices.Clone(p.price)

	latest := best
	for round := 0; round < mostRounds && (work > 0 || round < fewestRounds); round++ {
		if !canBeat(best.bound, p.costOf(cover)) || ctx.Err() != nil {
			break
		}
		columns := p.core(cover, latest.reduced)
		core := p.on(columns)
		core.raisePrices(p.costOf(cover), stepsPerRound)
		work -= stepsPerRound*core.entries() + 4*p.entries()

		if other := core.idsOf(core.withoutSpare(core.greedy(nil))); p.costOf(other) < p.costOf(cover) {
			cover = other
		}
		copy(p.price, core.price)
		latest = p.relaxation()
		if latest.bound > best.bound {
			best = latest
			copy(bestPrices, p.price)
		}
	}
	p.price = bestPrices
	return cover, best
}

// on returns the problem with only some columns. Their IDs are their numbers in p.
func (p *problem) on(columns []int32) *problem {
	part := &problem{need: p.need, price: slices.Clone(p.price), id: columns}
	for _, column := range columns {
		part.cost = append(part.cost, p.cost[column])
		part.rows = append(part.rows, p.rows[column])
	}
	return part
}

func (p *problem) improveOnCore(ctx context.Context, cover []int32, r relaxation, work int) []int32 {
	columns := p.core(cover, r.reduced)
	inCore := make([]int32, len(cover))
	for i, column := range cover {
		at, _ := slices.BinarySearch(columns, column)
		inCore[i] = int32(at)
	}
	core := p.on(columns)
	inCore = core.improve(ctx, inCore, r.bound, work/2)
	return core.idsOf(core.walkFrom(ctx, inCore, r.bound, work/2))
}
