package xmlgraph

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strings"

	"ghsync/connector/internal/document"
	"ghsync/connector/internal/foreign"
	"ghsync/connector/internal/format"
	"ghsync/connector/internal/literal"
	"ghsync/connector/internal/role"
	"ghsync/connector/internal/tally"
	"ghsync/connector/internal/textfile"
)

// GEXF is Gephi's format. An edge without a weight weighs 1. An edge whose weight changes
// over time is a link for each value.
var GEXF = format.Format{
	Name:    "gexf",
	Takes:   format.Attributes | format.NodeNames,
	HasMark: gexfRoot.MatchString,
	Endings: []string{".gexf"},
	Open:    openGEXF,
}

var gexfRoot = regexp.MustCompile(`^` + foreign.XMLProlog + `(<!DOCTYPE[^>]*>\s*)?<(\w+:)?gexf[\s>]`)

type gexf struct {
	*walker
	req *format.Request
	doc *document.Document

	titles           map[attributeID]string
	defaultDirection string
	hasGraph         bool
	hasDirected      bool

	changing  tally.Lines // edges with several weights
	differing tally.Lines // edges whose own weight is not that of their attvalue
}

// attributeID identifies a declared attribute. Its class is "node" or "edge".
type attributeID struct {
	class, id string
}

// titledValue is the value of an attribute.
type titledValue struct {
	title, value string
}

func openGEXF(req *format.Request, in *textfile.Reader) (*format.Edges, error) {
	g := &gexf{
		walker: newWalker(req.Context, in),
		req:    req,
		doc:    document.New(req),
		titles: map[attributeID]string{},
	}
	g.doc.WeighOneByDefault()
	if err := g.children(g.readElement); err != nil {
		return nil, err
	}
	if !g.hasGraph {
		return nil, errors.New("the file is not GEXF with a graph in it")
	}

	if g.changing.Count > 0 {
		req.Notef("%s with a weight that changes over time, the first in line %d, became one link for each value; "+
			"--time start puts them into windows", g.changing.Phrase("edge"), g.changing.First)
	}
	if g.differing.Count > 0 {
		req.Notef("for %s, the first in line %d, the attvalue named weight is used, "+
			"and not the edge's own, which differs", g.differing.Phrase("edge"), g.differing.First)
	}
	g.doc.ListsNodes = true
	g.doc.Undirected = !g.hasDirected
	return g.doc.Finish()
}

func (g *gexf) readElement(e element) error {
	switch e.Name.Local {
	case "graph":
		g.hasGraph = true
		g.defaultDirection = cmp.Or(e.attr("defaultedgetype"), "undirected")
		return g.children(g.readElement)
	case "gexf", "nodes", "edges":
		return g.children(g.readElement)
	case "attributes":
		return g.children(func(attribute element) error { return g.declare(e.attr("class"), attribute) })
	case "node":
		return g.readNode(e)
	case "edge":
		return g.readEdge(e)
	}
	return nil
}

func (g *gexf) declare(class string, attribute element) error {
	id := attribute.attr("id")
	title := cmp.Or(attribute.attr("title"), id)
	g.titles[attributeID{class: class, id: id}] = title
	if len(g.titles) > document.MaxAttributes {
		return fmt.Errorf("line %d: the file declares more than %d attributes", attribute.line, document.MaxAttributes)
	}

	if isWeight(title) && class == "edge" {
		title = "weight"
	}
	return g.children(func(child element) error {
		if child.Name.Local != "default" {
			return nil
		}
		value, _, err := g.text()
		switch class {
		case "edge":
			g.doc.DeclareDefault(title, value)
		case "node":
			g.doc.DescribeDefault(title, value)
		}
		return err
	})
}

// isWeight is true of Gephi's column Weight, which is one with the edge's own weight.
func isWeight(title string) bool {
	return strings.EqualFold(title, "weight")
}

// readAttvalues calls visit with the title of each value in an element "attvalues".
func (g *gexf) readAttvalues(class string, visit func(title string, attvalue element)) error {
	return g.children(func(attvalue element) error {
		id := cmp.Or(attvalue.attr("for"), attvalue.attr("id"))
		title := cmp.Or(g.titles[attributeID{class: class, id: id}], id)
		visit(title, attvalue)
		return nil
	})
}

func (g *gexf) readNode(node element) error {
	v, err := g.doc.AddNode(node.line, node.attr("id"))
	if err != nil {
		return err
	}
	g.doc.Describe(v, "label", node.attr("label"))

	describe := func(title string, attvalue element) { g.doc.Describe(v, title, attvalue.attr("value")) }
	return g.children(func(child element) error {
		switch child.Name.Local {
		case "attvalues":
			return g.readAttvalues("node", describe)
		case "position":
			g.doc.Place(v, child.attr("x"), child.attr("y"))
		case "nodes":
			g.doc.SetGroup(v, true)
		}
		return g.readElement(child)
	})
}

func (g *gexf) readEdge(edge element) error {
	weights, others, err := g.readEdgeValues(edge)
	if err != nil {
		return err
	}
	if cmp.Or(edge.attr("type"), g.defaultDirection) == "directed" {
		g.hasDirected = true
	}

	ownWeight := edge.attr("weight")
	switch {
	case len(weights) == 0:
		weights = []element{{}} // one link, with the edge's own weight
	case len(weights) > 1:
		g.changing.Add(edge.line)
	case ownWeight != "" && literal.PlainNumber(ownWeight) != literal.PlainNumber(weights[0].attr("value")):
		g.differing.Add(edge.line)
	}

	for _, weight := range weights {
		if err := g.addLink(edge, weight, others); err != nil {
			return err
		}
	}
	return nil
}

// readEdgeValues returns the attvalues of an edge, with its weights apart from the others.
func (g *gexf) readEdgeValues(edge element) (weights []element, others []titledValue, err error) {
	start := g.input.count
	isTooLong := func() bool { return g.input.count-start > textfile.LongestList }
	keep := func(title string, attvalue element) {
		switch {
		case isTooLong():
			// The edge is refused below.
		case isWeight(title):
			weights = append(weights, attvalue)
		default:
			others = append(others, titledValue{title: title, value: attvalue.attr("value")})
		}
	}

	err = g.children(func(child element) error {
		if child.Name.Local != "attvalues" {
			return nil
		}
		return g.readAttvalues("edge", keep)
	})
	if err != nil {
		return nil, nil, err
	}
	if isTooLong() || len(weights)*len(others) > textfile.LongestList {
		return nil, nil, fmt.Errorf("line %d: %w", edge.line, errTooLong)
	}
	return weights, others, nil
}

// addLink adds an edge with one of its weights.
func (g *gexf) addLink(edge, weight element, others []titledValue) error {
	if err := g.doc.AddEdge(edge.line, edge.attr("source"), edge.attr("target")); err != nil {
		return err
	}
	g.doc.Set("weight", cmp.Or(weight.attr("value"), edge.attr("weight")))
	for _, other := range others {
		g.doc.Set(other.title, other.value)
	}

	// The format's own times count only if they are asked for.
	wanted, _ := g.req.Wanted(role.Time)
	if wanted == "start" || wanted == "end" || wanted == "timestamp" {
		time := cmp.Or(weight.attr(wanted), weight.attr("timestamp"), edge.attr(wanted), edge.attr("timestamp"))
		g.doc.Set(wanted, time)
	}
	g.doc.Set("label", cmp.Or(edge.attr("kind"), edge.attr("label")))
	return nil
}
