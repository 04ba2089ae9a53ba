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
// two columns that are left when all others have a known role, or two that the evidence shows.
func (s *survey) nameUnknownColumns(rows []delimited.Record) error {
	plainNames := make([]string, len(s.header))
	for column, name := range s.header {
		plainNames[column] = withoutVariable(name)
	}
	if err := s.pickDetails(plainNames); err != nil {
		return err
	}

	found, err := s.chooseEnds(s.columnsLeft(plainNames, rows), rows)
	if err != nil {
		return err
	}

	source := found.source
	target := found.target
	isReversed := role.OfName(s.header[source]) == role.Target || role.OfName(s.header[target]) == role.Source
	if isReversed || role.FormPair(s.header[target], s.header[source]) {
		source, target = target, source
	}
	s.columns[role.Source] = source
	s.columns[role.Target] = target
	choice := fmt.Sprintf("line %d is taken as a header, with %.40q as the source and %.40q as the target",
		s.headerLine, s.header[source], s.header[target])
	if s.width > 2 && role.FormPair(s.header[source], s.header[target]) {
		s.req.Choicef("%s", choice)
	} else {
		s.req.Notef("%s; --start-line %d reads it as an edge", choice, s.headerLine)
	}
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

// chooseEnds finds the ends among the columns that are left, or else refuses the table.
func (s *survey) chooseEnds(left []int, rows []delimited.Record) (ends, error) {
	if len(left) <= 2 {
		canBeEnd := func(column int) bool { return s.canBeEnd(column, rows) }
		if len(left) < 2 || isNodeTable(s.header) || !tally.All(left, canBeEnd) {
			return ends{}, s.refuseForLackOfEnd(rows)
		}
		return ends{source: left[0], target: left[1]}, nil
	}

	e := newEvidence(rows, s.header)
	found, level := e.findEnds()
	if level == certain && slices.Contains(left, found.source) && slices.Contains(left, found.target) {
		return found, nil
	}
	if level == unknown && (isNodeTable(s.header) || e.placesEachRow()) {
		return ends{}, s.refuseForLackOfEnd(rows)
	}
	named, areNamed := s.namedLikeEnds(left, rows)
	if areNamed && !isNodeTable(s.header) && (level == unknown || found.isSameColumns(named)) {
		return named, nil
	}

	offers := s.offerLabelledMatrix(rows)
	if level == unknown {
		offers += offerNodes(rows)
	}
	return ends{}, fmt.Errorf("line %d seems to be a header, but names no known source and target: %.100q; %s%s",
		s.headerLine, s.headerText(), e.advise(), offers)
}

// namedLikeEnds returns the only two columns that are named like ends, if they share values.
// All other columns must hold text, since numbers could be weights.
func (s *survey) namedLikeEnds(columns []int, rows []delimited.Record) (pair ends, found bool) {
	var named []int
	for _, column := range columns {
		if namesColumn(s.header[column]) {
			named = append(named, column)
		} else if delimited.ValuesOf(rows, column).Numeric {
			return ends{}, false
		}
	}
	if len(named) != 2 {
		return ends{}, false
	}

	first := delimited.ValuesOf(rows, named[0])
	second := delimited.ValuesOf(rows, named[1])
	return ends{source: named[0], target: named[1]}, first.Shared(second) > 0
}

func (s *survey) canBeEnd(column int, rows []delimited.Record) bool {
	values := delimited.ValuesOf(rows, column)
	return !namesDetail(s.header[column]) && !values.Fractions && !values.Multiline
}

func (s *survey) headerText() string {
	return strings.Join(s.header, string(s.delimiter))
}

func (s *survey) refuseForLackOfEnd(rows []delimited.Record) error {
	lacking := role.Source
	if role.Source.FindIn(s.header) != role.Absent {
		lacking = role.Target
	}
	return fmt.Errorf("line %d is a header with no %s column: %.60q%s; "+
		"each row must name both ends of an edge, and if it does, --columns can say where",
		s.headerLine, lacking, s.headerText(), offerNodes(rows))
}

// offerNodes returns more advice, if each row starts with a name of its own.
func offerNodes(rows []delimited.Record) string {
	if !startsUniquely(rows) {
		return ""
	}
	return "; if the file is a table of nodes, give it with --nodes, and a table of links with --input"
}

// offerLabelledMatrix returns more advice, if each row is a name of its own and then numbers.
func (s *survey) offerLabelledMatrix(rows []delimited.Record) string {
	isSquare := len(rows) == s.width-1 || !s.sample.Whole && len(rows) < s.width
	mayBeWeightedEdges := delimited.ValuesOf(rows, 0).Numeric && (s.width <= 3 || !isSquare)
	holdsEntries := func(row delimited.Record) bool { return adjacency.AreEntries(row.Cells[1:]) }
	if startsUniquely(rows) && !mayBeWeightedEdges && tally.All(rows, holdsEntries) {
		return "; " + adjacency.OfferMatrix
	}
	return ""
}
