package job

import (
	"context"
	"encoding/json"

	"ghsync/internal/fault"
	"ghsync/solver/graph"
)

// Link is an edge between two named nodes.
type Link struct {
	Source string      `json:"source"`
	Target string      `json:"target"`
	Weight json.Number `json:"weight"`
}

// SolveSeconds are the times of a command that reads and solves.
type SolveSeconds struct {
	Read  float64 `json:"read"`
	Solve float64 `json:"solve"`
}

// CutAnswer is a minimum cut. Each crossing edge has its source in Side.
type CutAnswer struct {
	Value    json.Number  `json:"value"`
	Side     []string     `json:"side"`
	Crossing []Link       `json:"crossing"`
	Seconds  SolveSeconds `json:"seconds"`
}

// Cut returns a lightest cut that parts the named nodes, in the graph as it is now.
func (e Env) Cut(ctx context.Context, source Source, solving Solving, names []string) (*CutAnswer, error) {
	var answer CutAnswer
	g, err := e.readPart(ctx, source, Narrowing{}, &answer.Seconds)
	if err != nil {
		return nil, err
	}
	terminals, err := e.findNodes(names, source)
	if err != nil {
		return nil, err
	}
	return &answer, timed(&answer.Seconds.Solve, func() error {
		tree, err := e.buildTree(ctx, g.Family, solving)
		if err != nil {
			return err
		}
		cut, err := tree.SteinerCut(terminals...)
		answer.Value, answer.Side, answer.Crossing = number(g.Family, cut.Value), nameNodes(g.Sum, cut.Side), nameEdges(g.Family, cut.Crossing)
		return fault.Mark(fault.ErrInput, err)
	})
}

func number(f graph.Family, units int64) json.Number { return json.Number(f.Scale.Format(units)) }

func nameNodes(g *graph.Graph, nodes []graph.Node) []string {
	names := make([]string, len(nodes))
	for i, v := range nodes {
		names[i] = g.Name(v)
	}
	return names
}

func nameEdges(f graph.Family, edges []graph.Edge) []Link {
	links := make([]Link, len(edges))
	for i, e := range edges {
		links[i] = Link{f.Sum.Name(e.U), f.Sum.Name(e.V), number(f, e.Weight)}
	}
	return links
}
