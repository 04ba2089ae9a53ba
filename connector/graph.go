package connector

import (
	"errors"
	"slices"
	"strings"

	"ghsync/connector/internal/format"
	"ghsync/internal/fault"
	"ghsync/internal/team"
	"ghsync/solver/graph"
)

// Graph is what was read. Its nodes are ordered by name, so the same input gives
// the same Graph in whatever order it arrives.
type Graph struct {
	graph.Family
	// IDs holds each node's id in the database, and is nil for a file.
	IDs []int64
	// Captions holds what to call each node for people, "" where it has nothing. It is
	// nil where the names serve.
	Captions []string
	// Labels is a set of labels such that each node has one of them. It is nil for a
	// file, and if some node has no label.
	Labels []string
	// Arcs, under [Rules.Directed], holds the weight from U to V of each ordered pair,
	// aggregated in each window and added up.
	Arcs []graph.Edge
	// Relationships counts the relationships that became edges. SelfLoops counts the ones
	// that were dropped because they join a node with itself.
	Relationships, SelfLoops int
	// Window is the length of the windows, "type", or empty if there is just one.
	Window string
	// Weighted says that the weights are more than counts.
	Weighted bool
	// Notes warn of what was assumed about the input, or left out of it.
	Notes []string
	// Choices tell how a file was understood, where its evidence left no doubt.
	Choices []string

	// Positions is nil unless [NetworkOptions] ask for positions, and some node has one.
	Positions *Positions
	// Matched holds the nodes and links that pass any test of the [Inquiry].
	Matched Group
	// Groups holds a group for each value of the property that the [Inquiry] names, in the order
	// of the values. A node or link without a value is in no group.
	Groups []Group

	// supply and countLinks give [Graph.Network].
	supply     graph.Network
	countLinks func() *graph.Graph
	// layout is nil unless the graph comes from a table in plain text.
	layout *format.Layout
	// tagged is set only while the graph is being read.
	tagged *taggedLinks
}

// assemble builds the graph on the named nodes. It overwrites the rows.
// If the windows are by type, types holds the name for each number in the rows' slots.
func (r *rules) assemble(names, types []string, all rows) (*Graph, error) {
	g := &Graph{
		Relationships: len(all.edges),
		SelfLoops:     all.selfLoops,
		Weighted:      r.weighted,
	}
	if err := r.quantize(g, names, all); err != nil {
		return nil, explainOverflow(err)
	}
	if r.hintBothWays {
		g.Notes = bothWaysNote(all.edges)
	}

	switch {
	case r.byType:
		g.Window = windowByType
		g.Windows = splitByType(all, types)
	case r.timed:
		g.Window, g.Windows = r.splitByTime(all)
	}

	// A merge forgets the single links and their directions, so these steps come first.
	var counter *linkCounter
	if r.links != nil {
		counter = r.links.newCounter(all.edges, g.Windows)
	}
	g.tagged = r.keepTagged(all)
	if r.directed {
		g.Arcs = r.arcs(len(names), all.edges, g.Windows)
	}

	var edges []graph.Edge
	if g.Windows == nil {
		edges = r.merge(r.workers, len(names), all.edges)
	} else {
		edges = r.mergeWindows(len(names), g.Windows, all.edges)
	}
	sum, err := graph.Build(names, edges, r.workers)
	if err != nil {
		return nil, explainOverflow(err)
	}
	g.Sum = sum
	if counter != nil {
		g.countLinks = counter.onDemand(names, sum, r.workers)
	}
	return g, nil
}

// quantize chooses the graph's scale, and gives each edge of the rows its decimal weight as a
// whole number of that scale's units.
func (r *rules) quantize(g *Graph, names []string, all rows) error {
	if len(all.weights) == 0 {
		return nil
	}
	units, scale, err := graph.Quantize(all.weights)
	if err != nil {
		return err
	}
	for i, weight := range units {
		all.edges[i].Weight = weight
	}
	g.Scale = scale
	return r.checkRounding(names, all, units, scale)
}

// splitByType returns a window for each type, in the order of the types' names.
func splitByType(all rows, types []string) []graph.Window {
	windows := splitIntoWindows(all, func(slot int64) string { return types[slot] })
	slices.SortFunc(windows, func(a, b graph.Window) int { return strings.Compare(a.Label, b.Label) })
	return windows
}

// mergeWindows merges the edges within each window, and returns the edges of the windows' sum.
// It builds that sum in spare, which is as long as all the windows together.
func (r *rules) mergeWindows(n int, windows []graph.Window, spare []graph.Edge) []graph.Edge {
	workers := workersFor(r.workers, len(spare))
	workersPerWindow := workers / len(windows)
	team.Each(workers, len(windows), func(i int) {
		merged := r.merge(workersPerWindow, n, windows[i].Edges)
		windows[i].Edges = shrink(merged)
	})

	edges := spare[:0]
	for _, w := range windows {
		edges = append(edges, w.Edges...)
	}
	// No sum overflows here, because the rows' total weight is known to fit.
	return mergeInParallel(workers, n, edges, graph.Sum)
}

// shrink returns the edges without spare capacity. It copies them if that frees more than an
// eighth of their memory.
func shrink(edges []graph.Edge) []graph.Edge {
	unused := cap(edges) - len(edges)
	if unused > cap(edges)/8 {
		edges = slices.Clone(edges)
	}
	return slices.Clip(edges)
}

func explainOverflow(err error) error {
	if errors.Is(err, graph.ErrOverflow) {
		return fault.Inputf("%w; store them in a larger unit, or count pairs with --aggregate single", err)
	}
	return err
}
