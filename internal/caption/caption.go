// Package caption translates between the names of nodes, which are unique and meant for
// programs, and their captions, which people know them by and which may repeat or be missing.
package caption

import (
	"bytes"
	"encoding/json"
	"fmt"
	"slices"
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

// hasCaptions reports whether there are captions.
func (t *Table) hasCaptions() bool { return t != nil && t.captions != nil }

// index fills the two maps, unless it has done so before or there are no captions.
func (t *Table) index() {
	if t.named != nil || !t.hasCaptions() {
		return
	}
	t.named = make(map[string]int32, len(t.captions))
	t.captioned = make(map[string][]int32, len(t.captions))
	for i, caption := range t.captions {
		v := int32(i)
		t.named[t.graph.Name(v)] = v
		if caption != "" {
			t.captioned[caption] = append(t.captioned[caption], v)
		}
	}
}

// captionOf returns the caption of the node that has a name, or "".
func (t *Table) captionOf(name string) string {
	if !t.hasCaptions() {
		return ""
	}
	t.index()
	v, known := t.named[name]
	if !known {
		return ""
	}
	return t.captions[v]
}

// Show returns what people call the node of a name, which is its caption. If that caption could
// mean another node too, the name follows in brackets.
func (t *Table) Show(name string) string {
	caption := t.captionOf(name)
	if caption == "" {
		return name
	}
	_, isName := t.named[caption]
	namesAnother := isName && caption != name
	if len(t.captioned[caption]) > 1 || namesAnother {
		return caption + " (" + name + ")"
	}
	return caption
}

// All returns what [Table.Show] gives for each node, or nil without captions.
func (t *Table) All() []string {
	if !t.hasCaptions() {
		return nil
	}
	shown := make([]string, len(t.captions))
	for v := range shown {
		shown[v] = t.Show(t.graph.Name(int32(v)))
	}
	return shown
}

// Find returns the node that a user means by a text. The text is a name, or a caption that only one
// node has, or what [Table.Show] gives. The error lists the candidates.
func (t *Table) Find(text string) (int32, error) {
	if v, found := t.graph.Find(text); found {
		return v, nil
	}

	t.index()
	nodes := t.captioned[text]
	if len(nodes) == 1 {
		return nodes[0], nil
	}
	if len(nodes) > 1 {
		return 0, t.ambiguous(text, nodes)
	}

	known := t.All()
	if v := slices.Index(known, text); v >= 0 {
		return int32(v), nil
	}
	for v := range int32(t.graph.NumNodes()) {
		known = append(known, t.graph.Name(v))
	}
	return 0, fmt.Errorf("the graph has no node %q%s", text, suggest.Nearest(text, known))
}

// ambiguous returns the error for a caption that several nodes have.
func (t *Table) ambiguous(caption string, nodes []int32) error {
	const mostListed = 10
	var candidates []string
	for _, v := range nodes[:min(len(nodes), mostListed)] {
		candidates = append(candidates, strconv.Quote(t.Show(t.graph.Name(v))))
	}
	if len(nodes) > mostListed {
		candidates = append(candidates, "...")
	}
	return fmt.Errorf("%q is ambiguous, as %d nodes are called so: give one of %s, or just the part in brackets",
		caption, len(nodes), strings.Join(candidates, ", "))
}

// Mentioned returns, by name, the captions of the nodes whose names a JSON text holds.
func (t *Table) Mentioned(text []byte) map[string]string {
	if !t.hasCaptions() {
		return nil
	}
	mentioned := map[string]string{}
	decoder := json.NewDecoder(bytes.NewReader(text))
	for {
		token, err := decoder.Token()
		if err != nil {
			return mentioned
		}
		name, isText := token.(string)
		if !isText {
			continue
		}
		if caption := t.captionOf(name); caption != "" {
			mentioned[name] = caption
		}
	}
}
