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
			chance := rng.Float64()
			if chance < 0.01 || u/size == v/size && chance < 0.6 {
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
		rng := testgraphs.Rand(1)
		windows := make([][]graph.Edge, 10)
		for i := range windows {
			windows[i] = teams(rng, 4, 15)
		}
		for i := range graph.Node(15 * 15) {
			w := int(i) % spread
			windows[w] = append(windows[w], graph.Edge{U: i / 15, V: 15 + i%15, Weight: 1})
		}
		c := build(t, graphtest.Family(t, 60, windows...), cluster.Options{Resolution: 1})
		together := c.Of[0] == c.Of[15]
		if len(c.Clusters) != wantClusters || together != (spread == 1) {
			t.Errorf("spread over %d windows: got %v", spread, c.Of)
		}
	}
}

// checkHierarchy tests that every part is connected, and has one parent.
func checkHierarchy(t *testing.T, f graph.Family, c *cluster.Clustering) {
	t.Helper()
	members := map[int64][]graph.Node{}
	parent := map[int64]int64{}
	for v, path := range paths(c) {
		above := int64(-1)
		for _, id := range path {
			known, seen := parent[id]
			if seen && known != above || id >= c.NextID {
				t.Errorf("part %d lies under %d and %d; the next ID is %d", id, known, above, c.NextID)
			}
			members[id] = append(members[id], graph.Node(v))
			parent[id] = above
			above = id
		}
	}

	for id, nodes := range members {
		if !isConnected(f.Sum, nodes) {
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
		least := minCutByFlows(f.Sum, c.Of, int32(i))
		want := conductances(f, c.Of, int32(i))
		if leaf.MinCut != least || !slices.Equal(leaf.Conductance, want) {
			t.Errorf("got %+v, want the minimum cut %d and %v", leaf, least, want)
		}
		if opts.MinCutAbove != nil && leaf.Size > 1 && least <= opts.MinCutAbove(leaf.Size) {
			t.Errorf("%+v is connected too loosely", leaf)
		}
	}
}

func TestSmallestCutsTheWeakestLinkFirst(t *testing.T) {
	// Four cliques in a row. The middle link is the weakest in the sum, but not in every window.
	window := func(links ...int64) (edges []graph.Edge) {
		for u := range graph.Node(20) {
			for v := u / 5 * 5; v < u; v++ {
				edges = append(edges, graph.Edge{U: u, V: v, Weight: 9})
			}
		}
		for i, weight := range links {
			next := graph.Node(5 * (i + 1))
			edges = append(edges, graph.Edge{U: next - 1, V: next, Weight: weight})
		}
		return edges
	}
	f := graphtest.Family(t, 20, window(1, 3, 2), window(12, 6, 18))

	c := build(t, f, cluster.Options{Objective: cluster.Smallest, MaxSize: 15})
	if len(c.Clusters) != 2 || c.Clusters[0].Size != 5 || c.Splits != 1 || c.Proven != 1 {
		t.Errorf("got %+v", c)
	}
}

func TestSmallestHalvesARing(t *testing.T) {
	ring := generated(t, "ring", generate.Options{Nodes: 1000})
	c := build(t, ring, cluster.Options{Objective: cluster.Smallest, MaxSize: 500})
	if len(c.Clusters) != 2 || c.Clusters[0].Size != 500 || c.Proven != 1 {
		t.Errorf("got %+v", c.Clusters)
	}
}

func TestAYearOfDailyWindows(t *testing.T) {
	rng := testgraphs.Rand(1)
	windows := make([][]graph.Edge, 365)
	for i := range 12 {
		for _, e := range teams(rng, 5, 20) {
			day := (30*i + rng.IntN(35)) % 365
			windows[day] = append(windows[day], e)
		}
	}

	c := build(t, graphtest.Family(t, 100, windows...), cluster.Options{})
	if len(c.Clusters) != 5 || c.Clusters[0].Size != 20 {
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
		isTooLarge := func(each cluster.Cluster) bool { return each.Size > opts.MaxSize }
		if opts.MaxSize > 0 && slices.ContainsFunc(c.Clusters, isTooLarge) {
			t.Errorf("a cluster is larger than %d", opts.MaxSize)
		}
		if !reflect.DeepEqual(c, build(t, f, opts)) {
			t.Error("a second run differs")
		}
		if !reflect.DeepEqual(c, build(t, f, startingFrom(c, opts))) {
			t.Error("a run from all of the first one's result differs")
		}
		opts.Previous = paths(c)
		opts.NextID = c.NextID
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
	f := graphtest.Family(t, 60, teams(testgraphs.Rand(1), 3, 20))
	c := build(t, f, cluster.Options{Previous: previous, NextID: 100})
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

// isConnected reports whether the edges of positive weight among some nodes connect them.
func isConnected(g *graph.Graph, nodes []graph.Node) bool {
	unreached := map[graph.Node]bool{}
	for _, v := range nodes[1:] {
		unreached[v] = true
	}

	reached := []graph.Node{nodes[0]}
	for i := 0; i < len(reached); i++ {
		heads, weights := g.Neighbors(reached[i])
		for j, v := range heads {
			if unreached[v] && weights[j] > 0 {
				delete(unreached, v)
				reached = append(reached, v)
			}
		}
	}
	return len(unreached) == 0
}

// minCutByFlows returns the minimum cut of the cluster i alone, or 0 for a single node.
func minCutByFlows(g *graph.Graph, of []int32, i int32) (least int64) {
	var inside []graph.Edge
	for e := range g.Edges() {
		if of[e.U] == i && of[e.V] == i {
			inside = append(inside, e)
		}
	}
	network := treecheck.NewNetwork(len(of), testgraphs.Plain(inside))

	first := graph.Node(slices.Index(of, i))
	for v := first + 1; int(v) < len(of); v++ {
		if of[v] != i {
			continue
		}
		if value := network.MaxFlow(first, v); least == 0 || value < least {
			least = value
		}
	}
	return least
}

// conductances computes those of the cluster i from their definition.
func conductances(f graph.Family, of []int32, i int32) (all []cluster.Conductance) {
	for window, w := range f.Windows {
		var inside, crossing, outside int64
		for _, e := range w.Edges {
			switch {
			case of[e.U] == i && of[e.V] == i:
				inside += e.Weight
			case of[e.U] == i || of[e.V] == i:
				crossing += e.Weight
			default:
				outside += e.Weight
			}
		}
		if inside+crossing > 0 {
			smallerVolume := max(1, crossing+2*min(inside, outside))
			all = append(all, cluster.Conductance{Window: window, Value: float64(crossing) / float64(smallerVolume)})
		}
	}
	return all
}
