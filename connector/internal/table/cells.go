package table

import (
	"bytes"
	"fmt"
	"strings"

	"ghsync/connector/internal/delimited"
	"ghsync/connector/internal/format"
	"ghsync/connector/internal/mail"
	"ghsync/connector/internal/role"
	"ghsync/connector/internal/textfile"
	"ghsync/connector/internal/unpack"
)

// This file is for tables that are no text, such as a sheet of a workbook.

// AsText turns a table whose cells are apart already into a text, which can be read by the usual rules.
// Each call of next returns a row, and io.EOF follows the last. Row n becomes line n.
func AsText(req *format.Request, next func() ([]string, error)) (*textfile.Reader, error) {
	return textfile.Open(req.Context, unpack.Buffered(&cellsAsText{next: next}), "", req.Note)
}

// cellsAsText writes each row as one line, with tabs between the cells.
type cellsAsText struct {
	next func() ([]string, error)
	line bytes.Buffer
}

var breaksToSpaces = strings.NewReplacer("\t", " ", "\r\n", " ", "\r", " ", "\n", " ")

func (c *cellsAsText) Read(p []byte) (int, error) {
	if c.line.Len() == 0 {
		cells, err := c.next()
		if err != nil {
			return 0, err
		}
		c.writeLine(cells)
	}
	return c.line.Read(p)
}

func (c *cellsAsText) writeLine(cells []string) {
	for i, cell := range cells {
		if i > 0 {
			c.line.WriteByte('\t')
		}
		cell = breaksToSpaces.Replace(cell)
		if strings.Contains(cell, `"`) {
			cell = `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
		}
		c.line.WriteString(cell)
	}
	c.line.WriteByte('\n')
}

// Columns says what the columns of a table mean.
type Columns struct {
	Positions role.Positions
	Spaces    format.IDSpaces
	// Recipients is nil unless cells may be lists.
	Recipients *mail.Recipients
}

// FindColumns finds the roles in a table whose header is certain, as a schema is. It suits a
// reader that yields the rows itself. There must be at least one of the first rows.
func FindColumns(req *format.Request, header []string, firstRows [][]string) (Columns, error) {
	s := newSurvey(req, textfile.Sample{Lines: []textfile.Line{{Number: 1}}})
	s.delimiter = ','
	s.header = header
	s.headerLine = 1
	s.start = 2
	s.width = len(header)

	rows := make([]delimited.Record, len(firstRows))
	for i, cells := range firstRows {
		rows[i] = delimited.Record{Line: textfile.Line{Number: s.start + i}, Cells: cells}
	}

	var err error
	switch {
	case req.Spec.IsHeader(header):
		err = s.nameColumns()
		if err == nil {
			err = s.checkUsualEnds(rows)
		}
	case req.Spec.NamesEnds():
		err = fmt.Errorf("the columns %.200q lack those of --columns %s", header, req.Columns)
	default:
		err = s.findColumns(rows)
	}
	if err != nil {
		return Columns{}, err
	}

	recipients, err := s.findRecipients(rows)
	if err != nil {
		return Columns{}, err
	}
	if err := s.checkType(recipients != nil); err != nil {
		return Columns{}, err
	}
	s.findSpaces(rows)
	s.noteUnused(rows, recipients != nil)
	if req.NoWeight {
		s.columns[role.Weight] = role.Absent
	}
	return Columns{Positions: s.columns, Spaces: s.spaces, Recipients: recipients}, nil
}
