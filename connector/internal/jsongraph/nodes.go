package jsongraph

import (
	"fmt"

	"github.com/tidwall/gjson"

	"ghsync/connector/internal/tally"
)

// addNodeRecord takes a record of a file that is a table of nodes.
func (r *records) addNodeRecord(line int, record gjson.Result, list listKind) error {
	f := fieldsOf(record)
	switch {
	case list == edgeList:
		return nil
	case len(f.keys) == 0:
		return fmt.Errorf(`line %d has %.40q, where a node is an object such as {"id": "a"}`, line, record.Raw)
	case list == noList && tally.All(f.values, isColumn):
		return r.addNodeColumns(line, f)
	}

	cells := make([]string, len(f.values))
	for i, value := range f.values {
		cells[i] = scalar(value)
	}
	return r.req.AddNode(line, f.keys, cells)
}

// addNodeColumns reads a table of nodes that is an object of columns, as pandas writes it by default.
func (r *records) addNodeColumns(line int, table fields) error {
	columns := make([][]string, len(table.keys))
	for i, column := range table.values {
		for _, cell := range column.ForEach {
			columns[i] = append(columns[i], scalar(cell))
		}
		if len(columns[i]) != len(columns[0]) {
			return fmt.Errorf("line %d has columns of JSON, but %.40q and %.40q differ in length",
				line, table.keys[0], table.keys[i])
		}
	}

	cells := make([]string, len(columns))
	for row := range columns[0] {
		for i, column := range columns {
			cells[i] = column[row]
		}
		if err := r.req.AddNode(line, table.keys, cells); err != nil {
			return err
		}
	}
	return nil
}
