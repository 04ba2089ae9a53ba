package edgefile

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strings"
)

// graphMLFormat names nodes by their ids. Keys of one name are one attribute, and a key
// that is not declared is its own name. Other XML with a graph of nodes and edges, such as
// Cytoscape's XGMML, reads alike.
var graphMLFormat = format{
	name: "graphml", endings: []string{".graphml"}, takes: takesAttributes | takesLabels, open: openGraphML,
	marked: func(head string) bool { return xmlStart.MatchString(head) && refuseForeign(neverGraphs, head) == nil },
}

var xmlStart = regexp.MustCompile(`^<(\?xml|!--|!DOCTYPE|graphml|[\w:]+\s+[\w:]+=["'])`)

type graphML struct {
	*document
	*xmlReader
	// keys holds the names by their ids, for nodes and for edges.
	keys     [2]map[string]string
	graphs   int
	directed bool // some edge is
}

func openGraphML(f *File, in *text) error {
	if gexfRoot.MatchString(in.head()) {
		return openGEXF(f, in)
	}
	g := &graphML{document: newDocument(f), xmlReader: newXMLReader(in), keys: [2]map[string]string{{}, {}}}
	g.declares = true
	if err := g.children(g.top); err != nil {
		return err
	}
	if g.graphs == 0 {
		return errors.New("the file is neither GraphML nor GEXF with a graph in it: " + saveAsGML)
	} else if g.graphs > 1 {
		f.note("the file holds %d graphs, which are read as one: nodes with the same id are the same node", g.graphs)
	}
	f.Undirected = !g.directed
	return g.finish()
}

func (g *graphML) top(e element) error {
	switch e.Name.Local {
	case "key":
		return g.key(e)
	case "graph":
		g.graphs++
		return g.graph(e)
	case "data":
		return nil
	}
	return g.children(g.top)
}

func (g *graphML) key(e element) error {
	id, domain := e.attr("id"), cmp.Or(e.attr("for"), "all")
	name := cmp.Or(e.attr("attr.name"), id)
	if len(g.keys[0])+len(g.keys[1]) > 2*maxAttributes {
		return fmt.Errorf("line %d: the file declares more than %d keys", e.line, maxAttributes)
	}
	if domain == "node" || domain == "all" {
		g.keys[0][id] = name
	}
	if domain != "edge" && domain != "all" {
		return nil
	}
	g.keys[1][id] = name
	a := g.named(name)
	a.declared = a.declared || domain == "edge"
	return g.children(func(e element) (err error) {
		if e.Name.Local == "default" {
			a.fallback, _, err = g.text()
			a.declared = true
		}
		return err
	})
}

func (g *graphML) graph(graph element) error {
	return g.children(func(e element) error {
		switch e.Name.Local {
		case "node":
			return g.node(e)
		case "edge":
			g.directed = g.directed || e.attr("directed") == "true" || e.attr("directed") == "" && graph.attr("edgedefault") != "undirected"
			return g.edge(e)
		case "hyperedge":
			return fmt.Errorf("line %d has a hyperedge, which no cut tree can hold", e.line)
		case "data", "att":
			return nil
		}
		return g.graph(graph)
	})
}

func (g *graphML) node(e element) error {
	v, err := g.addNode(e.line, e.attr("id"))
	if err != nil {
		return err
	}
	g.about[v].isGroup = e.attr("yfiles.foldertype") != ""
	g.describe(v, "label", e.attr("label"))
	return g.children(func(e element) error {
		switch e.Name.Local {
		case "graph":
			g.about[v].isGroup = true
			return g.graph(e)
		case "att":
			g.describe(v, e.attr("name"), e.attr("value"))
		case "data":
			value, label, err := g.text()
			g.describe(v, cmp.Or(g.keys[0][e.attr("key")], e.attr("key")), value)
			g.describe(v, "label", label)
			return err
		}
		return nil
	})
}

func (g *graphML) edge(e element) error {
	if err := g.addEdge(e.line, e.attr("source"), e.attr("target")); err != nil {
		return err
	}
	for _, a := range e.Attr { // some writers put a weight here, and APOC the type
		if name := a.Name.Local; !strings.HasPrefix(name, "source") && !strings.HasPrefix(name, "target") && name != "id" && name != "directed" {
			g.set(name, a.Value)
		}
	}
	return g.children(func(e element) error {
		if e.Name.Local == "graph" {
			return g.graph(e)
		}
		if e.Name.Local == "att" {
			g.set(e.attr("name"), e.attr("value"))
		}
		if e.Name.Local != "data" {
			return nil
		}
		value, label, err := g.text()
		g.set(cmp.Or(g.keys[1][e.attr("key")], g.keys[0][e.attr("key")], e.attr("key")), value)
		g.set("label", label)
		return err
	})
}
