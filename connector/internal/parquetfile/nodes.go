package parquetfile

import (
	"cmp"
	"errors"
	"slices"
	"strconv"

	"github.com/tidwall/gjson"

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
	index, hasIndex := f.countingIndex()
	if hasIndex && !slices.Contains(header, index.name) {
		header = append(header, index.name)
	}

	picked := make([]string, len(header))
	return f.eachRow(positions, f.rowCount(), func(line int, cells []string) error {
		for i, position := range positions {
			picked[i] = cells[position]
		}
		if len(header) > len(positions) {
			picked[len(positions)] = strconv.FormatInt(index.start+int64(line-1)*index.step, 10)
		}
		return f.req.AddNode(line, header, picked)
	})
}

// countingIndex is an index of pandas such as 1, 2, 3. Pandas stores no column for it.
type countingIndex struct {
	name        string
	start, step int64
}

// countingIndex finds such an index in the notes of pandas. An index without a name is called
// "index", and counts only if --key asks for it.
func (f *file) countingIndex() (index countingIndex, found bool) {
	notes, _ := f.decoded.Lookup("pandas")
	described := gjson.Get(notes, "index_columns.0")
	name := described.Get("name").String()
	index = countingIndex{
		name:  cmp.Or(name, "index"),
		start: described.Get("start").Int(),
		step:  described.Get("step").Int(),
	}
	isWanted := name != "" || f.req.Nodes.Key == index.name
	return index, isWanted && described.Get("kind").String() == "range"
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
