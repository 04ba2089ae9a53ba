package connector

import (
	"fmt"
	"slices"

	"ghsync/solver/graph"
)

// merge is [graph.Merge] under the rules, for edges that still have their direction.
func (r *rules) merge(workers, n int, edges []graph.Edge) []graph.Edge {
	if !r.heavierWay {
		return mergeInParallel(workers, n, edges, r.combine)
	}
	return mergeInParallel(workers, n, mergeEachWay(workers, n, edges, r.combine), func(a, b int64) int64 { return max(a, b) })
}

// mergeEachWay is [graph.Merge] for ordered pairs.
func mergeEachWay(workers, n int, edges []graph.Edge, combine func(a, b int64) int64) []graph.Edge {
	rising := 0
	for i, e := range edges {
		if e.U < e.V {
			edges[i], edges[rising] = edges[rising], e
			rising++
		}
	}
	up, down := mergeInParallel(workers, n, edges[:rising], combine), mergeInParallel(workers, n, edges[rising:], combine)
	for i, e := range down {
		down[i].U, down[i].V = e.V, e.U
	}
	return append(up, down...)
}

// arcs returns [Graph.Arcs] for the windows, or without any for the edges.
func (r *rules) arcs(n int, edges []graph.Edge, windows []graph.Window) (arcs []graph.Edge) {
	if windows == nil {
		windows = []graph.Window{{Edges: edges}}
	}
	for _, w := range windows {
		arcs = append(arcs, mergeEachWay(r.workers, n, slices.Clone(w.Edges), r.combine)...)
	}
	return mergeEachWay(r.workers, n, arcs, graph.Sum)
}

// bothWays returns [Graph.Arcs] for edges that have no direction.
func bothWays(g *graph.Graph) []graph.Edge {
	arcs := slices.Collect(g.Edges())
	for _, e := range arcs {
		arcs = append(arcs, graph.Edge{U: e.V, V: e.U, Weight: e.Weight})
	}
	return arcs
}

// bothWaysNote says so if most pairs come both ways with equal weights. In a large graph
// it judges by a sample of the pairs, chosen by hash.
func bothWaysNote(edges []graph.Edge) []string {
	const sampleEdges = 1 << 12
	threshold := ^uint64(0) / uint64(len(edges)/sampleEdges+1)
	ways := make(map[uint64][2]int64, min(len(edges), sampleEdges))
	for _, e := range edges {
		pair := uint64(min(e.U, e.V))<<32 | uint64(max(e.U, e.V))
		if pair*0x9E3779B97F4A7C15 > threshold || e.Weight == 0 {
			continue
		}
		sums := ways[pair]
		if e.U < e.V {
			sums[0] += e.Weight
		} else {
			sums[1] += e.Weight
		}
		ways[pair] = sums
	}
	equal := 0
	for _, sums := range ways {
		if sums[0] == sums[1] {
			equal++
		}
	}
	if 2*equal <= len(ways) {
		return nil
	}
	return []string{fmt.Sprintf("about %d%% of the pairs are linked both ways with equal weights, and so count twice: if those are one link each, give --reciprocal max, and else --reciprocal sum",
		100*equal/len(ways))}
}
