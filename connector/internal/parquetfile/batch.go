package parquetfile

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/parquet-go/parquet-go"

	"ghsync/connector/internal/format"
)

// batchRows is how many rows are decoded at a time.
const batchRows = 1024

// eachRow calls visit for so many rows from the top. It gives a cell for each column, but fills only
// those at the positions. The list of cells is valid during the call.
func (f *file) eachRow(positions []int, rows int, visit func(line int, cells []string) error) error {
	readers := make([]*columnReader, len(positions))
	for i, position := range positions {
		readers[i] = f.newColumnReader(position)
	}

	cells := make([]string, len(f.columns))
	for done := 0; done < rows; done += batchRows {
		size := min(batchRows, rows-done)
		for _, reader := range readers {
			if err := reader.readBatch(size); err != nil {
				return err
			}
		}
		for row := range size {
			for i, reader := range readers {
				cells[positions[i]] = reader.cells[row]
			}
			if err := visit(done+row+1, cells); err != nil {
				return err
			}
		}
	}
	return nil
}

// columnReader turns the values of one column into text, batch by batch.
type columnReader struct {
	column
	req *format.Request
	// groups holds the groups of rows that are still to come. Each stores the column in pages.
	groups []parquet.RowGroup
	pages  parquet.Pages
	page   parquet.Page
	// leftInPage counts the values of the current page that are still to come. They are in
	// integers if the page is plain enough, and else the reader values has them.
	leftInPage int
	integers   []int64
	values     parquet.ValueReader
	// leftInGroup counts the rows of the current group that no page has given yet.
	leftInGroup int64

	buffer []parquet.Value
	// The cells of a batch are written in a row into text, and cell i stops at ends[i].
	text  []byte
	ends  []int
	cells []string
}

func (f *file) newColumnReader(position int) *columnReader {
	return &columnReader{column: f.columns[position], req: f.req, groups: f.decoded.RowGroups()}
}

// readBatch fills the cells. A null gives an empty cell.
func (r *columnReader) readBatch(rows int) error {
	r.text = r.text[:0]
	r.ends = r.ends[:0]
	if r.buffer == nil {
		r.buffer = make([]parquet.Value, rows) // no later batch is larger
	}

	var tooLarge error
	err := format.Guard(func() (err error) {
		for len(r.ends) < rows && err == nil && tooLarge == nil {
			count := min(rows-len(r.ends), r.leftInPage)
			r.leftInPage -= count
			switch {
			case count == 0:
				err = r.nextPage()
			case r.values == nil:
				r.writeIntegers(count)
			default:
				values := r.buffer[:count]
				err = r.readValues(values)
				// A dictionary lets a small file repeat a long text in every row.
				tooLarge = r.req.CheckUnpacked(uint64(len(r.text)) + r.kind.lengthOf(values))
				if err == nil && tooLarge == nil {
					r.write(values)
				}
			}
		}
		return err
	})
	if err != nil {
		return damaged(fmt.Errorf("in the column %.40q, %w", r.name, err))
	}
	if tooLarge != nil {
		return tooLarge
	}
	return r.cut()
}

func (r *columnReader) write(values []parquet.Value) {
	for _, value := range values {
		if !value.IsNull() {
			r.text = r.kind.write(r.text, value)
		}
		r.ends = append(r.ends, len(r.text))
	}
}

// cut makes the cells, which share one string.
func (r *columnReader) cut() error {
	text := string(r.text)
	if r.kind.isNumber && r.req.Decimal == "comma" { // then all numbers are read with a comma
		text = strings.ReplaceAll(text, ".", ",")
	}
	if r.kind.isText && !utf8.ValidString(text) {
		return damaged(fmt.Errorf("the column %.40q has text that is not UTF-8", r.name))
	}

	r.cells = r.cells[:0]
	start := 0
	for _, end := range r.ends {
		if r.kind.isText && start < end && !utf8.RuneStart(text[start]) {
			return damaged(fmt.Errorf("the column %.40q has text that is not UTF-8", r.name))
		}
		r.cells = append(r.cells, text[start:end])
		start = end
	}
	return nil
}

// readValues fills a list from the current page.
func (r *columnReader) readValues(values []parquet.Value) error {
	for len(values) > 0 {
		count, err := r.values.ReadValues(values)
		if err != nil && !errors.Is(err, io.EOF) {
			return err
		}
		if count == 0 {
			return errRowCounts
		}
		values = values[count:]
	}
	return nil
}

// writeIntegers is the short way for the usual names of nodes.
func (r *columnReader) writeIntegers(count int) {
	for _, x := range r.integers[:count] {
		r.text = strconv.AppendInt(r.text, x, 10)
		r.ends = append(r.ends, len(r.text))
	}
	r.integers = r.integers[count:]
}

// integersOf returns the values of a page of 64-bit integers that has no null.
func integersOf(page parquet.Page) []int64 {
	data := page.Data()
	dictionary := page.Dictionary()
	if dictionary == nil {
		return data.Int64()
	}

	entries := dictionary.Page().Data()
	known := entries.Int64()
	positions := data.Int32()
	integers := make([]int64, len(positions))
	for i, position := range positions {
		integers[i] = known[position]
	}
	return integers
}

func (r *columnReader) nextPage() (err error) {
	if r.page != nil {
		parquet.Release(r.page)
		r.page = nil
	}
	for r.leftInGroup == 0 {
		if err := r.nextGroup(); err != nil {
			return err
		}
	}

	r.page, err = r.pages.ReadPage()
	if errors.Is(err, io.EOF) {
		return errRowCounts
	}
	if err != nil {
		return err
	}
	r.leftInGroup -= r.page.NumValues()
	if r.leftInGroup < 0 || r.page.NumValues() < 0 {
		return errRowCounts
	}

	r.leftInPage = int(r.page.NumValues())
	if r.kind.isInt64 && r.page.NumNulls() == 0 {
		r.integers = slices.Clip(integersOf(r.page))
		r.values = nil
	} else {
		r.values = r.page.Values()
	}
	return nil
}

func (r *columnReader) nextGroup() error {
	if len(r.groups) == 0 {
		return errRowCounts
	}
	if r.pages != nil {
		if err := r.pages.Close(); err != nil {
			return err
		}
	}
	group := r.groups[0]
	r.groups = r.groups[1:]
	r.pages = group.ColumnChunks()[r.leaf.Index()].Pages()
	r.leftInGroup = group.NumRows()
	return nil
}
