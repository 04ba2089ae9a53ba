// Package export writes a graph as DOT or GraphML, in which names stay text.
package export

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"io"
	"strings"
	"unicode"
)

// Graph is nodes in named groups, and edges between their positions.
type Graph struct {
	Directed bool
	Groups   []string
	Nodes    []Node
	Edges    []Edge
}

// Node is in the group at a position, unless the graph has none.
type Node struct {
	Name string
	// Caption, if it is not empty, is what people see.
	Caption string
	Group   int
}

// Edge has a weight as decimal text, or none.
type Edge struct {
	From, To int
	Weight   string
}

var dotEscapes = strings.NewReplacer(`\`, `\\`, `"`, `\"`, `&`, `&amp;`)

func quoteDOT(text string) string {
	return `"` + dotEscapes.Replace(strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)) + `"`
}

// WriteDOT writes the graph for Graphviz, with a cluster per group.
func (g Graph) WriteDOT(w io.Writer) error {
	kind, link := "graph", "--"
	if g.Directed {
		kind, link = "digraph", "->"
	}
	fmt.Fprintln(w, kind, "{")
	members := make([][]int, len(g.Groups))
	for i, n := range g.Nodes {
		if fmt.Fprintf(w, "  n%d [label=%s];\n", i, quoteDOT(cmp.Or(n.Caption, n.Name))); len(g.Groups) > 0 {
			members[n.Group] = append(members[n.Group], i)
		}
	}
	for group, label := range g.Groups {
		fmt.Fprintf(w, "  subgraph cluster_%d { label=%s;", group, quoteDOT(label))
		for _, i := range members[group] {
			fmt.Fprintf(w, " n%d;", i)
		}
		fmt.Fprintln(w, " }")
	}
	for _, e := range g.Edges {
		if fmt.Fprintf(w, "  n%d %s n%d", e.From, link, e.To); e.Weight != "" {
			fmt.Fprintf(w, " [label=%s]", quoteDOT(e.Weight))
		}
		fmt.Fprintln(w, ";")
	}
	_, err := fmt.Fprintln(w, "}")
	return err
}

func escapeXML(text string) string {
	var escaped strings.Builder
	_ = xml.EscapeText(&escaped, []byte(text)) // a Builder takes all
	return escaped.String()
}

// WriteGraphML writes the graph with names as ids, and the attributes cluster, label and weight.
func (g Graph) WriteGraphML(w io.Writer) error {
	direction := "undirected"
	if g.Directed {
		direction = "directed"
	}
	fmt.Fprintf(w, `%s<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="cluster" for="node" attr.name="cluster" attr.type="string"/>
<key id="label" for="node" attr.name="label" attr.type="string"/>
<key id="weight" for="edge" attr.name="weight" attr.type="double"/>
<graph edgedefault="%s">
`, xml.Header, direction)
	for _, n := range g.Nodes {
		if fmt.Fprintf(w, `<node id="%s">`, escapeXML(n.Name)); len(g.Groups) > 0 {
			fmt.Fprintf(w, `<data key="cluster">%s</data>`, escapeXML(g.Groups[n.Group]))
		}
		if n.Caption != "" && n.Caption != n.Name {
			fmt.Fprintf(w, `<data key="label">%s</data>`, escapeXML(n.Caption))
		}
		fmt.Fprintln(w, "</node>")
	}
	for _, e := range g.Edges {
		fmt.Fprintf(w, "<edge source=\"%s\" target=\"%s\"><data key=\"weight\">%s</data></edge>\n",
			escapeXML(g.Nodes[e.From].Name), escapeXML(g.Nodes[e.To].Name), e.Weight)
	}
	_, err := fmt.Fprintln(w, "</graph>\n</graphml>")
	return err
}
