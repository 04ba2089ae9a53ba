package document

import "ghsync/connector/internal/format"

// DescribeDefault gives an attribute of the nodes its value for those that have none.
func (d *Document) DescribeDefault(key, value string) {
	d.req.Nodes.SetDefault(key, value)
}

// Place says where a drawing of the graph has a node. The coordinates serve as the attributes
// x and y, unless the node has attributes of those names.
func (d *Document) Place(v Node, x, y string) {
	d.req.Nodes.SetIfAbsent(int(v), "x", x)
	d.req.Nodes.SetIfAbsent(int(v), "y", y)
}

// nameProperties tells the table of the nodes' properties which node each of its rows is.
func (d *Document) nameProperties(names []string) error {
	table := d.req.Nodes
	if table == nil {
		return nil
	}
	if err := table.SetNames(names); err != nil {
		return err
	}
	for v, n := range d.nodes {
		if !n.listed || !n.isReal() {
			table.Names[v] = ""
		}
	}
	return nil
}

// linkCursors reads the attributes that tests on links ask for.
type linkCursors []cursor

func (s *attributeSet) linkCursors(delimiter byte) (linkCursors, error) {
	names := make([]string, len(s.list))
	for i, a := range s.list {
		names[i] = a.name
	}
	positions, err := s.req.Links.Find(names, delimiter)

	var cursors linkCursors
	for _, position := range positions {
		cursors = append(cursors, s.list[position].cursor())
	}
	return cursors, err
}

// fill sets the cells of an edge's row. The edge may not precede that of the call before.
func (c linkCursors) fill(row *format.Row, edge int) {
	if c == nil {
		return
	}
	cells := make([]string, len(c))
	for i := range c {
		cells[i] = c[i].valueOf(edge)
	}
	row.Cells = &cells
}
