package edgefile

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// gexfFormat is Gephi's. An edge without a weight weighs 1, and one whose weight changes
// over time is a link for each value.
var gexfFormat = format{name: "gexf", endings: []string{".gexf"}, takes: takesAttributes | takesLabels, marked: gexfRoot.MatchString, open: openGEXF}

var gexfRoot = regexp.MustCompile(`^` + xmlPrologs + `(<!DOCTYPE[^>]*>\s*)?<(\w+:)?gexf[\s>]`)

type gexf struct {
	*document
	*xmlReader
	titles            map[[2]string]string // by class and id
	direction         string               // of an edge that names none
	found, directed   bool
	changing, differs tally
}

func openGEXF(f *File, in *text) error {
	g := &gexf{document: newDocument(f), xmlReader: newXMLReader(in), titles: map[[2]string]string{}}
	g.declares, g.named("weight").fallback = true, "1"
	if err := g.children(g.element); err != nil {
		return err
	}
	if !g.found {
		return errors.New("the file is not GEXF with a graph in it")
	}
	if g.changing.count > 0 {
		f.note("%s with a weight that changes over time, the first in line %d, became one link for each value; --time start puts them into windows", count(g.changing.count, "edge"), g.changing.line)
	}
	if g.differs.count > 0 {
		f.note("for %s, the first in line %d, the attvalue named weight is used, and not the edge's own, which differs", count(g.differs.count, "edge"), g.differs.line)
	}
	f.Undirected = !g.directed
	return g.finish()
}

func (g *gexf) element(e element) error {
	switch e.Name.Local {
	case "graph":
		g.found, g.direction = true, cmp.Or(e.attr("defaultedgetype"), "undirected")
		return g.children(g.element)
	case "gexf", "nodes", "edges":
		return g.children(g.element)
	case "attributes":
		return g.children(func(a element) error { return g.attribute(e.attr("class"), a) })
	case "node":
		return g.node(e)
	case "edge":
		return g.edge(e)
	}
	return nil
}

func (g *gexf) attribute(class string, e element) error {
	title := cmp.Or(e.attr("title"), e.attr("id"))
	if g.titles[[2]string{class, e.attr("id")}] = title; len(g.titles) > maxAttributes {
		return fmt.Errorf("line %d: the file declares more than %d attributes", e.line, maxAttributes)
	}
	return g.children(func(e element) (err error) {
		if e.Name.Local == "default" && class == "edge" {
			a := g.named(canonicalWeight(title))
			a.fallback, _, err = g.text()
			a.declared = true
		}
		return err
	})
}

// canonicalWeight makes Gephi's column Weight one with the edge's own.
func canonicalWeight(title string) string {
	if strings.EqualFold(title, "weight") {
		return "weight"
	}
	return title
}

// attvalues calls visit with the title of each value within an element.
func (g *gexf) attvalues(class string, visit func(title string, value element)) error {
	return g.children(func(e element) error {
		id := cmp.Or(e.attr("for"), e.attr("id"))
		visit(cmp.Or(g.titles[[2]string{class, id}], id), e)
		return nil
	})
}

func (g *gexf) node(e element) error {
	v, err := g.addNode(e.line, e.attr("id"))
	if err != nil {
		return err
	}
	g.describe(v, "label", e.attr("label"))
	return g.children(func(e element) error {
		if e.Name.Local == "attvalues" {
			return g.attvalues("node", func(title string, value element) { g.describe(v, title, value.attr("value")) })
		}
		g.about[v].isGroup = g.about[v].isGroup || e.Name.Local == "nodes"
		return g.element(e)
	})
}

func (g *gexf) edge(e element) error {
	var weights []element
	var others [][2]string
	start := g.input.count
	err := g.children(func(child element) error {
		if child.Name.Local != "attvalues" {
			return nil
		}
		return g.attvalues("edge", func(title string, value element) {
			switch {
			case g.input.count-start > longestList: // which is refused below
			case canonicalWeight(title) == "weight":
				weights = append(weights, value)
			default:
				others = append(others, [2]string{title, value.attr("value")})
			}
		})
	})
	if err == nil && (g.input.count-start > longestList || len(weights)*len(others) > longestList) {
		err = fmt.Errorf("line %d: an element is longer than %d MiB", e.line, longestList>>20)
	}
	g.directed = g.directed || cmp.Or(e.attr("type"), g.direction) == "directed"
	switch own := e.attr("weight"); {
	case len(weights) == 0:
		weights = []element{{}}
	case len(weights) > 1:
		g.changing.add(e.line)
	case own != "" && plainNumber(own) != plainNumber(weights[0].attr("value")):
		g.differs.add(e.line)
	}
	for i := 0; i < len(weights) && err == nil; i++ {
		err = g.link(e, weights[i], others)
	}
	return err
}

// link adds an edge with one of its weights.
func (g *gexf) link(e, weight element, others [][2]string) error {
	if err := g.addEdge(e.line, e.attr("source"), e.attr("target")); err != nil {
		return err
	}
	g.set("weight", cmp.Or(weight.attr("value"), e.attr("weight")))
	for _, other := range others {
		g.set(other[0], other[1])
	}
	// The format's own times count only if they are asked for.
	if wanted, _ := g.wanted(time); slices.Contains([]string{"start", "end", "timestamp"}, wanted) {
		g.set(wanted, cmp.Or(weight.attr(wanted), weight.attr("timestamp"), e.attr(wanted), e.attr("timestamp")))
	}
	g.set("label", cmp.Or(e.attr("kind"), e.attr("label")))
	return nil
}
