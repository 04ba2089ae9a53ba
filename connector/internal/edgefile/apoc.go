package edgefile

import (
	"fmt"
	"slices"
	"strings"
)

// apocFormat is the CSV of apoc.export.csv: the columns of nodes, and from _start on those
// of relationships, with a row for each of either.
var apocFormat = format{
	name: "apoc-csv", takes: takesAttributes | takesLabels, open: openAPOC,
	shaped: func(s sample) bool {
		header, _ := apocHeader(s)
		return header != nil
	},
}

// apocHeader returns the first line's names without their types, or nil if it is not APOC's.
func apocHeader(s sample) (header []string, delimiter byte) {
	if len(s.lines) == 0 || !strings.Contains(s.lines[0].text, "_start") {
		return nil, 0
	}
	for _, delimiter := range []byte(delimiters) {
		header := splitAt(s.lines[0].text, delimiter)
		for i, name := range header {
			header[i], _, _ = strings.Cut(name, ":")
		}
		if start := slices.Index(header, "_start"); start > 0 && header[0] == "_id" && cellAt(header, start+1) == "_end" {
			return header, delimiter
		}
	}
	return nil, 0
}

func openAPOC(f *File, in *text) error {
	s, err := in.sample()
	if err != nil {
		return err
	}
	header, delimiter := apocHeader(s)
	if header == nil {
		return fmt.Errorf("line 1 is not the header of APOC's export, with _id, _start and _end; for a table, give --input-format table")
	}
	d, split, start := newDocument(f), splitter{delimiter: delimiter}, slices.Index(header, "_start")
	d.declares, d.byLabel = true, true
	err = in.each(func(l line) error {
		cells, err := split.cellsOf(l, in.next)
		switch {
		case err != nil || l.number == 1 || len(cells) == 0:
			return err
		case len(cells) > len(header):
			return fmt.Errorf("line %d has %d cells, not %d: a value that holds the separator %q needs quotes", l.number, len(cells), len(header), delimiter)
		case cellAt(cells, start) == "" && cellAt(cells, start+1) == "":
			v, err := d.addNode(l.number, cells[0])
			for column := 1; column < min(start, len(cells)) && err == nil; column++ {
				d.describe(v, header[column], cells[column])
			}
			return err
		}
		err = d.addEdge(l.number, cells[start], cellAt(cells, start+1))
		for column := start + 2; column < len(cells); column++ {
			d.set(header[column], cells[column])
		}
		return err
	})
	if err != nil {
		return err
	}
	return d.finish()
}
