package parquetfile

import (
	"fmt"
	"slices"

	"ghsync/connector/internal/delimited"
	"ghsync/connector/internal/format"
	"ghsync/connector/internal/notation"
	"ghsync/connector/internal/role"
	"ghsync/connector/internal/table"
	"ghsync/connector/internal/tally"
	"ghsync/connector/internal/textfile"
)

// linkReader reads a file that has a row per link.
type linkReader struct {
	*file
	table.Columns
	// asked holds the columns that tests on links need, and needed all columns to read.
	asked  format.CellPositions
	needed []int
	// incomplete holds the rows that were skipped for lack of an end.
	incomplete tally.Lines
}

func (f *file) openLinks() (*format.Edges, error) {
	sample, err := f.firstRows()
	if err != nil {
		return nil, err
	}
	r := &linkReader{file: f}
	r.Columns, err = table.FindColumns(f.req, f.header(), sample)
	if err != nil {
		return nil, err
	}
	r.asked, err = f.req.Links.Find(f.header(), notation.NoDelimiter)
	if err != nil {
		return nil, err
	}
	if err := r.findNeeded(); err != nil {
		return nil, err
	}

	const mostExpected = 1 << 27
	edges := &format.Edges{
		Rows:       r.readAll,
		Weighted:   r.Positions.Has(role.Weight),
		Timed:      r.Positions.Has(role.Time),
		Expected:   min(f.rowCount(), mostExpected, int(f.decoded.Size())),
		Spaces:     r.Spaces,
		WatchLists: f.req.LeavesListsOpen(),
	}
	if edges.Weighted {
		edges.WeightOrigin = fmt.Sprintf("the column %.40q", f.columns[r.Positions[role.Weight]].name)
	}
	return edges, nil
}

// firstRows returns the evidence for the roles of the columns. It leaves the lists empty.
func (f *file) firstRows() ([][]string, error) {
	rows := make([][]string, min(f.rowCount(), textfile.SampleLines))
	for i := range rows {
		rows[i] = make([]string, len(f.columns))
	}

	firstGroup := f.decoded.Metadata().RowGroups[:1]
	for position, c := range f.columns {
		if c.isList() {
			continue
		}
		if err := f.checkUnpacked([]int{position}, firstGroup); err != nil {
			return nil, err
		}
		reader := f.newColumnReader(position)
		if err := reader.readBatch(len(rows)); err != nil {
			return nil, err
		}
		for i, cell := range reader.cells {
			rows[i][position] = cell
		}
	}
	return rows, nil
}

// findNeeded lists the columns to read, and makes sure that they can be read.
func (r *linkReader) findNeeded() error {
	for _, position := range slices.Concat(r.Positions[:], r.asked) {
		if position == role.Absent || slices.Contains(r.needed, position) {
			continue
		}
		if c := r.columns[position]; c.isList() {
			return fmt.Errorf("the column %.40q holds lists: give each item a row of its own, "+
				"as explode does in pandas and unnest in DuckDB", c.name)
		}
		r.needed = append(r.needed, position)
	}
	if err := r.checkUnpacked(r.needed, r.decoded.Metadata().RowGroups); err != nil {
		return err
	}
	return r.req.CheckSize(0, r.rowCount())
}

func (r *linkReader) readAll(yield format.Yield) error {
	pass := yield
	rewriter := r.newRewriter()
	if rewriter != nil {
		pass = func(row format.Row) error { return rewriter.Pass(row, yield) }
	}
	err := r.eachRow(r.needed, r.rowCount(), func(line int, cells []string) error {
		return r.readRow(line, cells, pass)
	})
	if err != nil {
		return err
	}

	if r.Recipients != nil {
		r.Recipients.Report()
	}
	if r.incomplete.Count > 0 {
		r.req.Notef("skipped %s without a source or a target, the first in row %d",
			r.incomplete.Phrase("row"), r.incomplete.First)
	}
	if rewriter == nil {
		return nil
	}
	return rewriter.Finish(yield)
}

// newRewriter returns nil if the types of the weights and the times leave no doubt about their notation.
func (r *linkReader) newRewriter() *notation.Rewriter {
	hasTextWeights := r.Positions.Has(role.Weight) && !r.columns[r.Positions[role.Weight]].kind.isNumber
	hasOtherTimes := r.Positions.Has(role.Time) && !r.columns[r.Positions[role.Time]].kind.isTime
	switch {
	case hasTextWeights: // as in a CSV, the weights themselves must show their decimal mark
		return notation.NewRewriter(r.req, ',', hasOtherTimes)
	case hasOtherTimes || r.req.Decimal == "comma":
		return notation.NewRewriter(r.req, notation.NoDelimiter, hasOtherTimes)
	}
	return nil
}

func (r *linkReader) readRow(line int, cells []string, yield format.Yield) error {
	cell := func(of role.Role) string { return delimited.CellAt(cells, r.Positions[of]) }
	row := format.Row{
		Line:   line,
		Source: cell(role.Source),
		Target: cell(role.Target),
		Weight: cell(role.Weight),
		Time:   cell(role.Time),
		Type:   cell(role.Type),
		Cells:  r.asked.Pick(cells),
	}
	switch {
	case r.Recipients != nil:
		return r.Recipients.Expand(row, cell(role.CC), cell(role.BCC), yield)
	case row.Source != "" && row.Target != "":
		return yield(row)
	case r.req.SkipMissing:
		r.incomplete.Add(line)
		return nil
	}
	return fmt.Errorf("row %d lacks a source or a target; to leave such rows out, give --skip-missing", line)
}
