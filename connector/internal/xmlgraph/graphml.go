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
	"ghsync/connector/internal/textfile"
)

// GraphML names nodes by their ids. Keys of one name are one attribute, and a key that is
// not declared is its own name. Other XML with a graph of nodes and edges, such as
// Cytoscape's XGMML, reads alike.
var GraphML = format.Format{
	Name:    "graphml",
	Takes:   format.Attributes | format.NodeNames,
	HasMark: looksLikeXML,
	Endings: []string{".graphml"},
	Open:    openGraphML,
}

var xmlStart = regexp.MustCompile(`^<(\?xml|!--|!DOCTYPE|graphml|[\w:]+\s+[\w:]+=["'])`)

func looksLikeXML(head string) bool {
	return xmlStart.MatchString(head) && foreign.RefuseFailedDownload(head) == nil
}

type graphML struct {
	*walker
	doc *document.Document

	// These hold the names of the keys by their ids.
	nodeKeys map[string]string
	edgeKeys map[string]string

	graphs      int
	hasDirected bool
}

func openGraphML(req *format.Request, in *textfile.Reader) (*format.Edges, error) {
	if gexfRoot.MatchString(in.Head()) {
		return openGEXF(req, in)
	}
	g := &graphML{
		walker:   newWalker(req.Context, in),
		doc:      document.New(req),
		nodeKeys: map[string]string{},
		edgeKeys: map[string]string{},
	}
	if err := g.children(g.readTop); err != nil {
		return nil, err
	}

	if g.graphs == 0 {
		return nil, errors.New("the file is neither GraphML nor GEXF with a graph in it: " + foreign.ConvertToGML)
	}
	if g.graphs > 1 {
		req.Notef("the file holds %d graphs, which are read as one: nodes with the same id are the same node", g.graphs)
	}
	g.doc.ListsNodes = true
	g.doc.Undirected = !g.hasDirected
	return g.doc.Finish()
}

// readTop reads an element that is outside of any graph.
func (g *graphML) readTop(e element) error {
	switch e.Name.Local {
	case "key":
		return g.readKey(e)
	case "graph":
		g.graphs++
		return g.readGraph(e)
	case "data":
		return nil
	}
	return g.children(g.readTop)
}

func (g *graphML) readKey(key element) error {
	if len(g.nodeKeys)+len(g.edgeKeys) > 2*document.MaxAttributes {
		return fmt.Errorf("line %d: the file declares more than %d keys", key.line, document.MaxAttributes)
	}
	id := key.attr("id")
	name := cmp.Or(key.attr("attr.name"), id)

	owner := cmp.Or(key.attr("for"), "all")
	switch owner {
	case "node":
		g.nodeKeys[id] = name
	case "edge":
		g.edgeKeys[id] = name
		g.doc.Declare(name)
	case "all":
		g.nodeKeys[id] = name
		g.edgeKeys[id] = name
		g.doc.Mention(name)
	default:
		return nil
	}

	return g.children(func(child element) error {
		if child.Name.Local != "default" {
			return nil
		}
		value, _, err := g.text()
		if owner != "edge" {
			g.doc.DescribeDefault(name, value)
		}
		if owner != "node" {
			g.doc.DeclareDefault(name, value)
		}
		return err
	})
}

func (g *graphML) readGraph(graph element) error {
	return g.children(func(e element) error {
		switch e.Name.Local {
		case "node":
			return g.readNode(e)
		case "edge":
			if isDirected(e, graph) {
				g.hasDirected = true
			}
			return g.readEdge(e)
		case "hyperedge":
			return fmt.Errorf("line %d has a hyperedge, which no cut tree can hold", e.line)
		case "data", "att":
			return nil
		}
		return g.readGraph(graph)
	})
}

func isDirected(edge, graph element) bool {
	if own := edge.attr("directed"); own != "" {
		return own == "true"
	}
	return graph.attr("edgedefault") != "undirected"
}

func (g *graphML) readNode(node element) error {
	v, err := g.doc.AddNode(node.line, node.attr("id"))
	if err != nil {
		return err
	}
	g.doc.SetGroup(v, node.attr("yfiles.foldertype") != "")
	g.doc.Describe(v, "label", node.attr("label"))

	return g.children(func(e element) error {
		switch e.Name.Local {
		case "graph":
			g.doc.SetGroup(v, true)
			return g.readGraph(e)
		case "att":
			g.doc.Describe(v, e.attr("name"), e.attr("value"))
		case "data":
			key := e.attr("key")
			value, label, err := g.text()
			g.doc.Describe(v, cmp.Or(g.nodeKeys[key], key), value)
			g.doc.Describe(v, "label", label)
			return err
		}
		return nil
	})
}

func (g *graphML) readEdge(edge element) error {
	if err := g.doc.AddEdge(edge.line, edge.attr("source"), edge.attr("target")); err != nil {
		return err
	}
	for _, a := range edge.Attr { // some writers put a weight here, and APOC the type
		if !isStructural(a.Name.Local) {
			g.doc.Set(a.Name.Local, a.Value)
		}
	}

	return g.children(func(e element) error {
		switch e.Name.Local {
		case "graph":
			return g.readGraph(e)
		case "att":
			g.doc.Set(e.attr("name"), e.attr("value"))
		case "data":
			key := e.attr("key")
			value, label, err := g.text()
			g.doc.Set(cmp.Or(g.edgeKeys[key], g.nodeKeys[key], key), value)
			g.doc.Set("label", label)
			return err
		}
		return nil
	})
}

// isStructural is true of the attributes that GraphML itself gives to the tag of an edge.
func isStructural(name string) bool {
	isEnd := strings.HasPrefix(name, "source") || strings.HasPrefix(name, "target")
	return isEnd || name == "id" || name == "directed"
}
