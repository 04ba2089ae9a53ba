package mincut

import (
	"context"
	"math"

	"ghsync/solver/graph"
	"ghsync/solver/internal/sets"
	"ghsync/solver/internal/shrink"
)

// stoerWagner merges the last two nodes of a maximum adjacency ordering, n-1 times.
// The last node alone is a minimum cut between the two (Stoer and Wagner, 1997).
func stoerWagner(ctx context.Context, g *shrink.Graph) Cut {
	best := Cut{Value: math.MaxInt64}
	current := sets.New(g.NumNodes()) // the node that each of the original nodes has become
	var scan shrink.Scan
	for n := g.NumNodes(); n > 1 && ctx.Err() == nil; n-- {
		joined := sets.New(n)
		scan.JoinInseparable(g, math.MaxInt64, joined) // At this limit the scan only orders.

		last := scan.Order[n-1]
		if g.Degree[last] < best.Value {
			best = Cut{Value: g.Degree[last]}
			for v, now := range current {
				if now == last {
					best.Side = append(best.Side, graph.Node(v))
				}
			}
		}

		joined.Join(scan.Order[n-2], last)
		into, count := joined.Number()
		for v, now := range current {
			current[v] = into[now]
		}
		g = g.Contract(into, count)
	}
	return best
}
