package question

import (
	"context"
	"encoding/json"
	"slices"

	"ghsync/cypher"
	"ghsync/internal/stopwatch"
	"ghsync/job"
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
	// Cuts counts the distinct minimum cuts. For a disconnected graph those are the
	// unions of components, and it is nil where they are too many for an int64.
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
	var a CactusAnswer
	if opts.Write {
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
		a.Changes = result.Summary.Changes
		a.Seconds = SolveSeconds{Read: result.Summary.Seconds.Read, Solve: result.Summary.Seconds.Tree}
		p, err := opts.Part(f)
		a.name(f, len(p.Nodes), result.Cacti)
		return &a, err
	}
	p, err := e.readPart(ctx, source, opts.Narrowing, &a.Seconds)
	if err != nil {
		return nil, err
	}
	var cacti *writeback.Cacti
	if err := stopwatch.Time(&a.Seconds.Solve, func() (err error) { cacti, err = job.BuildCacti(ctx, p.Family, job.Narrowing{}); return err }); err != nil {
		return nil, err
	}
	a.name(p.Family, len(p.Nodes), cacti)
	return &a, nil
}

// name fills in the answer from cacti on n of the nodes of f.
func (a *CactusAnswer) name(f graph.Family, n int, cacti *writeback.Cacti) {
	edges := map[string][]graph.Edge{}
	for _, w := range f.Windows {
		edges[w.Label] = w.Edges
	}
	a.WindowCactus = nameWindow(f, n, cacti.Windows[0], slices.Collect(f.Sum.Edges()))
	for _, w := range cacti.Windows[1:] {
		a.Windows = append(a.Windows, nameWindow(f, n, w, edges[w.Label]))
	}
}

func nameWindow(f graph.Family, n int, w writeback.CactusWindow, edges []graph.Edge) WindowCactus {
	named, pieces := make([]NamedCactus, len(w.Components)), n
	type place struct{ component, node int32 } // the component counted from 1
	places := make([]place, f.Sum.NumNodes())
	for i, component := range w.Components {
		names := func(local []graph.Node) []string {
			list := make([]string, len(local))
			for j, v := range local {
				list[j] = f.Sum.Name(component.Nodes[v])
			}
			return list
		}
		c := component.Cactus
		count := c.Count()
		named[i] = NamedCactus{Value: number(f, c.Value), Cuts: &count, Cycles: c.Cycles, BalancedSide: names(c.MostBalanced())}
		for _, nodes := range c.Nodes {
			named[i].Nodes = append(named[i].Nodes, names(nodes))
		}
		for local, v := range component.Nodes {
			places[v] = place{int32(i + 1), c.NodeOf[local]}
		}
		pieces -= len(component.Nodes) - 1
	}
	for _, e := range edges {
		if u, v := places[e.U], places[e.V]; e.Weight > 0 && u.component == v.component && u.node != v.node {
			named[u.component-1].Edges = append(named[u.component-1].Edges, nameEdges(f, []graph.Edge{e})...)
		}
	}
	if pieces == 1 {
		return WindowCactus{Label: w.Label, NamedCactus: named[0], Connected: true}
	}
	answer := WindowCactus{Label: w.Label, NamedCactus: NamedCactus{Value: "0"}, Components: named}
	if pieces < 64 {
		count := int64(1)<<(pieces-1) - 1
		answer.Cuts = &count
	}
	return answer
}
