package cover

import (
	"context"
	"math/rand/v2"
	"slices"
)

// stepsPerColumn limits the steps of a walk since its last gain, for each column of the cover.
const stepsPerColumn = 400

// walk is a local search with row weights (Gao, Yao, Weise and Li, 2015). It helps where many
// costs are equal. A gain there takes a long chain of exchanges, which no small region holds.
//
// The walk keeps its choice cheaper than the best cover, so some rows lack a column. Each step drops
// the columns that matter least, and adds some for the lacking rows. A row gains weight for as long
// as it lacks something. So the gaps move about, until two of them meet and one column fills both.
type walk struct {
	*problem
	byRow [][]int32

	chosen, lackingRows bag
	lacks               []int32
	spent               float64

	weight []int64
	// score is the weight that a chosen column's loss would leave lacking, or that another column would help.
	score []int64
	// changedAt holds the step at which each column was last added or dropped.
	changedAt []int
	step      int
	workLeft  int
}

// walkFrom returns a cover that is no dearer than the given one.
func (p *problem) walkFrom(ctx context.Context, best []int32, bound float64, work int) []int32 {
	w := newWalk(p, work)
	for _, column := range best {
		w.toggle(column)
	}
	rng := rand.New(rand.NewPCG(1, 1))
	upper := w.spent
	lastGain := 0

	for w.workLeft > 0 && w.step-lastGain < stepsPerColumn*len(best) && canBeat(bound, upper) && ctx.Err() == nil {
		w.step++
		w.dropOne()
		w.fill(upper, rng)
		if len(w.lackingRows.items) == 0 && w.spent < upper {
			best = slices.Clone(w.chosen.items)
			upper = w.spent
			lastGain = w.step
		}
		w.weighLackingRows()
	}
	return p.withoutSpare(best)
}

func newWalk(p *problem, work int) *walk {
	w := &walk{
		problem:     p,
		byRow:       p.columnsByRow(),
		chosen:      newBag(len(p.cost)),
		lackingRows: newBag(len(p.need)),
		lacks:       slices.Clone(p.need),
		weight:      slices.Repeat([]int64{1}, len(p.need)),
		score:       make([]int64, len(p.cost)),
		changedAt:   make([]int, len(p.cost)),
		step:        1,
		workLeft:    work,
	}
	for row := range int32(len(p.need)) {
		w.lackingRows.add(row)
	}
	for column, rows := range p.rows {
		w.score[column] = int64(len(rows))
	}
	return w
}

// isAhead reports whether column a has a higher score for its cost than b. Among equals, the one
// that has been left alone for longer is ahead. A negative sign turns the scores around.
func (w *walk) isAhead(a, b int32, sign float64) bool {
	difference := sign * (float64(w.score[a])*w.cost[b] - float64(w.score[b])*w.cost[a])
	return difference > 0 || difference == 0 && w.changedAt[a] < w.changedAt[b]
}

// dropOne drops the column that matters least for its cost, but none that the last step has added.
func (w *walk) dropOne() {
	least := int32(none)
	w.workLeft -= 1 + len(w.chosen.items)
	for _, column := range w.chosen.items {
		if w.changedAt[column] < w.step-1 && (least == none || w.isAhead(column, least, -1)) {
			least = column
		}
	}
	if least != none {
		w.toggle(least)
	}
}

// fill adds the best column for one random lacking row after another, while the choice stays below
// the upper cost. It adds no column that this step has dropped.
func (w *walk) fill(upper float64, rng *rand.Rand) {
	for len(w.lackingRows.items) > 0 {
		row := w.lackingRows.items[rng.IntN(len(w.lackingRows.items))]
		best := int32(none)
		for _, column := range w.byRow[row] {
			isOpen := !w.chosen.holds(column) && w.changedAt[column] < w.step
			if isOpen && (best == none || w.isAhead(column, best, 1)) {
				best = column
			}
		}
		if best == none || w.spent+w.cost[best] >= upper {
			return
		}
		w.toggle(best)
	}
}

// toggle adds a column or drops it. Its own score stays: what it helps is what its loss would undo.
func (w *walk) toggle(column int32) {
	change := int32(1)
	if w.chosen.holds(column) {
		change = -1
		w.chosen.remove(column)
	} else {
		w.chosen.add(column)
	}
	w.spent += float64(change) * w.cost[column]
	w.changedAt[column] = w.step

	own := w.score[column]
	for _, row := range w.rows[column] {
		before := w.lacks[row]
		w.lacks[row] -= change
		switch max(before, w.lacks[row]) {
		case 1: // The row starts or stops lacking.
			w.addToScores(row, false, -int64(change)*w.weight[row])
			w.lackingRows.toggle(row)
		case 0: // The row starts or stops having a column to spare.
			w.addToScores(row, true, -int64(change)*w.weight[row])
		}
	}
	w.score[column] = own
}

// addToScores changes the scores of a row's chosen columns, or of its other ones.
func (w *walk) addToScores(row int32, chosen bool, amount int64) {
	w.workLeft -= len(w.byRow[row])
	for _, column := range w.byRow[row] {
		if w.chosen.holds(column) == chosen {
			w.score[column] += amount
		}
	}
}

func (w *walk) weighLackingRows() {
	for _, row := range w.lackingRows.items {
		w.weight[row]++
		w.workLeft -= len(w.byRow[row])
		for _, column := range w.byRow[row] {
			w.score[column]++
		}
	}
}

const none = -1

// bag is a set of numbers whose steps take constant time.
type bag struct {
	items []int32
	place []int32 // of each number in items, or none
}

func newBag(n int) bag { return bag{place: slices.Repeat([]int32{none}, n)} }

func (b *bag) holds(item int32) bool { return b.place[item] != none }

func (b *bag) add(item int32) {
	b.place[item] = int32(len(b.items))
	b.items = append(b.items, item)
}

func (b *bag) remove(item int32) {
	last := b.items[len(b.items)-1]
	b.items[b.place[item]] = last
	b.place[last] = b.place[item]
	b.items = b.items[:len(b.items)-1]
	b.place[item] = none
}

func (b *bag) toggle(item int32) {
	if b.holds(item) {
		b.remove(item)
	} else {
		b.add(item)
	}
}
