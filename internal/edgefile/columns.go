package edgefile

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"ghsync/internal/suggest"
)

// role is what a column holds.
type role int

const (
	source role = iota
	target
	weight
	time
	kind
	roles

	absent = -1
)

// usualNames are those of each role, in the form of simplify and the likeliest first.
var usualNames = [roles][]string{
	source: strings.Fields("source startid from src sender sourceid fromid fromnodeid fromnode sourcenode node1 origin start"),
	target: strings.Fields("target endid to dst dest recipient receiver destination targetid toid tonodeid tonode targetnode node2 end"),
	weight: strings.Fields("weight weights capacity strength count value"),
	time:   strings.Fields("time timestamp datetime date ts sentat sent createdat"),
	kind:   {"type"},
}

var (
	remark      = regexp.MustCompile(`\s*[(\[].*[)\]]\s*$`)
	importRole  = regexp.MustCompile(`^.*:(start_id|end_id|type)$`)
	importType  = regexp.MustCompile(`:(int|long|float|double|string|date|datetime|localdatetime)$`)
	punctuation = regexp.MustCompile(`[\s_\-.*:]+`)
)

// simplify drops letter case, punctuation, units, and the suffixes of neo4j-admin import.
func simplify(name string) string {
	name = remark.ReplaceAllString(strings.ToLower(name), "")
	return punctuation.ReplaceAllString(importType.ReplaceAllString(importRole.ReplaceAllString(name, "$1"), ""), "")
}

// find returns the position of the first of the names that a header has.
func find(header []string, names ...string) int {
	for _, name := range names {
		if i := slices.IndexFunc(header, func(cell string) bool { return strings.EqualFold(cell, name) || simplify(cell) == name }); i >= 0 && name != "" {
			return i
		}
	}
	return absent
}

// columnSpec is the value of --columns: roles in order, or role=name for a file with a header.
type columnSpec struct {
	count    int
	byName   bool
	position [roles]int
	name     [roles]string
}

func parseColumns(text string) (spec columnSpec, err error) {
	spec.position, spec.byName = [roles]int{absent, absent, absent, absent, absent}, strings.Contains(text, "=")
	if text == "" {
		return spec, nil
	}
	for item := range strings.SplitSeq(text, ",") {
		word, name, named := strings.Cut(strings.TrimSpace(item), "=")
		r := slices.IndexFunc(usualNames[:], func(names []string) bool { return slices.Contains(names, simplify(word)) })
		skipped := slices.Contains([]string{"", "-", "_", "skip", "ignore"}, word)
		if spec.count++; named != spec.byName || r < 0 && !skipped || r >= 0 && spec.position[r] != absent {
			return spec, fmt.Errorf("--columns has %q: list source, target, weight, time, type or - in the file's order, each once, or all as in source=NAME", item)
		} else if r >= 0 {
			spec.position[r], spec.name[r] = spec.count-1, name
		}
	}
	if spec.position[source] == absent || spec.position[target] == absent {
		return spec, fmt.Errorf("--columns %s lacks source or target", text)
	}
	return spec, nil
}

// namedBy reports whether cells are a header.
func (spec columnSpec) namedBy(cells []string) bool {
	if spec.byName {
		return find(cells, spec.name[source]) != absent && find(cells, spec.name[target]) != absent
	}
	return find(cells, usualNames[source]...) != absent && find(cells, usualNames[target]...) != absent
}

// nameColumns finds the roles in the header.
func (t *table) nameColumns(given columnSpec) error {
	if given.count > 0 && !given.byName {
		return t.placeColumns(given)
	}
	flagged := [roles]string{weight: t.opts.Weight, time: t.opts.Time}
	for r := range roles {
		name := given.name[r]
		if !given.byName {
			name = flagged[r]
		}
		if t.columns[r] = find(t.header, name); t.columns[r] == absent && name != "" && (given.byName || !t.opts.Lenient) {
			return fmt.Errorf("line %d has no column %q%s", t.start-1, name, suggest.Nearest(name, t.header))
		} else if t.columns[r] == absent && !given.byName {
			t.columns[r] = find(t.header, usualNames[r]...)
		}
		if column := t.columns[r]; column == absent {
			continue
		} else if chosen := t.header[column]; find(t.header[column+1:], chosen) != absent {
			return fmt.Errorf("line %d names the column %q twice", t.start-1, chosen)
		} else if name == "" && r >= weight && simplify(chosen) != usualNames[r][0] {
			t.note("the column %q is taken as the %s", chosen, usualNames[r][0])
		}
	}
	var unused []string
	for column, name := range t.header {
		if name != "" && !given.byName && (!slices.Contains(t.columns[:], column) || column == t.columns[kind] && !t.opts.Type) {
			unused = append(unused, name)
		}
	}
	if unused != nil {
		t.note("the columns %.200q are not used; --weight, --time or --columns can name them", unused)
	}
	return t.dropUnwanted()
}

// placeColumns takes the roles by their positions.
func (t *table) placeColumns(given columnSpec) error {
	if given.count > t.width {
		return fmt.Errorf("--columns lists %d, but the file has %d", given.count, t.width)
	}
	t.columns = given.position
	if !t.opts.Lenient && (t.opts.Weight != "" && t.columns[weight] == absent || t.opts.Time != "" && t.columns[time] == absent) {
		return fmt.Errorf("no column is known as the weight or the time that is asked for: place it with --columns")
	}
	return t.dropUnwanted()
}

func (t *table) dropUnwanted() error {
	if t.opts.NoWeight {
		t.columns[weight] = absent
	}
	if t.opts.Type && t.columns[kind] == absent {
		return fmt.Errorf("--window type needs a column named type")
	}
	return nil
}
