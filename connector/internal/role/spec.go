package role

import (
	"fmt"
	"slices"
	"strings"
)

// Spec is the value of --columns, which has two forms:
//
//	source,target,-,time          roles in the order of the file's columns
//	source=Caller,target=Callee   roles by the names in the file's header
//
// The second form may leave out both ends. Then the roles that it does not name are found as usual.
type Spec struct {
	// Items is the number of items in the list, and 0 if the flag is not given.
	Items  int
	ByName bool
	// Positions holds the place of each role in the list.
	Positions Positions
	// Names holds the name that the second form gives to each role.
	Names [Count]string
}

// skipWords all stand for a column without a role.
var skipWords = []string{"", Skip, "_", "skip", "ignore"}

// ParseSpec reads the value of --columns, which may be empty.
func ParseSpec(text string) (Spec, error) {
	spec := Spec{ByName: strings.Contains(text, "="), Positions: NoPositions()}
	if text == "" {
		return spec, nil
	}

	for item := range strings.SplitSeq(text, ",") {
		if !spec.add(item) {
			return spec, fmt.Errorf("--columns has %q: list source, target, weight, time, type, cc, bcc or - "+
				"in the file's order, each once, or all as in source=NAME", item)
		}
	}

	hasSource := spec.Positions.Has(Source)
	hasTarget := spec.Positions.Has(Target)
	if hasSource != hasTarget || !hasSource && !spec.ByName {
		return spec, fmt.Errorf("--columns %s lacks source or target", text)
	}
	return spec, nil
}

// add appends an item of the list, and reports whether the item is valid.
func (s *Spec) add(item string) bool {
	position := s.Items
	s.Items++

	word, name, hasName := strings.Cut(strings.TrimSpace(item), "=")
	if hasName != s.ByName {
		return false
	}
	r := OfName(word)
	if r == None {
		return slices.Contains(skipWords, word)
	}
	if s.Positions.Has(r) {
		return false
	}
	s.Positions[r] = position
	s.Names[r] = name
	return true
}

// HasEnds reports whether the flag says which columns are the source and the target.
func (s *Spec) HasEnds() bool {
	return s.Positions.Has(Source)
}

// NamesEnds reports whether the flag gives the names of the source and the target.
func (s *Spec) NamesEnds() bool {
	return s.ByName && s.HasEnds()
}

// ByPosition reports whether the flag lists the roles in the order of the columns.
func (s *Spec) ByPosition() bool {
	return s.Items > 0 && !s.ByName
}

// Declines reports whether the flag turns a role down, as "time=-" does.
func (s *Spec) Declines(r Role) bool {
	return r != None && s.Names[r] == Skip
}

// IsHeader reports whether cells name a source and a target, by the names that the flag
// gives or else by the usual ones.
func (s *Spec) IsHeader(cells []string) bool {
	if !s.NamesEnds() {
		return NamesBothEnds(cells)
	}
	return FindName(cells, s.Names[Source]) != Absent && FindName(cells, s.Names[Target]) != Absent
}

// NamesBothEnds reports whether cells hold usual names of a source and of a target.
func NamesBothEnds(cells []string) bool {
	return Source.FindIn(cells) != Absent && Target.FindIn(cells) != Absent
}

// Order holds the role of each column of a table.
type Order []Role

// NewOrder returns the order of a table in which no column has a role yet.
func NewOrder(columns int) Order {
	return slices.Repeat(Order{None}, columns)
}

// Has reports whether some column has a role.
func (o Order) Has(r Role) bool {
	return slices.Contains(o, r)
}

// Positions returns the column of each role.
func (o Order) Positions() Positions {
	positions := NoPositions()
	for column, r := range o {
		if r != None {
			positions[r] = column
		}
	}
	return positions
}

// String returns the order as a value of --columns, without the skipped columns at its end.
func (o Order) String() string {
	return strings.TrimRight(o.InFull(), ","+Skip)
}

// InFull returns the order as a value of --columns that lists every column.
func (o Order) InFull() string {
	words := make([]string, len(o))
	for column, r := range o {
		words[column] = r.String()
	}
	return strings.Join(words, ",")
}
