package cluster_test

import (
	"reflect"
	"slices"
	"testing"

	"ghsync/internal/testgraphs"
	"ghsync/solver/cluster"
	"ghsync/solver/generate"
	"ghsync/solver/graph"
	"ghsync/solver/internal/graphtest"
)

func startingFrom(c *cluster.Clustering, opts cluster.Options) cluster.Options {
	opts.Previous = paths(c)
	opts.PreviousCoarse = c.Coarse
	opts.PreviousFine = c.Fine
	opts.NextID = c.NextID
	return opts
}

// checkLevels tests that the levels nest, that an ID names one set of nodes, and that
// fine clusters are connected.
func checkLevels(t *testing.T, f graph.Family, c *cluster.Clustering) {
	t.Helper()
	inPath := map[int64][]int{}
	coarse := map[int64][]int{}
	fine := map[int64][]int{}
	for v, path := range paths(c) {
		for _, id := range path {
			inPath[id] = append(inPath[id], v)
		}
		coarse[c.Coarse[v]] = append(coarse[c.Coarse[v]], v)
		fine[c.Fine[v]] = append(fine[c.Fine[v]], v)
	}
	for id, nodes := range coarse {
		if !slices.Equal(nodes, inPath[id]) {
			t.Errorf("the coarse cluster %d has %v, but is in the paths of %v", id, nodes, inPath[id])
		}
	}
	for id, nodes := range fine {
		straddles := slices.ContainsFunc(nodes, func(v int) bool { return c.Of[v] != c.Of[nodes[0]] })
		if straddles || id < 0 || id >= c.NextID || inPath[id] != nil && !slices.Equal(nodes, inPath[id]) {
			t.Errorf("the fine cluster %d has %v, in %v", id, nodes, paths(c))
		}
	}

	isCut := func(e graph.Edge) bool { return c.Fine[e.U] != c.Fine[e.V] }
	inside := slices.DeleteFunc(slices.Collect(f.Sum.Edges()), isCut)
	if _, count := graphtest.New(t, len(c.Of), inside).Components(); count != len(fine) {
		t.Errorf("%d fine clusters are in %d pieces", len(fine), count)
	}
}

func TestLevelsFindDivisionsTeamsAndDesks(t *testing.T) {
	const n = 640
	const division = 160
	const team = 40
	const desk = 20
	rng := testgraphs.Rand(1)
	var edges []graph.Edge
	want := map[int][]int32{}
	for u := range n {
		for _, size := range []int{division, team, desk} {
			want[size] = append(want[size], int32(u/size))
		}
		for v := range u {
			chance := 0.002
			switch {
			case u/desk == v/desk:
				chance = 0.6
			case u/team == v/team:
				chance = 0.22
			case u/division == v/division:
				chance = 0.02
			}
			if rng.Float64() < chance {
				edges = append(edges, graph.Edge{U: graph.Node(u), V: graph.Node(v), Weight: 1})
			}
		}
	}
	c := build(t, graphtest.Family(t, n, edges), cluster.Options{})
	coarse := matched(want[division], c.Coarse)
	middle := matched(want[team], c.Of)
	fine := matched(want[desk], c.Fine)
	if min(coarse, middle, fine) < 0.9 {
		t.Errorf("the levels match %.2f, %.2f and %.2f of the nodes, at the resolution %.2f",
			coarse, middle, fine, c.Resolution)
	}
}

func TestRevisionsAreValidAndFinal(t *testing.T) {
	for seed := range testgraphs.Seeds(400) {
		rng := testgraphs.Rand(seed)
		before := graphtest.RandomFamily(t, rng, 50)
		n := before.Sum.NumNodes()
		windows := [][]graph.Edge{nil}
		for _, w := range before.Windows {
			kept := slices.DeleteFunc(slices.Clone(w.Edges), func(graph.Edge) bool { return rng.IntN(8) == 0 })
			windows = append(windows, kept)
		}
		for range n / 4 {
			windows[0] = append(windows[0], graph.Edge{U: rng.Int32N(int32(n)), V: rng.Int32N(int32(n)), Weight: 1})
		}
		opts := cluster.Options{MaxSize: seed % 3 * 4, Resolution: float64(seed%4) / 2}
		if seed%5 == 0 {
			opts.MinCutAbove = func(int) int64 { return 1 }
		}
		f := graphtest.Family(t, n, windows...)
		start := startingFrom(build(t, before, opts), opts)
		for v := 0; v < n; v += 9 { // new nodes
			start.Previous[v] = nil
			start.PreviousCoarse[v] = -1
			start.PreviousFine[v] = -1
		}
		c := build(t, f, start)
		checkHierarchy(t, f, c)
		checkLevels(t, f, c)
		checkMeasures(t, f, c, opts)
		if again := build(t, f, startingFrom(c, opts)); !reflect.DeepEqual(c, again) || t.Failed() {
			t.Fatalf("seed %d: got %+v, and from that %+v", seed, c, again)
		}
	}
}

func TestRevisionsFollowClearChanges(t *testing.T) {
	apart, groups := planted(t, 1200, 12, 30, 0.1)
	edges := slices.Collect(apart.Sum.Edges())
	rng := testgraphs.Rand(1)
	var pair []graph.Node
	merged := slices.Clone(groups)
	for v, group := range groups {
		if group < 2 {
			pair = append(pair, graph.Node(v))
			merged[v] = 0
		}
	}
	edges = slices.DeleteFunc(edges, func(e graph.Edge) bool { return groups[e.U] < 2 && groups[e.V] < 2 })
	for range 6 * len(pair) {
		edges = append(edges, graph.Edge{U: pair[rng.IntN(len(pair))], V: pair[rng.IntN(len(pair))], Weight: 1})
	}
	together := graphtest.Family(t, 1200, edges)
	c := build(t, together, startingFrom(build(t, apart, cluster.Options{}), cluster.Options{}))
	if got := matched(merged, c.Of); got < 0.99 {
		t.Errorf("after two groups merge, %.3f of the nodes match", got)
	}
	if got := matched(groups, build(t, apart, startingFrom(c, cluster.Options{})).Of); got < 0.99 {
		t.Errorf("after they part again, %.3f of the nodes match", got)
	}
}

func TestShatteredClustersStayOnlyIfKept(t *testing.T) {
	f, groups := planted(t, 600, 8, 2, 0.1)
	shattered := startingFrom(build(t, f, cluster.Options{Resolution: 4}), cluster.Options{})
	if got := matched(groups, build(t, f, shattered).Of); got < 0.97 {
		t.Errorf("%.3f of the nodes match", got)
	}
	shattered.Keep = true
	if c := build(t, f, shattered); !c.Kept || !c.Significant || !reflect.DeepEqual(paths(c), shattered.Previous) {
		t.Errorf("got %+v", c)
	}
}

func TestKeepDerivesLevelsForDeepPaths(t *testing.T) {
	for seed := range testgraphs.Seeds(200) {
		f := graphtest.RandomFamily(t, testgraphs.Rand(seed), 50)
		deep := build(t, f, cluster.Options{Objective: cluster.Smallest, MaxSize: 2 + seed%6, Budget: 1000})
		c := build(t, f, cluster.Options{Keep: true, Previous: paths(deep), NextID: deep.NextID})
		checkLevels(t, f, c)
		again := build(t, f, startingFrom(c, cluster.Options{Keep: true, Resolution: c.Resolution}))
		kept := len(c.Of) == 0 || reflect.DeepEqual(c.Clusters, deep.Clusters)
		if !kept || !reflect.DeepEqual(c, again) || t.Failed() {
			t.Fatalf("seed %d: got %+v from %+v, and then %+v", seed, c, deep, again)
		}
	}
}

func TestKeepTakesTheCoarseLevelFromTheLightestCuts(t *testing.T) {
	// Four teams in a row, of which the first two and the last two are close.
	edges := teams(testgraphs.Rand(1), 4, 10)
	previous := make([][]int64, 40)
	for v := range graph.Node(40) {
		previous[v] = []int64{0, 1 + int64(v/20), 3 + int64(v/10), 7 + int64(v/10)}
		inCloseTeam := v/20*20 + (v+10)%20
		edges = append(edges, graph.Edge{U: v, V: inCloseTeam, Weight: 2})
		edges = append(edges, graph.Edge{U: v, V: max(0, v-1), Weight: 1})
	}

	c := build(t, graphtest.Family(t, 40, edges), cluster.Options{Keep: true, Previous: previous, Resolution: 0.9})
	if !c.Kept || c.Coarse[0] != 1 || c.Coarse[39] != 2 {
		t.Errorf("got %v", c.Coarse)
	}
}

func TestKeepMendsWhatIsNoClustering(t *testing.T) {
	f := graphtest.Family(t, 60, teams(testgraphs.Rand(1), 3, 20))
	c := build(t, f, cluster.Options{})
	for name, spoil := range map[string]func(o *cluster.Options){
		"a node without a path":    func(o *cluster.Options) { o.Previous[3] = nil },
		"two paths to one cluster": func(o *cluster.Options) { o.Previous[3] = []int64{99, c.Clusters[0].ID} },
		"a cluster with parts": func(o *cluster.Options) {
			o.Previous[3] = append(slices.Clone(o.Previous[3]), 99)
		},
		"a second component":   func(o *cluster.Options) { o.Previous[3] = []int64{99} },
		"a stray coarse ID":    func(o *cluster.Options) { o.PreviousCoarse[3] = 99 },
		"a straddling fine ID": func(o *cluster.Options) { o.PreviousFine[3] = o.PreviousFine[59] },
	} {
		opts := startingFrom(c, cluster.Options{Keep: true})
		opts.PreviousCoarse = slices.Clone(c.Coarse)
		opts.PreviousFine = slices.Clone(c.Fine)
		spoil(&opts)
		got := build(t, f, opts)
		checkLevels(t, f, got)
		if !reflect.DeepEqual(got.Clusters, c.Clusters) || t.Failed() {
			t.Fatalf("%s: got %+v", name, got.Clusters)
		}
	}
}

func TestSteadinessCountsTheWindowsWon(t *testing.T) {
	for seed := range testgraphs.Seeds(300) {
		f := graphtest.RandomFamily(t, testgraphs.Rand(seed), 30)
		c := build(t, f, cluster.Options{MaxSize: 5})
		for v := range graph.Node(len(c.Of)) {
			wins, active := windowsWon(f, c, v)
			own := c.Clusters[c.Of[v]].ID
			want := 1.0
			most := 0
			if active > 0 {
				want = float64(wins[own]) / float64(active)
			}
			delete(wins, own)
			for _, count := range wins {
				most = max(most, count)
			}
			if c.Steadiness[v] != want || wins[c.DriftsTo[v]] != most || (most == 0) != (c.DriftsTo[v] == -1) {
				t.Fatalf("seed %d, node %d: got %v and %d, want %v and the best of %v",
					seed, v, c.Steadiness[v], c.DriftsTo[v], want, wins)
			}
		}
	}
}

func windowsWon(f graph.Family, c *cluster.Clustering, v graph.Node) (wins map[int64]int, active int) {
	wins = map[int64]int{}
	for _, w := range f.Windows {
		weight := make([]int64, len(c.Clusters))
		for _, e := range w.Edges {
			if e.U == v || e.V == v {
				weight[c.Of[e.U+e.V-v]] += e.Weight
			}
		}
		if most := slices.Max(weight); most > 0 {
			active++
			first := slices.Index(weight, most)
			tied := slices.Contains(weight[first+1:], most)
			if !tied {
				wins[c.Clusters[first].ID]++
			}
		}
	}
	return wins, active
}

func TestNodesThatSwitchGroupsAreUnsteady(t *testing.T) {
	f, first, last, err := generate.Planted(
		generate.Options{Nodes: 400, Degree: 14, Windows: 8},
		generate.Planting{Groups: 5, Mixing: 0.1, Switching: 0.1},
	)
	if err != nil {
		t.Fatal(err)
	}
	c := build(t, f, cluster.Options{})
	idOf := map[int32]int64{}
	switched := 0
	for v, group := range first {
		if group == last[v] {
			idOf[group] = c.Clusters[c.Of[v]].ID
		}
	}
	for v, steadiness := range c.Steadiness {
		if first[v] == last[v] {
			if steadiness < 0.8 {
				t.Errorf("node %d stays, but has the steadiness %v", v, steadiness)
			}
			continue
		}
		switched++
		got := []int64{c.Clusters[c.Of[v]].ID, c.DriftsTo[v]}
		want := []int64{idOf[first[v]], idOf[last[v]]}
		if steadiness < 0.3 || steadiness > 0.7 || !slices.Contains(got, want[0]) || !slices.Contains(got, want[1]) {
			t.Errorf("node %d goes from %d to %d, but has the steadiness %v between %v",
				v, want[0], want[1], steadiness, got)
		}
	}
	if switched != 40 || len(c.Clusters) != 5 {
		t.Errorf("%d nodes switch among %d clusters", switched, len(c.Clusters))
	}
}
