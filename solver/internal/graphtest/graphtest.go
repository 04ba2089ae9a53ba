// Package graphtest turns the edges of package testgraphs into graphs and families for the solvers' tests.
package graphtest

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"ghsync/internal/testgraphs"
	"ghsync/solver/graph"
)

// New builds a graph whose nodes are named by their numbers.
func New(t testing.TB, n int, edges []graph.Edge) *graph.Graph {
	t.Helper()
	g, err := graph.New(testgraphs.Names(n), edges)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

// Family builds a family on n nodes with the given windows.
func Family(t testing.TB, n int, windows ...[]graph.Edge) graph.Family {
	t.Helper()
	f := graph.Family{Sum: New(t, n, slices.Concat(windows...))}
	for i, edges := range windows {
		merged := graph.Merge(n, slices.Clone(edges), graph.Sum)
		f.Windows = append(f.Windows, graph.Window{Label: strconv.Itoa(i), Edges: merged})
	}
	return f
}

// RandomFamily deals the edges of a [testgraphs.Random] graph into up to four windows, so
// that most windows are disconnected.
func RandomFamily(t testing.TB, rng *rand.Rand, maxNodes int) graph.Family {
	t.Helper()
	n, edges := testgraphs.Random[graph.Edge](rng, maxNodes)
	windows := make([][]graph.Edge, 1+rng.IntN(4))
	for _, e := range edges {
		i := rng.IntN(len(windows))
		windows[i] = append(windows[i], e)
	}
	return Family(t, n, windows...)
}
