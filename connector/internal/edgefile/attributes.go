package edgefile

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

const maxAttributes = 1 << 16

// attributes holds the values of those attributes of edges that may get a role, and
// of the others only whether they are numbers.
type attributes struct {
	file   *File
	byName map[string]*attribute
	list   []*attribute // as they appear
	edge   int32        // the current one
	line   int
	// separator is that of a table, whose decimal mark is open. Other formats have a point.
	separator byte
	tooMany   bool
}

type attribute struct {
	name string
	// fallback is the value of an edge that has none.
	fallback       string
	declared, kept bool
	numbers, words int
	clash          int // the first line with two values for one edge

	edges  []int32 // rising
	values []string
}

// named returns the attribute of a name, which all keys of that name share.
func (as *attributes) named(name string) *attribute {
	a := as.byName[name]
	if a != nil {
		return a
	}
	if a = (&attribute{name: strings.Clone(name)}); len(as.list) == maxAttributes {
		as.tooMany = true
		return a
	}
	for r := weight; r <= kind; r++ {
		wanted, _ := as.file.wanted(r)
		a.kept = a.kept || (r != kind || as.file.opts.Type) && (roleOfName(name) == r || find([]string{name}, wanted) == 0)
	}
	a.kept = a.kept || as.file.opts.Type && name == "label"
	as.byName[a.name], as.list = a, append(as.list, a)
	return a
}

// set gives the current edge a value, unless that is empty.
func (as *attributes) set(name, value string) {
	if value = strings.TrimSpace(value); value == "" {
		return
	}
	a := as.named(name)
	if a.numbers > a.words+sampleLines || isNumber(value) {
		a.numbers++
	} else if !isMissing(value) {
		a.words++
	}
	switch last := len(a.edges) - 1; {
	case !a.kept:
	case last < 0 || a.edges[last] != as.edge:
		if last >= 0 && a.values[last] == value {
			value = a.values[last]
		} else {
			value = strings.Clone(value)
		}
		a.edges, a.values = append(a.edges, as.edge), append(a.values, value)
	case a.clash == 0 && plainNumber(a.values[last]) != plainNumber(value):
		a.clash = as.line
	}
}

// of returns the value of an edge. Calls must come in the order of the edges.
func (a *attribute) of(edge int) string {
	if a == nil {
		return ""
	}
	for len(a.edges) > 0 && int(a.edges[0]) < edge {
		a.edges, a.values = a.edges[1:], a.values[1:]
	}
	if len(a.edges) > 0 && int(a.edges[0]) == edge {
		return a.values[0]
	}
	return a.fallback
}

// choose gives the roles to attributes as to columns, and notes the numbers that are left over.
func (as *attributes) choose() (chosen [roles]*attribute, err error) {
	f := as.file
	if as.tooMany {
		return chosen, fmt.Errorf("the edges have more than %d different attributes", maxAttributes)
	}
	list := slices.DeleteFunc(as.list, func(a *attribute) bool { return !a.declared && a.numbers+a.words == 0 })
	names := make([]string, len(list))
	for i, a := range list {
		names[i] = a.name
	}
	for r := weight; r <= time || r == kind && f.opts.Type; r++ {
		i, err := f.pick(names, r)
		if r == kind && i == absent && err == nil {
			if i = slices.Index(names, "label"); i == absent {
				return chosen, errors.New("--window type needs edges with an attribute named type or label")
			}
		}
		switch {
		case err != nil:
			return chosen, fmt.Errorf("the edges have no key %w", err)
		case i == absent:
		case list[i].clash > 0 && (r != weight || !f.opts.NoWeight):
			return chosen, fmt.Errorf("line %d gives one edge two values of %q: correct it, or go without by --columns %s=-", list[i].clash, names[i], r)
		default:
			chosen[r] = list[i]
		}
	}
	if f.opts.NoWeight {
		chosen[weight] = nil
	} else {
		as.noteUnused(slices.DeleteFunc(list, func(a *attribute) bool { return slices.Contains(chosen[:], a) }))
	}
	return chosen, nil
}

func (as *attributes) noteUnused(left []*attribute) {
	var unused []string
	for _, a := range left {
		if (a.numbers > a.words || a.numbers+a.words == 0 && a.declared && isNumber(a.fallback)) &&
			!slices.Contains([]string{"id", "key", "networkxkey", "edgeid"}, simplify(a.name)) && !as.file.isDeclined(a.name) {
			unused = append(unused, a.name)
		}
	}
	if unused != nil {
		as.file.note("the edges have numbers under %.100q, which are not used: to weigh by one, give --weight %s", unused[:min(len(unused), 50)], shellWord(unused[0]))
	}
}

// shellWord quotes a value of a flag, if a shell would not pass it as it is.
func shellWord(value string) string {
	if strings.Trim(strings.ToLower(value), "abcdefghijklmnopqrstuvwxyz0123456789_-.,=:") == "" {
		return value
	}
	if value = strings.ReplaceAll(value, "'", `'\''`); strings.ContainsFunc(value, func(r rune) bool { return r < ' ' || 0x7f <= r && r < 0xa0 }) {
		return "NAME"
	}
	return "'" + value + "'"
}
