// Package caption translates between the names of nodes, which are unique and meant for
// programs, and their captions, which people know them by and which may repeat or be missing.
package caption

import (
	"bytes"
	"encoding/json"
	"fmt"
	"strconv"
	"strings"

	"ghsync/internal/suggest"
)

// Graph is what a [Table] needs to know of a graph: the names of its nodes.
type Graph interface {
	NumNodes() int
	Name(node int32) string
	Find(name string) (node int32, found bool)
}

// Table holds the captions of one graph. The zero value and nil know none.
type Table struct {
	graph    Graph
	captions []string
	// Most runs print no node, so these are made when they are first needed.
	named     map[string]int32
	captioned map[string][]int32
}

// Reset takes a graph, and nil or a caption for each node, "" where it has none.
func (t *Table) Reset(g Graph, captions []string) { *t = Table{graph: g, captions: captions} }

// ready reports whether there are captions, and indexes them.
func (t *Table) ready() bool {
	if t == nil || t.captions == nil {
		return false
	}
	if t.named == nil {
		t.named, t.captioned = make(map[string]int32, len(t.captions)), make(map[string][]int32, len(t.captions))
		for i, caption := range t.captions {
			v := int32(i)
			if t.named[t.graph.Name(v)] = v; caption != "" {
				t.captioned[caption] = append(t.captioned[caption], v)
			}
		}
	}
	return true
}

// Show returns what people call the node of a name: its caption, with the name added where
// that alone would mean another node too.
func (t *Table) Show(name string) string {
	if !t.ready() {
		return name
	}
	v, known := t.named[name]
	if !known || t.captions[v] == "" {
		return name
	}
	caption := t.captions[v]
	if other, isName := t.named[caption]; len(t.captioned[caption]) > 1 || isName && other != v {
		return caption + " (" + name + ")"
	}
	return caption
}

// All returns what [Table.Show] gives for each node, or nil without captions.
func (t *Table) All() []string {
	if !t.ready() {
		return nil
	}
	shown := make([]string, len(t.captions))
	for v := range shown {
		shown[v] = t.Show(t.graph.Name(int32(v)))
	}
	return shown
}

// Find returns the node that has the text as its name, or else alone as its caption, or is
// shown so. The error lists the candidates.
func (t *Table) Find(text string) (int32, error) {
	if v, ok := t.graph.Find(text); ok {
		return v, nil
	}
	known := t.All()
	switch nodes := t.captioned[text]; {
	case len(nodes) == 1:
		return nodes[0], nil
	case len(nodes) > 1:
		const listed = 10
		var candidates []string
		for _, v := range nodes[:min(len(nodes), listed)] {
			candidates = append(candidates, strconv.Quote(known[v]))
		}
		if len(nodes) > listed {
			candidates = append(candidates, "...")
		}
		return 0, fmt.Errorf("%q is ambiguous, as %d nodes are called so: give one of %s, or just the part in brackets", text, len(nodes), strings.Join(candidates, ", "))
	}
	for v, shown := range known {
		if shown == text {
			return int32(v), nil
		}
	}
	for v := range int32(t.graph.NumNodes()) {
		known = append(known, t.graph.Name(v))
	}
	return 0, fmt.Errorf("the graph has no node %q%s", text, suggest.Nearest(text, known))
}

// Mentioned returns, by name, the captions of the nodes whose names a JSON text holds.
func (t *Table) Mentioned(text []byte) map[string]string {
	if t == nil || t.captions == nil {
		return nil
	}
	mentioned := map[string]string{}
	for decoder := json.NewDecoder(bytes.NewReader(text)); ; {
		token, err := decoder.Token()
		if err != nil {
			return mentioned
		}
		if name, isText := token.(string); isText && t.ready() {
			if v, known := t.named[name]; known && t.captions[v] != "" {
				mentioned[name] = t.captions[v]
			}
		}
	}
}
