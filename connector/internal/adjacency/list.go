// Package adjacency reads the two formats that have a line per node: adjacency lists and
// adjacency matrices. Both are easily taken for a table of edges, so the package also helps
// the reader of tables to notice them.
package adjacency

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"ghsync/connector/internal/delimited"
	"ghsync/connector/internal/document"
	"ghsync/connector/internal/format"
	"ghsync/connector/internal/literal"
	"ghsync/connector/internal/tally"
	"ghsync/connector/internal/textfile"
)

// List has a line per node, with the node's name and then those of its neighbours.
// If each edge stands at both its ends, it counts once.
var List = format.Format{
	Name:     "adjacency-list",
	Takes:    format.TwoIDSpaces | format.StartLine,
	Endings:  []string{".adjlist"},
	HasShape: looksLikeList,
	Open:     openList,
}

var (
	// headMark matches a node that a colon or an arrow sets off from its neighbours.
	headMark = regexp.MustCompile(`^\s*("[^"]*"|[^,;\t]+?)\s*(:|->)(\s+|$)`)
	// weightedNeighbour matches "2,7", which is how courses write node 2 with the weight 7.
	weightedNeighbour = regexp.MustCompile(`^(\d+)[,:](\d+(?:\.\d+)?)$`)
)

type listReader struct {
	req      *format.Request
	doc      *document.Document
	splitter delimited.Splitter
	marked   bool // most lines match headMark
	lists    int  // how many were read
}

func openList(req *format.Request, in *textfile.Reader) (*format.Edges, error) {
	in.AllowLongLines()
	sample, err := in.Sample()
	if err != nil {
		return nil, err
	}
	marks := req.CommentMarks()
	body := sample.From(req.StartLine).Body(marks)

	r := &listReader{req: req, doc: document.New(req)}
	r.marked = 2*tally.Count(body, hasHeadMark) > len(body)
	r.splitter.Delimiter = r.findDelimiter(body)

	var held textfile.Line // a first line that may give the numbers of nodes and edges
	if len(body) > 2 && req.StartLine == 0 && mayBeCounts(body[0]) {
		held = body[0]
	}
	err = in.Each(func(line textfile.Line) error {
		if line.Number < req.StartLine || line.Number == held.Number || line.IsBlank(marks) {
			return nil
		}
		return r.readList(line)
	})
	if err == nil && held.Number > 0 {
		err = r.judgeCounts(held)
	}
	if err != nil {
		return nil, err
	}
	return r.finish()
}

func (r *listReader) finish() (*format.Edges, error) {
	spaces := r.req.ChooseSpaces(false, format.IDSpaces{})
	if !spaces.AreTwo() && r.doc.FoldMirrored() {
		r.req.Choicef("each edge is listed at both its ends, and counts once")
	}
	edges, err := r.doc.Finish()
	if err != nil {
		return nil, err
	}
	edges.Spaces = spaces
	return edges, nil
}

func hasHeadMark(line textfile.Line) bool {
	return headMark.MatchString(line.Text)
}

// findDelimiter returns the most credible delimiter that splits any list.
func (r *listReader) findDelimiter(body []textfile.Line) byte {
	onlyNumbers := func(line textfile.Line) bool { return strings.Trim(line.Text, literal.Digits+" \t") == "" }
	if tally.All(body, onlyNumbers) { // there may be a tab after the node, and spaces between its neighbours
		return ' '
	}

	for _, delimiter := range []byte("\t;,|") {
		splits := func(line textfile.Line) bool {
			_, list := r.cutHead(line.Text)
			return len(delimited.Split(list, delimiter)) > 1
		}
		if slices.ContainsFunc(body, splits) {
			return delimiter
		}
	}
	return ' '
}

// cutHead returns the node that a mark sets off, as a list of one or none, and the rest of the line.
func (r *listReader) cutHead(line string) (head []string, rest string) {
	if !r.marked {
		return nil, line
	}
	match := headMark.FindStringSubmatch(line)
	if match == nil {
		return nil, line
	}
	name := literal.Unquote(match[1])
	rest = line[len(match[0]):]
	return []string{name}, strings.Trim(rest, "[] ")
}

func (r *listReader) readList(line textfile.Line) error {
	head, rest := r.cutHead(line.Text)
	cells, err := r.splitter.Split(rest)
	if err != nil {
		return fmt.Errorf("line %d: a quote is not closed where its name ends", line.Number)
	}
	cells = slices.Concat(head, cells)
	if len(cells) == 0 {
		return nil
	}
	r.lists++

	node := cells[0]
	if _, err := r.doc.AddNode(line.Number, node); err != nil {
		return err
	}
	for _, cell := range cells[1:] {
		if cell == "" {
			continue
		}
		neighbour, weight := cutWeight(cell)
		if err := r.doc.AddEdge(line.Number, node, neighbour); err != nil {
			return err
		}
		r.doc.Set("weight", weight)
	}
	return nil
}

// cutWeight returns an empty weight for a neighbour that has none.
func cutWeight(cell string) (neighbour, weight string) {
	if literal.AllDigits(cell) { // this spares the usual cell the pattern
		return cell, ""
	}
	if match := weightedNeighbour.FindStringSubmatch(cell); match != nil {
		return match[1], match[2]
	}
	return cell, ""
}

// mayBeCounts is true of a line of one or two whole numbers.
func mayBeCounts(line textfile.Line) bool {
	counts := literal.WholeNumbers(strings.Fields(line.Text))
	return len(counts) == 1 || len(counts) == 2
}

// judgeCounts skips a first line that counts the other lines and their edges, and else reads it.
func (r *listReader) judgeCounts(first textfile.Line) error {
	words := strings.Fields(first.Text)
	counts := literal.WholeNumbers(words)
	edges := r.doc.EdgeCount()

	countsLists := counts[0] == r.lists
	countsEdges := len(counts) == 1 || counts[1] == edges || 2*counts[1] == edges
	known, listed := r.doc.Lookup(words[0])
	lacksItsList := known && !listed
	if !countsLists || !countsEdges || lacksItsList {
		return r.readList(first)
	}

	r.req.Notef("skipped line %d, which gives the numbers of nodes and edges: %.60q; "+
		"--start-line %[1]d reads it as a node", first.Number, first.Text)
	return nil
}
