package edgefile

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// dimacsFormat is a problem line, and then a line per arc or edge.
var dimacsFormat = format{name: "dimacs", open: openDIMACS, shaped: func(s sample) bool {
	body := s.body("c")
	return len(body) > 0 && problemLine.MatchString(body[0].text)
}}

var problemLine = regexp.MustCompile(`^p\s+\w+\s+\d+\s+\d+\s*$`)

func openDIMACS(file *File, in *text) error {
	f := &numbered{File: file, in: in}
	l, problem, err := firstLine(in, "c")
	if err != nil {
		return err
	}
	if !problemLine.MatchString(l.text) {
		return fmt.Errorf("line %d must be the problem line, as in p edge 10 20", l.number)
	}
	arcs, nodeWeights := false, false
	edgeOf := func(words []string) []string {
		switch {
		case len(words) == 0 || words[0][0] == 'c':
			return nil
		case words[0] == "n":
			nodeWeights = nodeWeights || isNumber(cellAt(words, 2))
			return nil
		case words[0] == "a" || words[0] == "e":
			arcs = arcs || words[0] == "a"
			return words[1:]
		}
		return []string{}
	}
	s, err := in.sample()
	if err != nil {
		return err
	}
	count, err := f.declare(l, problem[2], problem[3])
	f.Weighted = slices.ContainsFunc(s.lines, func(l line) bool { return len(edgeOf(strings.Fields(l.text))) == 3 })
	f.rows = func(yield func(Row) error) error {
		err := f.entries(count, edgeOf)(yield)
		if f.Undirected = !arcs; nodeWeights {
			f.note(nodeWeightsUnused)
		}
		return err
	}
	return err
}
