package textgraph

import (
	"fmt"
	"strings"

	"ghsync/connector/internal/delimited"
	"ghsync/connector/internal/document"
	"ghsync/connector/internal/format"
	"ghsync/connector/internal/literal"
	"ghsync/connector/internal/tally"
	"ghsync/connector/internal/textfile"
)

// LGL is the format of Large Graph Layout. A head such as "# name" stands above a line for
// each neighbour, which may have a weight.
var LGL = format.Format{
	Name:     "lgl",
	Takes:    format.Attributes,
	Endings:  []string{".lgl"},
	HasShape: looksLikeLGL,
	Open:     openLGL,
}

func isHead(words []string) bool {
	return len(words) == 2 && words[0] == "#"
}

func isNeighbour(line textfile.Line, words []string) bool {
	if words[0][0] == '#' || strings.ContainsAny(line.Text, ",;|") {
		return false
	}
	return len(words) == 1 || len(words) == 2 && literal.IsNumber(words[1])
}

// looksLikeLGL must tell LGL from a table of two columns with comments of one word.
func looksLikeLGL(sample textfile.Sample) bool {
	body := sample.Body("")
	var heads []string
	neighbours := map[string]bool{}
	weighted := false
	for i, line := range body {
		words := strings.Fields(line.Text)
		switch {
		case isHead(words):
			heads = append(heads, words[1])
		case i == 0 || !isNeighbour(line, words):
			return false
		default:
			neighbours[words[0]] = true
			weighted = weighted || len(words) == 2
		}
	}
	if len(neighbours) == 0 {
		return false
	}

	recurring := tally.Count(heads, func(head string) bool { return neighbours[head] })
	return !weighted || len(heads) > 1 && recurring > 0 || areManyNames(heads, body)
}

// areManyNames reports whether the heads are too many for comments, and are like the first name below.
func areManyNames(heads []string, body []textfile.Line) bool {
	if len(heads) <= 2 || 5*len(heads) <= len(body) {
		return false
	}
	namesAreNumbers := literal.IsNumber(strings.Fields(body[1].Text)[0])
	return tally.All(heads, func(head string) bool {
		isRule := strings.Trim(head, "-=*") == ""
		return !isRule && literal.IsNumber(head) == namesAreNumbers
	})
}

func openLGL(req *format.Request, in *textfile.Reader) (*format.Edges, error) {
	doc := document.New(req)
	doc.Undirected = true

	var head string
	err := in.Each(func(line textfile.Line) error {
		words := strings.Fields(line.Text)
		switch {
		case len(words) == 0:
			return nil
		case isHead(words):
			head = words[1]
			_, err := doc.AddNode(line.Number, head)
			return err
		case len(words) > 2 || head == "" || words[0] == "#":
			return fmt.Errorf("line %d is not LGL, which has \"# name\" and then its neighbours: %.60q; "+
				"for a table, give --input-format table", line.Number, line.Text)
		}
		if err := doc.AddEdge(line.Number, head, words[0]); err != nil {
			return err
		}
		doc.Set("weight", delimited.CellAt(words, 1))
		return nil
	})
	if err != nil {
		return nil, err
	}

	if req.Format == "" && req.Ending() != ".lgl" {
		req.Note(`the file is read as LGL, in which "# name" starts a node's neighbours; --input-format says otherwise`)
	}
	return doc.Finish()
}
