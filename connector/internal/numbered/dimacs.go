package numbered

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"ghsync/connector/internal/delimited"
	"ghsync/connector/internal/format"
	"ghsync/connector/internal/literal"
	"ghsync/connector/internal/textfile"
)

// DIMACS has a problem line, and then a line per arc or edge.
var DIMACS = format.Format{
	Name:     "dimacs",
	HasShape: looksLikeDIMACS,
	Open:     openDIMACS,
}

var problemLine = regexp.MustCompile(`^p\s+\w+\s+\d+\s+\d+\s*$`)

func looksLikeDIMACS(sample textfile.Sample) bool {
	body := sample.Body("c")
	return len(body) > 0 && problemLine.MatchString(body[0].Text)
}

type dimacs struct {
	file
	hasArcs        bool
	hasNodeWeights bool
}

func openDIMACS(req *format.Request, in *textfile.Reader) (*format.Edges, error) {
	d := &dimacs{file: file{req: req, in: in}}
	line, problem, err := d.readHeader("c")
	if err != nil {
		return nil, err
	}
	if !problemLine.MatchString(line.Text) {
		return nil, fmt.Errorf("line %d must be the problem line, as in p edge 10 20", line.Number)
	}
	sample, err := in.Sample()
	if err != nil {
		return nil, err
	}
	if err := d.declare(line, problem[2], problem[3]); err != nil {
		return nil, err
	}
	d.weighted = slices.ContainsFunc(sample.Lines, d.hasWeight)

	edges := &format.Edges{Weighted: d.weighted}
	edges.Rows = func(yield format.Yield) error {
		err := d.readEdges(d.pickEdge, yield)
		edges.Undirected = !d.hasArcs
		if d.hasNodeWeights {
			req.Note(nodeWeightsUnused)
		}
		return err
	}
	return edges, nil
}

func (d *dimacs) hasWeight(line textfile.Line) bool {
	words, _ := d.pickEdge(strings.Fields(line.Text))
	return len(words) == 3
}

// pickEdge goes by the letter that starts a line.
func (d *dimacs) pickEdge(words []string) (edge []string, isEdge bool) {
	if len(words) == 0 || words[0][0] == 'c' {
		return nil, false
	}
	switch words[0] {
	case "n":
		if literal.IsNumber(delimited.CellAt(words, 2)) {
			d.hasNodeWeights = true
		}
		return nil, false
	case "a":
		d.hasArcs = true
		return words[1:], true
	case "e":
		return words[1:], true
	}
	return nil, true // an edge without words is refused
}
