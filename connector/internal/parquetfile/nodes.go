package parquetfile

import (
	"errors"
	"slices"

	"ghsync/connector/internal/role"
)

// unnamedIndex is the column in which pandas stores an index that has no name.
const unnamedIndex = "__index_level_0__"

// readNodes fills req.Nodes from a file that has a row per node.
func (f *file) readNodes() error {
	positions := f.nodeColumns()
	if len(positions) == 0 {
		return errors.New("all columns of the Parquet file hold lists")
	}
	if err := f.checkUnpacked(positions, f.decoded.Metadata().RowGroups); err != nil {
		return err
	}
	if err := f.req.CheckSize(f.rowCount(), 0); err != nil {
		return err
	}

	header := make([]string, len(positions))
	for i, position := range positions {
		header[i] = f.columns[position].name
	}
	picked := make([]string, len(positions))
	return f.eachRow(positions, f.rowCount(), func(line int, cells []string) error {
		for i, position := range positions {
			picked[i] = cells[position]
		}
		return f.req.AddNode(line, header, picked)
	})
}

// nodeColumns returns the columns that are no lists. An index of pandas that holds text comes
// first, where a CSV would have it, and so names the nodes by default.
func (f *file) nodeColumns() []int {
	var positions []int
	for position, c := range f.columns {
		switch {
		case c.name == unnamedIndex && c.kind.isText:
			positions = slices.Insert(positions, 0, position)
		case !c.isList():
			positions = append(positions, position)
		case f.req.Nodes.All || role.IsNamed(c.name, f.req.Nodes.Wanted...):
			f.req.Notef("the column %.40q holds lists, and is left out", c.name)
		}
	}
	return positions
}
