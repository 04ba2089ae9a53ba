package document

import (
	"strings"

	"ghsync/connector/internal/format"
	"ghsync/connector/internal/literal"
	"ghsync/connector/internal/role"
)

const (
	// MaxAttributes bounds the different attributes of a file.
	MaxAttributes = 1 << 16
	// safeLead is by how many its numbers must outnumber its words before an attribute
	// counts as numeric for good. Its further values are then not parsed.
	safeLead = 1000
)

// Set gives the latest edge an attribute, unless the value is empty.
func (d *Document) Set(name, value string) {
	value = strings.TrimSpace(value)
	if value == "" {
		return
	}

	a := d.attributes.named(name)
	a.count(value)
	if a.kept {
		latest := len(d.edges) - 1
		a.store(int32(latest), d.edges[latest].line, value)
	}
}

// Mention makes known an attribute that edges or nodes may have. Mentions settle the order
// of the attributes.
func (d *Document) Mention(name string) {
	d.attributes.named(name)
}

// Declare says that the edges have an attribute, even if no edge gives it a value.
func (d *Document) Declare(name string) {
	d.attributes.named(name).declared = true
}

// DeclareDefault declares an attribute, with the value for the edges that give none.
func (d *Document) DeclareDefault(name, value string) {
	a := d.attributes.named(name)
	a.declared = true
	a.fallback = value
}

// WeighOneByDefault lets an edge without a weight weigh 1, if other edges have weights.
func (d *Document) WeighOneByDefault() {
	d.attributes.named("weight").fallback = "1"
}

// attributeSet holds the attributes of the edges.
type attributeSet struct {
	req     *format.Request
	byName  map[string]*attribute
	list    []*attribute // in the order in which they appear
	tooMany bool
}

// named returns the attribute of a name, which all keys of that name share.
func (s *attributeSet) named(name string) *attribute {
	if a, known := s.byName[name]; known {
		return a
	}

	a := &attribute{name: strings.Clone(name)}
	if len(s.list) == MaxAttributes {
		s.tooMany = true
		return a
	}
	a.kept = s.mayGetRole(name) || s.req.Links.Wants(name)
	s.byName[a.name] = a
	s.list = append(s.list, a)
	return a
}

// wantedRoles returns the roles that attributes can get.
func (s *attributeSet) wantedRoles() []role.Role {
	if s.req.Type {
		return []role.Role{role.Weight, role.Time, role.Type}
	}
	return []role.Role{role.Weight, role.Time}
}

func (s *attributeSet) mayGetRole(name string) bool {
	for _, r := range s.wantedRoles() {
		wanted, _ := s.req.Wanted(r)
		if role.OfName(name) == r || role.IsNamed(name, wanted) {
			return true
		}
	}
	return s.req.Type && name == "label"
}

// attribute is one attribute of the edges. To save memory, its values are kept only if it
// may get a role, or is asked for. Of any other it is only known whether the values are numbers.
type attribute struct {
	name     string
	fallback string // the value of an edge that has none
	declared bool   // the file says that the edges have it
	kept     bool

	numbers   int // how many values are numbers
	words     int // how many are not
	clashLine int // the first line that gives one edge two values, or 0

	// The edge with the number edges[i] has the value values[i]. The numbers rise.
	edges  []int32
	values []string
}

func (a *attribute) count(value string) {
	switch {
	case a.numbers > a.words+safeLead || literal.IsNumber(value):
		a.numbers++
	case !literal.IsMissing(value):
		a.words++
	}
}

func (a *attribute) hasValues() bool {
	return a.numbers+a.words > 0
}

// isNumeric reports whether most values are numbers, or else the default is one.
func (a *attribute) isNumeric() bool {
	if !a.hasValues() {
		return a.declared && literal.IsNumber(a.fallback)
	}
	return a.numbers > a.words
}

// store keeps the value of an edge. No later edge may have a value yet.
func (a *attribute) store(edge int32, line int, value string) {
	last := len(a.edges) - 1
	if last >= 0 && a.edges[last] == edge {
		differs := literal.PlainNumber(a.values[last]) != literal.PlainNumber(value)
		if differs && a.clashLine == 0 {
			a.clashLine = line
		}
		return
	}

	if last >= 0 && a.values[last] == value {
		value = a.values[last] // a run of equal values shares one copy
	} else {
		value = strings.Clone(value)
	}
	a.edges = append(a.edges, edge)
	a.values = append(a.values, value)
}

// cursor reads the values of an attribute in the order of the edges.
type cursor struct {
	edges    []int32
	values   []string
	fallback string
}

// cursor starts at the first edge. For a nil attribute, all values are empty.
func (a *attribute) cursor() cursor {
	if a == nil {
		return cursor{}
	}
	return cursor{edges: a.edges, values: a.values, fallback: a.fallback}
}

// valueOf returns the value of an edge, which may not precede the edge of the call before.
func (c *cursor) valueOf(edge int) string {
	for len(c.edges) > 0 && int(c.edges[0]) < edge {
		c.edges = c.edges[1:]
		c.values = c.values[1:]
	}
	if len(c.edges) > 0 && int(c.edges[0]) == edge {
		return c.values[0]
	}
	return c.fallback
}
