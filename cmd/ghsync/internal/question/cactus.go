package question

import (
	"context"
	"encoding/json"
	"slices"

	"ghsync/cypher"
	"ghsync/internal/stopwatch"
	"ghsync/job"
	"ghsync/solver/cactus"
	"ghsync/solver/graph"
	"ghsync/writeback"
)

// CactusOptions say which cacti to build, and whether to store them.
type CactusOptions struct {
	job.Narrowing
	Write bool
	Names cypher.Names
	writeback.Limits
}

// NamedCactus is the cactus of a connected graph.
type NamedCactus struct {
	Value json.Number `json:"value"`
	// Cuts counts the distinct minimum cuts. Those of a disconnected graph are the unions
	// of its components. Cuts is nil if there are too many for an int64.
	Cuts   *int64     `json:"cuts"`
	Nodes  [][]string `json:"nodes,omitempty"`
	Cycles [][]int32  `json:"cycles,omitempty"`
	// Edges are those that lie in some minimum cut.
	Edges        []Link   `json:"edges,omitempty"`
	BalancedSide []string `json:"balanced_side,omitempty"`
}

// WindowCactus is the cactus of a window or, if that is disconnected, of each of its
// components of two or more nodes, the largest first.
type WindowCactus struct {
	Label string `json:"window"`
	NamedCactus
	Connected  bool          `json:"connected"`
	Components []NamedCactus `json:"components,omitempty"`
}

// CactusAnswer holds the cactus of the sum, and of each window.
type CactusAnswer struct {
	WindowCactus
	Windows []WindowCactus `json:"windows,omitempty"`
	// Changes counts the writes to the database.
	Changes int          `json:"changes"`
	Seconds SolveSeconds `json:"seconds"`
}

// Cactus finds all minimum cuts of a graph and of its windows.
func (e Env) Cactus(ctx context.Context, source job.Source, opts CactusOptions) (*CactusAnswer, error) {
	if opts.Write {
		return e.storeCacti(ctx, source, opts)
	}
	var seconds SolveSeconds
	part, err := e.readPart(ctx, source, opts.Narrowing, &seconds)
	if err != nil {
		return nil, err
	}

	solving := stopwatch.Start()
	cacti, err := job.BuildCacti(ctx, part.Family, job.Narrowing{})
	if err != nil {
		return nil, err
	}
	seconds.Solve = solving.Seconds()

	answer := nameCacti(part.Family, len(part.Nodes), cacti)
	answer.Seconds = seconds
	return answer, nil
}

// storeCacti runs a sync that solves and stores only the cacti.
func (e Env) storeCacti(ctx context.Context, source job.Source, opts CactusOptions) (*CactusAnswer, error) {
	result, err := e.Sync(ctx, job.SyncOptions{
		Source:    source,
		Names:     opts.Names,
		Limits:    opts.Limits,
		NoTree:    true,
		NoCluster: true,
		Cactus:    &opts.Narrowing,
	})
	if err != nil {
		return nil, err
	}
	f := result.Graph.Family
	e.Captions.Reset(f.Sum, result.Graph.Captions)
	part, err := opts.Part(f)
	if err != nil {
		return nil, err
	}

	answer := nameCacti(f, len(part.Nodes), result.Cacti)
	answer.Changes = result.Summary.Changes
	answer.Seconds = SolveSeconds{Read: result.Summary.Seconds.Read, Solve: result.Summary.Seconds.Tree}
	return answer, nil
}

// nameCacti describes cacti that were built on nodeCount of the nodes of f.
func nameCacti(f graph.Family, nodeCount int, cacti *writeback.Cacti) *CactusAnswer {
	edgesByWindow := map[string][]graph.Edge{}
	for _, window := range f.Windows {
		edgesByWindow[window.Label] = window.Edges
	}

	answer := new(CactusAnswer)
	answer.WindowCactus = nameWindow(f, nodeCount, cacti.Windows[0], slices.Collect(f.Sum.Edges()))
	for _, window := range cacti.Windows[1:] {
		answer.Windows = append(answer.Windows, nameWindow(f, nodeCount, window, edgesByWindow[window.Label]))
	}
	return answer
}

func nameWindow(f graph.Family, nodeCount int, window writeback.CactusWindow, edges []graph.Edge) WindowCactus {
	cutEdges := edgesInMinimumCuts(f, window, edges)
	named := make([]NamedCactus, len(window.Components))
	pieces := nodeCount // the number of components, with those of a single node
	for i, component := range window.Components {
		named[i] = nameCactus(f, component.Cactus, component.Nodes)
		named[i].Edges = cutEdges[i]
		pieces -= len(component.Nodes) - 1
	}

	if pieces == 1 {
		return WindowCactus{Label: window.Label, NamedCactus: named[0], Connected: true}
	}
	disconnected := NamedCactus{Value: "0", Cuts: waysToDivide(pieces)}
	return WindowCactus{Label: window.Label, NamedCactus: disconnected, Components: named}
}

// nameCactus describes the cactus of a component. Node v of the component is node members[v] of f.
func nameCactus(f graph.Family, c *cactus.Cactus, members []graph.Node) NamedCactus {
	names := func(nodes []graph.Node) []string {
		list := make([]string, len(nodes))
		for i, v := range nodes {
			list[i] = f.Sum.Name(members[v])
		}
		return list
	}
	cuts := c.Count()
	named := NamedCactus{
		Value:        number(f, c.Value),
		Cuts:         &cuts,
		Cycles:       c.Cycles,
		BalancedSide: names(c.MostBalanced()),
	}
	for _, nodes := range c.Nodes {
		named.Nodes = append(named.Nodes, names(nodes))
	}
	return named
}

// edgesInMinimumCuts returns, for each component, the edges that join two nodes of its cactus.
func edgesInMinimumCuts(f graph.Family, window writeback.CactusWindow, edges []graph.Edge) [][]Link {
	type place struct {
		component  int
		cactusNode int32
	}
	places := make([]place, f.Sum.NumNodes())
	placed := make([]bool, f.Sum.NumNodes())
	for i, component := range window.Components {
		for local, v := range component.Nodes {
			places[v] = place{i, component.Cactus.NodeOf[local]}
			placed[v] = true
		}
	}

	links := make([][]Link, len(window.Components))
	for _, e := range edges {
		if e.Weight > 0 && placed[e.U] && placed[e.V] && places[e.U] != places[e.V] {
			component := places[e.U].component
			links[component] = append(links[component], nameEdge(f, e))
		}
	}
	return links
}

// waysToDivide counts the ways to divide pieces into two sides. It returns nil if an int64 cannot hold that.
func waysToDivide(pieces int) *int64 {
	if pieces >= 64 {
		return nil
	}
	ways := int64(1)<<(pieces-1) - 1
	return &ways
}
