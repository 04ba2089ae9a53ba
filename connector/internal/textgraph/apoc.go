package textgraph

import (
	"errors"
	"slices"
	"strings"

	"ghsync/connector/internal/delimited"
	"ghsync/connector/internal/document"
	"ghsync/connector/internal/format"
	"ghsync/connector/internal/textfile"
)

// APOC is the CSV of apoc.export.csv. It has the columns of nodes, and from _start on those of
// relationships. Each row is a node or a relationship.
var APOC = format.Format{
	Name:  "apoc-csv",
	Takes: format.Attributes | format.NodeNames,
	HasShape: func(sample textfile.Sample) bool {
		_, found := findAPOCHeader(sample)
		return found
	},
	Open: openAPOC,
}

// apocHeader is the first line of an export.
type apocHeader struct {
	names     []string // without their types
	delimiter byte
	start     int // the column _start, which _end follows
}

func findAPOCHeader(sample textfile.Sample) (header apocHeader, found bool) {
	if len(sample.Lines) == 0 || !strings.Contains(sample.Lines[0].Text, "_start") {
		return header, false
	}
	for _, delimiter := range []byte(delimited.Delimiters) {
		names := delimited.Split(sample.Lines[0].Text, delimiter)
		for i, name := range names {
			names[i], _, _ = strings.Cut(name, ":")
		}
		start := slices.Index(names, "_start")
		if start > 0 && names[0] == "_id" && delimited.CellAt(names, start+1) == "_end" {
			return apocHeader{names: names, delimiter: delimiter, start: start}, true
		}
	}
	return header, false
}

func openAPOC(req *format.Request, in *textfile.Reader) (*format.Edges, error) {
	sample, err := in.Sample()
	if err != nil {
		return nil, err
	}
	header, found := findAPOCHeader(sample)
	if !found {
		return nil, errors.New("line 1 is not the header of APOC's export, with _id, _start and _end; " +
			"for a table, give --input-format table")
	}

	doc := document.New(req)
	doc.ListsNodes = true
	doc.PrefersLabels = true
	splitter := delimited.Splitter{Delimiter: header.delimiter}
	err = in.Each(func(line textfile.Line) error {
		cells, err := splitter.SplitRow(line, in.Next)
		if err != nil || line.Number == 1 || len(cells) == 0 {
			return err
		}
		if len(cells) > len(header.names) {
			return splitter.TooWide(line.Number, len(cells), len(header.names))
		}
		return header.addRow(doc, line.Number, cells)
	})
	if err != nil {
		return nil, err
	}
	return doc.Finish()
}

func (h apocHeader) addRow(doc *document.Document, line int, cells []string) error {
	source := delimited.CellAt(cells, h.start)
	target := delimited.CellAt(cells, h.start+1)
	if source == "" && target == "" {
		return h.addNode(doc, line, cells)
	}

	if err := doc.AddEdge(line, source, target); err != nil {
		return err
	}
	for column := h.start + 2; column < len(cells); column++ {
		doc.Set(h.names[column], cells[column])
	}
	return nil
}

func (h apocHeader) addNode(doc *document.Document, line int, cells []string) error {
	v, err := doc.AddNode(line, cells[0])
	if err != nil {
		return err
	}
	for column := 1; column < min(h.start, len(cells)); column++ {
		doc.Describe(v, h.names[column], cells[column])
	}
	return nil
}
