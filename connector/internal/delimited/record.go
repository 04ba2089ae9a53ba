package delimited

import (
	"strconv"
	"strings"

	"ghsync/connector/internal/literal"
	"ghsync/connector/internal/tally"
	"ghsync/connector/internal/textfile"
)

// Record is a line of the sample with its cells.
type Record struct {
	textfile.Line
	Cells []string
}

// Cell returns the cell in a column, or nothing if the record has no such column.
func (r Record) Cell(column int) string {
	return CellAt(r.Cells, column)
}

// CellAt returns the cell in a column, or nothing if the column is negative or beyond the cells.
func CellAt(cells []string, column int) string {
	if column >= 0 && column < len(cells) {
		return cells[column]
	}
	return ""
}

// Width returns the number of cells of the widest record.
func Width(records []Record) int {
	width := 0
	for _, record := range records {
		width = max(width, len(record.Cells))
	}
	return width
}

// CountsRows reports whether the first column counts up from 0 or 1. There must be a record.
func CountsRows(records []Record) bool {
	first := 0
	if records[0].Cell(0) == "1" {
		first = 1
	}
	for i, record := range records {
		if record.Cell(0) != strconv.Itoa(first+i) {
			return false
		}
	}
	return true
}

// Values is what some records show of one column.
type Values struct {
	// Cells holds the cells that have a value, and Distinct is their set.
	Cells    []string
	Distinct map[string]bool
	// Numeric says that there are values, and that all are numbers.
	Numeric bool
	// Fractions says that all values are numbers, and that most are not whole.
	Fractions bool
	// Multiline says that some value holds a line break.
	Multiline bool
}

// ValuesOf sums up a column of the records.
func ValuesOf(records []Record, column int) Values {
	values := Values{Distinct: map[string]bool{}}
	for _, record := range records {
		cell := record.Cell(column)
		if cell == "" || literal.IsMissing(cell) {
			continue
		}
		values.Cells = append(values.Cells, cell)
		values.Distinct[cell] = true
		if strings.Contains(cell, "\n") {
			values.Multiline = true
		}
	}

	values.Numeric = len(values.Cells) > 0 && tally.All(values.Cells, literal.IsNumber)
	values.Fractions = values.Numeric && 2*tally.Count(values.Cells, isFraction) > len(values.Cells)
	return values
}

func isFraction(number string) bool {
	number = strings.TrimPrefix(number, "-")
	number = strings.TrimSuffix(number, ".0")
	return !literal.AllDigits(number)
}

// Shared counts the distinct values that two columns have in common.
func (v Values) Shared(other Values) int {
	shared := 0
	for cell := range v.Distinct {
		if other.Distinct[cell] {
			shared++
		}
	}
	return shared
}
