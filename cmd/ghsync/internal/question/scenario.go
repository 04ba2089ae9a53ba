package question

import (
	"encoding/json"

	"ghsync/solver/graph"
	"ghsync/solver/resilience"
)

// FailedLink is one link that fails. Two parallel links that both fail are two entries.
type FailedLink struct {
	Source string `json:"source"`
	Target string `json:"target"`
	// Parallel counts all links between the two nodes. It is left out if there is only one.
	Parallel int64 `json:"parallel,omitempty"`
}

// Scenario is a failure and what it cuts off, in the user's names and units.
type Scenario struct {
	// Value is what the failed nodes or links have in common. It is given only under --each.
	Value       *string      `json:"value,omitempty"`
	FailedNodes []string     `json:"failed_nodes"`
	FailedLinks []FailedLink `json:"failed_links"`
	Size        int          `json:"size"`
	Load        json.Number  `json:"load"`
	Lost        []string     `json:"lost"`

	network graph.Network
	lost    []graph.Node
}

// LoadOf returns the load of the node Lost[i].
func (s Scenario) LoadOf(i int) json.Number { return loadIn(s.network, s.network.Load(s.lost[i])) }

func loadIn(network graph.Network, units int64) json.Number {
	return json.Number(network.LoadScale.Format(units))
}

// nameScenario puts a scenario in the names of g, whose network it belongs to.
func nameScenario(g *graph.Graph, network graph.Network, s resilience.Scenario) Scenario {
	lost := s.Lost()
	return Scenario{
		FailedNodes: nameNodes(g, s.Nodes),
		FailedLinks: nameFailedLinks(g, network, s.Links),
		Size:        s.Size,
		Load:        loadIn(network, s.Load),
		Lost:        nameNodes(g, lost),
		network:     network,
		lost:        lost,
	}
}

// nameFailedLinks takes edges whose weights say how many of their links fail.
func nameFailedLinks(g *graph.Graph, network graph.Network, edges []graph.Edge) []FailedLink {
	named := []FailedLink{}
	for _, e := range edges {
		link := FailedLink{Source: g.Name(e.U), Target: g.Name(e.V)}
		if all := network.LinksBetween(e.U, e.V); all > 1 {
			link.Parallel = all
		}
		for range e.Weight {
			named = append(named, link)
		}
	}
	return named
}
