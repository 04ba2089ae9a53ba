package table

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"ghsync/connector/internal/delimited"
	"ghsync/connector/internal/literal"
	"ghsync/connector/internal/role"
	"ghsync/connector/internal/tally"
	"ghsync/connector/internal/textfile"
)

// This file is about a known header: one that names both a source and a target.

// findHeader looks for a known header. It may follow a title, or be the last of the comments
// at the top. The body holds the lines that are no comments.
func (s *survey) findHeader(body []textfile.Line) bool {
	reach := max(titleLines, s.req.StartLine)
	candidates := slices.Clone(body[:min(len(body), reach)])
	if comment, found := s.lastCommentAbove(body[0]); found {
		candidates = append(candidates, comment)
	}

	for i, line := range candidates {
		if s.req.StartLine > 0 && line.Number >= s.req.StartLine {
			continue
		}
		cells, delimiter := s.splitAsHeader(line, body)
		if cells == nil || s.isRowOfNumberedNodes(line, cells, body, delimiter) {
			continue
		}

		s.delimiter = delimiter
		s.header = cells
		s.headerLine = line.Number
		s.width = len(cells)
		s.start = max(line.Number+1, s.req.StartLine)

		if isComment := line.Number < body[0].Number; isComment {
			s.delimiter = delimited.CommonDelimiter(body) // the rows may have another one
		} else if i > 0 {
			s.req.Notef("skipped the text above the header in line %d", line.Number)
		}
		return true
	}
	return false
}

// isRowOfNumberedNodes is true of "Node1,Node2,275", which has the usual names of a header. But it
// also holds a number, and other lines have such names too.
func (s *survey) isRowOfNumberedNodes(line textfile.Line, cells []string, body []textfile.Line, delimiter byte) bool {
	if s.req.Spec.NamesEnds() || !slices.ContainsFunc(cells, isValue) {
		return false
	}
	column := role.Source.FindIn(cells)
	return slices.ContainsFunc(body, func(other textfile.Line) bool {
		name := delimited.CellAt(delimited.Split(other.Text, delimiter), column)
		return other.Text != line.Text && hasSibling(cells[column], []string{name})
	})
}

// lastCommentAbove returns a comment without its marks.
func (s *survey) lastCommentAbove(first textfile.Line) (comment textfile.Line, found bool) {
	above := s.sample.Lines[:first.Number-1]
	for _, line := range slices.Backward(above) {
		if rest, isComment := s.comments.cut(line.Text); isComment {
			return textfile.Line{Number: line.Number, Text: rest}, true
		}
	}
	return textfile.Line{}, false
}

// splitAsHeader finds the delimiter that makes a known header of a line. Without one it returns nil.
func (s *survey) splitAsHeader(line textfile.Line, body []textfile.Line) (cells []string, delimiter byte) {
	below := textfile.LinesFrom(body, line.Number+1)
	for _, delimiter := range []byte(delimited.Delimiters) {
		cells := delimited.Split(line.Text, delimiter)
		if !s.req.Spec.IsHeader(cells) {
			continue
		}
		if delimiter != ' ' || !isTitle(cells, below) {
			return cells, delimiter
		}
	}
	return nil, 0
}

// isTitle is true of "Mail from sales to legal". That line has the words of a header, but
// the row below has another number of words.
func isTitle(words []string, below []textfile.Line) bool {
	if len(below) == 0 || strings.Contains(below[0].Text, `"`) {
		return false
	}
	row := strings.Fields(below[0].Text)
	startsWithRowNumber := len(row) == len(words)+1 && (row[0] == "0" || row[0] == "1")
	if startsWithRowNumber && role.OfName(words[0]) != role.None {
		return false
	}
	return len(row) != len(words)
}

// underKnownHeader finds the columns, and returns the rows of the sample.
func (s *survey) underKnownHeader() ([]delimited.Record, error) {
	rows := s.sampledRows()
	if err := s.checkHeaderIsNoEdge(rows); err != nil {
		return nil, err
	}
	if err := s.fitWidthToRows(rows); err != nil {
		return nil, err
	}
	if err := s.nameColumns(); err != nil {
		return nil, err
	}
	if err := s.checkUsualEnds(rows); err != nil {
		return nil, err
	}
	return s.judgeSecondHeader(rows)
}

// checkUsualEnds deals with usual names that have another meaning. In "from,to,source" the source
// is where the data came from, and in "u,v,start,end" the start and the end are times.
func (s *survey) checkUsualEnds(rows []delimited.Record) error {
	if s.req.Spec.HasEnds() || s.width == 2 || len(rows) == 0 {
		return nil
	}
	usual := ends{source: s.columns[role.Source], target: s.columns[role.Target]}
	sourceName := s.header[usual.source]
	isSpan := role.Simplify(sourceName) == "start"
	if !isSpan && role.FormPair(sourceName, s.header[usual.target]) {
		return nil
	}

	e := newEvidence(rows, s.header)
	found, level := e.findEnds()
	holdTimes := e.holdsTimes(usual.source) && e.holdsTimes(usual.target)
	if e.overlap(usual) >= minOverlap && !holdTimes || level == unknown || found.isSameColumns(usual) {
		return nil
	}

	keepsOneEnd := found.source == usual.source || found.target == usual.target
	holdNumbers := e.columns[usual.source].Numeric && e.columns[usual.target].Numeric
	switch {
	case level == certain && (keepsOneEnd || holdTimes):
		s.columns[role.Source] = found.source
		s.columns[role.Target] = found.target
		s.req.Choicef("took %s as the source and %s as the target; --columns names others",
			e.describe(found.source), e.describe(found.target))
	case holdTimes || isSpan && holdNumbers && e.overlap(found) >= minOverlap:
		return fmt.Errorf("line %d names %s and %s, but their values are not like those of two ends; %s",
			s.headerLine, e.describe(usual.source), e.describe(usual.target), e.advise())
	}
	return nil
}

// checkHeaderIsNoEdge refuses a header that could as well be an edge. Either it stands below
// a row whose names recur, or its own names recur and are numbered, as node1 and node2 are.
func (s *survey) checkHeaderIsNoEdge(rows []delimited.Record) error {
	if s.req.StartLine > 0 || s.req.Spec.NamesEnds() {
		return nil
	}
	top := s.sample.Body(s.comments.marks)[0]
	cells := delimited.Split(top.Text, s.delimiter)
	if top.Number > s.headerLine || len(cells) != s.width {
		return nil
	}

	source := delimited.CellAt(cells, 0)
	target := delimited.CellAt(cells, 1)
	recurs := func(name string) bool {
		return slices.ContainsFunc(rows, func(row delimited.Record) bool {
			return row.Cell(0) == name || row.Cell(1) == name
		})
	}
	if !recurs(source) && !recurs(target) {
		return nil
	}
	numbered := literal.HasDigit(source) && literal.HasDigit(target)
	if top.Number == s.headerLine && !numbered {
		return nil
	}
	return fmt.Errorf("line %d could be a header or an edge, since the names of line %d recur below it: "+
		"give --start-line %d if it is a header, or --start-line %[2]d if it is an edge",
		s.headerLine, top.Number, s.headerLine+1)
}

// fitWidthToRows deals with rows that have more cells than the header.
func (s *survey) fitWidthToRows(rows []delimited.Record) error {
	isWider := func(row delimited.Record) bool { return len(row.Cells) > s.width }
	allWider := len(rows) > 0 && tally.All(rows, isWider)

	switch {
	case allWider && s.req.Spec.ByPosition():
		listed := min(s.req.Spec.Items, len(rows[0].Cells))
		if listed > s.width {
			s.width = listed
			s.header = nil // its names fit no columns
		}
	case hasRowNames(rows, s.width, s.delimiter):
		s.takeRowNames()
	case allWider && len(rows) > 1 && delimited.ValuesOf(rows, s.width).Numeric:
		return fmt.Errorf("line %d names %d columns, but the rows have more: "+
			"a value that holds the separator %q needs quotes; if none does, %s",
			s.headerLine, s.width, s.delimiter, newEvidence(rows, nil).adviseForAll())
	}
	return nil
}

// hasRowNames reports whether each row starts with a name of its own, for which a header of
// the given width has no column. R and pandas write tables so.
func hasRowNames(rows []delimited.Record, width int, delimiter byte) bool {
	if delimited.Width(rows) != width+1 {
		return false
	}
	wider := tally.Count(rows, func(row delimited.Record) bool { return len(row.Cells) > width })
	if 2*wider <= len(rows) || !startsUniquely(rows) {
		return false
	}

	// R puts the names in quotes.
	allQuoted := tally.All(rows, func(row delimited.Record) bool { return strings.HasPrefix(row.Text, `"`) })
	if allQuoted && (literal.AllDigits(rows[0].Cells[0]) || delimiter == ' ') {
		return true
	}
	// Without quotes they must count the rows, and stand beside names that are no numbers.
	return delimited.CountsRows(rows) && !delimited.ValuesOf(rows, 1).Numeric
}

// startsUniquely reports whether each row has a first value that no other row has.
func startsUniquely(rows []delimited.Record) bool {
	return len(delimited.ValuesOf(rows, 0).Distinct) == len(rows)
}

func (s *survey) takeRowNames() {
	s.header = append([]string{""}, s.header...)
	s.width++
	s.req.Choicef("the rows have one cell more than the header in line %d, "+
		"so their first is taken as a row name, as R writes it", s.headerLine)
}

// nameColumns finds each role in the header.
func (s *survey) nameColumns() error {
	if s.req.Spec.ByPosition() {
		return s.placeListedColumns()
	}

	for r := range role.Count {
		if err := s.pickColumn(s.header, r); err != nil {
			return err
		}
		column := s.columns[r]
		if column == role.Absent || r.IsCopy() {
			continue
		}
		name := s.header[column]
		if role.FindName(s.header[column+1:], name) != role.Absent {
			return fmt.Errorf("line %d names the column %q twice: "+
				"say which is which by their order, as in --columns %s", s.headerLine, name, usualOrder(s.header))
		}
	}
	return nil
}

// pickColumn finds a role among the names of the columns.
func (s *survey) pickColumn(names []string, r role.Role) error {
	column, err := s.req.Pick(names, r)
	if err != nil {
		return fmt.Errorf("line %d has no column %w", s.headerLine, err)
	}
	s.columns[r] = column
	return nil
}

// usualOrder returns the roles that the names of a header usually have.
func usualOrder(header []string) role.Order {
	order := role.NewOrder(len(header))
	for r := range role.Count {
		if column := r.FindIn(header); column != role.Absent {
			order[column] = r
		}
	}
	return order
}

// placeListedColumns takes the roles in the order in which --columns lists them.
func (s *survey) placeListedColumns() error {
	if s.req.Spec.Items > s.width {
		return fmt.Errorf("--columns lists %d, but the file has %d", s.req.Spec.Items, s.width)
	}
	return s.placeColumns(s.req.Spec.Positions)
}

// placeColumns takes the roles by their positions. The columns have no names then, so
// --weight and --time can only ask that the roles be among them.
func (s *survey) placeColumns(positions role.Positions) error {
	s.columns = positions

	lacksWeight := s.req.Weight != "" && !positions.Has(role.Weight)
	lacksTime := s.req.Time != "" && !positions.Has(role.Time)
	if !s.req.Lenient && (lacksWeight || lacksTime) {
		return errors.New("no column is known as the weight or the time that is asked for: place it with --columns")
	}
	return nil
}
