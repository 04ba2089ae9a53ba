package resilience

import (
	"context"
	"fmt"
	"math"
	"slices"

	"ghsync/solver/cuttree"
	"ghsync/solver/graph"
)

// CutsToSources returns for each node the weight of a minimum cut between that node and all the
// sources. The value is 0 for a node that reaches no source, and -1 for a source, which no cut
// parts from the sources.
//
// It merges the sources into one node, and builds the cut tree of that graph with the given
// options. It fails like [cuttree.Build], and on a source that is not a node.
func CutsToSources(ctx context.Context, g *graph.Graph, sources []graph.Node, opts cuttree.Options) ([]int64, error) {
	if err := checkNodes(g, sources); err != nil {
		return nil, fmt.Errorf("sources: %w", err)
	}
	if len(sources) == 0 {
		return make([]int64, g.NumNodes()), nil
	}
	merged, err := mergeNodes(g, sources, opts.Workers)
	if err != nil {
		return nil, err
	}
	tree, err := cuttree.Build(ctx, merged, opts)
	if err != nil {
		return nil, err
	}
	cuts := lightestOnPaths(g.NumNodes(), tree.Edges(), sources[0])
	for _, source := range sources {
		cuts[source] = -1
	}
	return cuts, nil
}

// lightestOnPaths returns for each node the lightest weight on its path to start in a forest, or
// 0 if there is no path. Each of the forest's edges leads from a child U to its parent V.
func lightestOnPaths(n int, edges []graph.Edge, start graph.Node) []int64 {
	const unknown = -1
	up := slices.Repeat([]graph.Edge{{V: unknown}}, n)
	for _, e := range edges {
		up[e.U] = e
	}
	lightest := slices.Repeat([]int64{unknown}, n)
	lightest[start] = math.MaxInt64
	for v := start; up[v].V != unknown; v = up[v].V {
		lightest[up[v].V] = min(lightest[v], up[v].Weight)
	}

	// The path of any other node starts with the edge to its parent.
	var waiting []graph.Edge
	for v := range graph.Node(n) {
		waiting = waiting[:0]
		for lightest[v] == unknown && up[v].V != unknown {
			waiting = append(waiting, up[v])
			v = up[v].V
		}
		lightest[v] = max(lightest[v], 0) // the root of another tree has no path
		for _, e := range slices.Backward(waiting) {
			lightest[e.U] = min(lightest[e.V], e.Weight)
		}
	}
	return lightest
}
