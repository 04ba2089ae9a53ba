package export

import (
	"cmp"
	"fmt"
	"io"
	"strings"
	"unicode"
)

// WriteDOT writes the graph for Graphviz, with a box around each group.
func (g Graph) WriteDOT(w io.Writer) error {
	kind := "graph"
	connector := "--"
	if g.Directed {
		kind = "digraph"
		connector = "->"
	}

	fmt.Fprintln(w, kind, "{")
	for i, node := range g.Nodes {
		label := cmp.Or(node.Caption, node.Name)
		fmt.Fprintf(w, "  n%d [label=%s];\n", i, quoteDOT(label))
	}
	g.writeDOTGroups(w)
	for _, edge := range g.Edges {
		fmt.Fprintf(w, "  n%d %s n%d", edge.From, connector, edge.To)
		if edge.Weight != "" {
			fmt.Fprintf(w, " [label=%s]", quoteDOT(edge.Weight))
		}
		fmt.Fprintln(w, ";")
	}
	_, err := fmt.Fprintln(w, "}")
	return err
}

func (g Graph) writeDOTGroups(w io.Writer) {
	if len(g.Groups) == 0 {
		return
	}
	members := make([][]int, len(g.Groups))
	for i, node := range g.Nodes {
		members[node.Group] = append(members[node.Group], i)
	}

	for group, label := range g.Groups {
		fmt.Fprintf(w, "  subgraph cluster_%d { label=%s;", group, quoteDOT(label))
		for _, i := range members[group] {
			fmt.Fprintf(w, " n%d;", i)
		}
		fmt.Fprintln(w, " }")
	}
}

var dotEscapes = strings.NewReplacer(`\`, `\\`, `"`, `\"`, `&`, `&amp;`)

func quoteDOT(text string) string {
	printable := strings.Map(controlToSpace, text)
	return `"` + dotEscapes.Replace(printable) + `"`
}

func controlToSpace(r rune) rune {
	if unicode.IsControl(r) {
		return ' '
	}
	return r
}
