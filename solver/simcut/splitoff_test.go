package simcut

import (
	"slices"
	"testing"

	"ghsync/internal/testgraphs"
	"ghsync/solver/graph"
	"ghsync/solver/internal/flow"
)

// Dropping a node's edges would give right answers too, but bounds too weak to prune with.
func TestSplittingOffKeepsTheConnectivity(t *testing.T) {
	for seed := range testgraphs.Seeds(300) {
		n, edges := testgraphs.Connected[graph.Edge](testgraphs.Rand(seed), 9, 5)
		cuts := testgraphs.AllCuts(n, edges)
		p := splitter{
			search:    &search{allowance: Options{}.allowance()},
			neighbors: make([]map[graph.Node]int64, n),
			required:  2 * slices.Min(cuts[1:len(cuts)-1]),
			solver:    new(flow.Solver),
		}
		for _, e := range edges {
			p.add(e.U, e.V, 2*e.Weight)
		}
		for left := n - 1; left >= 2; left-- {
			p.remove(t.Context(), graph.Node(left), 0)
			var rest []graph.Edge
			for u, neighbors := range p.neighbors {
				for v, weight := range neighbors {
					if int(v) > u {
						rest = append(rest, graph.Edge{U: graph.Node(u), V: v, Weight: weight})
					}
				}
			}
			if now := testgraphs.AllCuts(left, rest); slices.Min(now[1:len(now)-1]) < p.required {
				t.Fatalf("seed %d: %d nodes are left, connected by less than %d", seed, left, p.required)
			}
		}
	}
}
