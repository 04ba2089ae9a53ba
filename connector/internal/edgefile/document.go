package edgefile

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"ghsync/internal/suggest"
)

// document holds a whole graph, for the formats in which only the end of the file shows
// whether there are weights, what the nodes are called, or whether each edge stands twice.
type document struct {
	*File
	ids   names
	about []node // by the number of the id
	links []link
	attributes
	// declares says that the format lists its nodes, so that an end which is none is suspect.
	declares bool
	// byLabel names the nodes by their labels where it can, as the ids are only a writer's count.
	byLabel   bool
	labelKeys []string // some attributes of nodes, for a suggestion
}

type node struct {
	label            string
	rank             int8 // of the label's attribute; the higher the better
	declared, linked bool
	isGroup          bool // a box around other nodes
	isPosition       bool // only how edges refer to another node
}

type link struct {
	line int
	u, v int32
}

func newDocument(f *File) *document {
	return &document{File: f, attributes: attributes{file: f, byName: map[string]*attribute{}}}
}

func (d *document) number(id string) int32 {
	v, isNew := d.ids.add(id, 0)
	if isNew {
		d.about = append(d.about, node{})
	}
	return v
}

func (d *document) addNode(line int, id string) (int32, error) {
	if id == "" {
		return 0, fmt.Errorf("line %d has a node without an id", line)
	}
	v := d.number(id)
	d.about[v].declared = true
	return v, d.fits(len(d.about), len(d.links))
}

// addEdge starts the edge to which [attributes.set] adds.
func (d *document) addEdge(line int, from, to string) error {
	if from == "" || to == "" {
		return fmt.Errorf("line %d has an edge without a source or a target", line)
	}
	u, v := d.number(from), d.number(to)
	d.about[u].linked, d.about[v].linked = true, true
	d.edge, d.line, d.links = int32(len(d.links)), line, append(d.links, link{line, u, v})
	return d.fits(len(d.about), len(d.links))
}

// labelNames are the attributes that people know a node by, the likeliest last.
var labelNames = []string{"title", "label", "name"}

// describe takes an attribute of a node.
func (d *document) describe(v int32, name, value string) {
	known := labelNames
	if d.opts.NodeNames != "" {
		known = []string{d.opts.NodeNames}
		if len(d.labelKeys) < sampleLines && !slices.Contains(d.labelKeys, name) {
			d.labelKeys = append(d.labelKeys, strings.Clone(name))
		}
	}
	rank := int8(1 + slices.IndexFunc(known, func(each string) bool { return strings.EqualFold(name, each) }))
	if value = strings.TrimSpace(value); value != "" && rank > d.about[v].rank {
		d.about[v].label, d.about[v].rank = strings.Clone(value), rank
	}
}

// finish sets the File's rows.
func (d *document) finish() error {
	d.noteOddNodes()
	names, err := d.nameNodes()
	if err != nil {
		return err
	}
	chosen, err := d.choose()
	if err != nil {
		return err
	}
	d.Weighted, d.Timed = chosen[weight] != nil, chosen[time] != nil
	d.Expected = len(d.links)
	values := newValues(d.File, ',')
	if d.separator != 0 {
		values.separator = d.separator
	} else {
		values.decimal = cmp.Or(d.opts.Decimal, "point")
	}
	d.rows = func(yield func(Row) error) (err error) {
		for v := 0; v < len(d.about) && err == nil; v++ {
			if n := d.about[v]; n.declared && n.counts() {
				err = yield(Row{Source: names[v]})
			}
		}
		for i := 0; i < len(d.links) && err == nil; i++ {
			e := d.links[i]
			if row := (Row{Line: e.line, Source: names[max(0, e.u)], Target: names[e.v]}); e.u != absent {
				row.Weight, row.Time, row.Type = chosen[weight].of(i), chosen[time].of(i), chosen[kind].of(i)
				err = values.pass(row, yield)
			}
		}
		if err != nil {
			return err
		}
		return values.finish(yield)
	}
	return nil
}

func (n node) counts() bool { return !n.isPosition && (n.linked || !n.isGroup) }

func (d *document) noteOddNodes() {
	if groups := countFunc(d.about, func(n node) bool { return n.isGroup && !n.linked }); groups > 0 {
		d.choice("left out %s: a box around nodes, at which no edge ends, is no node", count(groups, "group"))
	}
	isStray := func(n node) bool { return !n.declared && !n.isPosition }
	strays := countFunc(d.about, isStray)
	if d.declares && 0 < strays && strays < len(d.about) {
		d.note("edges end at %s that the file does not list, such as %.40q", count(strays, "node"), d.ids.List[slices.IndexFunc(d.about, isStray)])
	}
}

// nameNodes returns the labels or the ids. With the ids, labels that differ become captions.
func (d *document) nameNodes() ([]string, error) {
	flagged := d.opts.NodeNames
	if !slices.ContainsFunc(d.about, func(n node) bool { return n.rank > 0 }) {
		if flagged != "" && flagged != "id" {
			return nil, fmt.Errorf("no node has the attribute %q of --node-names%s", flagged, suggest.Nearest(flagged, append(d.labelKeys, "id")))
		}
		return d.ids.List, nil
	}
	labels, problem := d.labels()
	switch {
	case flagged != "" && problem != "":
		return nil, fmt.Errorf("--node-names %s must name each node uniquely, but %s", flagged, problem)
	case flagged != "" || slices.Equal(labels, d.ids.List):
		return labels, nil
	case d.byLabel && problem == "":
		d.choice("the nodes are named by their labels; --node-names id names them by their ids")
		return labels, nil
	case problem == "":
		best := slices.MaxFunc(d.about, func(a, b node) int { return int(a.rank - b.rank) })
		d.choice("the nodes are named by their ids, and shown and found by their labels too; --node-names %s names them by those", labelNames[best.rank-1])
	case d.byLabel:
		d.choice("the nodes are named by their ids, since %s; they are shown and found by their labels too", problem)
	}
	d.captionOf = func(name string) string {
		v, _ := d.ids.find(name, 0)
		return d.about[v].label
	}
	return d.ids.List, nil
}

// labels returns those of all nodes, or why they cannot name them.
func (d *document) labels() (labels []string, problem string) {
	var seen names
	for v, n := range d.about {
		if labels = append(labels, n.label); !n.counts() {
			continue
		}
		if n.label == "" {
			return nil, fmt.Sprintf("the node %.40q has no label", d.ids.List[v])
		}
		if _, isNew := seen.add(n.label, 0); !isNew {
			return nil, fmt.Sprintf("several have the label %.40q", n.label)
		}
	}
	return labels, ""
}

// foldMirrored keeps one of each edge, if each stands in both directions with one weight.
func (d *document) foldMirrored() (folded bool) {
	type arc struct {
		u, v   int32
		weight string
	}
	var weights attribute
	if a := d.byName["weight"]; a != nil {
		weights = *a
	}
	balance := map[arc]int{}
	for i, e := range d.links {
		key := arc{min(e.u, e.v), max(e.u, e.v), plainNumber(weights.of(i))}
		if balance[key] += cmp.Compare(e.u, e.v); balance[key] == 0 {
			delete(balance, key)
		}
	}
	if len(balance) > 0 {
		return false
	}
	for i, e := range d.links {
		if e.u > e.v {
			d.links[i].u = absent
		}
	}
	d.Undirected = true
	return true
}

// plainNumber lets 7.0 equal 7.
func plainNumber(cell string) string {
	if whole, fraction, _ := strings.Cut(cell, "."); strings.Trim(fraction, "0") == "" {
		return whole
	}
	return cell
}
