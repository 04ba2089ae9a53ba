package format

import (
	"context"
	"fmt"

	"ghsync/connector/internal/role"
	"ghsync/internal/suggest"
)

const (
	// MaxNodes bounds the nodes of a file.
	MaxNodes = 100_000_000
	// MaxDepth bounds how deep the lists or elements of a file may be nested.
	MaxDepth = 10_000
)

// Request asks a reader for the edges of one file. The reader writes to the Report, and
// changes nothing else.
type Request struct {
	Options
	*Report
	// Context bounds the reading, up to the last row.
	Context context.Context
	// Spec is the option Columns, parsed.
	Spec role.Spec
	// GuessedLines is a generous guess at the number of the file's lines, or 0.
	GuessedLines int
}

// CheckSize refuses a graph that is beyond the limits, and any graph once the context has ended.
func (r *Request) CheckSize(nodes, edges int) error {
	if nodes > MaxNodes {
		return fmt.Errorf("the file has more than %d nodes", MaxNodes)
	}
	if err := r.Context.Err(); err != nil {
		return err
	}
	if r.Fits == nil {
		return nil
	}
	return r.Fits(nodes, edges)
}

// Wanted returns the name that the flags give to a role, and whether the file must have it.
func (r *Request) Wanted(wanted role.Role) (name string, required bool) {
	if name := r.Spec.Names[wanted]; name != "" {
		return name, true
	}
	if r.Lenient && r.Spec.HasEnds() {
		return "", false
	}

	switch wanted {
	case role.Weight:
		name = r.Weight
	case role.Time:
		name = r.Time
	}
	return name, name != "" && !r.Lenient
}

// Pick returns which of the names of columns or attributes has a role, or role.Absent.
// Its error holds only the name that is missing and a suggestion, for the caller's sentence.
func (r *Request) Pick(names []string, wanted role.Role) (int, error) {
	name, required := r.Wanted(wanted)
	if name == role.Skip {
		return role.Absent, nil
	}
	if position := role.FindName(names, name); position != role.Absent {
		return position, nil
	}
	if required {
		return role.Absent, fmt.Errorf("%q%s", name, suggest.Nearest(name, names))
	}
	if r.Spec.HasEnds() { // then --columns lists all roles that are wanted
		return role.Absent, nil
	}

	position := wanted.FindIn(names)
	changesResult := wanted == role.Time || wanted == role.Weight && !r.NoWeight
	if position != role.Absent && changesResult && role.Simplify(names[position]) != wanted.String() {
		r.Notef("the column %q is taken as the %s", names[position], wanted)
	}
	return position, nil
}

// IsDeclined reports whether --columns turns down the role that a name usually has.
func (r *Request) IsDeclined(name string) bool {
	return r.Spec.Declines(role.OfName(name))
}
