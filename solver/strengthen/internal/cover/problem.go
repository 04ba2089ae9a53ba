package cover

import "slices"

// problem is a covering problem, or what is left of one after some choices.
type problem struct {
	// need holds how many chosen columns each row must lie in. Every need is positive.
	need []int32
	// cost and rows describe each column. No column is empty.
	cost []float64
	rows [][]int32
	// id holds each column's number in the caller's problem.
	id []int32
	// price holds each row's Lagrangian multiplier. A good price gives a high lower bound.
	price []float64
}

// entries measures the work of one pass over the problem.
func (p *problem) entries() (count int) {
	for _, rows := range p.rows {
		count += len(rows)
	}
	return count + len(p.rows) + len(p.need)
}

// columnsByRow lists the columns that each row lies in.
func (p *problem) columnsByRow() [][]int32 {
	count := make([]int, len(p.need))
	total := 0
	for _, rows := range p.rows {
		total += len(rows)
		for _, row := range rows {
			count[row]++
		}
	}
	space := make([]int32, total)
	byRow := make([][]int32, len(p.need))
	for row := range byRow {
		byRow[row] = space[:0:count[row]]
		space = space[count[row]:]
	}
	for column, rows := range p.rows {
		for _, row := range rows {
			byRow[row] = append(byRow[row], int32(column))
		}
	}
	return byRow
}

func (p *problem) costOf(columns []int32) (total float64) {
	for _, column := range columns {
		total += p.cost[column]
	}
	return total
}

func (p *problem) idsOf(columns []int32) []int32 {
	ids := make([]int32, len(columns))
	for i, column := range columns {
		ids[i] = p.id[column]
	}
	return ids
}

// lacking returns what each row still needs beside some columns. A row with more than enough is negative.
func (p *problem) lacking(columns []int32) []int32 {
	lacks := slices.Clone(p.need)
	for _, column := range columns {
		for _, row := range p.rows[column] {
			lacks[row]--
		}
	}
	return lacks
}

// part returns the problem of meeting some rows' lacks with some columns. It leaves out the columns
// that lie in none of the rows. The scratch array has an item per row, and each is and stays zero.
func (p *problem) part(rows, lacks, columns, scratch []int32) *problem {
	part := &problem{need: make([]int32, len(rows)), price: make([]float64, len(rows))}
	for i, row := range rows {
		part.need[i] = lacks[row]
		part.price[i] = p.price[row]
		scratch[row] = int32(i + 1)
	}

	var space []int32
	for _, column := range columns {
		start := len(space)
		for _, row := range p.rows[column] {
			if scratch[row] > 0 {
				space = append(space, scratch[row]-1)
			}
		}
		if len(space) > start {
			part.rows = append(part.rows, slices.Clip(space[start:]))
			part.cost = append(part.cost, p.cost[column])
			part.id = append(part.id, p.id[column])
		}
	}

	for _, row := range rows {
		scratch[row] = 0
	}
	return part
}

// after returns what is left when some columns are taken, and only some others may be.
func (p *problem) after(taken, open []int32) *problem {
	lacks := p.lacking(taken)
	var rows []int32
	for row, lack := range lacks {
		if lack > 0 {
			rows = append(rows, int32(row))
		}
	}
	return p.part(rows, lacks, open, make([]int32, len(p.need)))
}

// isFeasible reports whether all columns together meet every need.
func (p *problem) isFeasible() bool {
	return !slices.ContainsFunc(p.lacking(upTo(len(p.rows))), func(lack int32) bool { return lack > 0 })
}

// upTo returns the numbers below n.
func upTo(n int) []int32 {
	numbers := make([]int32, n)
	for i := range numbers {
		numbers[i] = int32(i)
	}
	return numbers
}
