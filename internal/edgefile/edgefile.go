// Package edgefile reads edges from files as people have them. What a file leaves open
// it settles from the file's own evidence and reports in a note, or refuses with the
// line and the flag that would settle it. docs/input.md lists the forms and limits.
package edgefile

import (
	"context"
	"fmt"
	"hash/maphash"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"ghsync/internal/fault"
)

// MaxNodes bounds the nodes of a file.
const MaxNodes = 100_000_000

// Formats lists the values of [Dialect.Format].
var Formats = []string{"table", "metis", "dimacs", "matrix-market", "graphml"}

// Dialect says outright what is otherwise taken from the file. Each field takes the text
// of its flag, and may be empty.
type Dialect struct {
	Format    string
	Columns   string
	Encoding  string
	Decimal   string
	DateOrder string
	Comments  string
}

// Options say how to read a file, and which values are wanted.
type Options struct {
	Dialect
	// Name is the file's name, whose ending may tell its format.
	Name string
	// Weight and Time name columns to use instead of the usual ones. Unless Lenient is
	// set, they must exist.
	Weight, Time string
	Lenient      bool
	// NoWeight leaves the weights unread, and Type asks for the column of that name.
	NoWeight, Type bool
}

// Row is an edge or, if Target is empty, only a node. Weight is a decimal number with a
// point, and Time an epoch number or ISO 8601, unless they are empty or unreadable.
type Row struct {
	Line                               int
	Source, Target, Weight, Time, Type string
}

// File is a file whose start has been read.
type File struct {
	Weighted, Timed bool
	// Nodes is how many the file declares, or 0.
	Nodes int
	// Notes tell what was assumed or left out. They are complete after [File.Each].
	Notes []string

	opts Options
	rows func(yield func(Row) error) error
}

func (f *File) note(format string, args ...any) {
	f.Notes = append(f.Notes, fmt.Sprintf(format, args...))
}

// Open reads as far as it takes to know the format and the columns.
func Open(r io.Reader, opts Options) (*File, error) {
	if err := opts.check(); err != nil {
		return nil, err
	}
	f := &File{opts: opts}
	in, err := f.openText(r)
	if err != nil {
		return nil, err
	}
	format := opts.Format
	if format == "" {
		if format, err = detectFormat(in, opts); err != nil {
			return nil, err
		}
	}
	open := map[string]func(*text) error{
		"table": f.openTable, "metis": f.openMETIS, "dimacs": f.openDIMACS, "matrix-market": f.openMatrixMarket, "graphml": f.openGraphML,
	}
	if err := open[format](in); err != nil {
		return nil, fault.Mark(fault.ErrInput, err)
	}
	if format != "table" && (opts.Type || opts.Columns != "" || format != "graphml" && !opts.Lenient && opts.Time != "") {
		return nil, fault.Inputf("a %s file has no columns for --columns, --time or --window type", format)
	}
	return f, nil
}

func (d Dialect) check() error {
	switch {
	case d.Format != "" && !slices.Contains(Formats, d.Format):
		return fault.Inputf("--input-format %q is unknown: use %s", d.Format, strings.Join(Formats, ", "))
	case d.Decimal != "" && d.Decimal != "point" && d.Decimal != "comma":
		return fault.Inputf("--decimal %q is unknown: use point or comma", d.Decimal)
	case d.DateOrder != "" && d.DateOrder != "dmy" && d.DateOrder != "mdy":
		return fault.Inputf("--date-order %q is unknown: use dmy or mdy", d.DateOrder)
	}
	return nil
}

func detectFormat(in *text, opts Options) (string, error) {
	head, _ := in.reader.Peek(512) // a failed read shows at the next one
	start, ending := strings.TrimSpace(string(head)), filepath.Ext(strings.TrimSuffix(strings.ToLower(opts.Name), ".gz"))
	switch {
	case strings.HasPrefix(start, "<?xml") || strings.HasPrefix(start, "<graphml") || strings.HasPrefix(start, "<!--"):
		return "graphml", nil
	case strings.HasPrefix(strings.ToLower(start), "%%matrixmarket"):
		return "matrix-market", nil
	case ending == ".metis" || ending == ".graph":
		in.longest = longestList
		return "metis", nil
	case opts.Columns != "":
		return "table", nil
	}
	sample, err := in.sample()
	switch {
	case err != nil:
		return "", err
	case looksLikeDIMACS(sample):
		return "dimacs", nil
	case looksLikeMETIS(sample):
		return "metis", nil
	}
	return "table", nil
}

// Each calls visit for each row, in no fixed order. An error from visit gains the line.
func (f *File) Each(ctx context.Context, visit func(Row) error) error {
	var lopsided uint64 // 0 while each edge has been seen as often in either direction
	edges, seed := 0, maphash.MakeSeed()
	err := f.rows(func(row Row) error {
		if ctx.Err() != nil {
			return ctx.Err()
		}
		if row.Target != "" && row.Source != row.Target {
			u, v := maphash.String(seed, row.Source), maphash.String(seed, row.Target)
			lopsided, edges = lopsided+u*(v>>7)-v*(u>>7), edges+1
		}
		if err := visit(row); err != nil {
			return fmt.Errorf("line %d (%.40q to %.40q): %w", row.Line, row.Source, row.Target, err)
		}
		return nil
	})
	if ctx.Err() != nil {
		return ctx.Err()
	}
	if edges > 2 && lopsided == 0 && !f.Timed && !f.opts.NoWeight {
		f.note("every edge is listed in both directions, and the two add up unless --aggregate is max or single")
	}
	return fault.Mark(fault.ErrInput, err)
}
