package cuttree

import (
	"slices"
	"testing"

	"ghsync/internal/testgraphs"
	"ghsync/internal/treecheck"
	"ghsync/solver/graph"
	"ghsync/solver/internal/graphtest"
)

// Grau's worked example takes the flows a-f, d-e and b-c, of which the first has four
// components, and one more in the second phase, which confirms a leaf cut. This
// graph has the flow components that the thesis lists for each step.
func TestWorkedExampleTakesFourFlows(t *testing.T) {
	const (
		a = iota
		b
		c
		d
		e
		f
	)
	edges := []graph.Edge{{U: a, V: b, Weight: 1}, {U: a, V: c, Weight: 1}, {U: b, V: c, Weight: 2},
		{U: c, V: d, Weight: 2}, {U: d, V: e, Weight: 3}, {U: e, V: f, Weight: 2}}
	var found []int
	progress := func(done, _ int) { found = append(found, done) }
	run := newBuilder(graphtest.New(t, 6, edges), Options{Workers: 1, Progress: progress})
	run.total = 5
	run.rankNodes()
	run.flowComponent(t.Context(), []*supernode{{terminals: identity(6), edges: edges}}, false)
	if flows := run.stats().Flows; flows != 4 || !slices.Equal(found, []int{3, 4, 5}) {
		t.Errorf("%d flows, after which %v edges were known", flows, found)
	}
	want := []graph.Edge{{U: a, V: c, Weight: 2}, {U: b, V: c, Weight: 3}, {U: c, V: d, Weight: 2},
		{U: d, V: e, Weight: 3}, {U: e, V: f, Weight: 2}}
	got := newTree(run.graph, run.links, run.degrees, run.hashes).Edges()
	err := treecheck.Check(6, testgraphs.Plain(edges), testgraphs.Plain(got))
	if err != nil || !slices.Equal(graph.Merge(6, got, graph.Sum), want) {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestFlowComponentsTakeAtMostOneFlowPerEdge(t *testing.T) {
	var saved, spared int
	for seed := range testgraphs.Seeds(2000) {
		n, edges := testgraphs.Connected[graph.Edge](testgraphs.Rand(seed), 30, 2)
		stats := build(t, graphtest.New(t, n, edges), Options{Algorithm: FlowComponent, Orderings: seed%2 == 0}).Stats()
		if stats.Flows > n-1 || stats.MeanNodes > float64(n) {
			t.Fatalf("seed %d: %+v on %d nodes", seed, stats, n)
		}
		saved += n - 1 - stats.Flows - stats.Orderings
		spared += stats.Orderings
	}
	if saved <= 0 || spared == 0 {
		t.Errorf("components saved %d flows, and orderings %d", saved, spared)
	}
}

func TestTreePackingRunsNoFlow(t *testing.T) {
	stats := build(t, graphtest.New(t, 25, grid(5, 5, unit)), Options{Algorithm: TreePacking}).Stats()
	if stats.Flows != 0 || stats.Trees < 5 {
		t.Errorf("got %+v", stats)
	}
}
