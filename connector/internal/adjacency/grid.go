package adjacency

import (
	"slices"
	"strings"

	"ghsync/connector/internal/delimited"
	"ghsync/connector/internal/format"
	"ghsync/connector/internal/literal"
	"ghsync/connector/internal/role"
	"ghsync/connector/internal/tally"
	"ghsync/connector/internal/textfile"
)

// OfferMatrix is advice for a file that another reader refuses, and that may be an adjacency matrix.
const OfferMatrix = "if each row is a node and each column another, give --input-format adjacency-matrix"

// delimiterLines is how many lines of a matrix are split to find its delimiter. They may be very long.
const delimiterLines = 20

// AreEntries reports whether all cells could be entries of a matrix.
func AreEntries(cells []string) bool {
	return tally.All(cells, isEntry)
}

func isEntry(cell string) bool {
	return literal.IsZero(cell) || literal.IsNumber(cell) || strings.EqualFold(cell, "true")
}

// grid is how the cells of a matrix are laid out.
type grid struct {
	delimiter  byte
	headerLine int                // 0 if there is no header
	columns    []string           // the names in the header
	labelled   bool               // each row starts with its name
	rows       []delimited.Record // those of the sample, of which there is at least one
}

// findGrid returns false if the sample cannot be a matrix.
func findGrid(sample textfile.Sample, marks string) (g grid, ok bool) {
	body := sample.Body(marks)
	if len(body) == 0 {
		return g, false
	}
	g.delimiter = delimited.CommonDelimiter(body[:min(len(body), delimiterLines)])

	width := 0 // of the lines below the first
	for i, line := range body {
		cells := delimited.Split(line.Text, g.delimiter)
		if len(cells) == 0 {
			continue
		}
		g.rows = append(g.rows, delimited.Record{Line: line, Cells: cells})
		if i == 0 {
			continue
		}
		if !AreEntries(cells[1:]) {
			return g, false
		}
		if !isEntry(cells[0]) {
			g.labelled = true
		}
		width = max(width, len(cells))
	}
	if len(g.rows) == 0 {
		return g, false
	}

	g.findHeader(width)
	return g, len(g.rows) > 0
}

// findHeader settles whether the first row is a header, and whether a corner cell stands
// before the names of its columns. The width is that of the other rows.
func (g *grid) findHeader(width int) {
	top := g.rows[0].Cells
	below := g.rows[1:]
	corner := top[0]
	afterCorner := top[1:]

	hasEmptyCorner := corner == "" && len(afterCorner) > 0 && !slices.Contains(afterCorner, "")
	hasWordForCorner := !isEntry(corner) && AreEntries(afterCorner) && nameRows(afterCorner, below)
	lacksCorner := width == len(top)+1 && (!AreEntries(top) || nameRows(top, below))

	switch {
	case hasEmptyCorner || hasWordForCorner:
		g.labelled = true
		g.columns = afterCorner
	case lacksCorner:
		g.labelled = true
		g.columns = top
	case AreEntries(afterCorner) && (g.labelled || isEntry(corner)):
		return // the first row is like the others
	case g.labelled && nameRows(top, below) && !nameRows(afterCorner, below):
		g.columns = top // it lacks a corner, and the last cells of all rows are empty
	case g.labelled || nameRows(afterCorner, below):
		g.labelled = true
		g.columns = afterCorner
	default:
		g.columns = top
	}
	g.headerLine = g.rows[0].Number
	g.rows = below
}

// nameRows reports whether there are rows, and each starts with another of the names.
func nameRows(names []string, rows []delimited.Record) bool {
	unused := map[string]bool{}
	for _, name := range names {
		unused[name] = true
	}
	for _, row := range rows {
		if !unused[row.Cells[0]] {
			return false
		}
		delete(unused, row.Cells[0])
	}
	return len(rows) > 0
}

func (g *grid) hasHeader() bool {
	return g.headerLine > 0
}

// entriesIn returns how many of a row's cells are entries.
func (g *grid) entriesIn(cells int) int {
	if g.labelled {
		return cells - 1
	}
	return cells
}

func (g *grid) entry(row, column int) string {
	if g.labelled {
		column++
	}
	return g.rows[row].Cell(column)
}

// tableWidth is the most columns that a table of edges usually has. A square up to this
// size needs more evidence to count as a matrix.
const tableWidth = 4

// looksLikeMatrix is true of a square of numbers whose rows are named as its columns are.
// Without such names, the square must be symmetric or have a zero diagonal.
func looksLikeMatrix(sample textfile.Sample) bool {
	body := sample.Body(format.UsualCommentMarks)
	if len(body) < 2 {
		return false
	}
	if tooManyRows := sample.Whole && len(body) > len(body[0].Text)+1; tooManyRows {
		return false
	}
	g, ok := findGrid(sample, format.UsualCommentMarks)
	if !ok {
		return false
	}
	size, isSquare := g.squareSize(sample.Whole)
	if !isSquare {
		return false
	}

	if g.labelled && nameRows(g.columns, g.rows) {
		// Three lines of three numbers could be edges, unless the first cell is empty.
		startsEmpty := strings.ContainsAny(body[0].Text[:1], delimited.Delimiters+`"`)
		if size > 2 || !AreEntries(g.columns) || startsEmpty {
			return true
		}
	}
	if size <= 2 || role.NamesBothEnds(g.columns) {
		return false
	}
	if size > tableWidth {
		return g.hasZeroDiagonal() || g.isSymmetric()
	}
	return g.hasZeroDiagonal() && (g.isSymmetric() || g.isBinary())
}

// squareSize returns the number of columns, and whether the file can have as many rows.
// The argument whole says that the sample has all rows.
func (g *grid) squareSize(whole bool) (size int, isSquare bool) {
	size = len(g.columns)
	if !g.hasHeader() {
		width := len(g.rows[0].Cells)
		if !tally.All(g.rows, func(row delimited.Record) bool { return len(row.Cells) == width }) {
			return 0, false
		}
		size = g.entriesIn(width)
	}
	return size, size >= 2 && g.mayHaveRows(size, whole)
}

// mayHaveRows reports whether the sample allows for a number of rows in the file.
func (g *grid) mayHaveRows(count int, whole bool) bool {
	return len(g.rows) == count || !whole && len(g.rows) < count
}

func (g *grid) hasZeroDiagonal() bool {
	for i := range g.rows {
		if !literal.IsZero(g.entry(i, i)) {
			return false
		}
	}
	return true
}

func (g *grid) isSymmetric() bool {
	for i := range g.rows {
		for j := range i {
			if g.entry(i, j) != g.entry(j, i) {
				return false
			}
		}
	}
	return true
}

func (g *grid) isBinary() bool {
	for i := range g.rows {
		for j := range g.rows {
			entry := g.entry(i, j)
			if !literal.IsZero(entry) && literal.PlainNumber(entry) != "1" {
				return false
			}
		}
	}
	return true
}
