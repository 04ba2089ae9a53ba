package table

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"ghsync/connector/internal/delimited"
	"ghsync/connector/internal/format"
	"ghsync/connector/internal/literal"
	"ghsync/connector/internal/role"
	"ghsync/connector/internal/tally"
)

// This file is about the top of a table in which no line names a known source and target.
// Its first lines may be a title, a line of counts, an unknown header, or edges.

// withoutKnownHeader finds the columns, and returns the rows of the sample.
func (s *survey) withoutKnownHeader() ([]delimited.Record, error) {
	all := s.sampledRows()
	if len(all) == 0 {
		return nil, delimited.UnclosedQuote(s.start)
	}

	if len(all) == 1 && s.req.Spec.Items == 0 && isSurelyHeader(all[0].Cells) {
		return nil, fmt.Errorf("line %d is a header, but no row follows it", all[0].Number)
	}

	top := 0
	paired := false
	if s.req.StartLine == 0 {
		top, paired = findPairedHeader(all)
		if paired {
			top++
		} else {
			top = countTextLines(all)
		}
	}
	text := all[:top]
	rows := all[top:]
	s.start = rows[0].Number
	if s.req.StartLine == 0 {
		rows = s.holdCounts(rows)
	}

	s.width = delimited.Width(rows)
	if s.width < 2 {
		return nil, fmt.Errorf("line %d has no two cells with a comma, semicolon, tab or space between: %.60q",
			all[0].Number, all[0].Text)
	}

	if !s.findHeaderInText(text, rows, paired) {
		rows = s.findHeaderInFirstRow(rows)
	}
	if err := s.findColumns(rows); err != nil {
		return nil, err
	}
	if s.header == nil {
		return rows, nil
	}
	if s.req.Spec.ByPosition() || role.OnlyNumbersColumns(s.header) {
		s.req.Notef("line %d is taken as a header; --start-line %[1]d reads it as an edge", s.headerLine)
	}
	return s.judgeSecondHeader(rows)
}

func (s *survey) findColumns(rows []delimited.Record) error {
	switch {
	case s.req.Spec.ByPosition():
		return s.placeListedColumns()
	case s.header != nil && !role.OnlyNumbersColumns(s.header):
		return s.nameUnknownColumns(rows)
	}
	return s.guessColumns(rows)
}

// countTextLines returns how many rows at the top are a title or a header, and no edges.
// It compares each with the second half of the sample, which surely holds edges.
func countTextLines(rows []delimited.Record) int {
	most := min(titleLines, len(rows)-1)
	for i := range most {
		secondHalf := rows[max(i+1, len(rows)/2):]
		if !isUnlikeRows(rows[i].Cells, secondHalf) || isFaultyEdge(rows[i], rows[i+1:]) {
			return i
		}
	}
	return most
}

// namedCount matches the start of "n = 34" and of "nodes 34 edges 78".
var namedCount = regexp.MustCompile(`(?i)^((n|m|v|e) ?[:=]|(num\w* ?(of )?)?(nodes|vertices|edges|links|arcs)\b)`)

// isUnlikeRows reports whether a line has one cell, or names a count, or has only words
// where the rows below all have numbers or dates.
func isUnlikeRows(cells []string, below []delimited.Record) bool {
	if len(cells) < 2 {
		return true
	}
	hasNumbers := func(column int) bool {
		return tally.All(below, func(row delimited.Record) bool { return literal.StartsWithDigit(row.Cell(column)) })
	}
	if namedCount.MatchString(cells[0]+" "+cells[1]) && hasNumbers(0) && hasNumbers(1) {
		return true
	}

	wordsAboveNumbers := 0
	for column, cell := range cells {
		if !hasNumbers(column) {
			continue
		}
		lacksValue := cell == "" && column > 0 || literal.IsMissing(cell) && column >= 2
		if literal.StartsWithDigit(cell) || lacksValue {
			return false
		}
		wordsAboveNumbers++
	}
	// In a table of two columns, one such word could be the name of a node.
	return wordsAboveNumbers >= 2 || wordsAboveNumbers == 1 && len(cells) > 2
}

// isFaultyEdge is true of an edge with a bad weight or time, which must not pass for a title.
// It shows by a name that recurs.
func isFaultyEdge(row delimited.Record, below []delimited.Record) bool {
	if len(row.Cells) < 3 || len(row.Cells) != len(below[0].Cells) {
		return false
	}
	ends := row.Cells[:2]
	details := row.Cells[2:]
	if slices.ContainsFunc(details, namesRole) {
		return false
	}

	return slices.ContainsFunc(below, func(other delimited.Record) bool {
		source := other.Cell(0)
		target := other.Cell(1)
		if source == "" || target == "" || slices.Equal(other.Cells, row.Cells) {
			return false
		}
		return slices.Contains(ends, source) || slices.Contains(ends, target)
	})
}

// findHeaderInText takes as the header the first line of the text above the rows that fits them.
// If the last line is known to name a pair of ends, it is preferred.
func (s *survey) findHeaderInText(text, rows []delimited.Record, lastIsPaired bool) (found bool) {
	skipped := len(text)
	if lastIsPaired {
		text = text[len(text)-1:]
	}
	for _, line := range text {
		// Between spaces, a longer line is a title, such as "Roads from Ash to Elm".
		hasUnusedColumns := lastIsPaired && len(line.Cells) > s.width && s.delimiter != ' '
		if hasUnusedColumns || s.fitsAsHeader(line, rows) {
			s.takeHeader(line, rows)
			skipped--
			found = true
			break
		}
	}
	if skipped > 0 {
		s.req.Notef("skipped the text above the first row in line %d", s.start)
	}
	return found
}

// fitsAsHeader reports whether a line has a cell for each column, apart from the rows' names.
func (s *survey) fitsAsHeader(line delimited.Record, rows []delimited.Record) bool {
	width := len(line.Cells)
	if width == s.width {
		return true
	}
	if width > s.width { // the last columns may be empty in every row
		return s.delimiter != ' ' && tally.All(rows, func(row delimited.Record) bool {
			return strings.Count(row.Text, string(s.delimiter)) >= width-1
		})
	}
	return width == s.width-1 && width > 1 && hasRowNames(rows, width, s.delimiter)
}

func (s *survey) takeHeader(header delimited.Record, rows []delimited.Record) {
	s.header = header.Cells
	s.headerLine = header.Number
	s.width = len(header.Cells)
	if len(rows[0].Cells) > s.width {
		s.takeRowNames()
	}
}

// findHeaderInFirstRow takes the first row as the header if the evidence says so, and holds
// it back if the evidence is weak. It returns the rows that may be edges.
func (s *survey) findHeaderInFirstRow(rows []delimited.Record) []delimited.Record {
	if s.req.StartLine > 0 || s.held != nil || len(rows) < 2 || !s.fitsAsHeader(rows[0], rows[1:]) {
		return rows
	}
	first := rows[0]
	isCopy := func(row delimited.Record) bool { return slices.Equal(row.Cells, first.Cells) }
	rest := slices.DeleteFunc(slices.Clone(rows), isCopy)
	if len(rest) == 0 {
		return rows[:1]
	}

	pair := s.likelyEnds(rest)
	verdict := judgeFirstRow(first, rest, pair.source, pair.target)
	headsRowNames := len(first.Cells) < s.width || first.Cells[0] == "" && delimited.CountsRows(rest)

	switch {
	case verdict == isHeader || headsRowNames:
		s.takeHeader(first, rest)
		s.start = first.Number + 1
		return rest
	case verdict == isUnclear:
		s.holdUnlessItRecurs(first, "a header")
	case verdict == isLikelyEdge:
		s.holdToWarn(first)
	}
	return append([]delimited.Record{first}, rest...)
}

// likelyEnds returns the columns by which a first row is judged.
func (s *survey) likelyEnds(rows []delimited.Record) ends {
	if s.req.Spec.ByPosition() {
		return ends{source: s.req.Spec.Positions[role.Source], target: s.req.Spec.Positions[role.Target]}
	}
	// A table with numbers in its third column is read by its first two.
	if s.width > 2 && !delimited.ValuesOf(rows, 2).Numeric {
		if pair, found := newEvidence(rows, nil).endsByValues(); found {
			return pair
		}
	}
	return firstTwo
}

// holdToWarn holds back a row that is read in any case, but with a warning if its names never recur.
func (s *survey) holdToWarn(first delimited.Record) {
	s.hold(first, func(seen format.Seen) (bool, error) {
		if !s.recurs(first, seen) {
			s.req.Notef("line %d is read as an edge, though its names never recur, as few do: "+
				"if it is a header, give --start-line %d", first.Number, first.Number+1)
		}
		return true, nil
	})
}
