package edgefile

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// titleLines is how far down a header is looked for.
const titleLines = 20

var (
	idGroup   = regexp.MustCompile(`(?i):(?:START|END)_ID(?:\((.*)\))?`)
	bipartite = regexp.MustCompile(`^%\s*bip(\s|$)`)
)

// findLayout settles the delimiter, where the rows start, and the columns, and returns
// the rows of the sample.
func (t *table) findLayout(s sample) ([]record, error) {
	body := slices.DeleteFunc(s.body(t.marks), func(l line) bool {
		return strings.Trim(l.text, delimiters+`"`) == "" || strings.HasPrefix(l.text, "sep=")
	})
	if len(body) == 0 {
		return nil, errors.New("the file is empty: it needs a row per edge, as in source,target")
	}
	t.start = max(body[0].number, t.opts.StartLine)
	if t.findHeader(s, body) {
		return t.underHeader(s)
	}
	if t.spec.byName && t.spec.hasEnds() {
		return nil, fmt.Errorf("no line near the top names the columns of --columns %s", t.opts.Columns)
	}
	if body = (sample{lines: body}).from(t.start).lines; len(body) == 0 {
		return nil, fmt.Errorf("--start-line %d leaves no row of the first %d lines", t.start, len(s.lines))
	}
	t.delimiter = commonDelimiter(body)
	return t.withoutHeader(s)
}

// records returns the rows of the sample from the start on, as far as they can be split.
func (t *table) records(s sample) (rows []record) {
	lines := s.from(t.start).lines
	next := func() (l line, err error) {
		if len(lines) == 0 {
			return l, io.EOF
		}
		l, lines = lines[0], lines[1:]
		return l, nil
	}
	for l, end := next(); end == nil; l, end = next() {
		if isBlank(l, t.marks) {
			continue
		}
		if cells, err := t.cellsOf(l, next); err == nil && len(cells) > 0 && !t.isHeader(cells) {
			rows = append(rows, record{l, slices.Clone(cells)})
		}
	}
	return rows
}

// findHeader looks for a line that names a source and a target. It may follow a title,
// or be the last of the comments at the top.
func (t *table) findHeader(s sample, body []line) bool {
	candidates := slices.Clone(body[:min(len(body), max(titleLines, t.opts.StartLine))])
	for _, l := range slices.Backward(s.lines[:body[0].number-1]) {
		if rest, is := t.comment(l); is {
			candidates = append(candidates, line{l.number, rest})
			break
		}
	}
	for i, l := range candidates {
		if t.opts.StartLine > 0 && l.number >= t.opts.StartLine {
			continue
		}
		for _, delimiter := range []byte(delimiters) {
			cells := splitAt(l.text, delimiter)
			if !t.spec.namedBy(cells) || delimiter == ' ' && isTitle(cells, sample{lines: body}.from(l.number+1).lines) {
				continue
			}
			t.delimiter, t.header, t.headerLine, t.width, t.start = delimiter, cells, l.number, len(cells), max(l.number+1, t.opts.StartLine)
			if l.number < body[0].number { // a comment, whose delimiter need not be that of the rows
				t.delimiter = commonDelimiter(body)
			} else if i > 0 {
				t.note("skipped the text above the header in line %d", l.number)
			}
			return true
		}
	}
	return false
}

// isTitle tells "Mail from sales to legal", which has the words too, by the shape of the row below.
func isTitle(words []string, below []line) bool {
	if len(below) == 0 || strings.Contains(below[0].text, `"`) {
		return false
	}
	row := strings.Fields(below[0].text)
	numbered := len(row) == len(words)+1 && (row[0] == "0" || row[0] == "1") && roleOfName(words[0]) != absent
	return len(row) != len(words) && !numbered
}

// underHeader goes on from a header that names a source and a target.
func (t *table) underHeader(s sample) ([]record, error) {
	rows := t.records(s)
	if err := t.checkHeader(s, rows); err != nil {
		return nil, err
	}
	switch wider := len(rows) > 0 && !slices.ContainsFunc(rows, func(r record) bool { return len(r.cells) <= t.width }); {
	case t.spec.byPosition() && wider:
		t.width = max(t.width, min(t.spec.count, len(rows[0].cells)))
		if t.width > len(t.header) {
			t.header = nil // its names fit no columns
		}
	case t.hasRowNames(rows):
		t.takeRowNames()
	case wider && len(rows) > 1 && valuesOf(rows, t.width).numeric:
		return nil, fmt.Errorf("line %d names %d columns, but the rows have more: if no value holds the separator %q without quotes, say what they are, %s",
			t.headerLine, t.width, t.delimiter, t.advise(rows))
	}
	if err := t.nameColumns(); err != nil {
		return nil, err
	}
	return t.judgeUnits(rows)
}

// checkHeader refuses one that could as well be an edge: it stands among rows whose names
// go on below it, or its names are numbered like theirs, as node1 and node2 may be.
func (t *table) checkHeader(s sample, rows []record) error {
	if t.opts.StartLine > 0 || t.spec.byName && t.spec.hasEnds() {
		return nil
	}
	recurs := func(name string) bool {
		return slices.ContainsFunc(rows, func(r record) bool { return r.cell(0) == name || r.cell(1) == name })
	}
	top := s.body(t.marks)[0]
	first := splitAt(top.text, t.delimiter)
	if top.number > t.headerLine || len(first) != t.width || !recurs(first[0]) && !recurs(first[1]) ||
		top.number == t.headerLine && (!strings.ContainsAny(first[0], digits) || !strings.ContainsAny(first[1], digits)) {
		return nil
	}
	return fmt.Errorf("line %d could be a header or an edge, since the names of line %d recur below it: give --start-line %d if it is a header, or --start-line %[2]d if it is an edge",
		t.headerLine, top.number, t.headerLine+1)
}

// hasRowNames reports whether each row starts with a name of its own that the header leaves
// out, as R and pandas write tables. Unless they are quoted, they must count the rows, and
// stand beside names that are no numbers.
func (t *table) hasRowNames(rows []record) bool {
	if len(rows) == 0 || slices.ContainsFunc(rows, func(r record) bool { return len(r.cells) > t.width+1 }) ||
		2*countFunc(rows, func(r record) bool { return len(r.cells) > t.width }) <= len(rows) || len(valuesOf(rows, 0).distinct) < len(rows) {
		return false
	}
	quoted := !slices.ContainsFunc(rows, func(r record) bool { return !strings.HasPrefix(r.text, `"`) })
	return quoted && (allDigits(rows[0].cells[0]) || t.delimiter == ' ') || countsRows(rows) && !valuesOf(rows, 1).numeric
}

func (t *table) takeRowNames() {
	t.header, t.width = append([]string{""}, t.header...), t.width+1
	t.choice("the rows have one cell more than the header in line %d, so their first is taken as a row name, as R writes it", t.headerLine)
}

// countsRows reports whether the first column counts up from 0 or 1.
func countsRows(rows []record) bool {
	from := slices.Index([]string{"0", "1"}, rows[0].cell(0))
	for i, row := range rows {
		if from < 0 || row.cell(0) != strconv.Itoa(from+i) {
			return false
		}
	}
	return true
}

func countFunc[T any](items []T, is func(T) bool) (n int) {
	for _, item := range items {
		if is(item) {
			n++
		}
	}
	return n
}
