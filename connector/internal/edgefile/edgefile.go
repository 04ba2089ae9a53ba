// Package edgefile reads edges from files as people have them. What a file leaves open
// it settles from the file's own evidence and reports in a note, or refuses with the
// line and the flag that would settle it. docs/input.md lists the forms and limits.
package edgefile

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"ghsync/internal/fault"
)

// MaxNodes bounds the nodes of a file.
const MaxNodes = 100_000_000

// Dialect says outright what is otherwise taken from the file. Each field takes the value
// of its flag, and may be zero.
type Dialect struct {
	Format        string
	Columns       string
	Encoding      string
	Decimal       string
	DateOrder     string
	Comments      string
	StartLine     int
	Mail          string
	Split         string
	MaxRecipients int
	IDSpaces      string
	NodeNames     string
	SkipMissing   bool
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
	// DefaultWeight says that the user expects some weights to be missing.
	DefaultWeight bool
	// Workers above 1 let [File.Each] parse on one goroutine while it visits on another.
	Workers int
	// Fits, if set, may refuse the nodes and edges that a file declares, or that [Open] holds.
	Fits func(nodes, edges int) error
}

// Row is an edge or, if Target is empty, only a node. Weight is a decimal number with a
// point, and Time an epoch number or ISO 8601, unless they are empty or unreadable.
type Row struct {
	Line                               int
	Source, Target, Weight, Time, Type string
	// U and V are the numbers of Source and Target, which count from 0 as names appear.
	U, V int32
}

// File is a file whose format and columns are known.
type File struct {
	Weighted, Timed bool
	// Expected is a generous guess at the number of rows, or 0.
	Expected int
	// Undirected says that the file declares each edge to lead both ways.
	Undirected bool
	// Notes warn of what was doubtful or left out, and Choices tell how the file was
	// understood. They and the fields below are complete after [File.Each].
	Notes, Choices []string
	// Names holds the nodes' names by number, and Captions is nil or holds their labels.
	Names, Captions []string
	// Mirrored says that each edge is listed as often in one direction as in the other.
	Mirrored bool

	ctx   context.Context
	opts  Options
	spec  columnSpec
	lines int // a generous guess, or 0
	rows  rowSource
	// last, if set, yields what can only be judged once all other rows are numbered.
	last      rowSource
	captionOf func(name string) string
	nodes     numbering
}

// rowSource calls yield for each row, and stops at its first error.
type rowSource func(yield func(Row) error) error

func (f *File) note(format string, args ...any) {
	f.Notes = append(f.Notes, fmt.Sprintf(format, args...))
}

func (f *File) choice(format string, args ...any) {
	f.Choices = append(f.Choices, fmt.Sprintf(format, args...))
}

func newFile(ctx context.Context, opts Options) (f *File, err error) {
	f = &File{ctx: ctx, opts: opts}
	f.spec, err = parseColumns(opts.Columns)
	return f, cmp.Or(opts.check(), err)
}

// Open reads as far as it takes to know the format and the columns. In the formats whose
// edges each name their own attributes, that is to the end. The context also bounds [File.Each].
func Open(ctx context.Context, r io.Reader, opts Options) (*File, error) {
	f, err := newFile(ctx, opts)
	if err == nil {
		err = f.open(r)
	}
	return f, f.blame(err)
}

func (f *File) open(r io.Reader) error {
	content, err := unpack(r, f.opts.Name)
	if err != nil {
		return err
	}
	if content.folder != nil {
		return f.openFolder(content.folder, false)
	}
	f.opts.Name, f.lines = content.name, content.lines
	in, err := f.openText(content.reader)
	if err != nil {
		return err
	}
	format, err := f.findFormat(in)
	if err != nil {
		return err
	}
	if err := format.checkFlags(f); err != nil {
		return err
	}
	return format.open(f, in)
}

// blame puts an error down to the input, unless the context has ended.
func (f *File) blame(err error) error {
	return cmp.Or(f.ctx.Err(), fault.Mark(fault.ErrInput, err))
}

// fits refuses a size that is beyond the limits, and any once the context has ended.
func (f *File) fits(nodes, edges int) error {
	switch {
	case nodes > MaxNodes:
		return fmt.Errorf("the file has more than %d nodes", MaxNodes)
	case f.opts.Fits != nil:
		return cmp.Or(f.ctx.Err(), f.opts.Fits(nodes, edges))
	}
	return f.ctx.Err()
}

func (d Dialect) check() error {
	for _, flag := range []struct {
		name, value string
		known       []string
	}{
		{"input-format", d.Format, Formats()},
		{"decimal", d.Decimal, []string{"point", "comma"}},
		{"date-order", d.DateOrder, []string{"dmy", "mdy"}},
		{"mail", d.Mail, []string{"on", "off"}},
		{"id-spaces", d.IDSpaces, []string{"one", "two"}},
	} {
		if last := len(flag.known) - 1; flag.value != "" && !slices.Contains(flag.known, flag.value) {
			return fmt.Errorf("--%s %q is unknown: use %s or %s", flag.name, flag.value, strings.Join(flag.known[:last], ", "), flag.known[last])
		}
	}
	if d.StartLine < 0 || d.MaxRecipients < 0 {
		return fmt.Errorf("--start-line and --max-recipients cannot be negative")
	}
	return nil
}

// Each calls visit for each row, one at a time, in an order that depends on the file
// alone. The row is valid during the call, and an error from visit gains its line.
func (f *File) Each(visit func(*Row) error) error {
	consume := func(b *batch) error {
		for from := 0; from < len(b.rows); from += lookahead {
			rows := b.rows[from:min(from+lookahead, len(b.rows))]
			f.nodes.number(rows, b.keys[2*from:][:2*len(rows)])
			for i := range rows {
				if err := visit(&rows[i]); err != nil {
					return fmt.Errorf("line %d (%.40q to %.40q): %w", rows[i].Line, rows[i].Source, rows[i].Target, err)
				}
			}
		}
		return f.fits(len(f.nodes.List), 0)
	}
	read := func(rows rowSource, concurrent bool) error {
		if f.opts.SkipMissing {
			rows = f.nodes.dropMissing(rows)
		}
		return relay(rows, f.nodes.prepare, consume, concurrent)
	}
	err := read(f.rows, f.opts.Workers > 1)
	if err == nil && f.last != nil {
		err = read(f.last, false)
	}
	if err == nil {
		f.finishNames()
	}
	return f.blame(err)
}

// Skipped returns a clause on the rows that were left out, for the error that none is left.
func (f *File) Skipped() (clause string) {
	for _, note := range f.Notes {
		if strings.HasPrefix(note, "skipped") {
			clause += "; " + note
		}
	}
	return clause
}
