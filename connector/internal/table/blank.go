package table

import (
	"slices"

	"ghsync/connector/internal/delimited"
	"ghsync/connector/internal/format"
	"ghsync/connector/internal/role"
)

// forNewRows describes a further row that the table's reader would accept. Such a row has the weight 1.
// It takes its time and its type from a row of the table. The other cells are empty where they can be.
func (l *layout) forNewRows(rows []delimited.Record) *format.Layout {
	if len(rows) == 0 {
		return nil
	}
	model := rows[len(rows)-1]
	filler := ""
	if l.delimiter == ' ' {
		filler = "0"
	}

	blank := slices.Repeat([]string{filler}, max(len(l.header), len(model.Cells)))
	for column := range blank {
		switch l.columns.RoleAt(column) {
		case role.Weight:
			blank[column] = "1"
		case role.Time, role.Type:
			blank[column] = model.Cell(column)
		}
	}
	source := l.columns[role.Source]
	target := l.columns[role.Target]
	if min(source, target) < 0 || max(source, target) >= len(blank) {
		return nil
	}
	return &format.Layout{Delimiter: l.delimiter, Header: l.header, Blank: blank, Source: source, Target: target}
}
