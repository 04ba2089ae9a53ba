package table

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"ghsync/connector/internal/delimited"
	"ghsync/connector/internal/format"
	"ghsync/connector/internal/role"
	"ghsync/connector/internal/textfile"
)

// titleLines is how many lines of a title may stand above a table.
const titleLines = 20

// survey finds the layout of a table from a sample of its lines.
type survey struct {
	req      *format.Request
	sample   textfile.Sample
	comments commentMarks

	// These are its findings.
	layout
	spaces format.IDSpaces
	held   *heldRow // nil unless the first row is held back
}

func newSurvey(req *format.Request, sample textfile.Sample) *survey {
	return &survey{
		req:      req,
		sample:   sample,
		comments: newCommentMarks(req.CommentMarks()),
		layout:   layout{columns: role.NoPositions()},
	}
}

// findLayout settles the delimiter, the line at which the rows start, and the columns.
// It returns the rows of the sample.
func (s *survey) findLayout() ([]delimited.Record, error) {
	body := slices.DeleteFunc(s.sample.Body(s.comments.marks), holdsNoValue)
	if len(body) == 0 {
		return nil, errors.New("the file is empty: it needs a row per edge, as in source,target")
	}
	s.start = max(body[0].Number, s.req.StartLine)

	if s.findHeader(body) {
		return s.underKnownHeader()
	}
	if s.req.Spec.NamesEnds() {
		return nil, fmt.Errorf("no line near the top names the columns of --columns %s", s.req.Columns)
	}

	body = textfile.LinesFrom(body, s.start)
	if len(body) == 0 {
		return nil, fmt.Errorf("--start-line %d leaves no row of the first %d lines", s.start, len(s.sample.Lines))
	}
	s.delimiter = delimited.CommonDelimiter(body)
	return s.withoutKnownHeader()
}

// holdsNoValue is true of a row of empty cells, and of the line in which Excel names the delimiter.
func holdsNoValue(line textfile.Line) bool {
	return strings.Trim(line.Text, delimited.Delimiters+`"`) == "" || strings.HasPrefix(line.Text, "sep=")
}

// sampledRows returns the rows of the sample from the start on, as far as they can be split.
func (s *survey) sampledRows() []delimited.Record {
	lines := textfile.LinesFrom(s.sample.Lines, s.start)
	next := func() (textfile.Line, error) {
		if len(lines) == 0 {
			return textfile.Line{}, io.EOF
		}
		line := lines[0]
		lines = lines[1:]
		return line, nil
	}

	splitter := delimited.Splitter{Delimiter: s.delimiter}
	var rows []delimited.Record
	for {
		line, end := next()
		if end != nil {
			break
		}
		if line.IsBlank(s.comments.marks) {
			continue
		}
		cells, err := splitter.SplitRow(line, next)
		if err == nil && len(cells) > 0 && !s.repeatsHeader(cells) {
			rows = append(rows, delimited.Record{Line: line, Cells: slices.Clone(cells)})
		}
	}
	return rows
}

// valuesOf sums up the column that has a role.
func (s *survey) valuesOf(rows []delimited.Record, r role.Role) delimited.Values {
	return delimited.ValuesOf(rows, s.columns[r])
}
