package stcut_test

import (
	"context"
	"fmt"

	"ghsync/solver/graph"
	"ghsync/solver/stcut"
)

func ExampleUndirected() {
	// Two triangles that share node 2.
	g, _ := graph.New([]string{"a", "b", "hub", "c", "d"}, []graph.Edge{
		{U: 0, V: 1, Weight: 1}, {U: 0, V: 2, Weight: 1}, {U: 1, V: 2, Weight: 1},
		{U: 2, V: 3, Weight: 1}, {U: 2, V: 4, Weight: 1}, {U: 3, V: 4, Weight: 1},
	})
	q := stcut.Question{From: []graph.Node{0}, To: []graph.Node{4}}
	edges, _ := stcut.Undirected(context.Background(), g, q)
	q.RemoveNodes = true
	nodes, _ := stcut.Undirected(context.Background(), g, q)
	fmt.Println(edges.Value, "edges, or the node", g.Name(nodes.Nodes[0]))
	// Output: 2 edges, or the node hub
}
