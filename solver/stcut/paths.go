package stcut

import (
	"cmp"
	"context"
	"slices"
)

// decomposition takes a preflow apart, by walking against it from the sinks. No inner node
// sends more than it gets, so a walk never sticks before a source; a cycle that it closes is
// cancelled. Each path or cycle empties an arc, so there are fewer of them than arcs.
type decomposition struct {
	*network
	// inflow holds for the arc from v to u what flows from u to v, where that is positive.
	inflow  []int64
	current []int32
	depth   []int32 // a node's place in the walk, from 1; 0 if it is not in it
	walk    []int32 // nodes, each but the last to be left by its current arc
}

// paths uses up capacity, which holds the residual capacities before the flow.
func (p problem) paths(ctx context.Context, net *network, capacity []int64) (paths []Path, err error) {
	d := decomposition{network: net, inflow: capacity, current: slices.Clone(net.first), depth: make([]int32, len(net.roles))}
	for a, residual := range net.residual {
		d.inflow[a] = residual - capacity[a]
	}
	for t, role := range net.roles {
		for role == sink && d.advance(int32(t)) {
			if ctx.Err() != nil {
				return nil, ctx.Err()
			}
			paths = append(paths, p.unsplitPath(d.pathTo(int32(t))))
		}
	}
	slices.SortFunc(paths, func(a, b Path) int {
		return cmp.Or(cmp.Compare(b.Weight, a.Weight), cmp.Compare(len(a.Nodes), len(b.Nodes)), slices.Compare(a.Nodes, b.Nodes))
	})
	return paths, nil
}

// advance moves the current arc of v to one by which flow comes in, if there is one.
func (d *decomposition) advance(v int32) bool {
	for d.current[v] < d.first[v+1] && d.inflow[d.current[v]] <= 0 {
		d.current[v]++
	}
	return d.current[v] < d.first[v+1]
}

func (d *decomposition) pathTo(t int32) Path {
	d.walk, d.depth[t] = append(d.walk[:0], t), 1
	for v := t; d.roles[v] != source; {
		d.advance(v)
		if v = d.head[d.current[v]]; d.depth[v] == 0 {
			d.walk = append(d.walk, v)
			d.depth[v] = int32(len(d.walk))
		} else {
			d.subtract(d.walk[d.depth[v]-1:])
			d.shorten(d.depth[v])
		}
	}
	path := Path{Nodes: slices.Clone(d.walk), Weight: d.subtract(d.walk[:len(d.walk)-1])}
	slices.Reverse(path.Nodes)
	d.shorten(0)
	return path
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
			path.Nodes[i] = half / 2
		}
		path.Nodes = slices.Compact(path.Nodes)
	}
	return path
}
