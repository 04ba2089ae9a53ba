package connector

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"ghsync/connector/internal/celltest"
	"ghsync/connector/internal/edgefile"
	"ghsync/connector/internal/format"
	"ghsync/connector/internal/literal"
	"ghsync/connector/internal/tally"
	"ghsync/internal/fault"
	"ghsync/internal/suggest"
	"ghsync/solver/graph"
)

// wantedProperties lists the properties of nodes that the options need from a file.
func (opts *NetworkOptions) wantedProperties() ([]string, error) {
	if opts == nil {
		return nil, nil
	}
	sources, sourcesErr := columnsOfTests("--source-where", opts.SourceWhere)
	counted, countedErr := columnsOfTests("--count-where", opts.CountWhere)
	failed, failedErr := columnsOfTests("--fail-where", opts.Inquiry.FailWhere)
	wanted := slices.Concat(sources, counted, failed, opts.positionProperties())
	wanted = append(wanted, opts.NodeWeight, opts.Inquiry.EachNode)

	if opts.Position == "" && opts.Inquiry.Positions {
		wanted = append(wanted, usualPoints...)
		for _, axes := range usualAxes {
			wanted = append(wanted, axes[:]...)
		}
	}
	wanted = slices.DeleteFunc(wanted, func(property string) bool { return property == "" })
	return wanted, cmp.Or(sourcesErr, countedErr, failedErr)
}

// linkColumns lists the columns of the edges that give the cells of a tag. It returns nil for none.
func (q Inquiry) linkColumns() (*format.LinkColumns, error) {
	if !q.asksAboutLinks() {
		return nil, nil
	}
	names, err := columnsOfTests("--fail-links-where", q.FailLinksWhere)
	if q.EachLink != "" {
		names = append(names, q.EachLink)
	}
	return &format.LinkColumns{Names: names}, err
}

// columnsOfTests returns the column that each test of a flag is about.
func columnsOfTests(flag string, tests []string) ([]string, error) {
	var columns []string
	for _, text := range tests {
		test, err := celltest.Parse(text)
		if err != nil {
			return nil, blameFlag(flag, text, fault.Mark(fault.ErrInput, err))
		}
		columns = append(columns, test.Column)
	}
	return columns, nil
}

var errNoLinkColumns = errors.New("this format has no columns or attributes for --fail-links-where or --each")

// takeTagged is [fileRows.take] for rows that need tags.
func (f *fileRows) takeTagged(row *edgefile.Row) error {
	if row.Target != "" && row.Cells == nil {
		return errNoLinkColumns
	}
	if err := f.take(row); err != nil {
		return err
	}
	f.tagLast(&f.part, func() []string { return slices.Clone(*row.Cells) })
	return nil
}

// fileFacts answers questions about nodes from the tables that files have given.
type fileFacts struct {
	g *Graph
	// tables are in the order of their precedence. Their rows are listed by the graph's nodes.
	tables  []joinedTable
	decimal string
}

// describe fills in all that the options ask about a graph that was read from a file.
func (f fileFacts) describe(ctx context.Context, opts *NetworkOptions, links *format.LinkColumns) error {
	if opts == nil {
		return nil
	}
	judge := func(test int, cells []string) ([]bool, error) {
		values := column{texts: cells, decimal: f.decimal, delimiter: links.Delimiter}
		return f.apply(opts.Inquiry.FailLinksWhere[test], values)
	}
	if err := f.g.describeLinks(opts.Inquiry, judge); err != nil {
		return err
	}
	return f.g.describeNodes(ctx, opts, f)
}

func (f fileFacts) passing(ctx context.Context, text string) ([]graph.Node, error) {
	test, _ := celltest.Parse(text) // The tests were checked before the read.
	cells, err := f.column(ctx, test.Column)
	if err != nil {
		return nil, err
	}
	passes, err := f.apply(text, cells)

	var nodes []graph.Node
	for v := range passes {
		if passes[v] {
			nodes = append(nodes, graph.Node(v))
		}
	}
	return nodes, err
}

// apply says for each cell whether it passes a test. It refuses a test that no cell passes.
func (f fileFacts) apply(text string, cells column) ([]bool, error) {
	test, _ := celltest.Parse(text) // The tests were checked before the read.
	numbers := cells.texts
	if test.IsNumeric() {
		rewritten, bad := cells.numbers()
		switch {
		case bad == nil:
			numbers = rewritten
		case test.Orders():
			return nil, fault.Mark(fault.ErrInput, bad)
		}
	}

	passes := make([]bool, len(cells.texts))
	var unjudged []string
	for i, cell := range cells.texts {
		var judged bool
		passes[i], judged = test.Passes(cell, numbers[i])
		if !judged {
			unjudged = append(unjudged, cell)
		}
	}

	if !slices.Contains(passes, true) {
		return nil, fault.Inputf("nothing in the graph passes this test%s",
			suggest.Nearest(test.Value, distinctValues(cells.texts)))
	}
	if odd := distinctValues(unjudged); len(odd) > 0 {
		f.g.notef("the test %s cannot be passed by what is no number, and the column has %s of that kind: %s",
			text, tally.Phrase(len(odd), "value"), someOf(odd, quoteShort))
	}
	return passes, nil
}

// distinctValues returns each cell that is not empty once.
func distinctValues(cells []string) []string {
	values := slices.Compact(slices.Sorted(slices.Values(cells)))
	return slices.DeleteFunc(values, func(value string) bool { return value == "" })
}

func quoteShort(text string) string { return fmt.Sprintf("%.40q", text) }

func (f fileFacts) column(_ context.Context, property string) (column, error) {
	var known []string
	for _, table := range f.tables {
		found := table.Find(property)
		if found == nil {
			known = append(known, table.Properties...)
			continue
		}
		c := table.byNode(found, f.decimal)
		if c.isEmpty() {
			return c, fault.Inputf("no node has a value for the property %q", property)
		}
		return c, nil
	}

	if len(known) == 0 {
		return column{}, fault.Inputf("the file gives its nodes no properties: add a table of them with --nodes")
	}
	return column{}, fault.Inputf("the nodes have no property %q%s", property, suggest.Nearest(property, known))
}

// examples returns the first value of each column that was kept.
func (f fileFacts) examples(context.Context) (map[string]string, error) {
	examples := map[string]string{}
	for _, table := range slices.Backward(f.tables) {
		for _, c := range table.Columns {
			for row := range table.Names {
				if cell := c.Cell(row); cell != "" && !literal.IsMissing(cell) {
					examples[c.Name] = cell
					break
				}
			}
		}
	}
	return examples, nil
}
