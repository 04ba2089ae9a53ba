package edgefile

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// tableFormat is a row per edge, with or without a header.
var tableFormat = format{name: "table", takes: takesEnds | takesAttributes | takesLists | takesSpaces | takesStart, open: openTable}

type table struct {
	*File
	in *text
	splitter
	marks      string // that start a comment
	isMark     [256]bool
	header     []string
	headerLine int
	start      int // the number of the first line that may be an edge
	width      int
	columns    [roles]int
	// requoted marks the columns whose values have a second pair of quotes, as Neo4j Browser writes them.
	requoted   []int
	recipients *recipients // nil unless cells may be lists
	incomplete tally
	values
}

func openTable(f *File, in *text) error {
	t := &table{File: f, in: in, marks: f.opts.commentMarks(), columns: noColumns()}
	for i := range len(t.marks) {
		t.isMark[t.marks[i]] = true
	}
	s, err := in.sample()
	if err != nil {
		return err
	}
	rows, err := t.findLayout(s)
	if err != nil {
		return err
	}
	if err := t.prepare(s, rows); err != nil {
		return err
	}
	if t.noteUnused(rows); t.opts.NoWeight {
		t.columns[weight] = absent
	}
	f.nodes.watchWords = true
	f.Expected = f.lines * len(rows) / len(s.lines)
	t.values = newValues(f, t.delimiter)
	f.Weighted, f.Timed, f.rows = t.columns[weight] != absent, t.columns[time] != absent, t.rows
	return nil
}

// prepare settles what the cells mean, once the columns are known.
func (t *table) prepare(s sample, rows []record) (err error) {
	for _, column := range t.columns {
		if column != absent && isRequoted(rows, column) {
			t.requoted = append(t.requoted, column)
		}
	}
	if t.requoted != nil {
		t.choice("values have a second pair of quotes, as Neo4j Browser writes them, which is taken off")
	}
	pairs := make([][2]string, len(rows))
	for i, row := range rows {
		pairs[i] = [2]string{row.cell(t.columns[source]), row.cell(t.columns[target])}
	}
	if t.recipients, err = newRecipients(t.File, pairs); err != nil {
		return err
	}
	for r := cc; r <= bcc && t.recipients != nil && t.opts.Mail == "" && !t.opts.splits(); r++ {
		if cells := valuesOf(rows, t.columns[r]).cells; t.spec.position[r] == absent && !slices.ContainsFunc(cells, someAddress.MatchString) &&
			slices.ContainsFunc(cells, func(cell string) bool { return appendAddresses(nil, cell) != nil }) {
			t.columns[r] = absent // it holds a count, say
		}
	}
	if t.recipients == nil && t.spec.position[cc]+t.spec.position[bcc] > 2*absent {
		t.recipients = &recipients{file: t.File, noun: "row", where: inLine}
	}
	if t.opts.Type && t.columns[kind] == absent && (t.recipients == nil || t.columns[cc] == absent && t.columns[bcc] == absent) {
		return errors.New("--window type needs a column named type")
	}
	t.findSpaces(s, rows)
	return nil
}

func isRequoted(rows []record, column int) (is bool) {
	for _, row := range rows {
		if cell := row.cell(column); cell != "" && cell != "null" {
			if is = len(cell) > 1 && cell[0] == '"' && cell[len(cell)-1] == '"'; !is {
				return false
			}
		}
	}
	return is
}

// findSpaces looks for two id spaces in a header of neo4j-admin import, and in KONECT's first line.
func (t *table) findSpaces(s sample, rows []record) {
	sources, targets := cellAt(t.header, t.columns[source]), cellAt(t.header, t.columns[target])
	start, end := idGroup.FindStringSubmatch(sources), idGroup.FindStringSubmatch(targets)
	if start != nil && end != nil {
		t.separateSpaces(start[1] != end[1], start[1], end[1])
	} else {
		t.separateSpaces(bipartite.MatchString(s.lines[0].text), sources, targets)
	}
	if t.opts.IDSpaces != "" || t.nodes.spaces[0] != "" || stem(sources) == stem(targets) || roleOfName(sources) != absent || roleOfName(targets) != absent {
		return
	}
	if u, v := valuesOf(rows, t.columns[source]), valuesOf(rows, t.columns[target]); u.numeric && v.numeric && (u.shared(v) > 0 || !s.whole) {
		t.note("a number under %.40q and under %.40q is one node: if they count different things, give --id-spaces two, and else --id-spaces one", sources, targets)
	}
}

// comment returns what follows the mark of a comment.
func (t *table) comment(l line) (rest string, is bool) {
	content := l.text
	if content != "" && !isInk(content[0]) {
		content = strings.TrimSpace(content)
	}
	if content == "" || !t.isMark[content[0]] {
		return "", false
	}
	return strings.TrimLeft(strings.TrimSpace(content), t.marks), true
}

func (t *table) rows(yield func(Row) error) error {
	next, room := t.in.next, make([]string, t.width)
	pass := func(row Row) error { return t.pass(row, yield) }
	err := t.in.each(func(l line) error {
		if l.number < t.start {
			return nil
		}
		if rest, is := t.comment(l); is {
			return t.checkComment(l, rest)
		}
		cells, err := t.cellsOf(l, next)
		if err != nil || len(cells) == 0 || t.isHeader(cells) {
			return err
		}
		if err := t.read(l, cells, pass); err != nil || strings.HasPrefix(t.in.block, `"`) {
			return err
		}
		return t.plainRows(room, yield, pass)
	})
	if err != nil {
		return err
	}
	if t.recipients.report(); t.incomplete.count > 0 {
		t.note("skipped %s without a source or a target, the first in line %d", count(t.incomplete.count, "row"), t.incomplete.line)
	}
	return t.finish(yield)
}

func (t *table) isHeader(cells []string) bool {
	return slices.EqualFunc(cells, t.header, strings.EqualFold)
}

func (t *table) rowOf(line int, cells []string) Row {
	at := &t.columns
	return Row{
		Line: line, Source: cellAt(cells, at[source]), Target: cellAt(cells, at[target]),
		Weight: cellAt(cells, at[weight]), Time: cellAt(cells, at[time]), Type: cellAt(cells, at[kind]),
	}
}

// read yields the edges of a row.
func (t *table) read(l line, cells []string, yield func(Row) error) error {
	if len(cells) > t.width {
		return t.tooWide(l, cells)
	}
	for _, column := range t.requoted {
		if cell := cellAt(cells, column); len(cell) > 1 && cell[0] == '"' && cell[len(cell)-1] == '"' {
			cells[column] = strings.TrimSpace(strings.ReplaceAll(cell[1:len(cell)-1], `\"`, `"`))
		}
	}
	at, row := &t.columns, t.rowOf(l.number, cells)
	switch {
	case t.recipients != nil && (len(cells) > 1 || strings.IndexByte(l.text, t.delimiter) >= 0 || !strings.ContainsAny(l.text, delimiters)):
		return t.recipients.expand(row, cellAt(cells, at[cc]), cellAt(cells, at[bcc]), yield)
	case row.Source != "" && row.Target != "":
		return yield(row)
	case t.opts.SkipMissing:
		t.incomplete.add(l.number)
		return nil
	}
	return fmt.Errorf("line %d lacks a source or a target, with cells separated by %q: %.60q; to leave such rows out, give --skip-missing", l.number, t.delimiter, l.text)
}

func (t *table) tooWide(l line, cells []string) error {
	problem := fmt.Sprintf("line %d has %d cells, not %d: a value that holds the separator %q needs quotes", l.number, len(cells), t.width, t.delimiter)
	if t.header == nil && t.spec.count == 0 {
		return fmt.Errorf("%s; %s", problem, offerAdjacency)
	}
	return errors.New(problem)
}

// checkComment refuses one that could as well be a row whose first name starts with the mark.
func (t *table) checkComment(l line, rest string) error {
	cells, _ := t.split(rest)
	if t.opts.Comments != "" || len(cells) != t.width || rest != strings.TrimSpace(rest) || t.delimiter != ' ' && strings.Contains(cells[0], " ") {
		return nil
	}
	return fmt.Errorf("line %d could be a comment or a row: give --comments '%s' to skip such lines, or --comments none to read them", l.number, t.marks)
}
