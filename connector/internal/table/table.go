// Package table reads a table that has a row per edge: CSV, or cells between tabs or spaces.
//
// It works in two steps. A survey of the first lines finds the layout: the delimiter, the
// header if there is one, and the role of each column. A reader then streams the rows.
//
// The survey goes by evidence. Where the evidence is weak, it refuses the file and names
// the flag that settles the matter. Sometimes only the whole file can show whether the first
// row is an edge. The survey then holds that row back, to be judged at the end.
package table

import (
	"fmt"
	"slices"
	"strings"

	"ghsync/connector/internal/delimited"
	"ghsync/connector/internal/format"
	"ghsync/connector/internal/role"
	"ghsync/connector/internal/textfile"
)

// Format is the format of every text that no other format claims.
var Format = format.Format{
	Name:  "table",
	Takes: format.EndColumns | format.Attributes | format.Lists | format.TwoIDSpaces | format.StartLine,
	Open:  open,
}

// layout says where a table's edges are.
type layout struct {
	delimiter  byte
	header     []string // nil if the table has none
	headerLine int
	start      int // the number of the first line that may be an edge
	width      int
	columns    role.Positions
}

// repeatsHeader is true of a header in the middle of a file, as joined files have them.
func (l *layout) repeatsHeader(cells []string) bool {
	return slices.EqualFunc(cells, l.header, strings.EqualFold)
}

// ends returns the source and the target of a row.
func (l *layout) ends(row delimited.Record) (source, target string) {
	return row.Cell(l.columns[role.Source]), row.Cell(l.columns[role.Target])
}

// describe names a column for the user.
func (l *layout) describe(column int) string {
	if name := delimited.CellAt(l.header, column); name != "" {
		return fmt.Sprintf("the column %.40q", name)
	}
	return fmt.Sprintf("column %d", column+1)
}

func open(req *format.Request, in *textfile.Reader) (*format.Edges, error) {
	if req.OnlyNodes {
		return readNodes(req, in)
	}
	sample, err := in.Sample()
	if err != nil {
		return nil, err
	}

	s := newSurvey(req, sample)
	rows, err := s.findLayout()
	if err != nil {
		return nil, err
	}
	requoted := s.findRequoted(rows)
	recipients, err := s.findRecipients(rows)
	if err != nil {
		return nil, err
	}
	if err := s.checkType(recipients != nil); err != nil {
		return nil, err
	}
	s.findSpaces(rows)
	s.noteUnused(rows, recipients != nil)
	forNewRows := s.forNewRows(rows)
	if req.NoWeight {
		s.columns[role.Weight] = role.Absent
	}

	r := newReader(req, in, s.layout, requoted, recipients)
	r.asked, err = req.Links.Find(s.header, s.delimiter)
	if err != nil {
		return nil, err
	}
	edges := &format.Edges{
		Rows:       r.readAll,
		Weighted:   s.columns.Has(role.Weight),
		Timed:      s.columns.Has(role.Time),
		Expected:   req.GuessedLines * len(rows) / len(sample.Lines),
		Spaces:     s.spaces,
		Layout:     forNewRows,
		WatchWords: true,
		WatchLists: req.LeavesListsOpen(),
	}
	if edges.Weighted {
		edges.WeightOrigin = s.describe(s.columns[role.Weight])
	}
	if s.held != nil {
		edges.HeldBack = func(seen format.Seen, yield format.Yield) error {
			return r.readHeld(s.held, seen, yield)
		}
	}
	return edges, nil
}
