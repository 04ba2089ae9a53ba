package table

import (
	"fmt"
	"slices"
	"strings"

	"ghsync/connector/internal/adjacency"
	"ghsync/connector/internal/delimited"
	"ghsync/connector/internal/literal"
	"ghsync/connector/internal/notation"
	"ghsync/connector/internal/role"
)

// This file is about columns without names, whose roles only their values can tell.

// guessColumns takes the first two columns as source and target, and each further one as
// what its values show.
func (s *survey) guessColumns(rows []delimited.Record) error {
	weightsMayLack := s.req.DefaultWeight || s.req.NoWeight
	if s.header == nil && adjacency.AreLists(rows, s.sample.Whole, weightsMayLack) {
		return s.refuseRagged(rows)
	}

	order, err := s.guessEnds(rows)
	if err != nil {
		return err
	}
	order, err = s.guessDetails(order, rows)
	if err != nil {
		return err
	}

	first := delimited.ValuesOf(rows, 0)
	second := delimited.ValuesOf(rows, 1)
	if s.header == nil && s.width == 2 && first.Fractions != second.Fractions {
		s.req.Notef("from line %d on one of the two columns holds fractions, "+
			"which are read as names of nodes, not as weights", s.start)
	}
	return s.placeColumns(order.Positions())
}

// refuseRagged refuses rows that could be lists of neighbours. The likelier advice comes first.
func (s *survey) refuseRagged(rows []delimited.Record) error {
	e := newEvidence(rows, nil)
	if e.hasOnlyTwoEnds() {
		return fmt.Errorf("from line %d on the rows differ in length; %s; %s", s.start, e.advise(), adjacency.OfferList)
	}
	return fmt.Errorf("from line %d on the rows are not like those of a table: %s; for a table, %s",
		s.start, adjacency.OfferList, e.askForEnds())
}

// hasOnlyTwoEnds reports whether each row has two ends, and no further column holds their names.
func (e *evidence) hasOnlyTwoEnds() bool {
	pair, found := e.endsByValues()
	if !found {
		return false
	}
	for column, values := range e.columns {
		isEnd := column == pair.source || column == pair.target
		hasGaps := len(values.Cells) < len(e.rows)
		holdsNodes := values.Shared(e.columns[pair.source]) > 0 && !e.countsRows(column)
		if isEnd && hasGaps || !isEnd && holdsNodes {
			return false
		}
	}
	return true
}

// guessEnds returns the roles of the columns up to the target.
func (s *survey) guessEnds(rows []delimited.Record) (role.Order, error) {
	order := role.Order{role.Source, role.Target}
	switch {
	case s.header != nil && s.header[0] == "": // the first column names the rows
		order = role.Order{role.None, role.Source, role.Target}
	case s.width > 2 && isArrow(delimited.ValuesOf(rows, 1)):
		order = role.Order{role.Source, role.None, role.Target}
	case s.width > 2:
		e := newEvidence(rows, nil)
		if doubt := e.doubtFirstTwo(); doubt != "" {
			return nil, fmt.Errorf("from line %d on, %s; %s", s.start, doubt, e.advise())
		}
	}

	if len(order) > s.width {
		return nil, fmt.Errorf("line %d is a header with no source column: "+
			"each row must name both ends of an edge", s.headerLine)
	}
	return order, nil
}

// isArrow is true of the middle column in "a -> b".
func isArrow(values delimited.Values) bool {
	return len(values.Distinct) == 1 && strings.Trim(values.Cells[0], "<>-=→") == ""
}

// guessDetails appends the roles of the columns after the target.
func (s *survey) guessDetails(order role.Order, rows []delimited.Record) (role.Order, error) {
	var taken []string
	for column := len(order); column < s.width; column++ {
		r := roleOfValues(delimited.ValuesOf(rows, column).Cells)
		if r == role.None || order.Has(r) {
			return nil, fmt.Errorf("the columns have no names, and line %d does not show what column %d is; %s%s",
				s.start, column+1, newEvidence(rows, nil).advise(), s.offerOtherFormats(rows, column, r))
		}
		if s.req.Spec.Declines(r) {
			order = append(order, role.None)
			continue
		}
		order = append(order, r)
		taken = append(taken, fmt.Sprintf("column %d as the %s", column+1, r))
	}

	if taken != nil {
		s.req.Choicef("took %s, by its values; --columns %s is that choice", strings.Join(taken, " and "), order)
	}
	return order, nil
}

// offerOtherFormats returns more advice for a column that cannot get a role. The last
// argument is the role that the column's values suggest.
func (s *survey) offerOtherFormats(rows []delimited.Record, column int, suggested role.Role) string {
	if s.header != nil {
		return ""
	}
	var offers string

	mayBeSquare := len(rows) == s.width || !s.sample.Whole && len(rows) < s.width
	if mayBeSquare && adjacency.AreEntries(rows[0].Cells) {
		offers += "; " + adjacency.OfferMatrix
	}

	first := delimited.ValuesOf(rows, 0)
	second := delimited.ValuesOf(rows, 1)
	holdsNodes := second.Shared(first) > 0 && delimited.ValuesOf(rows, column).Shared(second) > 0
	if suggested == role.None && holdsNodes && startsUniquely(rows) {
		offers += "; " + adjacency.OfferList
	}
	return offers
}

// These thresholds tell times from weights.
const (
	// Numbers from this one on are epoch times. It is the first second of 1980.
	earliestEpoch = 315532800
	// So many different numbers in rising order are no weights: the file is sorted by them.
	longRun = 20
	// A long run of whole numbers is a time if it goes beyond this. Below it, the run could
	// as well be years or ids.
	largeRun = 10_000
	// Numbers above this that differ by less than a factor of two look like years, or like
	// dates without separators.
	yearLike = 1000
)

// roleOfValues returns Weight or Time, or None if the values do not tell.
func roleOfValues(cells []string) role.Role {
	var numbers []float64
	for _, cell := range cells {
		number, isNumber := literal.Number(cell)
		switch {
		case isNumber:
			numbers = append(numbers, number)
		case notation.IsDate(cell):
			return role.Time
		case len(numbers) == 0 && !literal.StartsWithDigit(cell):
			return role.None
		}
	}
	if len(numbers) == 0 {
		return role.None
	}

	least := slices.Min(numbers)
	most := slices.Max(numbers)
	rising := slices.IsSorted(numbers) && len(slices.Compact(numbers)) >= longRun
	hasMark := func(cell string) bool { return strings.ContainsAny(cell, ".,") }
	whole := !slices.ContainsFunc(cells, hasMark)

	switch {
	case least >= earliestEpoch || rising && whole && most > largeRun:
		return role.Time
	case rising || least > yearLike && most < 2*least:
		return role.None
	}
	return role.Weight
}
