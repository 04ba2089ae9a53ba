package stcut

import (
	"cmp"
	"context"
	"slices"
)

// decomposition takes a preflow apart into paths, by walking from the sinks against the flow.
// No inner node sends more than it gets, so a walk always reaches a source. When a walk closes a
// cycle, the flow around the cycle is cancelled. Each path or cycle empties an arc, so there are
// fewer paths and cycles than arcs.
type decomposition struct {
	*network
	// inflow holds for the arc from v to u what flows from u to v, where that is positive.
	inflow  []int64
	current []int32 // per node, the first arc that may still have inflow
	depth   []int32 // per node, its place in the walk, counted from 1; 0 outside the walk
	walk    []int32 // the nodes so far; the walk leaves each by its current arc
}

// paths returns the paths of the flow in net. The slice capacity holds the residual capacities
// from before the flow, and is overwritten.
func (p problem) paths(ctx context.Context, net *network, capacity []int64) (paths []Path, err error) {
	d := decomposition{
		network: net,
		inflow:  capacity,
		current: slices.Clone(net.first),
		depth:   make([]int32, len(net.roles)),
	}
	for a, residual := range net.residual {
		d.inflow[a] = residual - capacity[a]
	}
	for t, role := range net.roles {
		for role == sink && d.advance(int32(t)) {
			if ctx.Err() != nil {
				return nil, ctx.Err()
			}
			path := d.pathTo(int32(t))
			paths = append(paths, p.unsplitPath(path))
		}
	}
	slices.SortFunc(paths, heaviestThenShortest)
	return paths, nil
}

func heaviestThenShortest(a, b Path) int {
	return cmp.Or(
		cmp.Compare(b.Weight, a.Weight),
		cmp.Compare(len(a.Nodes), len(b.Nodes)),
		slices.Compare(a.Nodes, b.Nodes),
	)
}

// advance moves the current arc of v to one by which flow comes in, if there is one.
func (d *decomposition) advance(v int32) bool {
	for d.current[v] < d.first[v+1] && d.inflow[d.current[v]] <= 0 {
		d.current[v]++
	}
	return d.current[v] < d.first[v+1]
}

// pathTo takes one path that ends at the sink t out of the flow.
func (d *decomposition) pathTo(t int32) Path {
	d.extend(t)
	for v := t; d.roles[v] != source; {
		d.advance(v)
		v = d.head[d.current[v]]
		if d.depth[v] == 0 {
			d.extend(v)
			continue
		}
		cycle := d.walk[d.depth[v]-1:]
		d.subtract(cycle)
		d.shorten(d.depth[v])
	}

	weight := d.subtract(d.walk[:len(d.walk)-1])
	nodes := slices.Clone(d.walk)
	slices.Reverse(nodes)
	d.shorten(0)
	return Path{Nodes: nodes, Weight: weight}
}

// extend adds a node to the walk.
func (d *decomposition) extend(v int32) {
	d.walk = append(d.walk, v)
	d.depth[v] = int32(len(d.walk))
}

// subtract takes as much as it can from the current arcs of all the nodes, and returns that.
func (d *decomposition) subtract(nodes []int32) int64 {
	amount := d.inflow[d.current[nodes[0]]]
	for _, v := range nodes {
		amount = min(amount, d.inflow[d.current[v]])
	}
	for _, v := range nodes {
		d.inflow[d.current[v]] -= amount
	}
	return amount
}

// shorten cuts the walk back to a length.
func (d *decomposition) shorten(length int32) {
	for _, v := range d.walk[length:] {
		d.depth[v] = 0
	}
	d.walk = d.walk[:length]
}

// unsplitPath turns a path of the network into one of the graph.
func (p problem) unsplitPath(path Path) Path {
	if p.RemoveNodes {
		for i, half := range path.Nodes {
			path.Nodes[i] = wholeOf(half)
		}
		path.Nodes = slices.Compact(path.Nodes)
	}
	return path
}
