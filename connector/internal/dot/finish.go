package dot

import (
	"cmp"
	"strings"

	"ghsync/connector/internal/document"
	"ghsync/connector/internal/format"
	"ghsync/connector/internal/role"
	"ghsync/connector/internal/tally"
)

// finish hands the graph to a document, which names the nodes and finds the weights.
func (g *graph) finish() (*format.Edges, error) {
	doc := document.New(g.req)
	doc.Undirected = !g.directed
	doc.PrefersLabels = g.isOwnExport
	doc.WeighOneByDefault()

	if err := g.copyNodes(doc); err != nil {
		return nil, err
	}
	if err := g.copyEdges(doc); err != nil {
		return nil, err
	}
	return doc.Finish()
}

func (g *graph) copyNodes(doc *document.Document) error {
	for _, n := range g.nodes {
		v, err := doc.AddNode(0, n.id)
		if err != nil {
			return err
		}
		if n.cluster != nil {
			doc.Describe(v, "cluster", cmp.Or(n.cluster.label, n.cluster.name))
		}
		for _, a := range n.attributes {
			if a.name == "label" {
				a.value = plainLabel(a.value, n.id)
			}
			doc.Describe(v, a.name, a.value)
		}
	}
	return nil
}

func (g *graph) copyEdges(doc *document.Document) error {
	wantedWeight, _ := g.req.Wanted(role.Weight)
	labelsAreWeights := g.isOwnExport && wantedWeight != "label"

	var invisible tally.Lines
	for _, e := range g.edges {
		if err := doc.AddEdge(e.line, g.nodes[e.from].id, g.nodes[e.to].id); err != nil {
			return err
		}
		for _, a := range e.attributes {
			if a.name == "label" && labelsAreWeights {
				a.name = "weight"
			}
			doc.Set(a.name, a.value)
		}
		if strings.Contains(e.attributes.value("style"), "invis") {
			invisible.Add(e.line)
		}
	}

	if invisible.Count > 0 {
		g.req.Notef("the graph keeps %s with style=invis, the first in line %d: "+
			"remove any that only arrange the drawing", invisible.Phrase("edge"), invisible.First)
	}
	return nil
}
