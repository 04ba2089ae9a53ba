package connector

import (
	"context"
	"maps"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"ghsync/internal/bolt"
	"ghsync/internal/fault"
	"ghsync/internal/statement"
	"ghsync/internal/suggest"
	"ghsync/solver/graph"
)

// databaseFacts asks the database about the nodes of a table. Each question takes one pass over
// the nodes, so a read that asks nothing costs nothing.
type databaseFacts struct {
	db    *Database
	nodes *nodeTable
	// ids holds the nodes' ids in rising order, which is the order in which the server stores them.
	ids []int64
	// decimal is the value of --decimal.
	decimal string
}

// describe fills in all that the options ask about a graph that was read from the database.
func (db *Database) describe(ctx context.Context, g *Graph, nodes *nodeTable, opts ReadOptions) error {
	if opts.Network == nil {
		return nil
	}
	if err := g.describeLinks(opts.Network.Inquiry, judgedByDatabase); err != nil {
		return err
	}
	facts := databaseFacts{db: db, nodes: nodes, ids: slices.Sorted(slices.Values(nodes.ids)), decimal: opts.Decimal}
	return g.describeNodes(ctx, opts.Network, facts)
}

func (f databaseFacts) passing(ctx context.Context, test string) ([]graph.Node, error) {
	if strings.TrimSpace(test) == "" {
		return nil, errEmptyTest
	}
	table := bolt.Table[graph.Node]{
		Statement: func(ids []int64) statement.Statement { return statement.NodesPassing(ids, test) },
		Decode:    func(r bolt.Record, i int) graph.Node { return f.nodes.node(bolt.As[int64](r.Item(0, i))) },
	}
	nodes, err := table.Fetch(ctx, f.db, f.ids)
	if err != nil {
		return nil, blameTest(err, "n.kind = 'plant'")
	}
	if len(nodes) == 0 {
		return nil, fault.Inputf("no node of the graph passes this test")
	}
	return asSet(nodes), nil
}

var errEmptyTest = fault.Inputf("the test is empty")

// blameTest turns the server's refusal of a statement into an error about the user's test.
// It returns any other error as it is.
func blameTest(err error, example string) error {
	if bolt.BlamesStatement(err) {
		return fault.Inputf("in a database, a test must be a Cypher predicate that only reads, such as %s: %w",
			example, err)
	}
	return err
}

// nodeValue is a property of one node.
type nodeValue struct {
	node     graph.Node
	text     string
	isNumber bool
}

func (f databaseFacts) column(ctx context.Context, property string) (column, error) {
	if err := checkPropertyName(property); err != nil {
		return column{}, err
	}
	table := bolt.Table[nodeValue]{
		Statement: func(ids []int64) statement.Statement { return statement.NodeValues(ids, property) },
		Decode: func(r bolt.Record, i int) nodeValue {
			id := bolt.As[int64](r.Item(statement.ValueIDs, i))
			value := r.Item(statement.Values, i)
			return nodeValue{node: f.nodes.node(id), text: textOf(value), isNumber: isNumber(value)}
		},
	}
	values, err := table.Fetch(ctx, f.db, f.ids)
	if err != nil {
		return column{}, err
	}

	c := column{texts: make([]string, len(f.ids)), typed: make([]bool, len(f.ids)), decimal: f.decimal}
	for _, value := range values {
		c.texts[value.node] = value.text
		c.typed[value.node] = value.isNumber
	}
	if c.isEmpty() {
		return column{}, f.unknownProperty(ctx, property)
	}
	return c, nil
}

// checkPropertyName refuses a name that cannot stand in a statement.
func checkPropertyName(name string) error {
	if name == "" || !utf8.ValidString(name) || strings.ContainsFunc(name, unicode.IsControl) {
		return fault.Inputf("%q cannot be the name of a property", name)
	}
	return nil
}

func (f databaseFacts) unknownProperty(ctx context.Context, property string) error {
	examples, err := f.examples(ctx)
	if err != nil {
		return err
	}
	known := slices.Collect(maps.Keys(examples))
	return fault.Inputf("no node of the graph has the property %q%s", property, suggest.Nearest(property, known))
}

// examples returns one value of each property that any node has.
func (f databaseFacts) examples(ctx context.Context) (map[string]string, error) {
	examples := map[string]string{}
	for ids := range slices.Chunk(f.ids, pageNodes) {
		records, err := bolt.Read(ctx, f.db, statement.NodeExamples(ids), func(r bolt.Record) (bolt.Record, error) {
			return r, nil
		})
		if err != nil {
			return nil, err
		}
		for _, r := range records {
			property := bolt.As[string](r[statement.ExampleKey])
			examples[property] = textOf(r[statement.ExampleValue])
		}
	}
	return examples, nil
}
