package strengthen

import (
	"context"
	"slices"
	"strconv"

	"ghsync/solver/cuttree"
	"ghsync/solver/graph"
	"ghsync/solver/internal/sets"
)

// classes is a network in which nodes are merged if no cut of interest parts them. The sources
// are always one class, since any source will do. So are nodes with K routes between them.
type classes struct {
	// of holds the class of each node of the network.
	of    []int32
	count int
	// edges joins classes. An edge's weight is its number of links.
	edges []graph.Edge

	// names holds a distinct name for each class, by which the cut tree breaks ties.
	names   []string
	workers int
}

// classes returns the network with only its sources merged.
func (t task) classes() classes {
	c := classes{
		of:      make([]int32, t.nodes()),
		count:   t.nodes(),
		edges:   slices.AppendSeq(make([]graph.Edge, 0, t.Links.NumEdges()), t.Links.Edges()),
		names:   make([]string, t.nodes()),
		workers: t.Workers,
	}
	for v := range c.of {
		c.of[v] = int32(v)
		c.names[v] = strconv.Itoa(v)
	}
	if len(t.Sources) < 2 {
		return c
	}

	joined := sets.New(c.count)
	for _, source := range t.Sources {
		joined.Join(t.Sources[0], source)
	}
	return c.renumbered(joined.Number())
}

// renumbered merges the classes that get the same number.
func (c classes) renumbered(number []int32, count int) classes {
	merged := c
	merged.count = count
	merged.of = make([]int32, len(c.of))
	for v, class := range c.of {
		merged.of[v] = number[class]
	}
	merged.edges = renumberEdges(c.edges, number)
	return merged
}

// renumberEdges leaves out the edges whose ends get the same number.
func renumberEdges(edges []graph.Edge, number []int32) (kept []graph.Edge) {
	for _, e := range edges {
		if number[e.U] != number[e.V] {
			kept = append(kept, graph.Edge{U: number[e.U], V: number[e.V], Weight: e.Weight})
		}
	}
	return kept
}

// with returns the same classes with more links between them.
func (c classes) with(links []Link) classes {
	edges := slices.Grow(slices.Clone(c.edges), len(links))
	for _, l := range links {
		if c.of[l.U] != c.of[l.V] {
			edges = append(edges, graph.Edge{U: c.of[l.U], V: c.of[l.V], Weight: 1})
		}
	}
	c.edges = edges
	return c
}

// cutTree returns the edges of the classes' cut tree. It joins no two components.
func (c classes) cutTree(ctx context.Context) ([]graph.Edge, error) {
	g, err := graph.Build(c.names[:c.count], c.edges, c.workers)
	if err != nil {
		return nil, err
	}
	tree, err := cuttree.Build(ctx, g, cuttree.Options{Workers: c.workers})
	if err != nil {
		return nil, err
	}
	return tree.Edges(), nil
}

// merger is the result of merging the classes that have k routes between them.
type merger struct {
	classes
	// number holds the new class of each old one.
	number []int32
	// tree is the cut tree of the new classes. Each of its edges is a cut of fewer than k links.
	tree []graph.Edge
}

func (c classes) mergeAt(ctx context.Context, k int64) (merger, error) {
	tree, err := c.cutTree(ctx)
	if err != nil {
		return merger{}, err
	}
	joined := sets.New(c.count)
	for _, e := range tree {
		if e.Weight >= k {
			joined.Join(e.U, e.V)
		}
	}
	number, count := joined.Number()
	return merger{classes: c.renumbered(number, count), number: number, tree: renumberEdges(tree, number)}, nil
}

// degrees returns the number of links at each class.
func (c classes) degrees() []int64 {
	degree := make([]int64, c.count)
	for _, e := range c.edges {
		degree[e.U] += e.Weight
		degree[e.V] += e.Weight
	}
	return degree
}

// sizes returns the number of nodes in each class.
func (c classes) sizes() []int {
	size := make([]int, c.count)
	for _, class := range c.of {
		size[class]++
	}
	return size
}

// home returns the class that the others should reach: that of the sources, or else the largest.
func (c classes) home(sources []graph.Node) int32 {
	if len(sources) > 0 {
		return c.of[sources[0]]
	}
	size := c.sizes()
	return int32(slices.Index(size, slices.Max(size)))
}
