package table

import (
	"strings"

	"ghsync/connector/internal/delimited"
	"ghsync/connector/internal/literal"
	"ghsync/connector/internal/mail"
	"ghsync/connector/internal/notation"
	"ghsync/connector/internal/role"
	"ghsync/connector/internal/tally"
)

// verdict is what the sample says of the first row.
type verdict int

const (
	isEdge verdict = iota
	// isLikelyEdge is for want of any evidence.
	isLikelyEdge
	isHeader
	// isUnclear stands unless a name of the row recurs later in the file.
	isUnclear
)

// judgeFirstRow weighs the first row of a table against the rest.
//
// A name that recurs makes the row an edge, and so do names that are built like the others.
// Words that name columns make it a header, and so do names that lack what all others have.
// The stronger evidence is tested first.
func judgeFirstRow(first delimited.Record, rest []delimited.Record, sourceColumn, targetColumn int) verdict {
	source := first.Cell(sourceColumn)
	target := first.Cell(targetColumn)
	degree := map[string]int{}
	for _, row := range rest {
		degree[row.Cell(sourceColumn)]++
		degree[row.Cell(targetColumn)]++
	}
	if len(rest) == 0 || degree[source] > 0 || degree[target] > 0 {
		return isEdge
	}

	left := compareName(source, delimited.ValuesOf(rest, sourceColumn).Cells)
	right := compareName(target, delimited.ValuesOf(rest, targetColumn).Cells)
	if role.OnlyNumbersColumns(first.Cells) && !left.sibling && !right.sibling {
		return isHeader
	}
	for column, cell := range first.Cells {
		isEnd := column == sourceColumn || column == targetColumn
		if !isEnd && (literal.IsNumber(cell) || notation.IsDate(cell)) {
			return isEdge
		}
	}

	switch {
	case left.sibling && right.sibling:
		return isEdge
	case literal.IsNumber(source) || literal.IsNumber(target):
		return isEdge
	case strings.Contains(source+target, "@") && mail.HasAddress(source+" "+target):
		return isEdge
	case namesColumn(source) && namesColumn(target):
		return isHeader
	case namesRole(source) || namesRole(target):
		return isHeader
	case left.unlike && right.unlike || left.headsNumbers || right.headsNumbers:
		return isHeader
	case headsKinds(first, rest):
		return isHeader
	case left.like && right.like:
		return isEdge
	case left.odd || right.odd || namesColumn(source) || namesColumn(target):
		return isUnclear
	}

	// Names that never recur say nothing if the same goes for half of the rows.
	isolated := tally.Count(rest, func(row delimited.Record) bool {
		return degree[row.Cell(sourceColumn)] == 1 && degree[row.Cell(targetColumn)] == 1
	})
	if 2*isolated >= len(rest) {
		return isLikelyEdge
	}
	return isUnclear
}

// headsKinds reports whether a row has a word of its own above a column of a few recurring words,
// as "Medium" is above "fibre" and "radio". The first two columns may be ends, and do not count.
func headsKinds(first delimited.Record, rest []delimited.Record) bool {
	const rowsPerKind = 3
	if len(first.Cells) <= 2 {
		return false
	}
	for column, cell := range first.Cells {
		values := delimited.ValuesOf(rest, column)
		areKinds := column >= 2 && len(values.Cells) > 0 && len(values.Cells) >= rowsPerKind*len(values.Distinct)
		if areKinds && !values.Numeric && cell != "" && !values.Distinct[cell] {
			return true
		}
	}
	return false
}
