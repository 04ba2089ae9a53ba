package edgefile

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// withoutHeader goes on from a table in which no line names a known source and target.
// Its first lines may be a title, a line of counts, an unknown header, or edges.
func (t *table) withoutHeader(s sample) ([]record, error) {
	rows := t.records(s)
	if len(rows) == 0 {
		return nil, fmt.Errorf("line %d: a quote is not closed where its cell ends; within a quoted cell, write it twice", t.start)
	}
	top := 0
	for t.opts.StartLine == 0 && top < min(titleLines, len(rows)-1) && isUnlike(rows[top].cells, rows[max(top+1, len(rows)/2):]) && !isFaulty(rows[top], rows[top+1:]) {
		top++
	}
	opening, above, rows := rows[0], rows[:top], rows[top:]
	if t.start = rows[0].number; t.opts.StartLine == 0 {
		rows = t.holdCounts(rows)
	}
	for _, row := range rows {
		t.width = max(t.width, len(row.cells))
	}
	if t.width < 2 {
		return nil, fmt.Errorf("line %d has no two cells with a comma, semicolon, tab or space between: %.60q", opening.number, opening.text)
	}
	var err error
	switch rows = t.findUnknownHeader(above, rows); {
	case t.spec.byPosition():
		err = t.placeColumns(t.spec)
	case t.header != nil && !isGeneric(t.header):
		err = t.nameUnknown(rows)
	default:
		err = t.guessColumns(rows, s.whole)
	}
	if err != nil || t.header == nil {
		return rows, err
	}
	if t.spec.byPosition() || isGeneric(t.header) {
		t.note("line %d is taken as a header; --start-line %[1]d reads it as an edge", t.headerLine)
	}
	return t.judgeUnits(rows)
}

var namedCount = regexp.MustCompile(`(?i)^((n|m|v|e) ?[:=]|(num\w* ?(of )?)?(nodes|vertices|edges|links|arcs)\b)`)

// isUnlike reports whether a line at the top has one cell, or names a count, or has only
// words where the rows below all have numbers or dates.
func isUnlike(cells []string, below []record) bool {
	if len(cells) < 2 {
		return true
	}
	hasNumbers := func(column int) bool {
		return !slices.ContainsFunc(below, func(row record) bool { return !startsWithDigit(row.cell(column)) })
	}
	if namedCount.MatchString(strings.Join(cells[:2], " ")) && hasNumbers(0) && hasNumbers(1) {
		return true
	}
	numeric := 0
	for column, cell := range cells {
		if !hasNumbers(column) {
			continue
		}
		if numeric++; startsWithDigit(cell) || cell == "" && column > 0 || column >= 2 && isMissing(cell) {
			return false
		}
	}
	return numeric >= 2 || numeric == 1 && len(cells) > 2
}

// isFaulty tells an edge with a bad value, which must not pass for a title, by a name that recurs.
func isFaulty(row record, below []record) bool {
	if len(row.cells) != len(below[0].cells) || len(row.cells) < 3 || slices.ContainsFunc(row.cells[2:], func(cell string) bool { return roleOfName(plainName(cell)) != absent }) {
		return false
	}
	return slices.ContainsFunc(below, func(r record) bool {
		return !slices.Equal(r.cells, row.cells) && (slices.Contains(row.cells[:2], r.cell(0)) || slices.Contains(row.cells[:2], r.cell(1))) && r.cell(0) != "" && r.cell(1) != ""
	})
}

// plainName returns weight for Cypher's r.weight, and so for the other roles but the ends.
func plainName(name string) string {
	if _, key, _ := strings.Cut(name, "."); property.MatchString(name) && roleOfName(key) >= weight {
		return key
	}
	return name
}

// findUnknownHeader takes a line above the rows that fits them as their header, or else the
// first row if the evidence says so. It returns the rows that are left.
func (t *table) findUnknownHeader(above, rows []record) []record {
	take := func(header record) {
		t.header, t.headerLine = header.cells, header.number
		if t.width = len(t.header); len(rows[0].cells) > t.width {
			t.takeRowNames()
		}
	}
	fits := func(header record, rows []record) bool {
		narrow := table{splitter: t.splitter, width: len(header.cells)}
		return len(header.cells) == t.width || len(header.cells) == t.width-1 && len(header.cells) > 1 && narrow.hasRowNames(rows)
	}
	if i := slices.IndexFunc(above, func(header record) bool { return fits(header, rows) }); i >= 0 {
		if take(above[i]); len(above) > 1 {
			t.note("skipped the text above the first row in line %d", t.start)
		}
		return rows
	}
	if len(above) > 0 {
		t.note("skipped the text above the first row in line %d", t.start)
	}
	if t.opts.StartLine > 0 || t.last != nil || len(rows) < 2 || !fits(rows[0], rows[1:]) {
		return rows
	}
	first, ends := rows[0], [2]int{0, 1}
	if t.spec.byPosition() {
		ends = [2]int{t.spec.position[source], t.spec.position[target]}
	}
	rows = slices.DeleteFunc(slices.Clone(rows), func(r record) bool { return slices.Equal(r.cells, first.cells) })
	switch verdict := judgeFirst(first, rows, ends); {
	case len(rows) > 0 && (verdict == isHeader || len(first.cells) < t.width || first.cells[0] == "" && countsRows(rows)):
		take(first)
		t.start = first.number + 1
		return rows
	case verdict == isUnclear:
		t.holdUnlessRecurs(first, "a header")
	case verdict == isLikelyEdge:
		t.hold(first, func() (bool, error) {
			if !t.recurs(first) {
				t.note("line %d is read as an edge, though its names never recur, as few do: if it is a header, give --start-line %d", first.number, first.number+1)
			}
			return true, nil
		})
	}
	return append([]record{first}, rows...)
}

var numberedColumn = regexp.MustCompile(`(?i)^((v|x|_?c|col|column|field|unnamed:)[ _]?)?\d+$`)

// isGeneric reports whether a header only numbers its columns, as R, pandas and Spark do.
func isGeneric(header []string) bool {
	if header[0] == "" {
		header = header[1:]
	}
	for i, cell := range header {
		prefix := strings.TrimRight(header[0], digits)
		from, _ := strconv.Atoi(header[0][len(prefix):])
		if !numberedColumn.MatchString(cell) || from > 1 || cell != prefix+strconv.Itoa(from+i) {
			return false
		}
	}
	return true
}

// notEnds are names of columns that hold something about an edge or a node, and no end.
var notEnds = strings.Fields("score amount cost distance dist length duration freq frequency n total sum rating price quantity year label labels")

// nameUnknown finds the ends under a header that does not name both: they are the two
// columns that are left when all others have a known role, or two that share their names.
func (t *table) nameUnknown(rows []record) (err error) {
	plain := make([]string, len(t.header))
	for i, name := range t.header {
		plain[i] = plainName(name)
	}
	for r := weight; r < roles; r++ {
		names := plain
		if name, _ := t.wanted(r); find(t.header, name) != absent {
			names = t.header
		}
		if t.columns[r], err = t.pick(names, r); err != nil {
			return fmt.Errorf("line %d has no column %w", t.headerLine, err)
		}
	}
	var left []int
	for column, name := range plain {
		isKey := column == 0 && (name == "" || t.width > 2 && countsRows(rows) && find(plain[:1], "id", "index", "row") == 0)
		if !isKey && !slices.Contains(t.columns[:], column) && !t.isDeclined(name) {
			left = append(left, column)
		}
	}
	named := slices.DeleteFunc(slices.Clone(left), func(column int) bool { return !namesColumn(t.header[column]) && !valuesOf(rows, column).numeric })
	if len(left) > 2 && len(named) == 2 && valuesOf(rows, named[0]).shared(valuesOf(rows, named[1])) > 0 && namesColumn(t.header[named[0]]) && namesColumn(t.header[named[1]]) {
		left = named // the others hold text, and so no weight
	}
	if err := t.checkEnds(left, rows); err != nil {
		return err
	}
	if roleOfName(t.header[left[0]]) == target || roleOfName(t.header[left[1]]) == source {
		slices.Reverse(left)
	}
	t.columns[source], t.columns[target] = left[0], left[1]
	t.note("line %d is taken as a header, with %.40q as the source and %.40q as the target; --start-line %[1]d reads it as an edge", t.headerLine, t.header[left[0]], t.header[left[1]])
	return nil
}

// stem is what "user_1" and "user_2", or "a.id" and "b.id", have in common.
func stem(name string) string {
	return strings.Join(slices.DeleteFunc(wordsOf(name), func(word string) bool { return len(word) == 1 }), "")
}

// checkEnds refuses the columns that are left, unless they can be a source and a target.
func (t *table) checkEnds(left []int, rows []record) error {
	header := strings.Join(t.header[:min(len(t.header), 20)], string(t.delimiter))
	var ends []int
	for _, column := range left {
		if values := valuesOf(rows, column); values.lines || !slices.Contains(notEnds, simplify(t.header[column])) && !values.fractions {
			ends = append(ends, column)
		}
	}
	switch {
	case isNodeTable(t.header):
	case len(left) > 2:
		matrix := ""
		if first := valuesOf(rows, 0); len(first.distinct) == len(rows) && (!first.numeric || t.width > 3) &&
			!slices.ContainsFunc(rows, func(r record) bool { return !areCells(r.cells[1:]) }) {
			matrix = "; if each row is a node and each column another, give --input-format adjacency-matrix"
		}
		return fmt.Errorf("line %d seems to be a header, but names no known source and target: %.60q; say what the columns are, %s%s", t.headerLine, header, t.advise(rows), matrix)
	case len(ends) == 2 && !valuesOf(rows, ends[0]).lines && !valuesOf(rows, ends[1]).lines:
		return nil
	}
	lacks := "source"
	if find(t.header, usualNames[source]...) != absent {
		lacks = "target"
	}
	return fmt.Errorf("line %d is a header with no %s column: %.60q; each row must name both ends of an edge, and if it does, --columns can say where", t.headerLine, lacks, header)
}

func isNodeTable(header []string) bool {
	return find(header, "id") == 0 && find(header, "label") == 1 || len(header) == 2 && find(header, "id", "nodeid", "node") != absent && find(header, "name", "group", "cluster", "community", "class") != absent
}
