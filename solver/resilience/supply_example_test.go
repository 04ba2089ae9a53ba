package resilience_test

import (
	"context"
	"fmt"
	"log"

	"ghsync/solver/cuttree"
	"ghsync/solver/graph"
	"ghsync/solver/resilience"
)

// The nodes of the examples' town.
const (
	plant = iota
	north
	market
	south
	farm
)

// town returns a ring that a plant supplies, with a farm on a spur.
//
//	plant - north
//	  |       |
//	south - market - farm
func town() graph.Network {
	links, err := graph.New([]string{"plant", "north", "market", "south", "farm"}, []graph.Edge{
		{U: plant, V: north, Weight: 1},
		{U: north, V: market, Weight: 1},
		{U: market, V: south, Weight: 1},
		{U: south, V: plant, Weight: 1},
		{U: market, V: farm, Weight: 1},
	})
	if err != nil {
		log.Fatal(err)
	}
	return graph.Network{Links: links, Sources: []graph.Node{plant}, Loads: []int64{0, 20, 50, 30, 5}}
}

func namesIn(net graph.Network, nodes []graph.Node) (names []string) {
	for _, v := range nodes {
		names = append(names, net.Links.Name(v))
	}
	return names
}

func ExampleSupply_Fail() {
	net := town()
	supply, err := resilience.NewSupply(net)
	if err != nil {
		log.Fatal(err)
	}
	failure := resilience.Failure{Nodes: []graph.Node{market}}
	scenario, err := supply.Fail(failure)
	if err != nil {
		log.Fatal(err)
	}
	exposed, err := supply.Exposed(failure)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("lost:", namesIn(net, scenario.Lost()), "with the load", scenario.Load)
	fmt.Println("left with one route:", namesIn(net, exposed))
	// Output:
	// lost: [farm] with the load 5
	// left with one route: [north south]
}

func ExampleSupply_WorstSingles() {
	net := town()
	supply, err := resilience.NewSupply(net)
	if err != nil {
		log.Fatal(err)
	}
	for _, scenario := range supply.WorstSingles(resilience.OfNodes, 10) {
		fmt.Println(namesIn(net, scenario.Nodes), "cuts off the load", scenario.Load)
	}
	// Output:
	// [plant] cuts off the load 105
	// [market] cuts off the load 5
}

func ExampleSupply_WorstPairs() {
	net := town()
	supply, err := resilience.NewSupply(net)
	if err != nil {
		log.Fatal(err)
	}
	scenarios, err := supply.WorstPairs(context.Background(), resilience.OfNodes, 10)
	if err != nil {
		log.Fatal(err)
	}
	for _, scenario := range scenarios {
		fmt.Println(namesIn(net, scenario.Nodes), "cut off", namesIn(net, scenario.Lost()))
	}
	// Output: [north south] cut off [market farm]
}

func ExampleCutsToSources() {
	net := town()
	cuts, err := resilience.CutsToSources(context.Background(), net.Links, net.Sources, cuttree.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("market:", cuts[market], "farm:", cuts[farm])
	// Output: market: 2 farm: 1
}
