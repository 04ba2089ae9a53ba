package testgraphs

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"ghsync/solver/graph"
)

// Family builds a family on n nodes with the given windows.
func Family(t testing.TB, n int, windows ...[]graph.Edge) graph.Family {
	t.Helper()
	f := graph.Family{Sum: New(t, n, slices.Concat(windows...))}
	for i, edges := range windows {
		f.Windows = append(f.Windows, graph.Window{Label: strconv.Itoa(i), Edges: graph.Merge(n, slices.Clone(edges), graph.Sum)})
	}
	return f
}

// RandomFamily deals the edges of a [Random] graph into up to four windows, so
// that most windows are disconnected.
func RandomFamily(t testing.TB, rng *rand.Rand, maxNodes int) graph.Family {
	t.Helper()
	n, edges := Random(rng, maxNodes)
	windows := make([][]graph.Edge, 1+rng.IntN(4))
	for _, e := range edges {
		i := rng.IntN(len(windows))
		windows[i] = append(windows[i], e)
	}
	return Family(t, n, windows...)
}
