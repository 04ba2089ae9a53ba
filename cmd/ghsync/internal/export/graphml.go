package export

import (
	"encoding/xml"
	"fmt"
	"io"
	"strings"
)

const graphMLStart = xml.Header + `<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="cluster" for="node" attr.name="cluster" attr.type="string"/>
<key id="label" for="node" attr.name="label" attr.type="string"/>
<key id="weight" for="edge" attr.name="weight" attr.type="double"/>
<graph edgedefault="%s">
`

// WriteGraphML writes the graph with the nodes' names as their ids. A node has the attributes
// cluster and label, and an edge has the attribute weight.
func (g Graph) WriteGraphML(w io.Writer) error {
	direction := "undirected"
	if g.Directed {
		direction = "directed"
	}
	fmt.Fprintf(w, graphMLStart, direction)

	for _, node := range g.Nodes {
		fmt.Fprintf(w, `<node id="%s">`, escapeXML(node.Name))
		if len(g.Groups) > 0 {
			fmt.Fprintf(w, `<data key="cluster">%s</data>`, escapeXML(g.Groups[node.Group]))
		}
		if node.Caption != "" && node.Caption != node.Name {
			fmt.Fprintf(w, `<data key="label">%s</data>`, escapeXML(node.Caption))
		}
		fmt.Fprintln(w, "</node>")
	}

	for _, edge := range g.Edges {
		source := escapeXML(g.Nodes[edge.From].Name)
		target := escapeXML(g.Nodes[edge.To].Name)
		fmt.Fprintf(w, `<edge source="%s" target="%s">`, source, target)
		fmt.Fprintf(w, `<data key="weight">%s</data>`, edge.Weight)
		fmt.Fprintln(w, "</edge>")
	}
	_, err := fmt.Fprintln(w, "</graph>\n</graphml>")
	return err
}

func escapeXML(text string) string {
	var escaped strings.Builder
	_ = xml.EscapeText(&escaped, []byte(text)) // writing to a Builder cannot fail
	return escaped.String()
}
