package graph_test

import (
	"errors"
	"maps"
	"slices"
	"testing"

	"ghsync/internal/testgraphs"
	"ghsync/solver/graph"
	"ghsync/solver/internal/graphtest"
)

func TestNewMergesLikeAMap(t *testing.T) {
	for seed := range 500 {
		n, edges := testgraphs.Random[graph.Edge](testgraphs.Rand(seed), 60)
		want := map[[2]graph.Node]int64{}
		degree := make([]int64, n)
		for _, e := range edges {
			if e.U != e.V {
				want[[2]graph.Node{min(e.U, e.V), max(e.U, e.V)}] += e.Weight
				degree[e.U] += e.Weight
				degree[e.V] += e.Weight
			}
		}
		given := slices.Clone(edges)
		g := graphtest.New(t, n, edges)
		got := map[[2]graph.Node]int64{}
		for e := range g.Edges() {
			got[[2]graph.Node{e.U, e.V}] = e.Weight
		}
		if !maps.Equal(got, want) || g.NumEdges() != len(want) || !slices.Equal(given, edges) {
			t.Fatalf("seed %d: got %v, want %v", seed, got, want)
		}
		for v := range graph.Node(n) {
			if heads, _ := g.Neighbors(v); !slices.IsSorted(heads) || g.Degree(v) != degree[v] {
				t.Fatalf("seed %d: node %d has neighbours %v and degree %d", seed, v, heads, g.Degree(v))
			}
		}
	}
}

func TestNewRefusesBadEdges(t *testing.T) {
	names := testgraphs.Names(2)
	for _, e := range []graph.Edge{{0, 2, 1}, {-1, 0, 1}, {0, 1, -1}} {
		if _, err := graph.New(names, []graph.Edge{e}); err == nil {
			t.Errorf("%v was accepted", e)
		}
	}
	_, err := graph.New(names, []graph.Edge{{0, 1, graph.MaxTotalWeight}, {1, 0, 1}})
	if !errors.Is(err, graph.ErrOverflow) {
		t.Errorf("got %v, want an overflow", err)
	}
}

func TestZeroWeightConnectsNothing(t *testing.T) {
	component, count := graphtest.New(t, 5, []graph.Edge{{0, 3, 1}, {3, 1, 0}, {1, 4, 2}}).Components()
	if want := []int32{0, 1, 2, 0, 1}; count != 3 || !slices.Equal(component, want) {
		t.Errorf("got %v, want %v", component, want)
	}
}
