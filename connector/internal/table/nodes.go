package table

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"ghsync/connector/internal/delimited"
	"ghsync/connector/internal/format"
	"ghsync/connector/internal/literal"
	"ghsync/connector/internal/nodetable"
	"ghsync/connector/internal/role"
	"ghsync/connector/internal/tally"
	"ghsync/connector/internal/textfile"
)

// This file reads a table that has a row per node. Such a table must have a header.

// nodeLayout says where a table's nodes are.
type nodeLayout struct {
	delimiter  byte
	header     []string
	headerLine int
	// fit counts the lines of the sample that look like rows under the header.
	fit int
}

// readNodes fills req.Nodes.
func readNodes(req *format.Request, in *textfile.Reader) (*format.Edges, error) {
	sample, err := in.Sample()
	if err != nil {
		return nil, err
	}
	l, err := findNodeLayout(req, sample)
	if err != nil {
		return nil, err
	}
	req.Nodes.Delimiter = l.delimiter

	splitter := delimited.Splitter{Delimiter: l.delimiter}
	err = in.Each(func(line textfile.Line) error {
		if line.Number <= l.headerLine {
			return nil
		}
		if line.IsBlank(req.CommentMarks()) {
			return l.checkComment(req, line)
		}

		cells, err := splitter.SplitRow(line, in.Next)
		if err != nil || len(cells) == 0 || slices.Equal(cells, l.header) {
			return err
		}
		if len(cells) > len(l.header) {
			return splitter.TooWide(line.Number, len(cells), len(l.header))
		}
		return req.AddNode(line.Number, l.header, cells)
	})
	return &format.Edges{}, err
}

// checkComment refuses a comment such as "#7,pump", which could as well be a row.
func (l nodeLayout) checkComment(req *format.Request, line textfile.Line) error {
	cells := delimited.Split(line.Text, l.delimiter)
	if req.Comments != "" || len(cells) != len(l.header) || len(cells[0]) < 2 || strings.Contains(cells[0], " ") {
		return nil
	}
	return fmt.Errorf("line %d could be a comment or a row: "+
		"give --comments '%s' to skip such lines, or --comments none to read them", line.Number, req.CommentMarks())
}

// findNodeLayout takes the delimiter under which most lines fit a header.
func findNodeLayout(req *format.Request, sample textfile.Sample) (nodeLayout, error) {
	lines := sample.Body(req.CommentMarks())
	if len(lines) == 0 {
		return nodeLayout{}, errors.New("the file is empty")
	}
	keys := append([]string{req.Nodes.Key}, nodetable.UsualKeys...)

	// Without evidence for a delimiter, the table is one column of names.
	best := nodeLayout{delimiter: ',', header: delimited.Split(lines[0].Text, ','), headerLine: lines[0].Number}
	isOneColumn := len(best.header) == 1 && role.IsNamed(best.header[0], keys...)
	for _, delimiter := range []byte(delimited.Delimiters) {
		if isOneColumn || delimiter == ' ' && best.fit > 0 {
			break
		}
		if l := layoutWith(delimiter, lines, keys); l.fit > best.fit {
			best = l
		}
	}

	if role.FindName(best.header, keys...) == role.Absent {
		best.takeCommentedHeader(req, sample, keys)
	}
	if role.FindName(best.header, keys...) == role.Absent && isNoHeader(best.header) {
		return best, fmt.Errorf("line %d must be a header that names the columns, as in node,kind,load, "+
			"but it holds %.60q", best.headerLine, best.header)
	}
	return best, nil
}

// isNoHeader is true of a row that has nothing, or a number that does not just count the columns.
func isNoHeader(cells []string) bool {
	return len(cells) == 0 || slices.ContainsFunc(cells, literal.IsNumber) && !role.OnlyNumbersColumns(cells)
}

// layoutWith finds the header if the cells have a delimiter. The header is the first line that has
// a key among several cells, or that is as wide as most lines. The lines above it are a title.
func layoutWith(delimiter byte, lines []textfile.Line, keys []string) nodeLayout {
	rows := make([][]string, len(lines))
	widths := make([]int, len(lines))
	for i, line := range lines {
		rows[i] = delimited.Split(line.Text, delimiter)
		widths[i] = len(rows[i])
	}
	slices.Sort(widths)
	usualWidth := widths[len(widths)/2]

	for i, header := range rows[:min(len(rows), titleLines)] {
		// R writes a header in quotes, which has no cell for the names of the rows.
		if len(header) > 1 && len(header) == usualWidth-1 && strings.HasPrefix(lines[i].Text, `"`) {
			header = slices.Insert(header, 0, "")
		}
		hasKey := role.FindName(header, keys...) != role.Absent
		if len(header) < 2 || len(header) < usualWidth && !hasKey {
			continue
		}

		isSplit := func(line textfile.Line) bool { return strings.IndexByte(line.Text, delimiter) >= 0 }
		fit := tally.Count(lines[i:], isSplit)
		if hasKey {
			fit += len(lines)
		}
		return nodeLayout{delimiter: delimiter, header: header, headerLine: lines[i].Number, fit: fit}
	}
	return nodeLayout{}
}

// takeCommentedHeader looks for a header such as "# id x y" in the line above the first row.
func (l *nodeLayout) takeCommentedHeader(req *format.Request, sample textfile.Sample, keys []string) {
	isAbove := func(line textfile.Line) bool { return line.Number == l.headerLine-1 }
	above := slices.IndexFunc(sample.Lines, isAbove)
	if above < 0 || !sample.Lines[above].IsBlank(req.CommentMarks()) {
		return
	}

	text := strings.TrimLeft(sample.Lines[above].Text, req.CommentMarks()+" ")
	header := delimited.Split(text, l.delimiter)
	isLikelier := role.FindName(header, keys...) != role.Absent || isNoHeader(l.header)
	if isLikelier && len(header) == len(l.header) {
		l.header = header
		l.headerLine--
	}
}
