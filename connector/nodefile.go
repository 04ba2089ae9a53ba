package connector

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"

	"ghsync/connector/internal/edgefile"
	"ghsync/connector/internal/format"
	"ghsync/connector/internal/nodetable"
	"ghsync/connector/internal/role"
	"ghsync/connector/internal/tally"
	"ghsync/internal/fault"
	"ghsync/internal/inputpath"
)

// NodeOptions say where a graph from a file gets the properties of its nodes. Formats such as
// GraphML give their own node attributes too. A column of the table hides an attribute of its name.
type NodeOptions struct {
	// Table, if set, has a header and a row per node. A node without a link is kept.
	Table io.Reader
	// Name is the name of the table's file, whose ending may tell its format.
	Name string
	// Key is the table's column with the nodes' names. By default that is the column node, id or
	// name, or else the first.
	Key string
	// Display lists properties. The first one that a node has is its caption. If Display and Key
	// are both empty, the table's columns name, label and title serve.
	Display []string
}

// usualCaptions are the columns of a table of nodes that give captions by default.
var usualCaptions = []string{"name", "label", "title"}

// nodeReader collects the properties of nodes while a file is read.
type nodeReader struct {
	NodeOptions
	wish nodetable.Wish
	// attributes is filled by the file of the edges. It is nil if no property is wanted.
	attributes *nodetable.Table
	// tables is the result, in the order of precedence.
	tables []joinedTable
}

func newNodeReader(opts *NodeOptions, wish nodetable.Wish) *nodeReader {
	r := &nodeReader{wish: wish}
	if opts != nil {
		r.NodeOptions = *opts
	}
	r.wish.Key = r.Key
	r.wish.Wanted = slices.Concat(wish.Wanted, r.Display)
	if r.wish.All || len(r.wish.Wanted) > 0 {
		r.attributes = nodetable.New(r.wish)
	}
	return r
}

// joinedTable is a table of properties whose rows have been matched with a graph's nodes.
type joinedTable struct {
	*nodetable.Table
	// rowOf holds each node's row, or noRow.
	rowOf []int32
}

const noRow = -1

// byNode returns the value that each node has in a column.
func (t joinedTable) byNode(c *nodetable.Column, decimal string) column {
	texts := make([]string, len(t.rowOf))
	for v, row := range t.rowOf {
		if row != noRow {
			texts[v] = c.Cell(int(row))
		}
	}
	return column{texts: texts, decimal: decimal, delimiter: t.Delimiter}
}

// join follows the last row of the edges' file. It reads the table of nodes, and adds the nodes
// without a link to the file's.
func (r *nodeReader) join(ctx context.Context, file *edgefile.File, opts FileOptions) error {
	if r.Table == nil && opts.NodeSheet != "" {
		if file.Workbook == nil {
			return fault.Inputf("--node-sheet needs a workbook: name one with --nodes")
		}
		r.Table = file.Workbook
		r.Name = opts.Name
	}

	hasAttributes := r.attributes != nil && len(r.attributes.Names) > 0
	if r.Table == nil && !hasAttributes {
		return nil
	}
	numbers := make(map[string]int32, len(file.Names))
	for v, name := range file.Names {
		numbers[name] = int32(v)
	}

	if r.Table != nil {
		table, err := r.readTable(ctx, file, numbers, opts)
		if err != nil {
			return inputpath.Elsewhere(fmt.Errorf("--nodes %s: %w", r.Name, err))
		}
		r.tables = append(r.tables, table)
	}
	if hasAttributes {
		table, _ := matchRows(r.attributes, numbers, len(file.Names))
		r.tables = append(r.tables, table)
	}
	return nil
}

// renumber follows the nodes into their order in the graph.
func (r *nodeReader) renumber(order []sortKey) {
	for i, table := range r.tables {
		r.tables[i].rowOf = inOrder(table.rowOf, order)
	}
}

// matchRows finds the row of each of so many nodes. It also returns the rows that match no node.
func matchRows(table *nodetable.Table, numbers map[string]int32, nodes int) (joined joinedTable, strays []int32) {
	joined = joinedTable{Table: table, rowOf: slices.Repeat([]int32{noRow}, nodes)}
	for row, name := range table.Names {
		v, isNode := numbers[name]
		switch {
		case isNode:
			joined.rowOf[v] = int32(row)
		case name != "":
			strays = append(strays, int32(row))
		}
	}
	return joined, strays
}

func (r *nodeReader) readTable(
	ctx context.Context, file *edgefile.File, numbers map[string]int32, opts FileOptions,
) (joinedTable, error) {
	wish := r.wish
	wish.Wanted = slices.Concat(wish.Wanted, usualCaptions)
	table := nodetable.New(wish)

	report, err := edgefile.ReadNodes(ctx, r.Table, opts.forNodes(r.Name, table))
	if err != nil {
		return joinedTable{}, fmt.Errorf("%w%s", err, keyAdvice(table, numbers))
	}
	for _, note := range report.Notes {
		file.Notef("in the table of nodes, %s", note)
	}

	isUsual := role.IsNamed(table.KeyColumn, nodetable.UsualKeys...)
	if table.KeyColumn != "" && table.KeyColumn != r.Key && !isUsual {
		file.Choicef("the table of nodes has their names in the column %q; --key names another", table.KeyColumn)
	}

	joined, strays := matchRows(table, numbers, len(file.Names))
	if err := joined.checkMatch(file, numbers, strays); err != nil {
		return joinedTable{}, err
	}
	for _, row := range strays {
		file.Names = append(file.Names, table.Names[row])
		joined.rowOf = append(joined.rowOf, row)
		if file.Captions != nil {
			file.Captions = append(file.Captions, "")
		}
	}
	return joined, nil
}

// forNodes returns the options for the file of a table of nodes. Of the dialect, only what two
// files from one program have in common applies to it.
func (opts FileOptions) forNodes(name string, table *nodetable.Table) edgefile.Options {
	return edgefile.Options{
		Dialect: edgefile.Dialect{
			Encoding:  opts.Encoding,
			Decimal:   opts.Decimal,
			Comments:  opts.Comments,
			NodeSheet: opts.NodeSheet,
		},
		Name:      name,
		Nodes:     table,
		Fits:      opts.forFile().Fits,
		MaxMemory: opts.MaxMemory,
	}
}

// checkMatch notes the names that only one of the two files has. It refuses the table if most names
// of each file are missing from the other. So a table may describe only a few nodes, or far more.
func (t joinedTable) checkMatch(file *edgefile.File, numbers map[string]int32, strayRows []int32) error {
	var rowless, strays []string
	for v, row := range t.rowOf {
		if row == noRow {
			rowless = append(rowless, file.Names[v])
		}
	}
	for _, row := range strayRows {
		strays = append(strays, t.Names[row])
	}

	matched := len(file.Names) - len(rowless)
	_, headerIsNode := numbers[t.KeyColumn]
	switch {
	case matched < len(rowless) && matched < len(strays):
		return fault.Inputf("most names do not match between the two files: they share %s; "+
			"only the links have %s, and only the table has %s%s", tally.Phrase(matched, "name"),
			someOf(rowless, quoteShort), someOf(strays, quoteShort), keyAdvice(t.Table, numbers))
	case headerIsNode && slices.Contains(rowless, t.KeyColumn):
		return fault.Inputf("the first row must be a header that names the columns, as in node,kind,load, "+
			"but %.40q is a node", t.KeyColumn)
	}

	if len(rowless) > 0 {
		file.Notef("the table of nodes has no row for %s of the links: %s",
			tally.Phrase(len(rowless), "node"), someOf(rowless, quoteShort))
	}
	if len(strays) > 0 {
		file.Notef("no link ends at %s of the table, which the graph keeps: %s",
			tally.Phrase(len(strays), "node"), someOf(strays, quoteShort))
	}
	return nil
}

// keyAdvice returns a clause that names a column with the nodes' names, if the table has another.
func keyAdvice(table *nodetable.Table, numbers map[string]int32) string {
	better := table.BetterKey(func(name string) bool {
		_, isNode := numbers[name]
		return isNode
	})
	if better == "" {
		return ""
	}
	return fmt.Sprintf("; the column %q has the names that the links use, so give --key %s",
		better, format.ShellWord(better))
}

// setCaptions gives each node the first of the properties to display that it has.
func (r *nodeReader) setCaptions(ctx context.Context, facts fileFacts) error {
	var columns []column
	for _, property := range r.Display {
		c, err := facts.column(ctx, property)
		if err != nil {
			return blameFlag("--display", property, err)
		}
		columns = append(columns, c)
	}
	if r.Table != nil && len(r.Display) == 0 && r.Key == "" {
		columns = facts.tables[0].usualCaptions()
	}
	if len(columns) == 0 {
		return nil
	}

	captions := make([]string, facts.g.Sum.NumNodes())
	for v := range captions {
		for _, c := range columns {
			captions[v] = cmp.Or(captions[v], c.texts[v])
		}
	}
	facts.g.Captions = captions
	return nil
}

// usualCaptions returns the columns that give captions by default.
func (t joinedTable) usualCaptions() []column {
	var columns []column
	for _, name := range usualCaptions {
		if c := t.Find(name); c != nil && c.Name != t.KeyColumn {
			columns = append(columns, t.byNode(c, ""))
		}
	}
	return columns
}
