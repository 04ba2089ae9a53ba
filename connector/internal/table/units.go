package table

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"ghsync/connector/internal/delimited"
	"ghsync/connector/internal/format"
	"ghsync/connector/internal/literal"
	"ghsync/connector/internal/notation"
	"ghsync/connector/internal/role"
)

// unit matches what a second line of the header holds: nothing, a rule, a unit in brackets or a type.
var unit = regexp.MustCompile(`(?i)^([^\pL\pN]*|[(\[<].*[)\]>]|ids?|names?|nodes?|units?|text|str(ing)?|` +
	`char(acter)?|chr|varchar.*|(big)?int(eger|32|64)?|long|numeric|number|object|factor|discrete|nominal|` +
	`none|n/?a)$`)

// judgeSecondHeader looks at the row below a header, which may give units or types, or the
// header in another language. It returns the rows that may be edges.
func (s *survey) judgeSecondHeader(rows []delimited.Record) ([]delimited.Record, error) {
	if s.req.StartLine > 0 || len(rows) < 2 || s.held != nil {
		return rows, nil
	}
	first := rows[0]
	rest := rows[1:]
	source, target := s.ends(first)
	sources := s.valuesOf(rest, role.Source)
	targets := s.valuesOf(rest, role.Target)

	recurs := func(name string) bool { return sources.Distinct[name] || targets.Distinct[name] }
	if recurs(source) || recurs(target) || strings.Contains(first.Text, "@") || s.hasWeightOrTime(first) {
		return rows, nil
	}

	endsAreUnits := unit.MatchString(source) && unit.MatchString(target) &&
		!slices.ContainsFunc(sources.Cells, unit.MatchString)
	endsAreWords := source != "" && target != "" && !literal.HasDigit(source+target)
	wordsAboveNumbers := endsAreWords && sources.Numeric && targets.Numeric
	wordForValue := s.hasWordForValue(first, rest)

	switch {
	case endsAreUnits || wordForValue && wordsAboveNumbers:
		s.holdUnits(first)
		return rest, nil
	case wordForValue:
		return nil, fmt.Errorf("line %d, %.60q, has a word for its weight or time, and names that do not recur: "+
			"correct it, or if it is no edge give --start-line %d", first.Number, first.Text, first.Number+1)
	case wordsAboveNumbers || s.readsLikeHeader(first, rest):
		s.holdUnlessItRecurs(first, "a second header")
	}
	return rows, nil
}

func (s *survey) hasWeightOrTime(row delimited.Record) bool {
	for _, r := range []role.Role{role.Weight, role.Time} {
		cell := row.Cell(s.columns[r])
		if literal.StartsWithDigit(cell) || notation.IsDate(cell) {
			return true
		}
	}
	return false
}

// hasWordForValue reports whether a row without a weight or a time has a word where the
// rest have one.
func (s *survey) hasWordForValue(first delimited.Record, rest []delimited.Record) bool {
	for _, r := range []role.Role{role.Weight, role.Time} {
		cell := first.Cell(s.columns[r])
		if cell == "" || literal.IsMissing(cell) {
			continue
		}
		if roleOfValues(s.valuesOf(rest, r).Cells) != role.None {
			return true
		}
	}
	return false
}

func (s *survey) readsLikeHeader(first delimited.Record, rest []delimited.Record) bool {
	source, target := s.ends(first)
	if !namesColumn(source) || !namesColumn(target) {
		return false
	}
	verdict := judgeFirstRow(first, rest, s.columns[role.Source], s.columns[role.Target])
	return verdict == isHeader || verdict == isUnclear
}

// holdUnits holds back a row that is skipped, unless one of its names recurs.
func (s *survey) holdUnits(first delimited.Record) {
	s.hold(first, func(seen format.Seen) (bool, error) {
		if s.recurs(first, seen) {
			return true, nil
		}
		s.req.Notef("skipped line %d, which holds units or types and no edge: %.60q; --start-line %[1]d reads it",
			first.Number, first.Text)
		return false, nil
	})
}
