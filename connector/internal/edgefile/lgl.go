package edgefile

import (
	"fmt"
	"slices"
	"strings"
)

// lglFormat is that of Large Graph Layout: "# name", and then a line for each neighbour, perhaps with a weight.
var lglFormat = format{name: "lgl", endings: []string{".lgl"}, takes: takesAttributes, shaped: looksLikeLGL, open: openLGL}

// looksLikeLGL tells its heads from comments of one word: some head is listed as a
// neighbour too, or no line has a second cell.
func looksLikeLGL(s sample) bool {
	body := s.body("")
	heads, neighbours, weighted := []string{}, map[string]bool{}, false
	for i, l := range body {
		switch words := strings.Fields(l.text); {
		case len(words) == 2 && words[0] == "#":
			heads = append(heads, words[1])
		case i == 0 || len(words) > 2 || words[0][0] == '#' || len(words) == 2 && !isNumber(words[1]) || strings.ContainsAny(l.text, ",;|"):
			return false
		default:
			neighbours[words[0]], weighted = true, weighted || len(words) == 2
		}
	}
	recurring := countFunc(heads, func(head string) bool { return neighbours[head] })
	return len(neighbours) > 0 && (!weighted || len(heads) > 1 && recurring > 0 || len(heads) > 2 && !slices.ContainsFunc(heads, func(head string) bool {
		return isNumber(head) != isNumber(strings.Fields(body[1].text)[0]) || strings.Trim(head, "-=*") == ""
	}) && 5*len(heads) > len(body))
}

func openLGL(f *File, in *text) error {
	d, head := newDocument(f), ""
	f.Undirected = true
	err := in.each(func(l line) (err error) {
		switch words := strings.Fields(l.text); {
		case len(words) == 0:
		case len(words) == 2 && words[0] == "#":
			head = words[1]
			_, err = d.addNode(l.number, head)
		case len(words) > 2 || head == "" || words[0] == "#":
			return fmt.Errorf("line %d is not LGL, which has \"# name\" and then its neighbours: %.60q; for a table, give --input-format table", l.number, l.text)
		default:
			err = d.addEdge(l.number, head, words[0])
			d.set("weight", cellAt(words, 1))
		}
		return err
	})
	if err != nil {
		return err
	}
	if f.opts.Format == "" && endingOf(f.opts.Name) != ".lgl" {
		f.note("the file is read as LGL, in which \"# name\" starts a node's neighbours; --input-format says otherwise")
	}
	return d.finish()
}
