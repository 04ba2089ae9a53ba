package document

import (
	"fmt"
	"slices"
	"strings"

	"ghsync/connector/internal/nametable"
	"ghsync/internal/suggest"
)

// labelKeys are the attributes that people know a node by, the likeliest last.
// The rank of a key is its position plus 1.
var labelKeys = []string{"title", "label", "name"}

// maxNodeKeys bounds the names of attributes that are kept for a suggestion.
const maxNodeKeys = 1000

// Describe gives a node an attribute. The attribute is kept if it is asked for, or if it best
// serves as the node's label.
func (d *Document) Describe(v Node, key, value string) {
	d.req.Nodes.Set(int(v), key, value)

	wanted := labelKeys
	if d.req.NodeNames != "" {
		wanted = []string{d.req.NodeNames}
		if len(d.nodeKeys) < maxNodeKeys && !slices.Contains(d.nodeKeys, key) {
			d.nodeKeys = append(d.nodeKeys, strings.Clone(key))
		}
	}

	position := slices.IndexFunc(wanted, func(name string) bool { return strings.EqualFold(key, name) })
	rank := int8(position + 1)
	value = strings.TrimSpace(value)
	if value != "" && rank > d.nodes[v].labelRank {
		d.nodes[v].label = strings.Clone(value)
		d.nodes[v].labelRank = rank
	}
}

// nameNodes returns the names of the nodes, which are their labels or their ids. Where the
// ids name nodes that have other labels, captionOf finds those labels.
func (d *Document) nameNodes() (names []string, captionOf func(id string) string, err error) {
	ids := d.ids.Names()
	key := d.req.NodeNames

	bestRank := d.bestLabelRank()
	if bestRank == 0 {
		if key != "" && key != "id" {
			hint := suggest.Nearest(key, append(d.nodeKeys, "id"))
			return nil, nil, fmt.Errorf("no node has the attribute %q of --node-names%s", key, hint)
		}
		return ids, nil, nil
	}

	labels, problem := d.uniqueLabels()
	switch {
	case key != "" && problem != "":
		return nil, nil, fmt.Errorf("--node-names %s must name each node uniquely, but %s", key, problem)
	case key != "" || slices.Equal(labels, ids):
		return labels, nil, nil
	case d.PrefersLabels && problem == "":
		d.req.Choicef("the nodes are named by their labels; --node-names id names them by their ids")
		return labels, nil, nil
	case d.PrefersLabels:
		d.req.Choicef("the nodes are named by their ids, since %s; "+
			"they are shown and found by their labels too", problem)
	case problem == "":
		d.req.Choicef("the nodes are named by their ids, and shown and found by their labels too; "+
			"--node-names %s names them by those", labelKeys[bestRank-1])
	}
	return ids, d.labelOf, nil
}

// bestLabelRank returns 0 if no node has a label.
func (d *Document) bestLabelRank() int8 {
	var best int8
	for _, n := range d.nodes {
		best = max(best, n.labelRank)
	}
	return best
}

// uniqueLabels returns the labels of all nodes, or else why the labels cannot serve as names.
func (d *Document) uniqueLabels() (labels []string, problem string) {
	var seen nametable.Table
	for v, n := range d.nodes {
		labels = append(labels, n.label)
		if !n.isReal() {
			continue
		}
		if n.label == "" {
			return nil, fmt.Sprintf("the node %.40q has no label", d.ID(Node(v)))
		}
		if _, isNew := seen.Add(n.label); !isNew {
			return nil, fmt.Sprintf("several have the label %.40q", n.label)
		}
	}
	return labels, ""
}

func (d *Document) labelOf(id string) string {
	v, _ := d.ids.Find(id, nametable.FirstSpace) // only ids of nodes are asked for
	return d.nodes[v].label
}
