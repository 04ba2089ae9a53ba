// Package edgefile reads the rows of an edge list: CSV with a header, plain or gzipped.
package edgefile

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"context"
	"encoding/csv"
	"errors"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"ghsync/internal/fault"
)

// Absent is the position of a column that a file lacks.
const Absent = -1

// File is an edge list whose header has been read.
type File struct {
	rows           *csv.Reader
	header         []string
	used           []bool
	source, target int
}

// Row is one line of a file. It is valid until the next one is read.
type Row struct {
	Line           int
	Source, Target string
	cells          []string
}

// Cell returns the text in a column without surrounding space, "" if it is [Absent].
func (r Row) Cell(column int) string {
	if column == Absent {
		return ""
	}
	return strings.TrimSpace(r.cells[column])
}

// Open reads the header, which must name the columns source and target.
func Open(r io.Reader) (*File, error) {
	text := bufio.NewReaderSize(r, 1<<16)
	if startsWith(text, "\x1f\x8b") {
		unpacked, err := gzip.NewReader(text)
		if err != nil {
			return nil, unreadable(err)
		}
		text = bufio.NewReaderSize(unpacked, 1<<16)
	}
	if startsWith(text, "\xff\xfe") || startsWith(text, "\xfe\xff") {
		return nil, fault.Inputf("the file is UTF-16: save it as UTF-8")
	}
	if byteOrderMark := "\xef\xbb\xbf"; startsWith(text, byteOrderMark) {
		_, _ = text.Discard(len(byteOrderMark)) // they are in the buffer
	}
	f := &File{rows: csv.NewReader(text)}
	f.rows.ReuseRecord, f.rows.TrimLeadingSpace = true, true
	header, err := f.rows.Read()
	if errors.Is(err, io.EOF) {
		return nil, fault.Inputf("the file is empty: it needs the header source,target and a row per edge")
	} else if err != nil {
		return nil, unreadable(err)
	}
	for _, name := range header {
		name = strings.ToLower(strings.TrimSpace(name))
		if name != "" && slices.Contains(f.header, name) {
			return nil, fault.Inputf("the header names the column %q twice", name)
		}
		f.header = append(f.header, name)
	}
	f.used = make([]bool, len(header))
	if f.source, f.target = f.Column("source"), f.Column("target"); f.source == Absent || f.target == Absent {
		return nil, fault.Inputf("the first line must name the columns source and target, with commas between; it is %.80q", strings.Join(header, ","))
	}
	return f, nil
}

func startsWith(r *bufio.Reader, prefix string) bool {
	head, _ := r.Peek(len(prefix)) // a short or failed read shows at the next one
	return bytes.Equal(head, []byte(prefix))
}

func unreadable(err error) error {
	if errors.Is(err, csv.ErrFieldCount) {
		return fault.Inputf("%w: every row needs as many as the header, and a value with a comma needs quotes", err)
	}
	return fault.Inputf("the file cannot be read as CSV: %w", err)
}

// Column returns the position of the named column, in any letter case, or [Absent].
func (f *File) Column(name string) int {
	column := slices.Index(f.header, strings.ToLower(name))
	if column != Absent {
		f.used[column] = true
	}
	return column
}

// Header returns the names of the columns, in lower case.
func (f *File) Header() []string { return f.header }

// Unused returns the names of the columns that nobody has asked for.
func (f *File) Unused() (names []string) {
	for column, used := range f.used {
		if !used {
			names = append(names, f.header[column])
		}
	}
	return names
}

// Each calls visit for each row. An error from visit gains the line's number.
func (f *File) Each(ctx context.Context, visit func(Row) error) error {
	for ctx.Err() == nil {
		cells, err := f.rows.Read()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return unreadable(err)
		}
		row := Row{cells: cells}
		row.Line, _ = f.rows.FieldPos(0)
		row.Source, row.Target = row.Cell(f.source), row.Cell(f.target)
		switch {
		case row.Source == "" || row.Target == "":
			return fault.Inputf("line %d: the source or the target is empty", row.Line)
		case !utf8.ValidString(row.Source) || !utf8.ValidString(row.Target):
			return fault.Inputf("line %d: a name is not UTF-8: save the file in that encoding", row.Line)
		}
		if err := visit(row); err != nil {
			return fault.Inputf("line %d (%q to %q): %w", row.Line, row.Source, row.Target, err)
		}
	}
	return ctx.Err()
}
