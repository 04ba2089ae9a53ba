package job

import (
	"context"
	"slices"

	"ghsync/internal/fault"
	"ghsync/solver/graph"
)

// Narrowing says which part of a graph a question is about.
type Narrowing struct {
	// Core keeps the largest subgraph in which every node has so many neighbours.
	Core int `json:"core,omitempty"`
	// Largest then keeps the largest connected component.
	Largest bool `json:"largest_component,omitempty"`
}

// part is a family on some of a larger one's nodes.
type part struct {
	graph.Family
	nodes []graph.Node
}

func whole(f graph.Family) part {
	p := part{f, make([]graph.Node, f.Sum.NumNodes())}
	for v := range p.nodes {
		p.nodes[v] = graph.Node(v)
	}
	return p
}

// split returns the parts of two or more nodes that labels make, the largest first.
func (p part) split(label []int32, count int) (parts []part) {
	if count == 1 && !slices.Contains(label, -1) && len(label) > 1 {
		return []part{p}
	}
	families, members := p.Split(label, count)
	for i, nodes := range members {
		for j, v := range nodes {
			nodes[j] = p.nodes[v]
		}
		if len(nodes) > 1 {
			parts = append(parts, part{families[i], nodes})
		}
	}
	slices.SortStableFunc(parts, func(a, b part) int { return len(b.nodes) - len(a.nodes) })
	return parts
}

// components returns the connected components that are not single nodes, and how
// many there are in all.
func (p part) components() (parts []part, count int) {
	label, count := p.Sum.Components()
	return p.split(label, count), count
}

// Apply returns the family on the nodes that are kept.
func (n Narrowing) Apply(f graph.Family) (graph.Family, error) {
	p, err := n.apply(f)
	return p.Family, err
}

func (n Narrowing) apply(f graph.Family) (part, error) {
	parts := []part{whole(f)}
	if n.Core < 0 {
		return part{}, fault.Inputf("--core cannot be negative")
	} else if n.Core > 0 {
		parts = parts[0].split(core(f.Sum, n.Core), 1)
	}
	if n.Largest && parts != nil {
		parts, _ = parts[0].components()
	}
	if parts == nil {
		return part{}, fault.Inputf("no edge is left after --core and --largest-component: try a lower --core")
	}
	return parts[0], nil
}

// core labels the nodes of the k-core 0, and the others -1.
func core(g *graph.Graph, k int) []int32 {
	label, left := make([]int32, g.NumNodes()), make([]int, g.NumNodes())
	for e := range g.Edges() {
		if e.Weight > 0 {
			left[e.U]++
			left[e.V]++
		}
	}
	var dropped []graph.Node
	for v, count := range left {
		if count < k {
			label[v], dropped = -1, append(dropped, graph.Node(v))
		}
	}
	for i := 0; i < len(dropped); i++ {
		heads, weights := g.Neighbors(dropped[i])
		for j, v := range heads {
			if left[v] -= int(min(weights[j], 1)); left[v] < k && label[v] == 0 {
				label[v], dropped = -1, append(dropped, v)
			}
		}
	}
	return label
}

// readPart reads a graph and narrows it.
func (e Env) readPart(ctx context.Context, source Source, n Narrowing, seconds *SolveSeconds) (p part, err error) {
	err = timed(&seconds.Read, func() error {
		g, err := e.Read(ctx, source)
		if err == nil {
			p, err = n.apply(g.Family)
		}
		return err
	})
	return p, err
}
