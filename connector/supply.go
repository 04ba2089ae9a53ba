package connector

import (
	"context"
	"fmt"
	"slices"
	"sort"
	"strings"

	"ghsync/connector/internal/tally"
	"ghsync/internal/fault"
	"ghsync/solver/graph"
)

// findSources sets the sources, and notes the nodes that reach none.
func (g *Graph) findSources(ctx context.Context, supply Supply, facts nodeFacts) error {
	if !supply.HasSources() {
		return nil
	}
	sources, err := passingAny(ctx, facts, "--source-where", supply.SourceWhere)
	if err != nil {
		return err
	}

	captions := g.captionTable()
	for _, name := range supply.Sources {
		v, found := g.findByName(name)
		if !found {
			v, err = captions.Find(name)
			if err != nil {
				return fault.Inputf("--source: %w", err)
			}
		}
		sources = append(sources, v)
	}

	g.supply.Sources = asSet(sources)
	g.noteUnsupplied()
	return nil
}

// findByName is a binary search, since the nodes are ordered by name.
func (g *Graph) findByName(name string) (graph.Node, bool) {
	v, found := sort.Find(g.Sum.NumNodes(), func(v int) int {
		return compareNames(name, g.Sum.Name(graph.Node(v)))
	})
	return graph.Node(v), found
}

// noteUnsupplied counts and names the nodes that reach no source even when nothing has failed.
func (g *Graph) noteUnsupplied() {
	component, count := g.Sum.Components()
	supplied := make([]bool, count)
	for _, source := range g.supply.Sources {
		supplied[component[source]] = true
	}

	var unsupplied []graph.Node
	for v, c := range component {
		if !supplied[c] {
			unsupplied = append(unsupplied, graph.Node(v))
		}
	}
	if len(unsupplied) > 0 {
		g.notef("%s cannot reach a source even when nothing fails, and no failure is blamed for that: %s",
			tally.Phrase(len(unsupplied), "node"), someOf(unsupplied, g.show))
	}
}

func (g *Graph) notef(format string, args ...any) {
	g.Notes = append(g.Notes, fmt.Sprintf(format, args...))
}

// mostShown is how many items of a list a message shows.
const mostShown = 5

// someOf lists the first few items, and says how many more there are.
func someOf[T any](items []T, show func(T) string) string {
	var shown []string
	for _, item := range items[:min(len(items), mostShown)] {
		shown = append(shown, show(item))
	}
	list := strings.Join(shown, ", ")
	if len(items) > mostShown {
		return fmt.Sprintf("%s and %d more", list, len(items)-mostShown)
	}
	return list
}

// findLoads sets the loads, unless each is 1.
func (g *Graph) findLoads(ctx context.Context, supply Supply, facts nodeFacts) error {
	if !supply.HasLoads() {
		return nil
	}
	counts, err := g.countedNodes(ctx, supply.CountWhere, facts)
	if err != nil {
		return err
	}

	if supply.NodeWeight == "" {
		g.supply.Loads = make([]int64, len(counts))
		for v := range counts {
			if counts[v] {
				g.supply.Loads[v] = 1
			}
		}
		return nil
	}

	loads, err := facts.column(ctx, supply.NodeWeight)
	if err == nil {
		err = g.setLoads(loads.only(counts))
	}
	return blameFlag("--node-weight", supply.NodeWeight, err)
}

// countedNodes says for each node whether it counts. Without tests, all nodes count.
func (g *Graph) countedNodes(ctx context.Context, tests []string, facts nodeFacts) ([]bool, error) {
	counts := slices.Repeat([]bool{len(tests) == 0}, g.Sum.NumNodes())
	passing, err := passingAny(ctx, facts, "--count-where", tests)
	for _, v := range passing {
		counts[v] = true
	}
	return counts, err
}

// setLoads reads the load of each node from a column.
func (g *Graph) setLoads(loads column) error {
	numbers, err := g.numbersOfNodes(loads)
	if err != nil {
		return err
	}

	decimals := make([]graph.Decimal, len(numbers))
	for v, number := range numbers {
		if number == "" {
			continue
		}
		decimals[v], err = graph.ParseDecimal(number)
		if err != nil {
			return fault.Inputf("the load %.40q of the node %s %w; a load must be a number of zero or more",
				loads.texts[v], g.show(graph.Node(v)), err)
		}
	}

	g.supply.Loads, g.supply.LoadScale, err = graph.Quantize(decimals)
	if err != nil {
		return fault.Inputf("the loads cannot be held as whole numbers of one unit, as weights are: %w", err)
	}
	units := g.supply.Loads
	scale := g.supply.LoadScale
	if nodes := distorted(decimals, units, scale); nodes != nil {
		return tooWideRange("load", decimals[nodes[0]], units[nodes[0]], slices.Max(units), scale)
	}
	if scale.Rounded > 0 {
		g.notef("rounded %s to %d decimal places", tally.Phrase(scale.Rounded, "load"), scale.Decimals)
	}
	if slices.Max(g.supply.Loads) == 0 {
		g.notef("every load is 0, so no failure counts for anything")
	}
	return nil
}

// numbersOfNodes is [column.numbers] for a column of the graph's nodes. Its error names the node.
func (g *Graph) numbersOfNodes(c column) ([]string, error) {
	numbers, bad := c.numbers()
	if bad != nil {
		return nil, fault.Inputf("at the node %s, %w", g.show(graph.Node(bad.position)), bad)
	}
	return numbers, nil
}
