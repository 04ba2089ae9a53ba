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

func generated(t *testing.T, kind string, opts generate.Options) graph.Family {
	t.Helper()
	g, err := generate.Graph(kind, opts)
	if err != nil {
		t.Fatal(err)
	}
	return graph.Family{Sum: g}
}

// planted returns one window of planted groups, and each node's group.
func planted(t *testing.T, nodes, degree, groups int, mixing float64) (graph.Family, []int32) {
	t.Helper()
	f, group, _, err := generate.Planted(
		generate.Options{Nodes: nodes, Degree: degree, Windows: 1},
		generate.Planting{Groups: groups, Mixing: mixing},
	)
	if err != nil {
		t.Fatal(err)
	}
	return f, group
}

// matched returns the share of nodes in the commonest pairings of a group with a cluster,
// one pairing to each. It is low if groups are split, merged or mixed.
func matched[ID comparable](groups []int32, clusters []ID) float64 {
	type pair struct {
		group   int32
		cluster ID
	}
	shared := map[pair]int{}
	ofGroup := map[int32]int{}
	ofCluster := map[ID]int{}
	for v, group := range groups {
		p := pair{group, clusters[v]}
		shared[p]++
		ofGroup[group] = max(ofGroup[group], shared[p])
		ofCluster[p.cluster] = max(ofCluster[p.cluster], shared[p])
	}
	var byGroup, byCluster int
	for _, nodes := range ofGroup {
		byGroup += nodes
	}
	for _, nodes := range ofCluster {
		byCluster += nodes
	}
	return float64(min(byGroup, byCluster)) / float64(len(groups))
}

func TestTheScaleFitsSparsePlantedGroups(t *testing.T) {
	for name, c := range map[string]struct {
		nodes, degree, groups int
		mixing, want          float64
	}{
		"two groups, which the resolution 1 shatters": {
			nodes: 1000, degree: 9, groups: 2, mixing: 0.11, want: 0.98,
		},
		"many groups, which the resolution 1 merges": {
			nodes: 2000, degree: 8, groups: 100, mixing: 0.25, want: 0.97,
		},
		"two groups that only a cut from the top finds": {
			nodes: 4000, degree: 6, groups: 2, mixing: 0.19, want: 0.8,
		},
		"groups too faint to shorten the description": {
			nodes: 2000, degree: 4, groups: 10, mixing: 0.3, want: 0.5,
		},
		"a large graph": {
			nodes: 16000, degree: 8, groups: 400, mixing: 0.2, want: 0.97,
		},
	} {
		if testing.Short() && c.nodes > 1000 {
			continue
		}
		f, groups := planted(t, c.nodes, c.degree, c.groups, c.mixing)
		got := build(t, f, cluster.Options{})
		if matched(groups, got.Of) < c.want || !got.Significant {
			t.Errorf("%s: %.3f of the nodes match; significant: %t", name, matched(groups, got.Of), got.Significant)
		}
	}
}

func TestSmallCliquesInARowStayApart(t *testing.T) {
	for _, size := range []graph.Node{3, 4, 5} {
		for _, count := range []graph.Node{2, 3, 4, 6, 10} {
			var edges []graph.Edge
			for u := graph.Node(1); u < size*count; u++ {
				for v := min(u/size*size, u-1); v < u; v++ {
					edges = append(edges, graph.Edge{U: u, V: v, Weight: 1})
				}
			}
			c := build(t, graphtest.Family(t, int(size*count), edges), cluster.Options{})
			isNoClique := func(each cluster.Cluster) bool { return each.Size != int(size) }
			if len(c.Clusters) != int(count) || slices.ContainsFunc(c.Clusters, isNoClique) {
				t.Errorf("%d cliques of %d: got %v", count, size, c.Of)
			}
		}
	}
}

func TestStarsAndPairsStayWhole(t *testing.T) {
	for _, n := range []graph.Node{4, 30, 500, 22000} {
		var star, pairs []graph.Edge
		for v := graph.Node(1); v < n; v++ {
			star = append(star, graph.Edge{V: v, Weight: 1})
			pairs = append(pairs, graph.Edge{U: v, V: v ^ 1, Weight: 1})
		}
		for want, edges := range map[int][]graph.Edge{1: star, int(n / 2): pairs} {
			c := build(t, graphtest.Family(t, int(n), edges), cluster.Options{})
			if len(c.Clusters) != want || c.Significant {
				t.Errorf("%d nodes: got %d clusters, want %d; significant: %t", n, len(c.Clusters), want, c.Significant)
			}
		}
		if testing.Short() && n > 100 {
			return
		}
	}
}

func TestRandomGraphsAreNotSignificant(t *testing.T) {
	for seed := range testgraphs.Seeds(36) {
		opts := generate.Options{
			Nodes:  []int{60, 300, 1000}[seed%3],
			Degree: []int{3, 4, 10}[seed/3%3],
			Seed:   uint64(seed),
		}
		kind := []string{"random", "power-law"}[seed%2]
		if kind == "power-law" {
			opts.Degree = max(opts.Degree, 4) // With fewer edges the graph is a tree.
		}
		f := generated(t, kind, opts)
		if seed >= 18 { // a few heavy edges must not pass for many observations
			rng := testgraphs.Rand(seed)
			edges := slices.Collect(f.Sum.Edges())
			for i := range edges {
				edges[i].Weight = 1 << rng.IntN(1+rng.IntN(12))
			}
			f = graphtest.Family(t, opts.Nodes, edges)
		}
		if c := build(t, f, cluster.Options{}); c.Significant {
			t.Errorf("seed %d: %d clusters are significant", seed, len(c.Clusters))
		}
	}
}

func TestManyLoosePairsDoNotHideRealGroups(t *testing.T) {
	f, groups := planted(t, 400, 6, 2, 0.05)
	edges := slices.Collect(f.Sum.Edges())
	for v := graph.Node(400); v < 800; v += 2 {
		edges = append(edges, graph.Edge{U: v, V: v + 1, Weight: 1})
	}
	c := build(t, graphtest.Family(t, 1000, edges), cluster.Options{})
	if !c.Significant || matched(groups, c.Of) < 0.95 {
		t.Errorf("%.3f of the nodes match; significant: %t", matched(groups, c.Of), c.Significant)
	}
}

func TestWorkersDoNotChangeTheResult(t *testing.T) {
	sparse, _ := planted(t, 15000, 6, 10, 0.2)
	for _, f := range []graph.Family{generated(t, "grid-uniform", generate.Options{Nodes: 17000}), sparse} {
		one := build(t, f, cluster.Options{Workers: 1})
		three := build(t, f, cluster.Options{Workers: 3})
		if !reflect.DeepEqual(one, three) {
			t.Errorf("three workers give other clusters than one on %d nodes", len(one.Of))
		}
		if testing.Short() {
			return
		}
	}
}

// Large graphs are contracted before the trials, which then all agree at high resolutions.
func TestALargeMeshIsNotShattered(t *testing.T) {
	if testing.Short() {
		t.Skip("too slow for -short")
	}
	const n = 200_000
	grid := generated(t, "grid-uniform", generate.Options{Nodes: n})
	c := build(t, grid, cluster.Options{})
	if len(c.Clusters) > n/20 {
		t.Errorf("a grid falls into %d clusters, at the resolution %.0f", len(c.Clusters), c.Resolution)
	}
}
