package table

import (
	"cmp"
	"errors"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"ghsync/connector/internal/delimited"
	"ghsync/connector/internal/format"
	"ghsync/connector/internal/mail"
	"ghsync/connector/internal/role"
)

// This file settles what the cells mean, once the columns are known.

// findRequoted returns the columns whose values have a second pair of quotes, as Neo4j
// Browser writes them.
func (s *survey) findRequoted(rows []delimited.Record) []int {
	var requoted []int
	for _, column := range s.columns {
		if column != role.Absent && isRequoted(rows, column) {
			requoted = append(requoted, column)
		}
	}
	if requoted != nil {
		s.req.Choicef("values have a second pair of quotes, as Neo4j Browser writes them, which is taken off")
	}
	return requoted
}

func isRequoted(rows []delimited.Record, column int) bool {
	hasValue := false
	for _, row := range rows {
		cell := row.Cell(column)
		if cell == "" || cell == "null" {
			continue
		}
		if !isQuoted(cell) {
			return false
		}
		hasValue = true
	}
	return hasValue
}

func isQuoted(cell string) bool {
	return len(cell) > 1 && cell[0] == '"' && cell[len(cell)-1] == '"'
}

// unquoteAgain takes the second pair of quotes off a cell.
func unquoteAgain(cell string) string {
	inner := cell[1 : len(cell)-1]
	return strings.TrimSpace(strings.ReplaceAll(inner, `\"`, `"`))
}

// findRecipients returns nil unless a row may stand for several links.
func (s *survey) findRecipients(rows []delimited.Record) (*mail.Recipients, error) {
	sources := make([]string, len(rows))
	targets := make([]string, len(rows))
	for i, row := range rows {
		sources[i], targets[i] = s.ends(row)
	}
	recipients, err := mail.FindRecipients(s.req, sources, targets)
	if err != nil {
		return nil, err
	}

	listed := &s.req.Spec.Positions
	if recipients == nil && (listed.Has(role.CC) || listed.Has(role.BCC)) {
		return mail.PlainRecipients(s.req), nil
	}
	if recipients != nil && s.req.Mail == "" && !s.req.Splits() {
		s.dropFalseCopies(rows)
	}
	return recipients, nil
}

// dropFalseCopies takes the role from a column that is named cc or bcc, but holds something
// other than addresses, such as a count.
func (s *survey) dropFalseCopies(rows []delimited.Record) {
	for _, r := range []role.Role{role.CC, role.BCC} {
		if s.req.Spec.Positions.Has(r) {
			continue
		}
		values := s.valuesOf(rows, r)
		if !hasAddresses(values) && slices.ContainsFunc(values.Cells, mail.NamesSomeone) {
			s.columns[r] = role.Absent
		}
	}
}

// checkType refuses --window type for edges without a type. In mail, the fields to, cc and
// bcc can be the types.
func (s *survey) checkType(hasRecipients bool) error {
	hasCopies := hasRecipients && (s.columns.Has(role.CC) || s.columns.Has(role.BCC))
	if s.req.Type && !s.columns.Has(role.Type) && !hasCopies {
		return errors.New("--window type needs a column named type")
	}
	return nil
}

var (
	// importID matches a header of neo4j-admin import, with the id space in ":START_ID(Shop)".
	importID = regexp.MustCompile(`(?i):(?:START|END)_ID(?:\((.*)\))?`)
	// konectBipartite matches the first line of KONECT's graphs with two kinds of node.
	konectBipartite = regexp.MustCompile(`^%\s*bip(\s|$)`)
)

// findSpaces settles whether sources and targets are different kinds of node. It warns of
// a header such as "user,movie" above numbers, where nothing settles that.
func (s *survey) findSpaces(rows []delimited.Record) {
	sourceName := delimited.CellAt(s.header, s.columns[role.Source])
	targetName := delimited.CellAt(s.header, s.columns[role.Target])
	s.spaces = s.req.ChooseSpaces(s.declaredSpaces(sourceName, targetName))
	if s.req.IDSpaces != "" || s.spaces.AreTwo() {
		return
	}

	namesAreUsual := role.OfName(sourceName) != role.None || role.OfName(targetName) != role.None
	if namesAreUsual || stem(sourceName) == stem(targetName) || role.FormPair(sourceName, targetName) {
		return
	}
	sources := s.valuesOf(rows, role.Source)
	targets := s.valuesOf(rows, role.Target)
	mayShare := sources.Shared(targets) > 0 || !s.sample.Whole
	if sources.Numeric && targets.Numeric && mayShare {
		s.req.Notef("a number under %.40q and under %.40q is one node: "+
			"if they count different things, give --id-spaces two, and else --id-spaces one", sourceName, targetName)
	}
}

// declaredSpaces reports whether the file declares two id spaces, and proposes their names.
func (s *survey) declaredSpaces(sourceName, targetName string) (declared bool, names format.IDSpaces) {
	start := importID.FindStringSubmatch(sourceName)
	end := importID.FindStringSubmatch(targetName)
	if start != nil && end != nil {
		names = format.IDSpaces{Sources: start[1], Targets: end[1]}
		return names.Sources != names.Targets, names
	}
	declared = konectBipartite.MatchString(s.sample.Lines[0].Text)
	return declared, format.IDSpaces{Sources: sourceName, Targets: targetName}
}

// noteUnused names the columns that are not read, and that the user may have expected to be.
func (s *survey) noteUnused(rows []delimited.Record, hasRecipients bool) {
	const namesShown = 50
	var unused []string
	hint := "--weight, --time or --columns can name them"

	for column := range s.width {
		name := delimited.CellAt(s.header, column)
		r := s.columns.RoleAt(column)
		isIdleType := r == role.Type && !s.req.Type && !s.req.Spec.HasEnds()

		switch {
		case r.IsCopy() && !hasRecipients:
			unused = append(unused, name)
			hint += "; if cc and bcc hold recipients, give --mail on"
		case r != role.None && !isIdleType:
			// The column is read.
		case !s.req.Spec.HasEnds():
			if name != "" && !s.req.IsAccountedFor(name) {
				unused = append(unused, name)
			}
		case s.mayBeForgottenWeight(rows, column):
			unused = append(unused, cmp.Or(name, strconv.Itoa(column+1)))
		}
	}

	if unused != nil {
		s.req.Notef("the columns %.200q are not used; %s", unused[:min(len(unused), namesShown)], hint)
	}
}

// mayBeForgottenWeight is true of a column of numbers that --columns leaves out without
// skipping it, in a table that has no weights otherwise.
func (s *survey) mayBeForgottenWeight(rows []delimited.Record, column int) bool {
	spec := &s.req.Spec
	if s.req.NoWeight || s.columns.Has(role.Weight) || spec.Names[role.Weight] != "" {
		return false
	}

	leftOut := column >= spec.Items
	if spec.ByName {
		leftOut = delimited.CellAt(s.header, column) != ""
	}
	return leftOut && delimited.ValuesOf(rows, column).Numeric
}
