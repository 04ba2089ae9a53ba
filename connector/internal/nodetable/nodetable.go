// Package nodetable holds what a file says about its nodes: a row for each node, and a column for
// each property. It keeps only the columns that are asked for.
//
// A table of nodes fills it row by row with [Table.Add]. A graph format fills it with [Table.Set],
// and names the rows at the end.
package nodetable

import (
	"fmt"
	"slices"
	"strings"

	"ghsync/connector/internal/role"
)

// maxProperties bounds the different properties that a table knows.
const maxProperties = 1 << 14

// Wish says what a table is to keep.
type Wish struct {
	// Wanted lists the properties to keep. If All is set, every property is kept.
	Wanted []string
	All    bool
	// Key is the column that holds the nodes' names. If it is empty, the usual columns are tried.
	Key string
	// KeyIsOptional has the usual columns tried too if the file has no column Key.
	KeyIsOptional bool
}

// Table holds properties of nodes. A nil table ignores what is set in it.
type Table struct {
	Wish
	// Names holds the name of each row's node. A row with an empty name is no node.
	Names []string
	// Properties lists all properties in the file, and Columns holds those that are kept.
	Properties []string
	Columns    []*Column
	// Delimiter separates the cells of the file. It is 0 if the file is no table of text.
	Delimiter byte
	// KeyColumn is the column that has given the names. It is empty for a graph format.
	KeyColumn string

	// columnOf has nil for a property that is not kept.
	columnOf map[string]*Column
	cells    int
	rows     rowState
}

// Column is one property of the nodes.
type Column struct {
	Name     string
	cells    []string
	fallback string
}

// Cell returns the value in a row, or "" if there is none.
func (c *Column) Cell(row int) string {
	if row < len(c.cells) && c.cells[row] != "" {
		return c.cells[row]
	}
	return c.fallback
}

// New returns an empty table.
func New(wish Wish) *Table {
	return &Table{Wish: wish, columnOf: map[string]*Column{}}
}

// Find returns the kept column of a name, or nil.
func (t *Table) Find(name string) *Column {
	names := make([]string, len(t.Columns))
	for i, column := range t.Columns {
		names[i] = column.Name
	}
	position := role.FindExactFirst(names, name)
	if position == role.Absent {
		return nil
	}
	return t.Columns[position]
}

// Set gives the node of a row a property, unless the value is empty.
func (t *Table) Set(row int, property, value string) {
	value = strings.TrimSpace(value)
	if t == nil || value == "" {
		return
	}
	column := t.column(property)
	if column == nil {
		return
	}
	if missing := row + 1 - len(column.cells); missing > 0 {
		column.cells = append(column.cells, make([]string, missing)...)
		t.cells += missing
	}
	column.cells[row] = strings.Clone(value) // The value may be a part of a reader's buffer.
}

// SetIfAbsent is [Table.Set] for a value that must not replace another.
func (t *Table) SetIfAbsent(row int, property, value string) {
	if t == nil {
		return
	}
	if column := t.columnOf[property]; column == nil || column.Cell(row) == "" {
		t.Set(row, property, value)
	}
}

// SetDefault gives a property its value for the nodes that have none.
func (t *Table) SetDefault(property, value string) {
	if t == nil {
		return
	}
	if column := t.column(property); column != nil {
		column.fallback = strings.TrimSpace(value)
	}
}

// column makes a property known. It returns the property's column, or nil if that is not kept.
func (t *Table) column(property string) *Column {
	column, known := t.columnOf[property]
	if known || property == "" || len(t.Properties) > maxProperties {
		return column
	}

	property = strings.Clone(property)
	if t.All || role.IsNamed(property, t.Wanted...) {
		column = &Column{Name: property}
		t.Columns = append(t.Columns, column)
	}
	t.columnOf[property] = column
	t.Properties = append(t.Properties, property)
	return column
}

// SetNames names the rows that [Table.Set] has filled.
func (t *Table) SetNames(names []string) error {
	t.Names = slices.Clone(names)
	return t.checkWidth()
}

func (t *Table) checkWidth() error {
	if len(t.Properties) > maxProperties {
		return fmt.Errorf("the nodes have more than %d different properties", maxProperties)
	}
	return nil
}

// Size returns as how many further nodes the cells count against the limit on memory.
func (t *Table) Size() int {
	const cellsPerNode = 16
	if t == nil {
		return 0
	}
	return t.cells / cellsPerNode
}
