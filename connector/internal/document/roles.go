package document

import (
	"errors"
	"fmt"
	"slices"

	"ghsync/connector/internal/role"
)

// attributesByRole holds nil for a role that no attribute has.
type attributesByRole [role.Count]*attribute

// choose gives roles to the attributes as to the columns of a table.
func (s *attributeSet) choose() (attributesByRole, error) {
	var chosen attributesByRole
	if s.tooMany {
		return chosen, fmt.Errorf("the edges have more than %d different attributes", MaxAttributes)
	}

	var present []*attribute
	for _, a := range s.list {
		if a.declared || a.hasValues() {
			present = append(present, a)
		}
	}

	for _, r := range s.wantedRoles() {
		a, err := s.pick(present, r)
		if err != nil {
			return chosen, err
		}
		if a == nil || r == role.Weight && s.req.NoWeight {
			continue
		}
		if a.clashLine > 0 {
			return chosen, fmt.Errorf("line %d gives one edge two values of %q: "+
				"correct it, or go without by --columns %s=-", a.clashLine, a.name, r)
		}
		chosen[r] = a
	}

	if !s.req.NoWeight {
		s.noteUnused(present, chosen)
	}
	return chosen, nil
}

// pick returns the attribute that has a role, or nil.
func (s *attributeSet) pick(attributes []*attribute, r role.Role) (*attribute, error) {
	names := make([]string, len(attributes))
	for i, a := range attributes {
		names[i] = a.name
	}

	position, err := s.req.Pick(names, r)
	if err != nil {
		return nil, fmt.Errorf("the edges have no key %w", err)
	}
	if position != role.Absent {
		return attributes[position], nil
	}
	if r != role.Type {
		return nil, nil
	}

	position = slices.Index(names, "label")
	if position < 0 {
		return nil, errors.New("--window type needs edges with an attribute named type or label")
	}
	return attributes[position], nil
}

// idNames are attributes whose numbers only tell the edges apart.
var idNames = []string{"id", "key", "networkxkey", "edgeid"}

// noteUnused names the attributes without a role that could be weights.
func (s *attributeSet) noteUnused(attributes []*attribute, chosen attributesByRole) {
	const namesShown = 50
	var unused []string
	for _, a := range attributes {
		if !a.isNumeric() || slices.Contains(chosen[:], a) {
			continue
		}
		if !slices.Contains(idNames, role.Simplify(a.name)) && !s.req.IsAccountedFor(a.name) {
			unused = append(unused, a.name)
		}
	}

	if unused != nil {
		s.req.Notef("the edges have numbers under %.100q, which are not used: to weigh by one, name it with --weight",
			unused[:min(len(unused), namesShown)])
	}
}
