package question

import (
	"encoding/json"

	"ghsync/solver/graph"
)

// Link is an edge between two named nodes.
type Link struct {
	Source string      `json:"source"`
	Target string      `json:"target"`
	Weight json.Number `json:"weight"`
}

// number returns a weight as it is printed.
func number(f graph.Family, units int64) json.Number {
	return json.Number(f.Scale.Format(units))
}

func nameNodes(g *graph.Graph, nodes []graph.Node) []string {
	names := make([]string, len(nodes))
	for i, v := range nodes {
		names[i] = g.Name(v)
	}
	return names
}

func nameEdge(f graph.Family, e graph.Edge) Link {
	return Link{Source: f.Sum.Name(e.U), Target: f.Sum.Name(e.V), Weight: number(f, e.Weight)}
}

func nameEdges(f graph.Family, edges []graph.Edge) []Link {
	links := make([]Link, len(edges))
	for i, e := range edges {
		links[i] = nameEdge(f, e)
	}
	return links
}

// flagValues returns the constants of a solver as the values of a flag.
func flagValues[T ~string](constants []T) []string {
	var values []string
	for _, constant := range constants {
		values = append(values, string(constant))
	}
	return values
}
