package strengthen_test

import (
	"context"
	"fmt"
	"log"

	"ghsync/solver/graph"
	"ghsync/solver/strengthen"
)

// chain returns the network a - b - c - d - e.
func chain() graph.Network {
	links, err := graph.New([]string{"a", "b", "c", "d", "e"}, []graph.Edge{
		{U: 0, V: 1, Weight: 1},
		{U: 1, V: 2, Weight: 1},
		{U: 2, V: 3, Weight: 1},
		{U: 3, V: 4, Weight: 1},
	})
	if err != nil {
		log.Fatal(err)
	}
	return graph.Network{Links: links}
}

// Two cheap links close the chain for less than one link between its ends.
func ExampleAgainstLinks() {
	network := chain()
	candidates := []strengthen.Link{{U: 0, V: 4, Cost: 9}, {U: 0, V: 2, Cost: 3}, {U: 2, V: 4, Cost: 4}}
	plan, err := strengthen.AgainstLinks(context.Background(), network, 2, strengthen.Options{Candidates: candidates})
	if err != nil {
		log.Fatal(err)
	}
	for _, link := range plan.Links {
		fmt.Println(network.Links.Name(link.U), "-", network.Links.Name(link.V))
	}
	fmt.Println("cost:", plan.Cost, "optimal:", plan.Optimal)
	// Output:
	// a - c
	// c - e
	// cost: 7 optimal: true
}

// With a as the source, the four links of the chain cut off 4, 3, 2 and 1 nodes.
func ExampleLowerExposure() {
	network := chain()
	network.Sources = []graph.Node{0}
	plan, err := strengthen.LowerExposure(context.Background(), network, 1, strengthen.Options{})
	if err != nil {
		log.Fatal(err)
	}
	link := plan.Links[0]
	fmt.Println(network.Links.Name(link.U), "-", network.Links.Name(link.V))
	fmt.Println("exposure before:", plan.ExposureBefore, "after:", plan.ExposureAfter)
	// Output:
	// a - e
	// exposure before: 10 after: 0
}
