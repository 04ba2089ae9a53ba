// Package edgefile is the front door to the readers of files. It takes off the packing, tells
// the format, hands the file to that format's reader, and numbers the nodes of the rows that
// come back. Package format is the contract with the readers.
//
// What a file leaves open, a reader settles from the file's own evidence and reports in a note.
// Or else it refuses the file, with the line and the flag that would settle the matter.
// docs/input.md lists the forms and limits.
package edgefile

import (
	"cmp"
	"context"
	"errors"
	"io"
	"io/fs"
	"slices"
	"strings"

	"ghsync/connector/internal/format"
	"ghsync/connector/internal/mail"
	"ghsync/connector/internal/notation"
	"ghsync/connector/internal/role"
	"ghsync/connector/internal/unpack"
	"ghsync/internal/fault"
)

type (
	// Dialect says outright what is otherwise taken from the file.
	Dialect = format.Dialect
	// Options say how to read a file, and which values are wanted.
	Options = format.Options
	// Row is an edge or, if its Target is empty, only a node.
	Row = format.Row
)

// File is a file whose format and columns are known.
type File struct {
	// Weighted and Timed say which values the rows have.
	Weighted, Timed bool
	// WeightOrigin is as in [format.Edges].
	WeightOrigin string
	// Expected is a generous guess at the number of rows, or 0.
	Expected int
	// Layout is nil unless the file is a table in plain text.
	Layout *format.Layout
	// Workbook is as in [format.Edges].
	Workbook *io.SectionReader

	// The report and the fields below it are complete after [File.Each].
	format.Report
	// Names holds the nodes' names by number.
	Names []string
	// Captions is nil, or holds the nodes' labels by number.
	Captions []string
	// Undirected says that the file declares each edge to lead both ways.
	Undirected bool
	// Mirrored says that each edge is listed as often in one direction as in the other.
	Mirrored bool

	req   *format.Request
	edges *format.Edges
}

// Open reads as far as it takes to know the format and the columns. In the formats whose
// edges each name their own attributes, that is to the end. The context also bounds [File.Each].
func Open(ctx context.Context, r io.Reader, opts Options) (*File, error) {
	return openWith(ctx, opts, func(req *format.Request) (*format.Edges, error) {
		content, err := unpack.Open(r, opts.Name)
		if err != nil {
			return nil, err
		}
		return openContent(req, content)
	})
}

// OpenFolder is [Open] for a folder that holds mail at any depth.
func OpenFolder(ctx context.Context, root fs.FS, opts Options) (*File, error) {
	return openWith(ctx, opts, func(req *format.Request) (*format.Edges, error) {
		return mail.OpenFolder(req, &unpack.Folder{Files: root})
	})
}

func openWith(ctx context.Context, opts Options, open func(*format.Request) (*format.Edges, error)) (*File, error) {
	if err := checkDialect(opts.Dialect); err != nil {
		return nil, blame(ctx, err)
	}
	spec, err := role.ParseSpec(opts.Columns)
	if err != nil {
		return nil, blame(ctx, err)
	}

	f := &File{}
	f.req = &format.Request{Options: opts, Report: &f.Report, Context: ctx, Spec: spec}
	f.edges, err = open(f.req)
	if err != nil || ctx.Err() != nil {
		return nil, blame(ctx, err)
	}
	f.Weighted = f.edges.Weighted
	f.Timed = f.edges.Timed
	f.WeightOrigin = f.edges.WeightOrigin
	f.Expected = f.edges.Expected
	f.Layout = f.edges.Layout
	f.Workbook = f.edges.Workbook
	return f, nil
}

// blame puts an error down to the input, unless the context has ended.
func blame(ctx context.Context, err error) error {
	return cmp.Or(ctx.Err(), fault.Mark(fault.ErrInput, err))
}

func checkDialect(d Dialect) error {
	if d.StartLine < 0 || d.MaxRecipients < 0 {
		return errors.New("--start-line and --max-recipients cannot be negative")
	}
	return cmp.Or(
		format.CheckChoice("--input-format", d.Format, Formats()...),
		format.CheckNotation(d.Decimal, d.DateOrder),
		format.CheckChoice("--mail", d.Mail, "on", "off", "replies"),
		format.CheckChoice("--id-spaces", d.IDSpaces, "one", "two"),
	)
}

// Each calls visit for each row, one at a time, in an order that depends on the file alone.
// The row is valid during the call. An error from visit gains the row's line.
func (f *File) Each(visit func(*Row) error) error {
	nodes := newNumbering(f.edges)
	err := f.visitRows(f.edges.Rows, nodes, visit, f.req.Workers > 1)

	if err == nil && f.edges.HeldBack != nil {
		heldBack := func(yield format.Yield) error { return f.edges.HeldBack(nodes, yield) }
		err = f.visitRows(heldBack, nodes, visit, false)
	}
	if err == nil {
		f.finish(nodes)
	}
	return blame(f.req.Context, err)
}

func (f *File) visitRows(rows format.Rows, nodes *numbering, visit func(*Row) error, concurrent bool) error {
	if f.req.SkipMissing {
		rows = nodes.watch.dropMissing(rows)
	}
	consume := func(b *batch) error {
		if err := nodes.visitBatch(b, visit); err != nil {
			return err
		}
		return f.req.CheckSize(len(nodes.Names()), 0)
	}
	return relay(rows, nodes.makeKeys, consume, concurrent)
}

// finish sets what is known once all nodes are numbered.
func (f *File) finish(nodes *numbering) {
	f.Names = nodes.Names()
	f.Undirected = f.edges.Undirected
	f.Mirrored = nodes.Edges() > 2 && nodes.Balanced()
	nodes.watch.report(&f.Report, nodes)

	if f.edges.CaptionOf != nil {
		for _, name := range f.Names {
			f.Captions = append(f.Captions, f.edges.CaptionOf(name))
		}
	}
	if f.edges.Spaces.AreTwo() {
		f.qualifyNames(nodes)
	}
	f.edges = nil // a reader may hold the whole file
}

// qualifyNames puts each name's id space before it. It does so only if the user has asked for
// two spaces, or if some name is in both.
func (f *File) qualifyNames(nodes *numbering) {
	if f.req.IDSpaces == "" && !slices.ContainsFunc(f.Names, nodes.isInBothSpaces) {
		return
	}
	spaces := f.edges.Spaces
	for v, name := range f.Names {
		space := spaces.Sources
		if nodes.isTarget[v] {
			space = spaces.Targets
		}
		f.Names[v] = space + ":" + name
	}
	f.Choicef("sources and targets have ids of their own, so the nodes are named %.40q and %.40q; "+
		"--id-spaces one joins them", spaces.Sources+":ID", spaces.Targets+":ID")
}

// Skipped returns a clause on why rows were left out, for the error that none is left.
func (f *File) Skipped() string {
	var clause string
	for _, note := range f.Notes {
		if strings.HasPrefix(note, "skipped") || note == notation.SerialDates {
			clause += "; " + note
		}
	}
	return clause
}
