package connector

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"ghsync/internal/fault"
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
	// Labels has a label of each node in a database, unless some node has none.
	Labels []string
	// Arcs, under [Rules.Directed], holds the weight from U to V of each ordered pair,
	// aggregated in each window and added up.
	Arcs []graph.Edge
	// Relationships counts those that became edges, SelfLoops those dropped as loops.
	Relationships, SelfLoops int
	// Window is the length of the windows, "type", or empty if there is just one.
	Window string
	// Weighted says that the weights are more than counts.
	Weighted bool
	// Notes warn of what was assumed about the input, or left out of it.
	Notes []string
	// Choices tell how a file was understood, where its evidence left no doubt.
	Choices []string
}

// rows holds relationships as columns, of which only those in use are filled.
type rows struct {
	edges     []graph.Edge // with their weights, unless those are decimals
	weights   []graph.Decimal
	slots     []int64 // the second, or under byType the number of the type
	selfLoops int
}

// decoder reads the weights and times of a source whose values are of type V.
type decoder[V any] struct {
	*rules
	weight func(V) (graph.Decimal, error)
	time   func(V) (int64, error)
}

// add appends a relationship, unless it is a loop or outside the period.
func (d decoder[V]) add(to *rows, u, v graph.Node, weight, time V, typeNumber int64) error {
	var second int64
	if d.timed {
		var err error
		if second, err = d.time(time); err != nil && u != v {
			return err
		} else if err == nil && !d.admits(second) {
			return nil
		}
	}
	if u == v {
		to.selfLoops++
		return nil
	}
	if d.weighted {
		w, err := d.weight(weight)
		if err != nil {
			return err
		}
		to.weights = append(to.weights, w)
	}
	if d.byType {
		to.slots = append(to.slots, typeNumber)
	} else if d.timed {
		to.slots = append(to.slots, second)
	}
	to.edges = append(to.edges, graph.Edge{U: u, V: v, Weight: 1})
	return nil
}

func joinRows(parts []rows) (all rows) {
	if len(parts) == 1 {
		return parts[0]
	}
	edges, weights, slots := 0, 0, 0
	for _, part := range parts {
		edges, weights, slots = edges+len(part.edges), weights+len(part.weights), slots+len(part.slots)
	}
	all = rows{edges: make([]graph.Edge, 0, edges), weights: make([]graph.Decimal, 0, weights), slots: make([]int64, 0, slots)}
	for i, part := range parts {
		all.edges = append(all.edges, part.edges...)
		all.weights = append(all.weights, part.weights...)
		all.slots = append(all.slots, part.slots...)
		all.selfLoops += part.selfLoops
		parts[i] = rows{}
	}
	return all
}

// compareNames puts short names first, and so numbers in their natural order.
func compareNames(a, b string) int {
	if len(a) != len(b) {
		return cmp.Compare(len(a), len(b))
	}
	return strings.Compare(a, b)
}

// assemble builds the graph on the named nodes, and uses up the rows. The types
// are the names behind the slots, under byType.
func (r *rules) assemble(names, types []string, all rows) (*Graph, error) {
	g := &Graph{Relationships: len(all.edges), SelfLoops: all.selfLoops, Weighted: r.weighted}
	if len(all.weights) > 0 {
		units, scale, err := graph.Quantize(all.weights)
		if err != nil {
			return nil, explainOverflow(err)
		}
		for i, weight := range units {
			all.edges[i].Weight = weight
		}
		g.Scale = scale
	}
	if r.hintBothWays {
		g.Notes = bothWaysNote(all.edges)
	}
	switch {
	case r.byType:
		g.Window = "type"
		g.Windows = splitIntoWindows(all, func(slot int64) string { return types[slot] })
		slices.SortFunc(g.Windows, func(a, b graph.Window) int { return strings.Compare(a.Label, b.Label) })
	case r.timed:
		g.Window, g.Windows = r.splitByTime(all)
	}
	if r.directed {
		g.Arcs = r.arcs(len(names), all.edges, g.Windows)
	}
	edges := all.edges[:0]
	if g.Windows == nil {
		edges = r.merge(r.workers, len(names), all.edges)
	} else {
		workers := min(r.workers, 1+len(all.edges)/minShare)
		inParallel(workers, len(g.Windows), func(i int) {
			merged := r.merge(workers/len(g.Windows), len(names), g.Windows[i].Edges)
			if len(merged) < cap(merged)-cap(merged)/8 { // let go of the room that is left over
				merged = slices.Clone(merged)
			}
			g.Windows[i].Edges = slices.Clip(merged)
		})
		for _, w := range g.Windows {
			edges = append(edges, w.Edges...)
		}
		edges = mergeInParallel(workers, len(names), edges, graph.Sum) // their total is bounded by now
	}
	var err error
	if g.Sum, err = graph.Build(names, edges, r.workers); err != nil {
		return nil, explainOverflow(err)
	}
	return g, nil
}

func explainOverflow(err error) error {
	if errors.Is(err, graph.ErrOverflow) {
		return fault.Inputf("%w; store them in a larger unit, or count pairs with --aggregate single", err)
	}
	return err
}
