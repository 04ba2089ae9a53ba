package numbered

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"ghsync/connector/internal/delimited"
	"ghsync/connector/internal/format"
	"ghsync/connector/internal/literal"
	"ghsync/connector/internal/table"
	"ghsync/connector/internal/tally"
	"ghsync/connector/internal/textfile"
)

// MatrixMarket has a banner, a line of sizes, and a line per entry. The Network Repository
// writes the banner with one % or not at all, and in some files the sizes as a comment.
var MatrixMarket = format.Format{
	Name:     "matrix-market",
	Takes:    format.TwoIDSpaces,
	HasMark:  bannerStart.MatchString,
	HasShape: hasSizeLine,
	Open:     openMatrixMarket,
}

var bannerStart = regexp.MustCompile(`(?i)^%+ ?matrixmarket`)

// hasSizeLine is true of "n n m" above m entries of one width within that square.
func hasSizeLine(sample textfile.Sample) bool {
	body := sample.Body("%")
	if len(body) < 2 {
		return false
	}
	sizes := literal.WholeNumbers(strings.Fields(body[0].Text))
	if len(sizes) != 3 || sizes[0] != sizes[1] || sizes[0] == 0 {
		return false
	}
	n := sizes[0]
	m := sizes[2]
	entries := body[1:]
	width := len(strings.Fields(entries[0].Text))

	countFits := m == len(entries) || m > len(entries) && !sample.Whole
	if !countFits || m/n > n || width < 2 || width > 3 {
		return false
	}
	return tally.All(entries, func(line textfile.Line) bool {
		words := strings.Fields(line.Text)
		if len(words) != width || !areWithin(words[:2], n) {
			return false
		}
		// If the entries cannot be counted, m could be a weight or a time like this one.
		isLikeM := width == 3 && literal.AllDigits(words[2]) && len(words[2]) >= len(strconv.Itoa(m))
		return sample.Whole || !isLikeM
	})
}

// areWithin reports whether two words are numbers from 1 to n.
func areWithin(words []string, n int) bool {
	ends := literal.WholeNumbers(words)
	return ends != nil && min(ends[0], ends[1]) >= 1 && max(ends[0], ends[1]) <= n
}

// banner is what the first line says of the matrix.
type banner struct {
	isArray     bool // every entry is listed, without its row and column
	isPattern   bool // the entries have no values
	isSymmetric bool
}

// parseBanner returns the zero value for a file without a banner.
func parseBanner(sample textfile.Sample) (banner, error) {
	lines := sample.Body("")
	if len(lines) == 0 || !bannerStart.MatchString(strings.TrimSpace(lines[0].Text)) {
		return banner{}, nil
	}
	top := lines[0]
	words := strings.Fields(strings.ToLower(strings.TrimLeft(top.Text, "% ")))
	layout := delimited.CellAt(words, 2)
	values := delimited.CellAt(words, 3)
	symmetry := delimited.CellAt(words, 4)

	knownLayout := layout == "coordinate" || layout == "array"
	knownSymmetry := symmetry == "general" || symmetry == "symmetric"
	if len(words) != 5 || !knownLayout || values == "complex" || !knownSymmetry {
		return banner{}, fmt.Errorf("line %d: only a real, integer or pattern matrix, general or symmetric, "+
			"is a graph: %.80q", top.Number, top.Text)
	}
	return banner{isArray: layout == "array", isPattern: values == "pattern", isSymmetric: symmetry == "symmetric"}, nil
}

type matrixMarket struct {
	file
	banner
}

func openMatrixMarket(req *format.Request, in *textfile.Reader) (*format.Edges, error) {
	sample, err := in.Sample()
	if err != nil {
		return nil, err
	}
	kind, err := parseBanner(sample)
	if err != nil {
		return nil, err
	}
	m := &matrixMarket{file: file{req: req, in: in}, banner: kind}

	var edges *format.Edges
	body := sample.Body("%")
	switch {
	case kind.isArray:
		edges, err = m.openArray()
	case len(body) > 0 && startsWithEntry(sample, body[0]):
		edges, err = table.Format.Open(req, in)
	default:
		edges, err = m.openCoordinates(body)
	}
	if err != nil {
		return nil, err
	}
	edges.Undirected = kind.isSymmetric
	return edges, nil
}

// startsWithEntry reports whether the first line that is no comment is an entry already.
func startsWithEntry(sample textfile.Sample, first textfile.Line) bool {
	words := strings.Fields(first.Text)
	if len(words) != 3 || first.Number == 1 || words[0] == words[1] {
		return len(words) == 2
	}
	above := sample.Lines[first.Number-2]
	sizes := literal.WholeNumbers(strings.Fields(strings.TrimLeft(above.Text, "%")))
	return len(sizes) == 3 && sizes[0] == sizes[1]
}

func (m *matrixMarket) openCoordinates(body []textfile.Line) (*format.Edges, error) {
	line, sizes, err := m.readHeader("%")
	if err != nil {
		return nil, err
	}
	if len(sizes) != 3 {
		return nil, fmt.Errorf("line %d must give the numbers of rows, columns and entries: %.60q",
			line.Number, line.Text)
	}
	if err := m.declareMatrix(line, sizes[0], sizes[1], sizes[2]); err != nil {
		return nil, err
	}

	m.weighted = !m.isPattern
	if len(body) > 1 { // the entries know better than the banner
		m.weighted = len(strings.Fields(body[1].Text)) == 3
	}
	rows := func(yield format.Yield) error { return m.readEdges(pickEntry, yield) }
	return &format.Edges{Rows: rows, Weighted: m.weighted}, nil
}

func pickEntry(words []string) (edge []string, isEdge bool) {
	return words, len(words) > 0 && words[0][0] != '%'
}

// declareMatrix takes the numbers of rows, columns and entries from a header.
func (m *matrixMarket) declareMatrix(line textfile.Line, rows, columns, entries string) error {
	if m.req.IDSpaces != "two" {
		if rows != columns {
			return fmt.Errorf("line %d: the matrix of a graph has as many rows as columns: %.60q; "+
				"if they are different things, give --id-spaces two", line.Number, line.Text)
		}
		return m.declare(line, rows, entries)
	}
	if m.isSymmetric {
		return fmt.Errorf("line %d: the rows and columns of a symmetric matrix are the same nodes, "+
			"so --id-spaces cannot part them", line.Number)
	}

	columnCount, _, err := parseCounts(line, columns, entries)
	if err != nil {
		return err
	}
	if err := m.declare(line, rows, entries); err != nil {
		return err
	}
	m.sources.prefix = format.RowPrefix
	m.targets = nodeRange{prefix: format.ColumnPrefix, count: columnCount}
	m.req.Choicef("rows and columns are different nodes, named %q and %q",
		format.RowPrefix+"NUMBER", format.ColumnPrefix+"NUMBER")
	return m.req.CheckSize(m.sources.count+m.targets.count, 0)
}

func (m *matrixMarket) openArray() (*format.Edges, error) {
	line, sizes, err := m.readHeader("%")
	if err != nil {
		return nil, err
	}
	if err := m.declareMatrix(line, sizes[0], delimited.CellAt(sizes, 1), "0"); err != nil {
		return nil, err
	}
	return &format.Edges{Rows: m.readArray, Weighted: true}, nil
}

// readArray reads all entries, column by column. A symmetric matrix has only its lower triangle.
func (m *matrixMarket) readArray(yield format.Yield) error {
	row := 1
	column := 1
	err := m.in.Each(func(line textfile.Line) error {
		if line.IsBlank("%") {
			return nil
		}
		if column > m.targets.count || m.sources.count == 0 {
			return fmt.Errorf("line %d is past the end of the matrix", line.Number)
		}
		entry := format.Row{
			Line:   line.Number,
			Source: m.sources.name(row),
			Target: m.targets.name(column),
			Weight: strings.TrimSpace(line.Text),
		}
		row, column = m.entryAfter(row, column)
		if literal.IsZero(entry.Weight) {
			return nil
		}
		return yield(entry)
	})
	if err != nil {
		return err
	}
	if column <= m.targets.count {
		return fmt.Errorf("the matrix ends in column %d of %d", column, m.targets.count)
	}
	return m.yieldNodes(yield)
}

func (m *matrixMarket) entryAfter(row, column int) (nextRow, nextColumn int) {
	switch {
	case row < m.sources.count:
		return row + 1, column
	case m.isSymmetric:
		return column + 1, column + 1
	}
	return 1, column + 1
}
