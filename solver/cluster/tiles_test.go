package cluster_test

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"ghsync/internal/testgraphs"
	"ghsync/solver/cluster"
	"ghsync/solver/graph"
	"ghsync/solver/internal/graphtest"
)

// islands returns groups whose links are local. Each group's nodes lie at random in a square,
// and have an edge if they are close. A few random edges join the groups.
func islands(rng *rand.Rand, count, size int) (edges []graph.Edge, groups []int32) {
	const degree = 14
	reach := math.Sqrt(degree / math.Pi / float64(size))

	type point struct{ x, y float64 }
	var points []point
	for u := range count * size {
		here := point{x: rng.Float64(), y: rng.Float64()}
		for v := u - u%size; v < u; v++ {
			if math.Hypot(here.x-points[v].x, here.y-points[v].y) < reach {
				edges = append(edges, graph.Edge{U: graph.Node(u), V: graph.Node(v), Weight: 1})
			}
		}
		points = append(points, here)
		groups = append(groups, int32(u/size))
	}
	return withRandomEdges(rng, edges, len(groups), len(edges)/25), groups
}

func withRandomEdges(rng *rand.Rand, edges []graph.Edge, nodes, added int) []graph.Edge {
	edges = slices.Clone(edges)
	for range added {
		edges = append(edges, graph.Edge{U: rng.Int32N(int32(nodes)), V: rng.Int32N(int32(nodes)), Weight: 1})
	}
	return edges
}

func countDistinct(ids []int64) int {
	return len(slices.Compact(slices.Sorted(slices.Values(ids))))
}

func TestGroupsWithLocalLinksAreNotCutIntoTiles(t *testing.T) {
	const count = 12
	for seed := range 3 {
		edges, groups := islands(testgraphs.Rand(seed), count, 150)
		f := graphtest.Family(t, len(groups), edges)
		c := build(t, f, cluster.Options{Workers: 1})
		checkHierarchy(t, f, c)
		checkLevels(t, f, c)

		if got := matched(groups, c.Of); got < 0.9 || !c.Significant {
			t.Errorf("seed %d: %.3f of the nodes match, in %d clusters", seed, got, len(c.Clusters))
		}
		if tiles := countDistinct(c.Fine); tiles < 3*count {
			t.Errorf("seed %d: the fine level has only %d clusters", seed, tiles)
		}
		if !reflect.DeepEqual(c, build(t, f, cluster.Options{Workers: 3})) {
			t.Errorf("seed %d: the workers change the result", seed)
		}
	}
}

func TestASmallChangeKeepsBothRegionsAndTiles(t *testing.T) {
	rng := testgraphs.Rand(1)
	edges, groups := islands(rng, 12, 150)
	n := len(groups)
	before := graphtest.Family(t, n, edges)
	after := graphtest.Family(t, n, withRandomEdges(rng, edges, n, len(edges)/200))

	for name, resolution := range map[string]float64{"regions": 0, "tiles": 4} {
		stored := build(t, before, cluster.Options{Resolution: resolution})
		revised := build(t, after, startingFrom(stored, cluster.Options{}))
		if got := matched(stored.Of, revised.Of); got < 0.97 {
			t.Errorf("%s: only %.3f of the nodes stay together", name, got)
		}
	}
}

// ringOfTeams returns teams whose links to others all go to the next team in a ring.
func ringOfTeams(rng *rand.Rand, count, size int32) (edges []graph.Edge, teamOf []int32) {
	const edgesPerNode = 4
	for u := range count * size {
		teamOf = append(teamOf, u/size)
		for range edgesPerNode {
			team := u / size
			if rng.IntN(8) == 0 {
				team = (team + 1) % count
			}
			edges = append(edges, graph.Edge{U: u, V: team*size + rng.Int32N(size), Weight: 1})
		}
	}
	return edges, teamOf
}

func TestGroupsThatLastAreNoTiles(t *testing.T) {
	edges, teamOf := ringOfTeams(testgraphs.Rand(1), 40, 40)
	c := build(t, graphtest.Family(t, len(teamOf), edges), cluster.Options{})
	if got := matched(teamOf, c.Of); got < 0.97 {
		t.Errorf("%.3f of the nodes match, in %d clusters", got, len(c.Clusters))
	}
}
