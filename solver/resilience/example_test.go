package resilience_test

import (
	"context"
	"fmt"
	"log"

	"ghsync/solver/cuttree"
	"ghsync/solver/graph"
	"ghsync/solver/resilience"
)

// company returns a head office of four nodes, with a branch of three and a guest.
// Each edge within the head office or the branch weighs 5.
//
//	guest --2-- h1 --- h2               b2
//	            |      |              /  |
//	            h3 --- h4 --1-- b1 <     |
//	                                  \  |
//	                                    b3
func company() *graph.Graph {
	const h1, h2, h3, h4, b1, b2, b3, guest = 0, 1, 2, 3, 4, 5, 6, 7
	g, err := graph.New([]string{"h1", "h2", "h3", "h4", "b1", "b2", "b3", "guest"}, []graph.Edge{
		{U: h1, V: h2, Weight: 5},
		{U: h1, V: h3, Weight: 5},
		{U: h2, V: h4, Weight: 5},
		{U: h3, V: h4, Weight: 5},
		{U: b1, V: b2, Weight: 5},
		{U: b1, V: b3, Weight: 5},
		{U: b2, V: b3, Weight: 5},
		{U: h4, V: b1, Weight: 1},
		{U: h1, V: guest, Weight: 2},
	})
	if err != nil {
		log.Fatal(err)
	}
	return g
}

func names(g *graph.Graph, nodes []graph.Node) []string {
	var list []string
	for _, v := range nodes {
		list = append(list, g.Name(v))
	}
	return list
}

// The two worst bottlenecks of a small company, with the edges that cross them.
func ExampleRank() {
	g := company()
	tree, err := cuttree.Build(context.Background(), g, cuttree.Options{})
	if err != nil {
		log.Fatal(err)
	}

	ranking := resilience.Rank(g, tree)
	for _, link := range ranking.Links[:2] {
		fmt.Println("a weight of", link.Value, "holds", names(g, ranking.Side(link)))
		for _, e := range ranking.Crossing(link) {
			fmt.Println("  over the edge from", g.Name(e.U), "to", g.Name(e.V))
		}
	}
	fmt.Println("bridges:", ranking.Bridges())
	// Output:
	// a weight of 1 holds [b1 b2 b3]
	//   over the edge from b1 to h4
	// a weight of 2 holds [guest]
	//   over the edge from guest to h1
	// bridges: 2
}

// The nodes of a small company whose loss strands others.
func ExampleCritical() {
	g := company()
	strands := resilience.Strands(g)
	for _, v := range resilience.Critical(strands) {
		stranded := resilience.Stranded(g, v)
		fmt.Println(g.Name(v), "strands", strands[v], names(g, stranded))
	}
	// Output:
	// h4 strands 3 [b1 b2 b3]
	// b1 strands 2 [b2 b3]
	// h1 strands 1 [guest]
}

// A ring of eight nodes. Its cut tree may know only cuts around one node, but the search halves it.
func ExampleSearch() {
	var edges []graph.Edge
	for v := range graph.Node(8) {
		edges = append(edges, graph.Edge{U: v, V: (v + 1) % 8, Weight: 1})
	}
	ring, err := graph.New([]string{"a", "b", "c", "d", "e", "f", "g", "h"}, edges)
	if err != nil {
		log.Fatal(err)
	}

	findings, err := resilience.Search(context.Background(), ring, graph.Network{}, resilience.SearchOptions{})
	if err != nil {
		log.Fatal(err)
	}
	worst := findings.Bottlenecks[0]
	fmt.Println(len(worst.Side), "nodes depend on", worst.Links, "links")
	fmt.Println("one failed link cuts off", findings.TradeOff[0].Size, "nodes")
	// Output:
	// 4 nodes depend on 2 links
	// one failed link cuts off 0 nodes
}
