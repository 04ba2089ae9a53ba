package boundary_test

import (
	"slices"
	"testing"

	"ghsync/internal/testgraphs"
	"ghsync/job/internal/boundary"
	"ghsync/solver/cluster"
	"ghsync/solver/graph"
)

// sparsestByCounting measures each part of a connected graph by itself.
func sparsestByCounting(g *graph.Graph, clustering *cluster.Clustering) (sparsity float64) {
	for _, c := range clustering.Clusters {
		for _, part := range c.Path[1:] {
			var side []graph.Node
			for v, own := range clustering.Of {
				if slices.Contains(clustering.Clusters[own].Path, part) {
					side = append(side, graph.Node(v))
				}
			}
			smaller := min(len(side), g.NumNodes()-len(side))
			sparsity = max(sparsity, float64(smaller)/float64(testgraphs.Total(g.Crossing(side))))
		}
	}
	return sparsity
}

func TestTheSparsestBoundaryAgainstCountingEachPart(t *testing.T) {
	divided := 0
	for seed := range testgraphs.Seeds(200) {
		n, edges := testgraphs.Connected[graph.Edge](testgraphs.Rand(seed), 40, 5)
		g, err := graph.New(testgraphs.Names(n), edges)
		if err != nil {
			t.Fatal(err)
		}
		clustering, err := cluster.Build(t.Context(), graph.Family{Sum: g}, cluster.Options{MaxSize: 6})
		if err != nil {
			t.Fatal(err)
		}

		var got float64
		if cut, found := boundary.Sparsest(g, clustering); found {
			got = float64(cut.Size) / float64(cut.Value)
			divided++
		}
		if want := sparsestByCounting(g, clustering); got != want {
			t.Fatalf("seed %d: got %g nodes per weight, want %g", seed, got, want)
		}
	}
	if divided == 0 {
		t.Error("no graph had a boundary")
	}
}
