package cuttree_test

import (
	"context"
	"fmt"
	"log"

	"ghsync/solver/cuttree"
	"ghsync/solver/graph"
)

// twoSites returns two triangles of servers, joined by two thin links.
func twoSites() *graph.Graph {
	g, err := graph.New([]string{"a1", "a2", "a3", "b1", "b2", "b3"}, []graph.Edge{
		{U: 0, V: 1, Weight: 5}, {U: 1, V: 2, Weight: 5}, {U: 2, V: 0, Weight: 5},
		{U: 3, V: 4, Weight: 4}, {U: 4, V: 5, Weight: 4}, {U: 5, V: 3, Weight: 4},
		{U: 0, V: 3, Weight: 2}, {U: 2, V: 5, Weight: 1},
	})
	if err != nil {
		log.Fatal(err)
	}
	return g
}

func ExampleBuild() {
	g := twoSites()
	tree, err := cuttree.Build(context.Background(), g, cuttree.Options{})
	if err != nil {
		log.Fatal(err)
	}
	a, _ := g.Find("a2")
	b, _ := g.Find("b2")
	cut, err := tree.MinCut(a, b)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("value", cut.Value)
	for _, e := range cut.Crossing {
		fmt.Println(g.Name(e.U), g.Name(e.V), e.Weight)
	}
	// Output:
	// value 3
	// b1 a1 2
	// b3 a3 1
}

func ExampleTree_Components() {
	tree, err := cuttree.Build(context.Background(), twoSites(), cuttree.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(tree.Components(4))
	fmt.Println(tree.Components(10))
	// Output:
	// [[0 1 2] [3 4 5]]
	// [[0 1 2] [3] [4] [5]]
}

func ExampleTree_SteinerCut() {
	tree, err := cuttree.Build(context.Background(), twoSites(), cuttree.Options{})
	if err != nil {
		log.Fatal(err)
	}
	cut, err := tree.SteinerCut(3, 4, 5)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(cut.Value, cut.Side)
	// Output: 8 [4]
}
