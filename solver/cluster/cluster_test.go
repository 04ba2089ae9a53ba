package cluster_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"ghsync/internal/testgraphs"
	"ghsync/internal/treecheck"
	"ghsync/solver/cluster"
	"ghsync/solver/generate"
	"ghsync/solver/graph"
	"ghsync/solver/internal/graphtest"
)

func build(t *testing.T, f graph.Family, opts cluster.Options) *cluster.Clustering {
	t.Helper()
	c, err := cluster.Build(t.Context(), f, opts)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

// teams returns edges that are dense within teams of the given size and rare between them.
func teams(rng *rand.Rand, count, size int) (edges []graph.Edge) {
	for u := range count * size {
		for v := range u {
			if chance := rng.Float64(); chance < 0.01 || u/size == v/size && chance < 0.6 {
				edges = append(edges, graph.Edge{U: graph.Node(u), V: graph.Node(v), Weight: 1 + rng.Int64N(3)})
			}
		}
	}
	return edges
}

func paths(c *cluster.Clustering) (paths [][]int64) {
	for _, i := range c.Of {
		paths = append(paths, c.Clusters[i].Path)
	}
	return paths
}

func TestFindsPlantedTeams(t *testing.T) {
	for seed := range 20 {
		rng := testgraphs.Rand(seed)
		windows := make([][]graph.Edge, 1+seed%5)
		for i := range windows {
			windows[i] = teams(rng, 6, 20)
		}
		c := build(t, graphtest.Family(t, 120, windows...), cluster.Options{})
		for v, i := range c.Of {
			if int(i) != v/20 {
				t.Fatalf("seed %d: got %v", seed, c.Of)
			}
		}
	}
}

func TestOneHeavyWindowVetoesACut(t *testing.T) {
	// The same traffic between the first two teams, dealt into one window or all ten.
	for spread, wantClusters := range map[int]int{1: 3, 10: 4} {
		rng, windows := testgraphs.Rand(1), make([][]graph.Edge, 10)
		for i := range windows {
			windows[i] = teams(rng, 4, 15)
		}
		for i := range graph.Node(15 * 15) {
			w := int(i) % spread
			windows[w] = append(windows[w], graph.Edge{U: i / 15, V: 15 + i%15, Weight: 1})
		}
		c := build(t, graphtest.Family(t, 60, windows...), cluster.Options{Resolution: 1})
		if together := c.Of[0] == c.Of[15]; len(c.Clusters) != wantClusters || together != (spread == 1) {
			t.Errorf("spread over %d windows: got %v", spread, c.Of)
		}
	}
}

// checkHierarchy tests that every part is connected, and has one parent.
func checkHierarchy(t *testing.T, f graph.Family, c *cluster.Clustering) {
	t.Helper()
	members, parent := map[int64][]graph.Node{}, map[int64]int64{}
	for v, path := range paths(c) {
		for i, id := range path {
			above := append([]int64{-1}, path...)[i]
			if known, ok := parent[id]; ok && known != above || id >= c.NextID {
				t.Errorf("part %d lies under %d and %d; the next ID is %d", id, known, above, c.NextID)
			}
			members[id], parent[id] = append(members[id], graph.Node(v)), above
		}
	}
	for id, nodes := range members {
		inside := slices.DeleteFunc(slices.Collect(f.Sum.Edges()), func(e graph.Edge) bool {
			return !slices.Contains(nodes, e.U) || !slices.Contains(nodes, e.V)
		})
		if _, count := graphtest.New(t, len(c.Of), inside).Components(); count != len(c.Of)-len(nodes)+1 {
			t.Errorf("part %d, %v, is not connected", id, nodes)
		}
	}
	for _, leaf := range c.Clusters {
		if leaf.Size != len(members[leaf.ID]) || leaf.ID != leaf.Path[len(leaf.Path)-1] {
			t.Errorf("%+v has the members %v", leaf, members[leaf.ID])
		}
	}
}

// checkMeasures recomputes each cluster's minimum cut by flows, and its conductances.
func checkMeasures(t *testing.T, f graph.Family, c *cluster.Clustering, opts cluster.Options) {
	t.Helper()
	for i, leaf := range c.Clusters {
		in := func(v graph.Node) bool { return int(c.Of[v]) == i }
		inside := slices.DeleteFunc(slices.Collect(f.Sum.Edges()), func(e graph.Edge) bool { return !in(e.U) || !in(e.V) })
		network, first, least := treecheck.NewNetwork(len(c.Of), testgraphs.Plain(inside)), graph.Node(slices.Index(c.Of, int32(i))), int64(0)
		for v := first + 1; int(v) < len(c.Of); v++ {
			if in(v) && (least == 0 || network.MaxFlow(first, v) < least) {
				least = network.MaxFlow(first, v)
			}
		}
		var want []cluster.Conductance
		for window, w := range f.Windows {
			var weights [3]int64 // by how many ends are in the cluster
			for _, e := range w.Edges {
				weights[len(slices.DeleteFunc([]graph.Node{e.U, e.V}, func(v graph.Node) bool { return !in(v) }))] += e.Weight
			}
			if weights[1]+weights[2] > 0 {
				want = append(want, cluster.Conductance{Window: window, Value: float64(weights[1]) / float64(max(1, weights[1]+2*min(weights[0], weights[2])))})
			}
		}
		if leaf.MinCut != least || !slices.Equal(leaf.Conductance, want) || opts.MinCutAbove != nil && leaf.Size > 1 && least <= opts.MinCutAbove(leaf.Size) {
			t.Errorf("got %+v, want the minimum cut %d and %v", leaf, least, want)
		}
	}
}

func TestSmallestCutsTheWeakestLinkFirst(t *testing.T) {
	// Four cliques in a row. The middle link is the weakest in the sum, but not in every window.
	var first, second []graph.Edge
	for u := range graph.Node(20) {
		for v := u / 5 * 5; v < u; v++ {
			first, second = append(first, graph.Edge{U: u, V: v, Weight: 9}), append(second, graph.Edge{U: u, V: v, Weight: 9})
		}
	}
	first = append(first, graph.Edge{U: 4, V: 5, Weight: 1}, graph.Edge{U: 9, V: 10, Weight: 3}, graph.Edge{U: 14, V: 15, Weight: 2})
	second = append(second, graph.Edge{U: 4, V: 5, Weight: 12}, graph.Edge{U: 9, V: 10, Weight: 6}, graph.Edge{U: 14, V: 15, Weight: 18})
	c := build(t, graphtest.Family(t, 20, first, second), cluster.Options{Objective: cluster.Smallest, MaxSize: 15})
	if len(c.Clusters) != 2 || c.Clusters[0].Size != 5 || c.Splits != 1 || c.Proven != 1 {
		t.Errorf("got %+v", c)
	}
}

func TestSmallestHalvesARing(t *testing.T) {
	c := build(t, generated(t, "ring", generate.Options{Nodes: 1000}), cluster.Options{Objective: cluster.Smallest, MaxSize: 500})
	if len(c.Clusters) != 2 || c.Clusters[0].Size != 500 || c.Proven != 1 {
		t.Errorf("got %+v", c.Clusters)
	}
}

func TestAYearOfDailyWindows(t *testing.T) {
	rng, windows := testgraphs.Rand(1), make([][]graph.Edge, 365)
	for i := range 12 {
		for _, e := range teams(rng, 5, 20) {
			day := (30*i + rng.IntN(35)) % 365
			windows[day] = append(windows[day], e)
		}
	}
	if c := build(t, graphtest.Family(t, 100, windows...), cluster.Options{}); len(c.Clusters) != 5 || c.Clusters[0].Size != 20 {
		t.Errorf("got %v", c.Of)
	}
}

func TestRandomFamiliesGiveConnectedRepeatableClusters(t *testing.T) {
	for seed := range testgraphs.Seeds(500) {
		f := graphtest.RandomFamily(t, testgraphs.Rand(seed), 50)
		opts := cluster.Options{MaxSize: seed % 7, Resolution: float64(seed % 3)}
		if seed%5 == 0 {
			opts.Objective = cluster.Smallest
		}
		if seed%4 == 0 {
			opts.MinCutAbove = func(int) int64 { return 2 }
		}
		c := build(t, f, opts)
		checkHierarchy(t, f, c)
		checkLevels(t, f, c)
		checkMeasures(t, f, c, opts)
		if opts.MaxSize > 0 && slices.ContainsFunc(c.Clusters, func(c cluster.Cluster) bool { return c.Size > opts.MaxSize }) {
			t.Errorf("a cluster is larger than %d", opts.MaxSize)
		}
		if !reflect.DeepEqual(c, build(t, f, opts)) {
			t.Error("a second run differs")
		}
		if !reflect.DeepEqual(c, build(t, f, startingFrom(c, opts))) {
			t.Error("a run from all of the first one's result differs")
		}
		opts.Previous, opts.NextID = paths(c), c.NextID
		if !reflect.DeepEqual(paths(c), paths(build(t, f, opts))) {
			t.Error("a run from the first one's result differs")
		}
		if t.Failed() {
			t.Fatalf("seed %d", seed)
		}
	}
}

func TestIDsSurviveAndAreNeverReused(t *testing.T) {
	previous := make([][]int64, 60)
	for v := range 40 {
		previous[v] = []int64{5, int64(70 - v/20)}
	}
	c := build(t, graphtest.Family(t, 60, teams(testgraphs.Rand(1), 3, 20)), cluster.Options{Previous: previous, NextID: 100})
	if len(c.Clusters) != 3 || c.Clusters[0].ID != 70 || c.Clusters[1].ID != 69 || c.Clusters[2].ID < 100 {
		t.Errorf("got %+v", c.Clusters)
	}
}

func TestBuildRefusesBadOptionsAndCancels(t *testing.T) {
	f := graphtest.Family(t, 20, teams(testgraphs.Rand(1), 2, 10))
	for _, opts := range []cluster.Options{
		{Resolution: -1}, {Resolution: math.NaN()}, {MaxSize: -1}, {Previous: [][]int64{{1}}},
		{Workers: -1}, {PreviousCoarse: []int64{1}}, {PreviousFine: []int64{1}}, {Objective: "best"},
	} {
		if _, err := cluster.Build(t.Context(), f, opts); err == nil {
			t.Errorf("%+v was accepted", opts)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := cluster.Build(ctx, f, cluster.Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func ExampleBuild() {
	g, err := graph.New([]string{"a1", "a2", "a3", "b1", "b2", "b3"}, []graph.Edge{
		{U: 0, V: 1, Weight: 5}, {U: 1, V: 2, Weight: 5}, {U: 2, V: 0, Weight: 5}, {U: 0, V: 3, Weight: 1},
		{U: 3, V: 4, Weight: 5}, {U: 4, V: 5, Weight: 5}, {U: 5, V: 3, Weight: 5},
	})
	if err != nil {
		log.Fatal(err)
	}
	c, err := cluster.Build(context.Background(), graph.Family{Sum: g}, cluster.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(c.Of)
	// Output: [0 0 0 1 1 1]
}
