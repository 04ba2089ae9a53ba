package workbook

import (
	"regexp"
	"slices"
	"strings"

	"ghsync/connector/internal/format"
	"ghsync/connector/internal/tally"
	"ghsync/connector/internal/textfile"
)

// sheetRows gives the rows of a sheet the shape of a table.
type sheetRows struct {
	cursor *cursor
	// ahead holds the first rows, which were read to measure the table.
	ahead [][]string
	// row is the number of the latest row that was handed on.
	row int

	// margin counts the empty columns at the left, and width the columns of the table with them.
	margin, width int
	// headerRow is the number of the likely header. It is certain if it names the ends or the nodes.
	headerRow       int
	headerIsCertain bool
	// hasCommas says that some text in the first rows is a number with a comma.
	hasCommas    bool
	notedRemarks bool
	merged       mergedCells
}

func (b *book) readSheet(name string) (*sheetRows, error) {
	s := &sheetRows{cursor: b.newCursor(name)}
	var err error
	s.ahead, err = s.cursor.first(textfile.SampleLines)
	if err != nil {
		return nil, err
	}

	s.measure()
	s.findHeader()
	if b.hasMergedCells {
		err = format.Guard(func() error { return s.merged.find(b.file, name, s.headerRow) })
	}
	if err != nil {
		return nil, damaged(err)
	}
	return s, nil
}

func isFilled(cell string) bool { return cell != "" }

// isWide is false of a row with at most one cell, as a title has.
func isWide(cells []string) bool { return tally.Count(cells, isFilled) >= 2 }

func (s *sheetRows) measure() {
	for i, cells := range s.ahead {
		if !isWide(cells) {
			continue
		}
		margin := slices.IndexFunc(cells, isFilled)
		if s.headerRow == 0 {
			s.headerRow = i + 1
			s.margin = margin
		}
		s.margin = min(s.margin, margin)
		s.width = max(s.width, len(cells))
		s.hasCommas = s.hasCommas || slices.ContainsFunc(cells, withComma.MatchString)
	}
}

// findHeader looks for a header that is certain. The table then ends where that header ends.
func (s *sheetRows) findHeader() {
	for i, cells := range s.ahead[:min(len(s.ahead), topRows)] {
		g := s.cursor.glanceAt("", [][]string{cells})
		isHeader := g.hasEnds || g.hasKey && s.cursor.req.OnlyNodes
		if isHeader && isWide(cells) {
			s.headerRow = i + 1
			s.headerIsCertain = true
			s.width = len(cells)
			return
		}
	}
}

// next returns the cells of the next row, or io.EOF.
func (s *sheetRows) next() (cells []string, err error) {
	if len(s.ahead) > 0 {
		cells = s.ahead[0]
		s.ahead = s.ahead[1:]
	} else {
		cells, err = s.cursor.next()
	}
	if err != nil {
		return nil, err
	}
	s.row++

	cells = s.fitToWidth(cells)
	s.settleDecimalMarks(cells)
	s.merged.fill(s.row, cells)
	if slices.ContainsFunc(cells[:s.margin], isFilled) { // a title may start left of its table
		return cells, nil
	}
	return cells[s.margin:], nil
}

// fitToWidth fills up a short row, and drops the remarks beside a table.
func (s *sheetRows) fitToWidth(cells []string) []string {
	if missing := s.width - len(cells); missing >= 0 {
		return append(cells, make([]string, missing)...)
	}
	if !s.headerIsCertain || s.row <= s.headerRow {
		return cells
	}
	if !s.notedRemarks && slices.ContainsFunc(cells[s.width:], isFilled) {
		s.notedRemarks = true
		s.cursor.req.Notef("the sheet %.40q has cells under no header, the first in row %d, which are left out",
			s.cursor.sheet, s.row)
	}
	return cells[:s.width]
}

var (
	withComma = regexp.MustCompile(`^-?[\d.]+,\d+$`)
	withPoint = regexp.MustCompile(`^-?\d+\.\d+(E[-+]\d+)?$`)
	// likeThousands could be a whole number in a text whose decimal mark is the comma.
	likeThousands = regexp.MustCompile(`^-?[1-9]\d{0,2}\.\d{3}$`)
)

// settleDecimalMarks keeps the true number 1.234 from being read as 1234 beside a text such as "1,5".
func (s *sheetRows) settleDecimalMarks(cells []string) {
	decimal := s.cursor.req.Decimal
	for i, cell := range cells {
		switch {
		case decimal == "comma" && withPoint.MatchString(cell) && s.cursor.isTrueNumber(s.row, i):
			cells[i] = strings.Replace(cell, ".", ",", 1)
		case decimal == "" && s.hasCommas && likeThousands.MatchString(cell) && s.cursor.isTrueNumber(s.row, i):
			cells[i] += "0"
		}
	}
}
