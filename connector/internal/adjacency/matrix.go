package adjacency

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"ghsync/connector/internal/delimited"
	"ghsync/connector/internal/document"
	"ghsync/connector/internal/format"
	"ghsync/connector/internal/literal"
	"ghsync/connector/internal/role"
	"ghsync/connector/internal/tally"
	"ghsync/connector/internal/textfile"
)

// Matrix has a row and a column per node, with or without their names. A cell that is empty
// or zero is no edge.
var Matrix = format.Format{
	Name:     "adjacency-matrix",
	Takes:    format.TwoIDSpaces | format.StartLine,
	HasShape: looksLikeMatrix,
	Open:     openMatrix,
}

// matching says which node a row of the matrix is.
type matching int

const (
	// byName makes a row the column that has its name.
	byName matching = iota
	// byOrder makes a row the column at its position, whatever their names.
	byOrder
	// apart makes the rows other nodes than the columns.
	apart
)

type matrixReader struct {
	grid
	req      *format.Request
	doc      *document.Document
	splitter delimited.Splitter

	matching matching
	// The prefixes are empty unless a row and a column could have one name and be different nodes.
	rowPrefix    string
	columnPrefix string
	rowsRead     int
}

func openMatrix(req *format.Request, in *textfile.Reader) (*format.Edges, error) {
	in.AllowLongLines()
	sample, err := in.Sample()
	if err != nil {
		return nil, err
	}
	g, ok := findGrid(sample.From(req.StartLine), req.CommentMarks())
	if !ok {
		return nil, errors.New("the file is no adjacency matrix, " +
			"which holds only numbers beside the names of its rows and columns; " +
			"if it has a title, give the line below it with --start-line")
	}

	r := &matrixReader{grid: g, req: req, doc: document.New(req)}
	r.splitter.Delimiter = g.delimiter
	r.doc.Delimiter = g.delimiter
	if !g.hasHeader() {
		r.numberColumns(sample.Whole)
	}
	if err := r.matchRows(sample.Whole); err != nil {
		return nil, err
	}
	if err := in.Each(r.readLine); err != nil {
		return nil, err
	}
	return r.finish()
}

func (r *matrixReader) finish() (*format.Edges, error) {
	if r.matching != apart && r.rowsRead != len(r.columns) {
		return nil, fmt.Errorf("the matrix has %d rows and %d columns: "+
			"if they are different things, give --id-spaces two", r.rowsRead, len(r.columns))
	}
	if r.req.Format == "" {
		r.req.Choicef("the file is read as an adjacency matrix; --input-format says otherwise")
	}
	if r.matching == apart {
		r.doc.Undirected = true
	} else {
		r.doc.FoldMatrix()
	}
	return r.doc.Finish()
}

// numberColumns names the columns of a matrix without a header, from 1 on.
func (r *matrixReader) numberColumns(whole bool) {
	width := r.entriesIn(delimited.Width(r.rows))
	if whole && r.req.IDSpaces != "two" && len(r.rows) > width {
		width++ // the last column is empty, or the matrix is a triangle without its diagonal
	}
	for i := range width {
		r.columns = append(r.columns, strconv.Itoa(i+1))
	}
}

// matchRows settles how the rows relate to the columns.
func (r *matrixReader) matchRows(whole bool) error {
	isColumn := map[string]bool{}
	for _, name := range r.columns {
		if name == "" || isColumn[name] {
			return fmt.Errorf("line %d has no name for a column, or one name for two: %.40q", r.headerLine, name)
		}
		isColumn[name] = true
	}
	shared := tally.Count(r.rows, func(row delimited.Record) bool { return isColumn[row.Cells[0]] })
	square := r.mayHaveRows(len(r.columns), whole)

	switch {
	case r.req.IDSpaces == "two":
		r.matching = apart
		if shared > 0 || !r.labelled {
			r.rowPrefix = format.RowPrefix
			r.columnPrefix = format.ColumnPrefix
		}
	case !r.labelled || !r.hasHeader():
		r.matching = byOrder
	case shared == len(r.rows):
		r.matching = byName
	case square && (r.req.IDSpaces == "one" || r.isRenamed()):
		r.matching = byOrder
	case shared == 0:
		r.matching = apart
		r.req.Choicef("no row is named like a column, so they are different nodes; " +
			"--id-spaces one matches them by their order")
	default:
		return fmt.Errorf("some rows of the matrix are named like columns in line %d, and some are not: "+
			"give --id-spaces one to match them by their order, or --id-spaces two to keep them apart", r.headerLine)
	}
	return nil
}

// isRenamed reports whether the rows are only counted, or the columns are, or the columns have
// the rows' names as R rewrites them.
func (r *matrixReader) isRenamed() bool {
	for i, row := range r.rows {
		if bareName(row.Cells[0]) != bareName(r.columns[i]) {
			return delimited.CountsRows(r.rows) || role.OnlyNumbersColumns(r.columns)
		}
	}
	return true
}

// bareName is what is left of a name after R has made "Ann.Ash" of "Ann Ash", and "X2" of "2".
func bareName(name string) string {
	letters := strings.Join(role.Words(name), "")
	digits := strings.Map(func(r rune) rune {
		if r < '0' || r > '9' {
			return -1
		}
		return r
	}, name)
	return strings.TrimPrefix(letters, "x") + digits
}

func (r *matrixReader) readLine(line textfile.Line) error {
	if line.Number <= r.headerLine || line.Number < r.req.StartLine || line.IsBlank(r.req.CommentMarks()) {
		return nil
	}
	entries, err := r.splitter.Split(line.Text)
	if len(entries) == 0 && r.labelled {
		return nil
	}
	if err != nil {
		return r.misfit(line)
	}

	position := r.rowsRead
	r.rowsRead++
	name := strconv.Itoa(r.rowsRead)
	if r.labelled {
		name = entries[0]
		entries = entries[1:]
	}
	if len(entries) > len(r.columns) || r.matching == byOrder && position >= len(r.columns) {
		return r.misfit(line)
	}

	id, err := r.addRowNode(line.Number, name, position)
	if err != nil {
		return err
	}
	return r.addEntries(line.Number, id, entries)
}

func (r *matrixReader) misfit(line textfile.Line) error {
	return fmt.Errorf("line %d does not fit a matrix of %d columns; "+
		"if its rows and columns are different things, give --id-spaces two", line.Number, len(r.columns))
}

// addRowNode lists the node of a row, and returns its id.
func (r *matrixReader) addRowNode(line int, name string, position int) (id string, err error) {
	id = r.rowPrefix + name
	if r.matching == byOrder {
		id = r.columns[position]
	}
	if _, listed := r.doc.Lookup(id); listed && r.matching != apart {
		return "", fmt.Errorf("line %d is the second row of the name %.40q", line, name)
	}
	v, err := r.doc.AddNode(line, id)
	if err != nil {
		return "", err
	}

	// A row's own name is better than that of its column, unless the rows are only counted.
	onlyCounted := r.hasHeader() && delimited.CountsRows(r.rows[:min(2, len(r.rows))])
	if r.matching == byOrder && r.labelled && !onlyCounted {
		r.doc.Describe(v, "label", name)
		r.doc.PrefersLabels = true
	}
	return id, nil
}

// addEntries adds the edges of a row.
func (r *matrixReader) addEntries(line int, id string, entries []string) error {
	// Where the columns are nodes of their own, the first row lists them, as some may have no edge.
	listsColumns := r.matching == apart && r.rowsRead == 1
	width := len(entries)
	if listsColumns {
		width = len(r.columns)
	}

	for i := range width {
		entry := delimited.CellAt(entries, i)
		var err error
		if !literal.IsZero(entry) {
			err = r.addEdge(line, id, r.columnPrefix+r.columns[i], entry)
		} else if listsColumns {
			_, err = r.doc.AddNode(r.headerLine, r.columnPrefix+r.columns[i])
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (r *matrixReader) addEdge(line int, source, target, entry string) error {
	if err := r.doc.AddEdge(line, source, target); err != nil {
		return err
	}
	if strings.EqualFold(entry, "true") {
		entry = "1"
	}
	r.doc.Set("weight", entry)
	return nil
}
