// Package workbook reads the sheets of an Excel workbook (xlsx). Excelize decodes the file.
// A sheet is then read by the rules for a table in text, and its row n counts as line n.
package workbook

import (
	"archive/zip"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"ghsync/connector/internal/adjacency"
	"ghsync/connector/internal/format"
	"ghsync/connector/internal/table"
	"ghsync/connector/internal/unpack"
)

// Format is Excel's xlsx, and xlsm, which adds macros.
var Format = format.Format{
	Name:       "xlsx",
	Takes:      table.Format.Takes | format.Sheets,
	HasMagic:   isWorkbook,
	OpenBinary: open,
}

func isWorkbook(content unpack.Content) bool {
	if !content.IsOffice {
		return false
	}
	archive, err := zip.NewReader(content.Whole, content.Whole.Size())
	return err == nil && slices.ContainsFunc(archive.File, func(part *zip.File) bool {
		return strings.HasPrefix(part.Name, "xl") && strings.HasSuffix(part.Name, "workbook.xml")
	})
}

func open(req *format.Request, content unpack.Content) (*format.Edges, error) {
	b, err := openBook(req, content.Whole)
	if err != nil {
		return nil, err
	}
	if req.OnlyNodes {
		name, err := b.chooseNodeSheet()
		if err != nil {
			return nil, err
		}
		return b.openSheet(name)
	}

	names, err := b.chooseLinkSheets()
	if err != nil {
		return nil, err
	}
	edges, err := b.openSheets(names)
	if err != nil {
		return nil, err
	}
	edges.Workbook = io.NewSectionReader(content.Whole, 0, content.Whole.Size())
	return edges, nil
}

// openSheets reads several sheets as one table. Each may have its own header.
func (b *book) openSheets(names []string) (*format.Edges, error) {
	all, err := b.openSheet(names[0])
	if err != nil {
		return nil, err
	}
	for _, name := range names[1:] {
		next, err := b.openSheet(name)
		if err != nil {
			return nil, err
		}
		if err := checkAlike(all, next); err != nil {
			return nil, fmt.Errorf("of the sheets %.40q and %.40q, %w", names[0], name, err)
		}
		all = joined(all, next)
	}
	return all, nil
}

func checkAlike(first, second *format.Edges) error {
	switch {
	case first.Weighted != second.Weighted:
		return errors.New("only one has weights: give both a column of weights, or go without by --columns weight=-")
	case first.Timed != second.Timed:
		return errors.New("only one has times: give both a column of times, or go without by --columns time=-")
	case first.Spaces != second.Spaces:
		return errors.New("each has its own kinds of node: give --id-spaces one, or join the sheets")
	}
	return nil
}

// joined returns the rows of one sheet, followed by those of another.
func joined(first, second *format.Edges) *format.Edges {
	both := *first
	both.Undirected = first.Undirected && second.Undirected
	both.Rows = func(yield format.Yield) error {
		if err := first.Rows(yield); err != nil {
			return err
		}
		return second.Rows(yield)
	}
	both.HeldBack = func(seen format.Seen, yield format.Yield) error {
		for _, sheet := range []*format.Edges{first, second} {
			if sheet.HeldBack == nil {
				continue
			}
			if err := sheet.HeldBack(seen, yield); err != nil {
				return err
			}
		}
		return nil
	}
	return &both
}

// openSheet reads one sheet, and names it in the errors.
func (b *book) openSheet(name string) (*format.Edges, error) {
	inSheet := func(err error) error {
		if err == nil {
			return nil
		}
		return fmt.Errorf("in the sheet %.40q, %w", name, err)
	}

	edges, err := b.openCells(name)
	if err != nil {
		return nil, inSheet(err)
	}
	rows := edges.Rows
	edges.Rows = func(yield format.Yield) error { return inSheet(rows(yield)) }
	edges.Layout = nil // no line of text can be added to a workbook
	return edges, nil
}

// openCells reads a sheet as a table, or as an adjacency matrix if it has that shape.
func (b *book) openCells(name string) (*format.Edges, error) {
	cells, err := b.readSheet(name)
	if err != nil {
		return nil, err
	}

	req := *b.req
	req.Comments = cmp.Or(req.Comments, "none") // a header such as "#" is common in a sheet
	req.GuessedLines = 0
	in, err := table.AsText(&req, cells.next)
	if err != nil {
		return nil, err
	}
	sample, err := in.Sample()
	if err != nil {
		return nil, err
	}

	isLeftOpen := req.Format != table.Format.Name && !req.OnlyNodes && !req.Spec.HasEnds()
	looksLikeMatrix := isLeftOpen && adjacency.Matrix.HasShape(sample.From(req.StartLine))
	if !looksLikeMatrix && req.Format != adjacency.Matrix.Name {
		return table.Format.Open(&req, in)
	}
	req.Sheet = "" // it has done its work, and a matrix would refuse it
	if err := adjacency.Matrix.CheckFlags(&req); err != nil {
		return nil, err
	}
	return adjacency.Matrix.Open(&req, in)
}
