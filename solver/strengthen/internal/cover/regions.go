package cover

import (
	"context"
	"math/rand/v2"
	"slices"
)

// branchesPerRegion limits the search in one region.
const branchesPerRegion = 20

// regionSizes lists how many columns of the cover a region frees, for each sweep in turn.
var regionSizes = []int{8, 16, 32, 32, 48, 48, 64, 64}

// improver makes a cover cheaper, one region at a time. It frees the cover's columns in a region,
// and covers the region again by branch and bound. That takes linear time for a sweep over all regions.
type improver struct {
	*problem // in which each column's ID is its own number
	byRow    [][]int32

	inCover []bool
	lacks   []int32
	cost    float64

	rng      *rand.Rand
	workLeft int
	scratch  []int32
}

// improve returns a cover that is no dearer than the given one. It ends when the work is spent,
// or when the cover meets the bound.
func (p *problem) improve(ctx context.Context, cover []int32, bound float64, work int) []int32 {
	own := *p
	own.id = upTo(len(p.cost))
	m := improver{
		problem:  &own,
		byRow:    p.columnsByRow(),
		inCover:  make([]bool, len(p.cost)),
		lacks:    slices.Clone(p.need),
		rng:      rand.New(rand.NewPCG(1, 1)),
		workLeft: work,
		scratch:  make([]int32, len(p.need)),
	}
	m.set(cover, true)
	for _, size := range regionSizes {
		if size < len(cover) && canBeat(bound, m.cost) {
			m.sweep(ctx, size)
		}
	}
	return slices.DeleteFunc(upTo(len(p.cost)), func(column int32) bool { return !m.inCover[column] })
}

// set puts columns into the cover, or takes them out.
func (m *improver) set(columns []int32, in bool) {
	change := int32(1)
	if !in {
		change = -1
	}
	for _, column := range columns {
		m.inCover[column] = in
		m.cost += float64(change) * m.problem.cost[column]
		for _, row := range m.rows[column] {
			m.lacks[row] -= change
		}
	}
}

// sweep tries regions until each column of the cover has been near the middle of one.
func (m *improver) sweep(ctx context.Context, size int) {
	isDone := make([]bool, len(m.inCover))
	for _, seed := range m.rng.Perm(len(m.inCover)) {
		if m.workLeft <= 0 || ctx.Err() != nil {
			return
		}
		if !m.inCover[seed] || isDone[seed] {
			continue
		}
		region := m.regionAround(int32(seed), size)
		for _, column := range region[:(len(region)+1)/2] {
			isDone[column] = true
		}
		m.coverAgain(ctx, region)
	}
}

// regionAround returns so many columns of the cover, the nearest first. Two columns are near if
// some column shares a row with each. Only the rows count that have no column to spare.
func (m *improver) regionAround(seed int32, size int) []int32 {
	region := []int32{seed}
	queue := []int32{seed}
	isQueued := map[int32]bool{seed: true}
	isVisited := map[int32]bool{} // by row
	for i := 0; i < len(queue) && len(region) < size; i++ {
		m.workLeft -= len(m.rows[queue[i]])
		for _, row := range m.rows[queue[i]] {
			if m.lacks[row] < 0 || isVisited[row] {
				continue
			}
			isVisited[row] = true
			m.workLeft -= len(m.byRow[row])
			for _, column := range m.byRow[row] {
				if isQueued[column] {
					continue
				}
				isQueued[column] = true
				queue = append(queue, column)
				if m.inCover[column] && len(region) < size {
					region = append(region, column)
				}
			}
		}
	}
	return region
}

func (m *improver) coverAgain(ctx context.Context, region []int32) {
	m.set(region, false)
	var rows, columns []int32
	for _, column := range region {
		for _, row := range m.rows[column] {
			if m.lacks[row] > 0 {
				rows = append(rows, row)
			}
		}
	}
	slices.Sort(rows)
	rows = slices.Compact(rows)
	for _, row := range rows {
		columns = append(columns, m.byRow[row]...)
	}
	m.workLeft -= len(columns)
	slices.Sort(columns)
	columns = slices.DeleteFunc(slices.Compact(columns), func(column int32) bool { return m.inCover[column] })

	part := m.part(rows, m.lacks, columns, m.scratch)
	work := branchesPerRegion * stepsPerBranch * part.entries() / 2 // Later branches are smaller.
	s := search{upper: m.costOf(region), best: region, workLeft: work}
	s.branch(ctx, part, nil, 0)
	m.workLeft -= work - s.workLeft
	m.set(s.best, true)
}
