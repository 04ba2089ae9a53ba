package cluster_test

import (
	"slices"
	"testing"

	"ghsync/internal/testgraphs"
	"ghsync/solver/cluster"
	"ghsync/solver/generate"
	"ghsync/solver/graph"
	"ghsync/solver/internal/graphtest"
)

// racks returns a tree: node 0 is linked to each rack's switch, and each switch to its hosts.
func racks(t *testing.T, count, hosts graph.Node) graph.Family {
	t.Helper()
	var edges []graph.Edge
	for rack := range count {
		rackSwitch := 1 + rack*(hosts+1)
		edges = append(edges, graph.Edge{V: rackSwitch, Weight: 1})
		for host := range hosts {
			edges = append(edges, graph.Edge{U: rackSwitch, V: rackSwitch + 1 + host, Weight: 1})
		}
	}
	return graphtest.Family(t, len(edges)+1, edges)
}

// roads returns a coarse grid of junctions, with a chain of five edges between neighbours.
func roads(t *testing.T, side graph.Node) graph.Family {
	t.Helper()
	var edges []graph.Edge
	nodes := side * side
	connect := func(from, to graph.Node) {
		for range 4 {
			edges = append(edges, graph.Edge{U: from, V: nodes, Weight: 1})
			from = nodes
			nodes++
		}
		edges = append(edges, graph.Edge{U: from, V: to, Weight: 1})
	}
	for v := range side * side {
		if v%side > 0 {
			connect(v, v-1)
		}
		if v >= side {
			connect(v, v-side)
		}
	}
	return graphtest.Family(t, int(nodes), edges)
}

func TestClustersThatHardlyAnyLinkLeavesAreSignificant(t *testing.T) {
	for name, f := range map[string]graph.Family{
		"a few racks":  racks(t, 4, 10),
		"many racks":   racks(t, 40, 100),
		"a tree":       generated(t, "power-law", generate.Options{Nodes: 1000, Degree: 2}),
		"a path":       generated(t, "path", generate.Options{Nodes: 500}),
		"a small ring": generated(t, "ring", generate.Options{Nodes: 60}),
		"a ring":       generated(t, "ring", generate.Options{Nodes: 2000}),
		"roads":        roads(t, 16),
	} {
		c := build(t, f, cluster.Options{})
		if !c.Significant || len(c.Clusters) < 2 {
			t.Errorf("%s: got %d clusters; significant: %t", name, len(c.Clusters), c.Significant)
		}
		kept := build(t, f, startingFrom(c, cluster.Options{Keep: true}))
		if !kept.Kept || !kept.Significant {
			t.Errorf("%s: kept: %t; significant: %t", name, kept.Kept, kept.Significant)
		}
	}
}

func TestTheSmallestCutsFindSignificantRacks(t *testing.T) {
	c := build(t, racks(t, 6, 20), cluster.Options{Objective: cluster.Smallest})
	if !c.Significant {
		t.Errorf("%d clusters are not significant", len(c.Clusters))
	}
}

// No link leaves a loose pair, but that says nothing for the clusters of the rest.
func TestLoosePairsDoNotMakeARandomGraphSignificant(t *testing.T) {
	const random = 300
	const all = 4000
	edges := slices.Collect(generated(t, "random", generate.Options{Nodes: random, Degree: 4}).Sum.Edges())
	for v := graph.Node(random); v < all; v += 2 {
		edges = append(edges, graph.Edge{U: v, V: v + 1, Weight: 1})
	}
	if c := build(t, graphtest.Family(t, all, edges), cluster.Options{}); c.Significant {
		t.Errorf("%d clusters are significant", len(c.Clusters))
	}
}

// These graphs are so sparse that they fall apart, and have trees that dangle.
func TestSparseRandomGraphsAreNotSignificant(t *testing.T) {
	const n = 1000
	for seed := range testgraphs.Seeds(6) {
		edges := withRandomEdges(testgraphs.Rand(seed), nil, n, n)
		if c := build(t, graphtest.Family(t, n, edges), cluster.Options{}); c.Significant {
			t.Errorf("seed %d: %d clusters are significant", seed, len(c.Clusters))
		}
	}
}
