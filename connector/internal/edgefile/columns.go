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
	cc
	bcc
	roles

	absent = -1
)

// usualNames are those of each role, in the form of simplify and the likeliest first.
var usualNames = [roles][]string{
	source: strings.Fields(`source startid from src sender sourceid fromid fromnodeid fromnode sourcenode node1 origin start
		fromaddress fromemail emailfrom mailfrom senderaddress senderemail senderid`),
	target: strings.Fields(`target endid to dst dest recipient receiver destination targetid toid tonodeid tonode targetnode node2 end
		recipients receivers targets toaddress toaddresses toemail toemails emailto mailto torecipients recipientaddress recipientemail
		receiveremail recipientid receiverid recipient1`),
	weight: strings.Fields("weight weights capacity strength count value"),
	time:   strings.Fields("time timestamp datetime date ts sentat sent createdat"),
	kind:   {"type"},
	cc:     strings.Fields("cc ccaddress ccaddresses ccemail ccemails emailcc ccrecipients"),
	bcc:    strings.Fields("bcc bccaddress bccaddresses bccemail bccemails emailbcc bccrecipients"),
}

func (r role) String() string { return usualNames[r][0] }

var (
	remark      = regexp.MustCompile(`\s*[(\[].*[)\]]\s*$`)
	importRole  = regexp.MustCompile(`^.*:(start_id|end_id|type)$`)
	importType  = regexp.MustCompile(`:(int|long|float|double|string|date|datetime|localdatetime)$`)
	punctuation = regexp.MustCompile(`[\s_\-.*:]+`)
)

// simplify drops letter case, punctuation, units, and the suffixes of neo4j-admin import.
func simplify(name string) string {
	if name = strings.ToLower(name); !strings.ContainsAny(name, " \t\n\f\r_-.*:([") {
		return name
	}
	name = remark.ReplaceAllString(name, "")
	return punctuation.ReplaceAllString(importType.ReplaceAllString(importRole.ReplaceAllString(name, "$1"), ""), "")
}

// find returns the position of the first of the names that a header has. Of Outlook's
// "To: (Name)" and "To: (Address)" it takes the second.
func find(header []string, names ...string) int {
	best, rank := absent, len(names)
	for i, cell := range header {
		simple := simplify(cell)
		r := slices.IndexFunc(names, func(name string) bool { return name != "" && (strings.EqualFold(cell, name) || simple == name) })
		if r >= 0 && (r < rank || r == rank && strings.HasSuffix(strings.ToLower(cell), "(address)")) {
			best, rank = i, r
		}
	}
	return best
}

// roleOfName returns the role that has a name among its usual ones, or absent.
func roleOfName(name string) role {
	simple := simplify(name)
	return role(slices.IndexFunc(usualNames[:], func(names []string) bool { return slices.Contains(names, simple) }))
}

// columnSpec is the value of --columns: roles in order, or role=name for a file with a
// header. With names for neither source nor target, the roles that it leaves out are found as usual.
type columnSpec struct {
	count    int
	byName   bool
	position [roles]int
	name     [roles]string
}

func noColumns() [roles]int { return [roles]int(slices.Repeat([]int{absent}, int(roles))) }

func parseColumns(text string) (spec columnSpec, err error) {
	spec.position, spec.byName = noColumns(), strings.Contains(text, "=")
	if text == "" {
		return spec, nil
	}
	for item := range strings.SplitSeq(text, ",") {
		word, name, named := strings.Cut(strings.TrimSpace(item), "=")
		r, skipped := roleOfName(word), slices.Contains([]string{"", "-", "_", "skip", "ignore"}, word)
		if spec.count++; named != spec.byName || r < 0 && !skipped || r >= 0 && spec.position[r] != absent {
			return spec, fmt.Errorf("--columns has %q: list source, target, weight, time, type, cc, bcc or - in the file's order, each once, or all as in source=NAME", item)
		} else if r >= 0 {
			spec.position[r], spec.name[r] = spec.count-1, name
		}
	}
	if spec.hasEnds() != (spec.position[target] != absent) || !spec.hasEnds() && !spec.byName {
		return spec, fmt.Errorf("--columns %s lacks source or target", text)
	}
	return spec, nil
}

func (spec columnSpec) hasEnds() bool { return spec.position[source] != absent }

func (spec columnSpec) byPosition() bool { return spec.count > 0 && !spec.byName }

// namedBy reports whether cells are a header.
func (spec columnSpec) namedBy(cells []string) bool {
	if spec.byName && spec.hasEnds() {
		return find(cells, spec.name[source]) != absent && find(cells, spec.name[target]) != absent
	}
	return find(cells, usualNames[source]...) != absent && find(cells, usualNames[target]...) != absent
}

// wanted returns the name that the flags give to a role, and whether it must exist.
func (f *File) wanted(r role) (name string, must bool) {
	switch flagged := [roles]string{weight: f.opts.Weight, time: f.opts.Time}; {
	case f.spec.name[r] != "":
		return f.spec.name[r], true
	case f.opts.Lenient && f.spec.hasEnds():
		return "", false
	default:
		return flagged[r], flagged[r] != "" && !f.opts.Lenient
	}
}

// pick returns which of the names of columns or attributes has a role, or absent.
func (f *File) pick(names []string, r role) (int, error) {
	name, must := f.wanted(r)
	switch i := find(names, name); {
	case name == "-":
		return absent, nil
	case i != absent:
		return i, nil
	case must:
		return absent, fmt.Errorf("%q%s", name, suggest.Nearest(name, names))
	case f.spec.hasEnds():
		return absent, nil
	}
	i := find(names, usualNames[r]...)
	if i != absent && (r == time || r == weight && !f.opts.NoWeight) && simplify(names[i]) != r.String() {
		f.note("the column %q is taken as the %s", names[i], r)
	}
	return i, nil
}

// nameColumns finds the roles in the header.
func (t *table) nameColumns() (err error) {
	if t.spec.byPosition() {
		return t.placeColumns(t.spec)
	}
	for r := range roles {
		if t.columns[r], err = t.pick(t.header, r); err != nil {
			return fmt.Errorf("line %d has no column %w", t.headerLine, err)
		}
		if column := t.columns[r]; column != absent && r < cc && find(t.header[column+1:], t.header[column]) != absent {
			return fmt.Errorf("line %d names the column %q twice: say which is which by their order, as in --columns %s", t.headerLine, t.header[column], t.byOrder())
		}
	}
	return nil
}

// byOrder returns the roles of the header's usual names as a value of --columns.
func (t *table) byOrder() string {
	spec := slices.Repeat([]string{"-"}, len(t.header))
	for r := range roles {
		if column := find(t.header, usualNames[r]...); column != absent {
			spec[column] = r.String()
		}
	}
	return joinSpec(spec)
}

func joinSpec(spec []string) string { return strings.TrimRight(strings.Join(spec, ","), ",-") }

// placeColumns takes the roles by their positions.
func (t *table) placeColumns(given columnSpec) error {
	if given.count > t.width {
		return fmt.Errorf("--columns lists %d, but the file has %d", given.count, t.width)
	}
	t.columns = given.position
	if !t.opts.Lenient && (t.opts.Weight != "" && t.columns[weight] == absent || t.opts.Time != "" && t.columns[time] == absent) {
		return fmt.Errorf("no column is known as the weight or the time that is asked for: place it with --columns")
	}
	return nil
}

// noteUnused names the columns without a role. Where --columns has left them out, it names
// only those that could be weights, and none that it skips with a -.
func (t *table) noteUnused(rows []record) {
	var unused []string
	hint := "--weight, --time or --columns can name them"
	for column := range t.width {
		r := role(slices.Index(t.columns[:], column))
		name := record{cells: t.header}.cell(column)
		switch isCopy := r >= cc && t.recipients == nil; {
		case r != absent && !isCopy && (r != kind || t.opts.Type || t.spec.hasEnds()):
		case isCopy:
			unused, hint = append(unused, name), hint+"; if cc and bcc hold recipients, give --mail on"
		case !t.spec.hasEnds() && name != "" && !t.isDeclined(name):
			unused = append(unused, name)
		case t.spec.hasEnds() && !t.opts.NoWeight && t.columns[weight] == absent && t.spec.name[weight] == "" &&
			(t.spec.byName && name != "" || t.spec.byPosition() && column >= t.spec.count) && valuesOf(rows, column).numeric:
			if name == "" {
				name = fmt.Sprint(column + 1)
			}
			unused = append(unused, name)
		}
	}
	if unused != nil {
		t.note("the columns %.200q are not used; %s", unused[:min(len(unused), 50)], hint)
	}
}

// isDeclined reports whether --columns has turned down the role that a name usually has.
func (f *File) isDeclined(name string) bool {
	r := roleOfName(name)
	return r != absent && f.spec.name[r] == "-"
}
