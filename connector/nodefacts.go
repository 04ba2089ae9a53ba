package connector

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"ghsync/internal/caption"
	"ghsync/internal/fault"
	"ghsync/solver/graph"
)

// nodeFacts tells what is known about the nodes of a graph. The database has one implementation,
// and files have another. The caller adds the flag to an error.
type nodeFacts interface {
	// passing returns the nodes that pass a user's test, in rising order.
	// It refuses a test that no node passes.
	passing(ctx context.Context, test string) ([]graph.Node, error)
	// column returns a property of each node. It refuses a property that no node has.
	column(ctx context.Context, property string) (column, error)
	// examples returns one value of each property that could hold a position.
	examples(ctx context.Context) (map[string]string, error)
}

// describeNodes fills in all that the options ask about the nodes of the graph.
func (g *Graph) describeNodes(ctx context.Context, opts *NetworkOptions, facts nodeFacts) error {
	if err := g.findSources(ctx, opts.Supply, facts); err != nil {
		return err
	}
	if err := g.findLoads(ctx, opts.Supply, facts); err != nil {
		return err
	}
	if err := g.findPositions(ctx, opts, facts); err != nil {
		return err
	}

	matched, err := passingAny(ctx, facts, "--fail-where", opts.Inquiry.FailWhere)
	if err != nil {
		return err
	}
	g.Matched.Nodes = matched
	return g.groupNodes(ctx, opts.Inquiry.EachNode, facts)
}

// passingAny returns the nodes that pass any of the tests of a flag, in rising order.
func passingAny(ctx context.Context, facts nodeFacts, flag string, tests []string) ([]graph.Node, error) {
	var all []graph.Node
	for _, test := range tests {
		nodes, err := facts.passing(ctx, test)
		if err != nil {
			return nil, blameFlag(flag, test, err)
		}
		all = append(all, nodes...)
	}
	return asSet(all), nil
}

// asSet sorts the nodes, and drops the repeated ones.
func asSet(nodes []graph.Node) []graph.Node {
	slices.Sort(nodes)
	return slices.Compact(nodes)
}

// blameFlag starts an error about the input with the flag and the value that caused it.
// It returns any other error as it is.
func blameFlag(flag, value string, err error) error {
	if !errors.Is(err, fault.ErrInput) {
		return err
	}
	return fmt.Errorf("%s %q: %w", flag, value, err)
}

// groupNodes makes a group for each value of a property, unless the property is empty.
func (g *Graph) groupNodes(ctx context.Context, property string, facts nodeFacts) error {
	if property == "" {
		return nil
	}
	values, err := facts.column(ctx, property)
	if err != nil {
		return blameFlag("--each", property, err)
	}

	members := map[string][]graph.Node{}
	for v, text := range values.texts {
		for _, value := range groupValues(text) {
			members[value] = append(members[value], graph.Node(v))
		}
	}
	for value, nodes := range members {
		g.Groups = append(g.Groups, Group{Value: value, Nodes: nodes})
	}
	sortGroups(g.Groups)
	return nil
}

func sortGroups(groups []Group) {
	slices.SortStableFunc(groups, func(a, b Group) int { return compareNames(a.Value, b.Value) })
}

// captionTable returns the table that shows and finds the graph's nodes by their captions.
func (g *Graph) captionTable() *caption.Table {
	var table caption.Table
	table.Reset(g.Sum, g.Captions)
	return &table
}

// show returns what to call a node in a message.
func (g *Graph) show(v graph.Node) string {
	name := g.Sum.Name(v)
	if g.Captions == nil || g.Captions[v] == "" || g.Captions[v] == name {
		return strconv.Quote(name)
	}
	return fmt.Sprintf("%q (%s)", g.Captions[v], name)
}
