package table

import (
	"fmt"
	"strings"

	"ghsync/connector/internal/adjacency"
	"ghsync/connector/internal/delimited"
	"ghsync/connector/internal/format"
	"ghsync/connector/internal/mail"
	"ghsync/connector/internal/notation"
	"ghsync/connector/internal/role"
	"ghsync/connector/internal/tally"
	"ghsync/connector/internal/textfile"
)

// reader streams the rows of a table whose layout is known.
type reader struct {
	layout
	req      *format.Request
	in       *textfile.Reader
	comments commentMarks
	splitter delimited.Splitter
	rewriter *notation.Rewriter

	requoted   []int            // the columns whose values have a second pair of quotes
	recipients *mail.Recipients // nil unless cells may be lists
	plainCells []string         // room for the cells of a plain line
	incomplete tally.Lines      // the rows that were skipped for lack of an end

	asked format.CellPositions // the columns that tests on links need
}

func newReader(req *format.Request, in *textfile.Reader, l layout, requoted []int, lists *mail.Recipients) *reader {
	return &reader{
		layout:     l,
		req:        req,
		in:         in,
		comments:   newCommentMarks(req.CommentMarks()),
		splitter:   delimited.Splitter{Delimiter: l.delimiter},
		rewriter:   notation.NewRewriter(req, l.delimiter, l.columns.Has(role.Time)),
		requoted:   requoted,
		recipients: lists,
		plainCells: make([]string, l.width),
	}
}

func (r *reader) readAll(yield format.Yield) error {
	rewrite := func(row format.Row) error { return r.rewriter.Pass(row, yield) }
	err := r.in.Each(func(line textfile.Line) error {
		if line.Number < r.start {
			return nil
		}
		if rest, isComment := r.comments.cut(line.Text); isComment {
			return r.checkComment(line, rest)
		}

		cells, err := r.splitter.SplitRow(line, r.in.Next)
		if err != nil || len(cells) == 0 || r.repeatsHeader(cells) {
			return err
		}
		if err := r.readRow(line, cells, rewrite); err != nil {
			return err
		}
		return r.readPlainLines(yield, rewrite)
	})
	if err != nil {
		return err
	}

	if r.recipients != nil {
		r.recipients.Report()
	}
	if r.incomplete.Count > 0 {
		r.req.Notef("skipped %s without a source or a target, the first in line %d",
			r.incomplete.Phrase("row"), r.incomplete.First)
	}
	return r.rewriter.Finish(yield)
}

// readPlainLines is the hot path. It reads on for as long as the lines are plain and are
// surely edges, and leaves any other line to readAll. A row that needs no rewriting goes
// straight to yield, and the others go to rewrite.
func (r *reader) readPlainLines(yield, rewrite format.Yield) error {
	if strings.HasPrefix(r.in.Block(), `"`) { // a table in quotes has no plain line
		return nil
	}

	cells := r.plainCells
	firstName := delimited.CellAt(r.header, 0)
	cellsAreNames := r.recipients == nil && r.requoted == nil
	for {
		length := delimited.SplitPlain(cells, r.in.Block(), r.delimiter)
		if length == 0 || length > textfile.LongestLine {
			return nil
		}

		first := cells[0]
		if first == "" || r.comments.isMark[first[0]] {
			return nil
		}
		mayBeHeader := len(first) == len(firstName) && strings.EqualFold(first, firstName)
		if mayBeHeader || cells[r.columns[role.Source]] == "" || cells[r.columns[role.Target]] == "" {
			return nil
		}

		line := r.in.Take(length)
		row := r.rowOf(line.Number, cells)
		var err error
		switch {
		case !cellsAreNames:
			err = r.readRow(line, cells, rewrite)
		case notation.IsPlain(&row):
			err = yield(row)
		default:
			err = rewrite(row)
		}
		if err != nil {
			return err
		}
	}
}

func (r *reader) rowOf(line int, cells []string) format.Row {
	return format.Row{
		Line:   line,
		Source: delimited.CellAt(cells, r.columns[role.Source]),
		Target: delimited.CellAt(cells, r.columns[role.Target]),
		Weight: delimited.CellAt(cells, r.columns[role.Weight]),
		Time:   delimited.CellAt(cells, r.columns[role.Time]),
		Type:   delimited.CellAt(cells, r.columns[role.Type]),
		Cells:  r.asked.Pick(cells),
	}
}

// readRow yields the edges of one row.
func (r *reader) readRow(line textfile.Line, cells []string, yield format.Yield) error {
	if len(cells) > r.width {
		return r.tooWide(line, cells)
	}
	for _, column := range r.requoted {
		if cell := delimited.CellAt(cells, column); isQuoted(cell) {
			cells[column] = unquoteAgain(cell)
		}
	}

	row := r.rowOf(line.Number, cells)
	switch {
	case r.recipients != nil && !r.hasOtherDelimiter(line, cells):
		cc := delimited.CellAt(cells, r.columns[role.CC])
		bcc := delimited.CellAt(cells, r.columns[role.BCC])
		return r.recipients.Expand(row, cc, bcc, yield)
	case row.Source != "" && row.Target != "":
		return yield(row)
	case r.req.SkipMissing:
		r.incomplete.Add(line.Number)
		return nil
	}
	return fmt.Errorf("line %d lacks a source or a target, with cells separated by %q: %.60q; "+
		"to leave such rows out, give --skip-missing", line.Number, r.delimiter, line.Text)
}

// hasOtherDelimiter is true of a line that is one cell only because it has the wrong delimiter.
// Such a line must not pass for a message without a recipient.
func (r *reader) hasOtherDelimiter(line textfile.Line, cells []string) bool {
	if len(cells) > 1 || strings.IndexByte(line.Text, r.delimiter) >= 0 {
		return false
	}
	return strings.ContainsAny(line.Text, delimited.Delimiters)
}

func (r *reader) tooWide(line textfile.Line, cells []string) error {
	err := r.splitter.TooWide(line.Number, len(cells), r.width)
	if r.header == nil && r.req.Spec.Items == 0 {
		return fmt.Errorf("%w; %s", err, adjacency.OfferList)
	}
	return err
}

// checkComment refuses a comment such as "#go,#rust", which could as well be a row whose
// first name starts with the mark.
func (r *reader) checkComment(line textfile.Line, rest string) error {
	if r.req.Comments != "" || rest != strings.TrimSpace(rest) {
		return nil
	}
	cells, _ := r.splitter.Split(rest) // a comment need not close its quotes
	if len(cells) != r.width {
		return nil
	}
	if isProse := r.delimiter != ' ' && strings.Contains(cells[0], " "); isProse {
		return nil
	}
	return fmt.Errorf("line %d could be a comment or a row: "+
		"give --comments '%s' to skip such lines, or --comments none to read them", line.Number, r.comments.marks)
}

// readHeld reads the row that the survey held back, if it turns out to be an edge.
func (r *reader) readHeld(held *heldRow, seen format.Seen, yield format.Yield) error {
	isEdge, err := held.judge(seen)
	if err != nil || !isEdge {
		return err
	}
	return r.readRow(held.row.Line, held.row.Cells, func(row format.Row) error {
		return r.rewriter.PassNow(row, yield)
	})
}
