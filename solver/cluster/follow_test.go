package cluster_test

import (
	"bytes"
	"encoding/binary"
	"math"
	"reflect"
	"slices"
	"testing"

	"ghsync/internal/testgraphs"
	"ghsync/solver/cluster"
	"ghsync/solver/graph"
	"ghsync/solver/internal/graphtest"
)

func following(c *cluster.Clustering) cluster.Options {
	return startingFrom(c, cluster.Options{PreviousBasis: c.Basis})
}

// manyTeams returns 400 teams of 20 in a ring.
func manyTeams() (n int, edges []graph.Edge) {
	const count = 400
	const size = 20
	for u := range graph.Node(count * size) {
		for v := u - u%size; v < u; v++ {
			edges = append(edges, graph.Edge{U: u, V: v, Weight: 1})
		}
		if u%size < 3 {
			edges = append(edges, graph.Edge{U: u, V: (u + size) % (count * size), Weight: 1})
		}
	}
	return count * size, edges
}

func TestASmallChangeIsFollowedWithoutASearch(t *testing.T) {
	if testing.Short() {
		t.Skip("too slow for -short")
	}
	cluster.FollowAll(t)
	n, edges := manyTeams()
	joined := slices.Clone(edges)
	for i := range graph.Node(400) {
		joined = append(joined, graph.Edge{U: 100 + i/20, V: 2000 + i%20, Weight: 1})
	}
	first := build(t, graphtest.Family(t, n, joined), cluster.Options{})
	if len(first.Clusters) != 399 || first.Basis == nil {
		t.Fatalf("got %d clusters", len(first.Clusters))
	}
	// The two joined teams part but for one edge, and node 25 goes to the fourth.
	changed := slices.DeleteFunc(joined[:len(edges)+1], func(e graph.Edge) bool { return e.U == 25 || e.V == 25 })
	for v := range graph.Node(20) {
		changed = append(changed, graph.Edge{U: 25, V: 60 + v, Weight: 1})
	}
	f := graphtest.Family(t, n, changed)
	c := build(t, f, following(first))
	checkHierarchy(t, f, c)
	checkLevels(t, f, c)
	searched := build(t, f, startingFrom(first, cluster.Options{}))
	keptFindings := bytes.Equal(c.Basis, first.Basis) && c.Significant && c.Resolution == first.Resolution
	if !keptFindings || bytes.Equal(searched.Basis, first.Basis) {
		t.Error("the search was repeated, or its findings were lost")
	}
	if c.Of[25] != c.Of[60] || c.Of[100] == c.Of[2000] || !slices.Equal(c.Of, searched.Of) {
		t.Errorf("got %d clusters, where a search gives %d", len(c.Clusters), len(searched.Clusters))
	}
	if again := build(t, f, following(c)); !reflect.DeepEqual(again, c) {
		t.Error("a rerun changes the result")
	}
}

func TestALargerChangeOrSpoiltClustersAreSearched(t *testing.T) {
	cluster.FollowAll(t)
	n, edges := manyTeams()
	f := graphtest.Family(t, n, edges)
	first := build(t, f, cluster.Options{})
	if c := build(t, graphtest.Family(t, n, edges[2000:]), following(first)); bytes.Equal(c.Basis, first.Basis) {
		t.Error("a change of 2.6% was followed")
	}
	// No clusters describe the graph as well as this basis says that the last ones did.
	const savingAt = 4 * 8
	boastful := following(first)
	boastful.PreviousBasis = slices.Clone(first.Basis)
	binary.LittleEndian.PutUint64(boastful.PreviousBasis[savingAt:], math.Float64bits(1e12))
	if !bytes.Equal(build(t, f, boastful).Basis, first.Basis) {
		t.Error("clusters that save less than before were followed")
	}
	for name, spoil := range map[string]func(o *cluster.Options){
		"one cluster": func(o *cluster.Options) { o.Previous = slices.Repeat(o.Previous[:1], n) },
		"short basis": func(o *cluster.Options) { o.PreviousBasis = o.PreviousBasis[:40] },
		"zero basis":  func(o *cluster.Options) { o.PreviousBasis = make([]byte, len(o.PreviousBasis)) },
	} {
		opts := following(first)
		spoil(&opts)
		if !slices.Equal(build(t, f, opts).Of, first.Of) {
			t.Errorf("%s: the teams are lost", name)
		}
	}
}

func TestFollowedClustersAreValid(t *testing.T) {
	cluster.FollowAll(t)
	followed := 0
	for seed := range testgraphs.Seeds(200) {
		rng := testgraphs.Rand(seed)
		const n = 400
		windows := make([][]graph.Edge, 1+seed%3)
		for range 1500 {
			u := rng.Int32N(n - 2)
			w := rng.IntN(len(windows))
			v := (u + rng.Int32N(3+int32(seed)%50)) % (n - 2)
			windows[w] = append(windows[w], graph.Edge{U: u, V: v, Weight: 1 + rng.Int64N(3)})
		}
		first := build(t, graphtest.Family(t, n, windows...), cluster.Options{})
		windows[0] = append(windows[0][2:],
			graph.Edge{U: n - 1, V: rng.Int32N(n), Weight: 1},
			graph.Edge{U: rng.Int32N(n), V: rng.Int32N(n), Weight: 2},
		)
		f := graphtest.Family(t, n, windows...)
		opts := following(first)
		opts.Previous[n-1] = nil
		opts.Workers = 1
		c := build(t, f, opts)
		checkHierarchy(t, f, c)
		checkLevels(t, f, c)
		opts.Workers = 3
		if !reflect.DeepEqual(c, build(t, f, opts)) {
			t.Errorf("seed %d: the workers change the result", seed)
		}
		if bytes.Equal(c.Basis, first.Basis) {
			followed++
		}
	}
	if 2*followed < testgraphs.Seeds(200) {
		t.Errorf("only %d were followed", followed)
	}
}
