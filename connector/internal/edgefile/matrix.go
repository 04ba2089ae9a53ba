package edgefile

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// matrixFormat is a row and a column per node, with or without their names. A cell that is
// empty or zero is no edge.
var matrixFormat = format{name: "adjacency-matrix", takes: takesSpaces | takesStart, shaped: looksLikeMatrix, open: openMatrix}

func isZero(cell string) bool {
	if cell == "0" || cell == "" || cell == "-" || cell == "." || isMissing(cell) || strings.EqualFold(cell, "false") {
		return true
	}
	if cell[0] > '0' {
		return false
	}
	x, err := strconv.ParseFloat(strings.Replace(cell, ",", ".", 1), 64)
	return x == 0 && err == nil
}

// areCells reports whether all could stand in a matrix.
func areCells(cells []string) bool {
	return !slices.ContainsFunc(cells, func(cell string) bool { return !isZero(cell) && !isNumber(cell) && !strings.EqualFold(cell, "true") })
}

// matrix is how the cells are laid out.
type matrix struct {
	splitter
	header   int      // the number of its line, or 0
	columns  []string // the header's names
	labelled bool     // each row starts with its name
	rows     []record // of the sample
}

// findMatrix returns false if the sample cannot be one.
func findMatrix(s sample, marks string) (m matrix, ok bool) {
	body := s.body(marks)
	if len(body) == 0 {
		return m, false
	}
	m.delimiter = commonDelimiter(body[:min(len(body), titleLines)])
	width := 0
	for i, l := range body {
		cells := splitAt(l.text, m.delimiter)
		if len(cells) == 0 {
			continue
		}
		if m.rows = append(m.rows, record{l, cells}); i > 0 {
			if width, m.labelled = max(width, len(cells)), m.labelled || !areCells(cells[:1]); !areCells(cells[1:]) {
				return m, false
			}
		}
	}
	if len(m.rows) == 0 {
		return m, false
	}
	top := m.rows[0].cells
	switch {
	case top[0] == "" && len(top) > 1 && !slices.Contains(top[1:], ""), !areCells(top[:1]) && areCells(top[1:]) && len(top) > 1 && m.names(top[1:]):
		m.labelled, m.columns = true, top[1:]
	case width == len(top)+1 && (!areCells(top) || m.names(top)):
		m.labelled, m.columns = true, top
	case areCells(top[1:]) && (m.labelled || areCells(top)):
		m.labelled = m.labelled || !areCells(top)
		return m, true
	case m.labelled && m.names(top) && !m.names(top[1:]): // the last cells of all rows are empty
		m.columns = top
	case m.labelled || m.names(top[1:]):
		m.labelled, m.columns = true, top[1:]
	default:
		m.columns = top
	}
	m.header, m.rows = m.rows[0].number, m.rows[1:]
	return m, true
}

// names reports whether each row below the first starts with another of the names.
func (m matrix) names(names []string) bool {
	left := map[string]bool{}
	for _, name := range names {
		left[name] = true
	}
	return len(m.rows) > 1 && !slices.ContainsFunc(m.rows[1:], func(r record) bool {
		defer delete(left, r.cells[0])
		return !left[r.cells[0]]
	})
}

func (m matrix) cell(row, column int) string {
	if m.labelled {
		column++
	}
	return m.rows[row].cell(column)
}

// looksLikeMatrix is true of a square of numbers whose rows are named as its columns are.
// Without such names, its diagonal must be zero or it must be symmetric, and at the size of
// a table of edges, both.
func looksLikeMatrix(s sample) bool {
	if body := s.body("#%"); len(body) < 2 || s.whole && len(body) > len(body[0].text)+1 {
		return false
	}
	m, ok := findMatrix(s, "#%")
	if !ok || len(m.rows) == 0 {
		return false
	}
	n := len(m.columns)
	if m.header == 0 {
		if n = len(m.rows[0].cells); m.labelled {
			n--
		}
	}
	if n < 2 || len(m.rows) > n || s.whole && len(m.rows) < n || m.header == 0 && slices.ContainsFunc(m.rows, func(r record) bool { return len(r.cells) != len(m.rows[0].cells) }) {
		return false
	}
	named := matrix{rows: append([]record{{}}, m.rows...)}.names(m.columns)
	if m.labelled && named && (n > 2 || !areCells(m.columns) || strings.Trim(s.body("#%")[0].text[:1], delimiters+`"`) == "") {
		return true
	}
	hollow, symmetric := true, true
	for i := range m.rows {
		hollow = hollow && isZero(m.cell(i, i))
		for j := range i {
			symmetric = symmetric && m.cell(i, j) == m.cell(j, i)
		}
	}
	return n > 2 && !(columnSpec{}).namedBy(m.columns) && (hollow && symmetric || n > 4 && (hollow || symmetric) || hollow && m.isBinary())
}

func (m matrix) isBinary() bool {
	for i := range m.rows {
		for j := range m.rows {
			if !isZero(m.cell(i, j)) && plainNumber(m.cell(i, j)) != "1" {
				return false
			}
		}
	}
	return true
}

// matrixReader adds the rows of a matrix to a document.
type matrixReader struct {
	*document
	matrix
	// bipartite says that rows and columns are different nodes, and byOrder that a row is the
	// column at its position, whatever their names.
	bipartite, byOrder bool
	prefixes           [2]string
	seen               int
}

func openMatrix(f *File, in *text) error {
	in.longest = longestList
	s, err := in.sample()
	if err != nil {
		return err
	}
	m, ok := findMatrix(s.from(f.opts.StartLine), f.opts.commentMarks())
	if !ok || len(m.rows) == 0 {
		return errors.New("the file is no adjacency matrix, which holds only numbers beside the names of its rows and columns; if it has a title, give the line below it with --start-line")
	}
	r := &matrixReader{document: newDocument(f), matrix: m}
	if err := r.nameColumns(s.whole); err != nil {
		return err
	}
	r.separator = m.delimiter
	if err := in.each(r.read); err != nil {
		return err
	}
	if !r.bipartite && r.seen != len(r.columns) {
		return fmt.Errorf("the matrix has %d rows and %d columns: if they are different things, give --id-spaces two", r.seen, len(r.columns))
	}
	if f.opts.Format == "" {
		f.choice("the file is read as an adjacency matrix; --input-format says otherwise")
	}
	if f.Undirected = r.bipartite; !r.bipartite {
		r.foldMatrix()
	}
	return r.finish()
}

// nameColumns settles which node each column is, and how the rows' names relate to them.
func (r *matrixReader) nameColumns(whole bool) error {
	if r.header == 0 {
		width := len(slices.MaxFunc(r.rows, func(a, b record) int { return len(a.cells) - len(b.cells) }).cells)
		if r.labelled {
			width--
		}
		if whole && r.opts.IDSpaces != "two" { // its last cells may be empty, or it is a triangle
			width = max(width, min(len(r.rows), width+1))
		}
		for i := range width {
			r.columns = append(r.columns, strconv.Itoa(i+1))
		}
	}
	known := map[string]bool{}
	for _, name := range r.columns {
		if known[name] || name == "" {
			return fmt.Errorf("line %d has no name for a column, or one name for two: %.40q", r.header, name)
		}
		known[name] = true
	}
	shared := countFunc(r.rows, func(row record) bool { return known[row.cells[0]] })
	square := len(r.rows) == len(r.columns) || !whole && len(r.rows) < len(r.columns)
	switch {
	case r.opts.IDSpaces == "two":
		if r.bipartite = true; shared > 0 || !r.labelled {
			r.prefixes = [2]string{rowPrefix, columnPrefix}
		}
	case r.labelled && r.header > 0 && shared == len(r.rows):
	case !r.labelled || r.header == 0 || square && (r.opts.IDSpaces == "one" || r.isRenamed()):
		r.byOrder = true
	case shared == 0:
		r.bipartite = true
		r.choice("no row is named like a column, so they are different nodes; --id-spaces one matches them by their order")
	default:
		return fmt.Errorf("some rows of the matrix are named like columns in line %d, and some are not: give --id-spaces one to match them by their order, or --id-spaces two to keep them apart", r.header)
	}
	return nil
}

// isRenamed reports whether the rows are only counted, or the columns are, or their names
// are those of the rows as R rewrites them.
func (r *matrixReader) isRenamed() bool {
	bare := func(name string) string {
		return strings.TrimPrefix(strings.Join(wordsOf(name), ""), "x") + strings.Map(onlyDigits, name)
	}
	for i, row := range r.rows {
		if bare(row.cells[0]) != bare(r.columns[i]) {
			return countsRows(r.rows) || isGeneric(r.columns)
		}
	}
	return true
}

func onlyDigits(r rune) rune {
	if r < '0' || r > '9' {
		return -1
	}
	return r
}

func (r *matrixReader) read(l line) error {
	cells, err := r.split(l.text)
	if l.number <= r.header || l.number < r.opts.StartLine || isBlank(l, r.opts.commentMarks()) || len(cells) == 0 && r.labelled {
		return nil
	}
	name, column := strconv.Itoa(r.seen+1), r.seen
	if r.seen++; r.labelled && err == nil {
		name, cells = cells[0], cells[1:]
	}
	if err != nil || len(cells) > len(r.columns) || r.byOrder && column >= len(r.columns) {
		return fmt.Errorf("line %d does not fit a matrix of %d columns; if its rows and columns are different things, give --id-spaces two", l.number, len(r.columns))
	}
	id := r.prefixes[0] + name
	if r.byOrder {
		id = r.columns[column]
	}
	if v, known := r.ids.find(id, 0); known && r.about[v].declared && !r.bipartite {
		return fmt.Errorf("line %d is the second row of the name %.40q", l.number, name)
	}
	v, err := r.addNode(l.number, id)
	if r.byOrder && r.labelled && err == nil && (r.header == 0 || !countsRows(r.rows[:min(2, len(r.rows))])) {
		r.describe(v, "label", name)
		r.byLabel = true
	}
	width := len(cells)
	if r.seen == 1 { // a column may have no edge
		width = len(r.columns)
	}
	for i := 0; i < width && err == nil; i++ {
		if cell := cellAt(cells, i); !isZero(cell) {
			if err = r.addEdge(l.number, id, r.prefixes[1]+r.columns[i]); strings.EqualFold(cell, "true") {
				cell = "1"
			}
			r.set("weight", cell)
		} else if r.bipartite && r.seen == 1 {
			_, err = r.addNode(r.header, r.prefixes[1]+r.columns[i])
		}
	}
	return err
}

// foldMatrix counts each edge of a symmetric matrix once.
func (d *document) foldMatrix() {
	if !d.foldMirrored() && slices.ContainsFunc(d.links, func(e link) bool { return e.u < e.v }) && slices.ContainsFunc(d.links, func(e link) bool { return e.u > e.v }) {
		d.note("the matrix is not symmetric, so the two cells of a pair are its two directions, which add up unless --reciprocal is max")
	}
}
