// Package document holds a whole graph while its file is read.
//
// In formats such as GraphML, only the end of the file shows whether the edges have weights,
// what the nodes are called, or whether each edge stands twice. The reader of such a format
// adds nodes and edges to a [Document], and then calls [Document.Finish].
package document

import (
	"fmt"
	"slices"

	"ghsync/connector/internal/format"
	"ghsync/connector/internal/nametable"
	"ghsync/connector/internal/notation"
	"ghsync/connector/internal/role"
	"ghsync/connector/internal/tally"
)

// Document is the graph of one file. Its exported fields may be set at any time before Finish.
type Document struct {
	// ListsNodes says that the format lists its nodes, so that an end which is not listed is suspect.
	ListsNodes bool
	// PrefersLabels names the nodes by their labels where it can. It suits a format whose ids
	// are only a writer's count.
	PrefersLabels bool
	// Undirected says that the file declares each edge to lead both ways.
	Undirected bool
	// Delimiter is set for a file of cells, whose decimal mark may be a comma.
	Delimiter byte

	req        *format.Request
	ids        nametable.Table
	nodes      []node // by the number of the id
	edges      []edge
	attributes attributeSet
	// nodeKeys holds some names of the nodes' attributes, to suggest one for --node-names.
	nodeKeys []string
}

// Node is the number of a node. Nodes count from 0 in the order in which their ids appear.
type Node int32

type node struct {
	label     string
	labelRank int8 // of the attribute that gave the label: the higher the better, and 0 for none

	listed     bool // the file lists it as a node
	linked     bool // an edge ends at it
	isGroup    bool // it is a box around other nodes
	isPosition bool // its id is only how edges refer to another node
}

// isReal reports whether a node belongs to the graph.
func (n node) isReal() bool {
	return !n.isPosition && !n.isEmptyBox()
}

// isEmptyBox is true of a group at which no edge ends.
func (n node) isEmptyBox() bool {
	return n.isGroup && !n.linked
}

type edge struct {
	line     int
	from, to Node
}

// dropped stands for the source of an edge that is left out.
const dropped Node = -1

// New returns an empty document.
func New(req *format.Request) *Document {
	return &Document{
		req:        req,
		attributes: attributeSet{req: req, byName: map[string]*attribute{}},
	}
}

// AddNode lists a node. The same id may be listed again.
func (d *Document) AddNode(line int, id string) (Node, error) {
	if id == "" {
		return 0, fmt.Errorf("line %d has a node without an id", line)
	}
	v := d.number(id)
	d.nodes[v].listed = true
	return v, d.req.CheckSize(len(d.nodes)+d.req.Nodes.Size(), len(d.edges))
}

// AddEdge adds an edge, to which [Document.Set] then gives attributes. Its ends need not be listed.
func (d *Document) AddEdge(line int, sourceID, targetID string) error {
	if sourceID == "" || targetID == "" {
		return fmt.Errorf("line %d has an edge without a source or a target", line)
	}
	from := d.number(sourceID)
	to := d.number(targetID)
	d.nodes[from].linked = true
	d.nodes[to].linked = true
	d.edges = append(d.edges, edge{line: line, from: from, to: to})
	return d.req.CheckSize(len(d.nodes), len(d.edges))
}

func (d *Document) number(id string) Node {
	number, isNew := d.ids.Add(id)
	if isNew {
		d.nodes = append(d.nodes, node{})
	}
	return Node(number)
}

// SetGroup says whether a node is a box around other nodes. A group is left out unless an
// edge ends at it.
func (d *Document) SetGroup(v Node, isGroup bool) {
	d.nodes[v].isGroup = isGroup
}

// ID returns the id of a node.
func (d *Document) ID(v Node) string {
	return d.ids.Names()[v]
}

// Lookup reports whether an id has appeared at all, and whether it was listed as a node.
func (d *Document) Lookup(id string) (known, listed bool) {
	v, known := d.ids.Find(id, nametable.FirstSpace)
	return known, known && d.nodes[v].listed
}

// EdgeCount returns how many edges were added.
func (d *Document) EdgeCount() int {
	return len(d.edges)
}

// Finish settles the names of the nodes and the roles of the attributes.
func (d *Document) Finish() (*format.Edges, error) {
	d.noteOddNodes()
	names, captionOf, err := d.nameNodes()
	if err != nil {
		return nil, err
	}
	if err := d.nameProperties(names); err != nil {
		return nil, err
	}
	chosen, err := d.attributes.choose()
	if err != nil {
		return nil, err
	}

	rows := func(yield format.Yield) error {
		if err := d.yieldNodes(names, yield); err != nil {
			return err
		}
		return d.yieldEdges(names, chosen, yield)
	}
	edges := &format.Edges{
		Rows:       rows,
		Weighted:   chosen[role.Weight] != nil,
		Timed:      chosen[role.Time] != nil,
		Expected:   len(d.edges),
		Undirected: d.Undirected,
		CaptionOf:  captionOf,
	}
	if edges.Weighted {
		edges.WeightOrigin = fmt.Sprintf("the attribute %.40q", chosen[role.Weight].name)
	}
	return edges, nil
}

func (d *Document) noteOddNodes() {
	if groups := tally.Count(d.nodes, node.isEmptyBox); groups > 0 {
		d.req.Choicef("left out %s: a box around nodes, at which no edge ends, is no node",
			tally.Phrase(groups, "group"))
	}

	isStray := func(n node) bool { return !n.listed && !n.isPosition }
	strays := tally.Count(d.nodes, isStray)
	if d.ListsNodes && 0 < strays && strays < len(d.nodes) {
		first := Node(slices.IndexFunc(d.nodes, isStray))
		d.req.Notef("edges end at %s that the file does not list, such as %.40q",
			tally.Phrase(strays, "node"), d.ID(first))
	}
}

func (d *Document) yieldNodes(names []string, yield format.Yield) error {
	for v, n := range d.nodes {
		if !n.listed || !n.isReal() {
			continue
		}
		if err := yield(format.Row{Source: names[v]}); err != nil {
			return err
		}
	}
	return nil
}

func (d *Document) yieldEdges(names []string, chosen attributesByRole, yield format.Yield) error {
	timed := chosen[role.Time] != nil
	rewriter := notation.NewRewriter(d.req, d.Delimiter, timed)
	weights := chosen[role.Weight].cursor()
	times := chosen[role.Time].cursor()
	types := chosen[role.Type].cursor()
	asked, err := d.attributes.linkCursors(d.Delimiter)
	if err != nil {
		return err
	}

	for i, e := range d.edges {
		if e.from == dropped {
			continue
		}
		row := format.Row{
			Line:   e.line,
			Source: names[e.from],
			Target: names[e.to],
			Weight: weights.valueOf(i),
			Time:   times.valueOf(i),
			Type:   types.valueOf(i),
		}
		asked.fill(&row, i)
		if err := rewriter.Pass(row, yield); err != nil {
			return err
		}
	}
	return rewriter.Finish(yield)
}
