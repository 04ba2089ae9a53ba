package graph_test

import (
	"slices"
	"testing"

	"ghsync/internal/testgraphs"
	"ghsync/solver/graph"
	"ghsync/solver/internal/graphtest"
)

func TestCrossingAgreesWithAPassOverAllEdges(t *testing.T) {
	for seed := range 300 {
		rng := testgraphs.Rand(seed)
		n, edges := testgraphs.Random[graph.Edge](rng, 12)
		side := testgraphs.Nodes(rng.IntN(1 << n))
		// Among many more nodes, the side is searched and not marked.
		for _, spareNodes := range []int{0, 8000} {
			g := graphtest.New(t, n+spareNodes, edges)
			var want []graph.Edge
			for _, u := range side {
				for e := range g.Edges() {
					if e.V == u {
						e.U, e.V = e.V, e.U
					}
					if e.U == u && e.Weight > 0 && !slices.Contains(side, e.V) {
						want = append(want, e)
					}
				}
			}
			if got := g.Crossing(side); !slices.Equal(got, want) {
				t.Fatalf("seed %d: got %v, want %v", seed, got, want)
			}
		}
	}
}

// leastNeighbors returns the fewest neighbours that a node of a bit set has within the set.
func leastNeighbors(g *graph.Graph, set int) int {
	least := g.NumNodes()
	for _, u := range testgraphs.Nodes(set) {
		count := 0
		heads, weights := g.Neighbors(u)
		for i, v := range heads {
			if weights[i] > 0 && set>>v&1 == 1 {
				count++
			}
		}
		least = min(least, count)
	}
	return least
}

func TestCoreIsTheUnionOfAllSetsWithEnoughNeighbors(t *testing.T) {
	for seed := range 300 {
		f := graphtest.RandomFamily(t, testgraphs.Rand(seed), 8)
		k := 1 + seed%4
		union := 0
		for set := range 1 << f.Sum.NumNodes() {
			if leastNeighbors(f.Sum, set) >= k {
				union |= set
			}
		}
		want := testgraphs.Nodes(union)
		core, found := f.Whole().Core(k)
		if found != (union != 0) || !slices.Equal(core.Nodes, want) {
			t.Fatalf("seed %d: the %d-core is %v, want %v", seed, k, core.Nodes, want)
		}
	}
}

func TestConnectedPartsComeLargestFirstWithoutSingleNodes(t *testing.T) {
	first := []graph.Edge{{0, 7, 1}, {2, 3, 1}, {5, 6, 1}}
	second := []graph.Edge{{3, 4, 1}, {1, 2, 0}}
	parts, count := graphtest.Family(t, 8, first, second).Whole().ConnectedParts()
	var got [][]graph.Node
	for _, part := range parts {
		got = append(got, part.Nodes)
	}
	want := [][]graph.Node{{2, 3, 4}, {0, 7}, {5, 6}}
	if count != 4 || !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("got %v of %d components, want %v of 4", got, count, want)
	}
}

func TestWindowGraphHasAllNodesAndTheEdgesOfOneWindow(t *testing.T) {
	second := []graph.Edge{{1, 2, 5}}
	g, err := graphtest.Family(t, 4, []graph.Edge{{0, 1, 1}}, second).WindowGraph(1)
	if err != nil {
		t.Fatal(err)
	}
	if got := slices.Collect(g.Edges()); g.NumNodes() != 4 || !slices.Equal(got, second) {
		t.Errorf("got %d nodes and the edges %v", g.NumNodes(), got)
	}
}
