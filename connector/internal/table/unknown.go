package table

import (
	"fmt"
	"slices"
	"strings"

	"ghsync/connector/internal/adjacency"
	"ghsync/connector/internal/delimited"
	"ghsync/connector/internal/role"
	"ghsync/connector/internal/tally"
)

// This file is about an unknown header, such as "Caller,Callee,Date".

// nameUnknownColumns finds the ends under a header that does not name both. They are the
// two columns that are left when all others have a known role, or two that share their names.
func (s *survey) nameUnknownColumns(rows []delimited.Record) error {
	plainNames := make([]string, len(s.header))
	for column, name := range s.header {
		plainNames[column] = withoutVariable(name)
	}
	if err := s.pickDetails(plainNames); err != nil {
		return err
	}

	ends := s.withoutText(s.columnsLeft(plainNames, rows), rows)
	if err := s.checkEnds(ends, rows); err != nil {
		return err
	}

	source, target := ends[0], ends[1]
	if role.OfName(s.header[source]) == role.Target || role.OfName(s.header[target]) == role.Source {
		source, target = target, source
	}
	s.columns[role.Source] = source
	s.columns[role.Target] = target
	s.req.Notef("line %d is taken as a header, with %.40q as the source and %.40q as the target; "+
		"--start-line %[1]d reads it as an edge", s.headerLine, s.header[source], s.header[target])
	return nil
}

// pickDetails finds all roles but the ends.
func (s *survey) pickDetails(plainNames []string) error {
	for r := range role.Count {
		if !r.IsDetail() {
			continue
		}
		names := plainNames
		wanted, _ := s.req.Wanted(r)
		if role.FindName(s.header, wanted) != role.Absent { // a flag has the name in full, as r.weight
			names = s.header
		}
		if err := s.pickColumn(names, r); err != nil {
			return err
		}
	}
	return nil
}

// columnsLeft returns the columns that have no role, and do not just number the rows.
func (s *survey) columnsLeft(names []string, rows []delimited.Record) []int {
	countsRows := s.width > 2 && role.IsNamed(names[0], "id", "index", "row") && delimited.CountsRows(rows)
	firstIsKey := names[0] == "" || countsRows

	var left []int
	for column, name := range names {
		if column == 0 && firstIsKey {
			continue
		}
		if s.columns.RoleAt(column) == role.None && !s.req.IsDeclined(name) {
			left = append(left, column)
		}
	}
	return left
}

// withoutText narrows the columns down to two that are named like ends and share values.
// It does so only if all others hold text, since numbers could be weights.
func (s *survey) withoutText(columns []int, rows []delimited.Record) []int {
	var named []int
	for _, column := range columns {
		if namesColumn(s.header[column]) {
			named = append(named, column)
		} else if delimited.ValuesOf(rows, column).Numeric {
			return columns
		}
	}
	if len(named) != 2 {
		return columns
	}

	first := delimited.ValuesOf(rows, named[0])
	second := delimited.ValuesOf(rows, named[1])
	if first.Shared(second) == 0 {
		return columns
	}
	return named
}

// checkEnds refuses the columns that are left, unless they can be a source and a target.
func (s *survey) checkEnds(left []int, rows []delimited.Record) error {
	const namesShown = 20
	header := strings.Join(s.header[:min(len(s.header), namesShown)], string(s.delimiter))

	if !isNodeTable(s.header) {
		if len(left) > 2 {
			return fmt.Errorf("line %d seems to be a header, but names no known source and target: %.60q; "+
				"say what the columns are, %s%s",
				s.headerLine, header, adviseColumns(rows, s.header), s.offerLabelledMatrix(rows))
		}
		canBeEnd := func(column int) bool { return s.canBeEnd(column, rows) }
		if len(left) == 2 && tally.All(left, canBeEnd) {
			return nil
		}
	}

	lacking := role.Source
	if role.Source.FindIn(s.header) != role.Absent {
		lacking = role.Target
	}
	return fmt.Errorf("line %d is a header with no %s column: %.60q; "+
		"each row must name both ends of an edge, and if it does, --columns can say where",
		s.headerLine, lacking, header)
}

func (s *survey) canBeEnd(column int, rows []delimited.Record) bool {
	values := delimited.ValuesOf(rows, column)
	isDetail := slices.Contains(detailNames, role.Simplify(s.header[column]))
	return !isDetail && !values.Fractions && !values.Multiline
}

// offerLabelledMatrix returns more advice, if each row is a name of its own and then numbers.
func (s *survey) offerLabelledMatrix(rows []delimited.Record) string {
	mayBeWeightedEdges := s.width <= 3 && delimited.ValuesOf(rows, 0).Numeric
	holdsEntries := func(row delimited.Record) bool { return adjacency.AreEntries(row.Cells[1:]) }
	if startsUniquely(rows) && !mayBeWeightedEdges && tally.All(rows, holdsEntries) {
		return "; " + adjacency.OfferMatrix
	}
	return ""
}
