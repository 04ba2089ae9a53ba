// Package textgraph reads the graph formats that have a syntax of their own: GML, Pajek, LGL,
// the lists of edges that NetworkX writes, and APOC's CSV.
package textgraph

import (
	"errors"
	"fmt"
	"regexp"

	"ghsync/connector/internal/document"
	"ghsync/connector/internal/format"
	"ghsync/connector/internal/textfile"
)

// GML is the Graph Modelling Language: keys with values, of which some are lists in brackets.
var GML = format.Format{
	Name:    "gml",
	Takes:   format.Attributes | format.NodeNames,
	HasMark: gmlStart.MatchString,
	Endings: []string{".gml"},
	Open:    openGML,
}

// gmlStart allows for comments, and for keys such as Creator, before the graph.
var gmlStart = regexp.MustCompile(`^(#.*\s+|[A-Za-z]\w*\s*"[^"]*"\s*|[A-Za-z]\w*\s+[\d.]+\s+)*graph\s*\[`)

type gml struct {
	gmlScanner
	doc      *document.Document
	hasGraph bool
}

func openGML(req *format.Request, in *textfile.Reader) (*format.Edges, error) {
	in.AllowLongLines() // the whole graph may be one line
	g := &gml{gmlScanner: gmlScanner{in: in}, doc: document.New(req)}
	g.doc.ListsNodes = true
	g.doc.PrefersLabels = true
	g.doc.Undirected = true

	if err := g.readList(g.readTop); err != nil {
		return nil, err
	}
	if !g.hasGraph {
		return nil, errors.New("the file is not GML with a graph in it")
	}
	return g.doc.Finish()
}

// readTop reads a pair that is in no list.
func (g *gml) readTop(pair gmlPair) error {
	if !pair.isList || pair.key != "graph" {
		return nil
	}
	if g.hasGraph {
		return fmt.Errorf("line %d starts a second graph: keep one in each file", pair.line)
	}
	g.hasGraph = true
	return g.readList(g.readMember)
}

// readMember reads a pair of the graph.
func (g *gml) readMember(pair gmlPair) error {
	switch {
	case pair.key == "directed":
		g.doc.Undirected = pair.value == "0"
	case pair.isList && pair.key == "node":
		return g.readNode(pair)
	case pair.isList && pair.key == "edge":
		return g.readEdge(pair)
	}
	return nil
}

// gmlRecord is a node or an edge.
type gmlRecord struct {
	id, source, target string
	x, y               string // where a drawing has the node
	others             []gmlPair
}

func (r *gmlRecord) isFull() bool {
	return len(r.others) > document.MaxAttributes
}

// takeLabel visits a pair of the list LabelGraphics.
func (r *gmlRecord) takeLabel(pair gmlPair) error {
	if pair.key == "text" && !r.isFull() {
		r.others = append(r.others, gmlPair{key: "label", value: pair.value})
	}
	return nil
}

// takePlace visits a pair of the list graphics.
func (r *gmlRecord) takePlace(pair gmlPair) error {
	switch pair.key {
	case "x":
		r.x = pair.value
	case "y":
		r.y = pair.value
	}
	return nil
}

// readRecord reads the list of a node or an edge, whose keys may come in any order.
func (g *gml) readRecord(list gmlPair) (gmlRecord, error) {
	var record gmlRecord
	isEdge := list.key == "edge"

	err := g.readList(func(pair gmlPair) error {
		switch {
		case record.isFull():
			return fmt.Errorf("line %d: the %s has more than %d keys", list.line, list.key, document.MaxAttributes)
		case pair.isList && pair.key == "LabelGraphics": // yEd keeps the label here
			return g.readList(record.takeLabel)
		case pair.isList && pair.key == "graphics":
			return g.readList(record.takePlace)
		case pair.isList:
			// Other lists are for drawing.
		case pair.key == "id":
			record.id = pair.value
		case pair.key == "source" && isEdge:
			record.source = pair.value
		case pair.key == "target" && isEdge:
			record.target = pair.value
		default:
			record.others = append(record.others, pair)
		}
		return nil
	})
	return record, err
}

func (g *gml) readNode(list gmlPair) error {
	record, err := g.readRecord(list)
	if err != nil {
		return err
	}
	v, err := g.doc.AddNode(list.line, record.id)
	if err != nil {
		return err
	}
	g.doc.Place(v, record.x, record.y)
	for _, pair := range record.others {
		g.doc.Describe(v, pair.key, pair.value)
		if pair.key == "isGroup" && pair.value == "1" {
			g.doc.SetGroup(v, true)
		}
	}
	return nil
}

func (g *gml) readEdge(list gmlPair) error {
	record, err := g.readRecord(list)
	if err != nil {
		return err
	}
	if err := g.doc.AddEdge(list.line, record.source, record.target); err != nil {
		return err
	}
	for _, pair := range record.others {
		g.doc.Set(pair.key, pair.value)
	}
	return nil
}
