package connector

import (
	"fmt"
	"math"
	"slices"

	"ghsync/solver/graph"
)

// heavier combines two weights by taking the larger.
func heavier(a, b int64) int64 { return max(a, b) }

// merge is [graph.Merge] under the rules, for edges that still have their direction.
func (r *rules) merge(workers, n int, edges []graph.Edge) []graph.Edge {
	if !r.heavierWay {
		return mergeInParallel(workers, n, edges, r.combine)
	}
	arcs := mergeEachWay(workers, n, edges, r.combine)
	return mergeInParallel(workers, n, arcs, heavier)
}

// mergeEachWay is like [graph.Merge], but keeps the two directions of a pair apart.
func mergeEachWay(workers, n int, edges []graph.Edge, combine func(a, b int64) int64) []graph.Edge {
	// Move the rising edges, which lead from a lesser node to a greater one, to the front.
	count := 0
	for i, e := range edges {
		if e.U < e.V {
			edges[i], edges[count] = edges[count], edges[i]
			count++
		}
	}
	rising := mergeInParallel(workers, n, edges[:count], combine)
	falling := mergeInParallel(workers, n, edges[count:], combine)

	// A merge puts the lesser end first, so the falling edges must be turned back.
	for i, e := range falling {
		falling[i] = reversed(e)
	}
	return append(rising, falling...)
}

func reversed(e graph.Edge) graph.Edge { return graph.Edge{U: e.V, V: e.U, Weight: e.Weight} }

// arcs returns [Graph.Arcs] for the windows. If there are none, the edges are the only window.
func (r *rules) arcs(n int, edges []graph.Edge, windows []graph.Window) []graph.Edge {
	if windows == nil {
		windows = []graph.Window{{Edges: edges}}
	}
	var arcs []graph.Edge
	for _, w := range windows {
		merged := mergeEachWay(r.workers, n, slices.Clone(w.Edges), r.combine)
		arcs = append(arcs, merged...)
	}
	return mergeEachWay(r.workers, n, arcs, graph.Sum)
}

// bothWays returns [Graph.Arcs] for edges that have no direction.
func bothWays(g *graph.Graph) []graph.Edge {
	arcs := slices.Collect(g.Edges())
	for _, e := range arcs {
		arcs = append(arcs, reversed(e))
	}
	return arcs
}

// bothWaysNote returns a note if most pairs are linked both ways with equal weights. Such data
// often stores each link twice, and the user may not want it to count twice.
func bothWaysNote(edges []graph.Edge) []string {
	pairs := samplePairs(edges)
	equal := 0
	for _, weights := range pairs {
		if weights.rising == weights.falling {
			equal++
		}
	}
	if 2*equal <= len(pairs) {
		return nil
	}

	percent := 100 * equal / len(pairs)
	note := fmt.Sprintf("about %d%% of the pairs are linked both ways with equal weights, and so count twice: "+
		"if those are one link each, give --reciprocal max, and else --reciprocal sum", percent)
	return []string{note}
}

// pairWeights holds the total weight in each direction between two nodes.
type pairWeights struct {
	rising  int64 // from the lesser node to the greater
	falling int64 // from the greater node to the lesser
}

const (
	// sampleEdges is about the most edges that a sample holds. That is plenty to tell a
	// percentage, and it keeps the map of pairs small.
	sampleEdges = 1 << 12
	// fibonacciHash is 2^64 divided by the golden ratio. Multiplying by it spreads numbers evenly.
	fibonacciHash = 0x9E3779B97F4A7C15
)

// samplePairs returns the weights of some pairs of nodes, or of all pairs in a small graph.
// It chooses the pairs by hash, so the sample holds either all edges of a pair or none.
func samplePairs(edges []graph.Edge) map[uint64]pairWeights {
	oneIn := uint64(len(edges)/sampleEdges + 1)
	highestHash := math.MaxUint64 / oneIn

	pairs := make(map[uint64]pairWeights, min(len(edges), sampleEdges))
	for _, e := range edges {
		pair := uint64(min(e.U, e.V))<<32 | uint64(max(e.U, e.V))
		if pair*fibonacciHash > highestHash || e.Weight == 0 {
			continue
		}
		weights := pairs[pair]
		if e.U < e.V {
			weights.rising += e.Weight
		} else {
			weights.falling += e.Weight
		}
		pairs[pair] = weights
	}
	return pairs
}
