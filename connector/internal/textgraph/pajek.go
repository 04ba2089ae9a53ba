package textgraph

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"ghsync/connector/internal/delimited"
	"ghsync/connector/internal/document"
	"ghsync/connector/internal/format"
	"ghsync/connector/internal/literal"
	"ghsync/connector/internal/numbered"
	"ghsync/connector/internal/textfile"
)

// Pajek has sections that start with a star: the vertices, and then edges, arcs, lists or a
// matrix. An edge without a weight weighs 1.
var Pajek = format.Format{
	Name:    "pajek",
	Takes:   format.Attributes | format.NodeNames,
	HasMark: func(head string) bool { return strings.Contains(head, "*") && pajekStart.MatchString(head) },
	Open:    openPajek,
}

// pajekStart allows for a few lines of text, and for comments, before the first section.
var pajekStart = regexp.MustCompile(`(?i)^(.*\s+){0,20}?((%|#|/\*).*\s+)*` +
	`\*(network\b.*\s+\*|vertices[ \t]+\d[\d \t]*[\r\n])`)

type pajek struct {
	req *format.Request
	doc *document.Document

	vertices int
	// firstMode is how many of the vertices are the rows of a matrix between two kinds of node, or 0.
	firstMode int

	section   string // in lower case, with its star
	relation  string // the type of the section's edges
	cellsRead int    // of the section's matrix
	// linkedBy holds the sections that have given an edge.
	linkedBy map[string]bool
}

func openPajek(req *format.Request, in *textfile.Reader) (*format.Edges, error) {
	in.AllowLongLines()
	p := &pajek{req: req, doc: document.New(req), linkedBy: map[string]bool{}}
	p.doc.PrefersLabels = true
	p.doc.WeighOneByDefault()

	if err := in.Each(p.readLine); err != nil {
		return nil, err
	}
	if err := p.checkMatrix(in.LinesRead()); err != nil {
		return nil, err
	}
	if p.vertices == 0 {
		return nil, errors.New("the file is not Pajek, in which a line such as *Vertices 10 comes first")
	}

	p.doc.Undirected = !p.linkedBy["*arcs"] && !p.linkedBy["*arcslist"] && !p.linkedBy["*matrix"]
	onlyMatrix := p.linkedBy["*matrix"] && len(p.linkedBy) == 1
	if onlyMatrix && p.firstMode == 0 && !req.Type {
		p.doc.FoldMatrix()
	}
	return p.doc.Finish()
}

// quotedWords splits at spaces outside of double quotes.
func quotedWords(text string) []string {
	var words []string
	text = strings.TrimSpace(text)
	for text != "" {
		word, rest := cutWord(text)
		words = append(words, word)
		text = strings.TrimSpace(rest)
	}
	return words
}

func cutWord(text string) (word, rest string) {
	if inner, isQuoted := strings.CutPrefix(text, `"`); isQuoted {
		end := literal.IndexUnescaped(inner, '"')
		if end < 0 {
			return strings.Trim(text, `"`), ""
		}
		return strings.ReplaceAll(inner[:end], `\"`, `"`), inner[end+1:]
	}

	end := strings.IndexAny(text, " \t")
	if end < 0 {
		return text, ""
	}
	return text[:end], text[end:]
}

func (p *pajek) readLine(line textfile.Line) error {
	if line.IsBlank("%#/") {
		return nil
	}
	words := quotedWords(line.Text)
	if strings.HasPrefix(words[0], "*") {
		return p.startSection(line, words)
	}

	switch p.section {
	case "*vertices":
		return p.readVertex(line, words)
	case "*edges", "*arcs":
		return p.readEdge(line, words)
	case "*edgeslist", "*arcslist":
		return p.readNeighbours(line, words)
	case "*matrix":
		return p.readCells(line, words)
	}
	return nil
}

func (p *pajek) startSection(line textfile.Line, words []string) error {
	if err := p.checkMatrix(line.Number); err != nil {
		return err
	}
	section := strings.ToLower(words[0])
	if section == "*vertices" && p.section == "*partition" { // the values of the partition follow
		return nil
	}
	p.section = section
	p.cellsRead = 0

	switch section {
	case "*vertices":
		return p.declareVertices(line, words)
	case "*partition", "*vector", "*permutation", "*cluster", "*hierarchy":
		p.section = "*partition"
	case "*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix":
		p.relation = section[1:]
		if namesRelation := strings.HasPrefix(delimited.CellAt(words, 1), ":"); namesRelation {
			p.relation = words[len(words)-1] // as in: *Arcs :1 "likes"
		}
	case "*network", "*description":
	default:
		return fmt.Errorf("line %d starts the section %.40q, which is unknown", line.Number, words[0])
	}
	return nil
}

func (p *pajek) declareVertices(line textfile.Line, words []string) error {
	if p.vertices > 0 {
		return fmt.Errorf("line %d starts a second network: keep one in each file", line.Number)
	}
	counts := literal.WholeNumbers(words[1:min(len(words), 3)])
	if counts == nil || len(counts) > 1 && counts[1] > counts[0] {
		return fmt.Errorf("line %d must give the number of vertices: %.60q", line.Number, line.Text)
	}
	p.vertices = counts[0]
	if len(counts) > 1 {
		p.firstMode = counts[1]
	}

	if err := numbered.CheckCount(line, p.vertices); err != nil {
		return err
	}
	if err := p.req.CheckSize(p.vertices, 0); err != nil {
		return err
	}
	for number := 1; number <= p.vertices; number++ {
		if _, err := p.doc.AddNode(line.Number, strconv.Itoa(number)); err != nil {
			return err
		}
	}
	return nil
}

// vertex returns the node of a vertex's number.
func (p *pajek) vertex(line textfile.Line, word string) (document.Node, error) {
	number, err := numbered.ParseNode(line, word, p.vertices)
	return document.Node(number - 1), err
}

func (p *pajek) readVertex(line textfile.Line, words []string) error {
	v, err := p.vertex(line, words[0])
	if err != nil {
		return err
	}
	p.doc.Describe(v, "label", delimited.CellAt(words, 1))
	return nil
}

func (p *pajek) addEdge(line textfile.Line, from, to, relation string) error {
	u, err := p.vertex(line, from)
	if err != nil {
		return err
	}
	v, err := p.vertex(line, to)
	if err != nil {
		return err
	}
	if err := p.doc.AddEdge(line.Number, p.doc.ID(u), p.doc.ID(v)); err != nil {
		return err
	}

	p.linkedBy[p.section] = true
	if p.req.Type {
		p.doc.Set("type", relation)
	}
	return nil
}

// readEdge reads perhaps the number of a relation, two ends, perhaps a weight, and then keys with values.
func (p *pajek) readEdge(line textfile.Line, words []string) error {
	relation := p.relation
	if number, isRelation := strings.CutSuffix(words[0], ":"); isRelation && len(words) > 1 {
		relation = number
		words = words[1:]
	}
	if err := p.addEdge(line, words[0], delimited.CellAt(words, 1), relation); err != nil {
		return err
	}

	rest := words[2:]
	if startsWithWeight(rest) {
		p.doc.Set("weight", rest[0])
		rest = rest[1:]
	}
	for ; len(rest) > 1; rest = rest[2:] {
		if !isForDrawing(rest[0]) {
			p.doc.Set(rest[0], rest[1])
		}
	}
	return nil
}

// startsWithWeight looks at the words after the ends. A single word is a weight, right or
// wrong, unless it is a list of times in brackets.
func startsWithWeight(words []string) bool {
	if len(words) == 1 {
		return !strings.HasPrefix(words[0], "[")
	}
	return len(words) > 1 && literal.StartsWithDigit(words[0])
}

func isForDrawing(key string) bool {
	return len(key) <= 2 || key == "fos" || key == "lphi"
}

// readNeighbours reads a vertex and its neighbours. A minus sign only asks for a dotted line.
func (p *pajek) readNeighbours(line textfile.Line, words []string) error {
	from := strings.TrimPrefix(words[0], "-")
	for _, word := range words[1:] {
		if err := p.addEdge(line, from, strings.TrimPrefix(word, "-"), p.relation); err != nil {
			return err
		}
	}
	return nil
}

func (p *pajek) matrixShape() (rows, columns int) {
	if p.firstMode > 0 {
		return p.firstMode, p.vertices - p.firstMode
	}
	return p.vertices, p.vertices
}

// readCells reads on in the matrix, whose rows may be wrapped.
func (p *pajek) readCells(line textfile.Line, cells []string) error {
	rows, columns := p.matrixShape()
	for _, cell := range cells {
		position := p.cellsRead
		p.cellsRead++
		if p.cellsRead > rows*columns {
			return p.checkMatrix(line.Number)
		}
		if literal.IsZero(cell) {
			continue
		}

		from := strconv.Itoa(1 + position/columns)
		to := strconv.Itoa(1 + p.firstMode + position%columns)
		if err := p.addEdge(line, from, to, p.relation); err != nil {
			return err
		}
		p.doc.Set("weight", cell)
	}
	return nil
}

// checkMatrix refuses a matrix that ends in a line with too few or too many cells.
func (p *pajek) checkMatrix(line int) error {
	rows, columns := p.matrixShape()
	if p.section == "*matrix" && p.cellsRead != rows*columns {
		return fmt.Errorf("by line %d the matrix has %d cells, and not %d by %d", line, p.cellsRead, rows, columns)
	}
	return nil
}
