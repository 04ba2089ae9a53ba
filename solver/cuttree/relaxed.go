package cuttree

import (
	"cmp"
	"context"
	"slices"

	"ghsync/solver/graph"
	"ghsync/solver/internal/flow"
	"ghsync/solver/internal/sets"
)

// flowComponent is the method of Grau (2007). Its first phase divides a supernode
// along all non-crossing minimum cuts of one flow, into a chain. That can leave two
// links side by side whose cuts nobody has compared; the second phase finds those
// from the leaf-cut graph, and may add tree nodes without a terminal. The result, a
// relaxed tree, is then converted. It takes at most n-1 flows.
//
// It departs from the thesis in that a supernode enters the second phase as soon as
// it is down to one terminal, and each link end keeps only one arc of the leaf-cut
// graph, which is all that the spanning forest needs.
func (b *builder) flowComponent(ctx context.Context, nodes []*supernode, orderings bool) {
	b.links = make([]link, 2*b.total)
	b.inRounds(ctx, nodes, func(solver *flow.Solver, d *division) {
		// An ordering seldom finds a new cut once a quarter of the nodes are contracted.
		if orderings && len(d.terminals) > max(2, 3*len(d.ends)) && d.chainByOrdering(solver) {
			return
		}
		if len(d.terminals) > 1 {
			d.chainByFlow(solver)
		} else {
			d.compareLeafCuts(ctx, solver)
		}
	}, (*division).finishRelaxed)
	if ctx.Err() == nil {
		b.absorbEmptyNodes()
	}
}

func (d *division) flowBetween(solver *flow.Solver, source, sink graph.Node) (int64, []graph.Node) {
	d.source, d.sink = source, sink
	d.net.ClearSinks()
	d.net.AddSink(sink)
	d.countFlows(1, d.net)
	return solver.CutByPushRelabel(d.net, source)
}

func (d *division) chainByFlow(solver *flow.Solver) {
	value, side := d.flowBetween(solver, 0, graph.Node(len(d.terminals)-1))
	d.addChain(value, append([][]graph.Node{side}, solver.Components()...))
}

// chainByOrdering reports whether the flow derived from an ordering parts terminals.
func (d *division) chainByOrdering(solver *flow.Solver) bool {
	d.source, d.sink = solver.CutByOrdering(d.net, 0)
	d.addChain(d.net.Degree(d.source), append([][]graph.Node{{d.source}}, solver.Components()...))
	d.orderings.Add(int64(min(1, d.cuts.count())))
	return d.cuts.count() > 0
}

// addChain cuts after each component that has a terminal, while others remain.
func (d *division) addChain(value int64, components [][]graph.Node) {
	var pending []graph.Node
	remaining := len(d.terminals)
	for _, component := range components {
		before := remaining
		for _, v := range component {
			if int(v) < len(d.terminals) {
				remaining--
			}
		}
		if pending = append(pending, component...); remaining > 0 && remaining < before {
			d.cuts.extend(value, pending)
			pending = pending[:0]
		}
	}
	d.report(d.cuts.count())
}

// roots returns a node of each tree of the leaf-cut graph, from which all the others
// in that tree are known to be cut by their own links: a terminal, or one on a cycle.
func (s *supernode) roots() []graph.Node {
	roots, first := identity(len(s.terminals)), graph.Node(len(s.terminals))
	walk := make([]int, len(s.ends)) // the one that came by, counted from 1
	for start := range s.ends {
		v := first + graph.Node(start)
		for ; v >= first && walk[v-first] == 0; v = s.partner[v-first] {
			walk[v-first] = start + 1
		}
		if v >= first && walk[v-first] == start+1 {
			roots = append(roots, v)
		}
	}
	return roots
}

// compareLeafCuts cuts roots from each other until one is left, or a cut is new.
func (d *division) compareLeafCuts(ctx context.Context, solver *flow.Solver) {
	first := graph.Node(len(d.terminals))
	for roots := d.roots(); len(roots) > 1 && ctx.Err() == nil; roots = roots[1:] {
		s, t := roots[0], roots[1]
		switch value, side := d.flowBetween(solver, s, t); {
		case value == d.net.Degree(t):
			d.partner[t-first], roots[1] = s, s
		case value == d.net.Degree(s) && s >= first:
			d.partner[s-first] = t
		default:
			d.cuts.extend(value, side)
			return
		}
	}
}

// finishRelaxed carries the leaf-cut graph over to the parts of a chain, and returns
// those in which it has more than one tree. The others become nodes of the tree.
func (d *division) finishRelaxed() (open []*supernode) {
	c, last := d.contract(true), int32(d.cuts.count()+1)
	position := func(v graph.Node) int32 { return cmp.Or(d.cuts.owner[v], last) }
	// seen returns the node that stands for v in the part at a position.
	seen := func(at int32, v graph.Node) graph.Node {
		switch part := c.part[at%last]; {
		case position(v) < at:
			return c.setIndex[at-1]
		case position(v) > at:
			return graph.Node(part.numNodes() - 1)
		}
		return c.nodeIndex[v]
	}
	point := func(at int32, from, to graph.Node) {
		part := c.part[at%last]
		part.partner[int(seen(at, from))-len(part.terminals)] = seen(at, to)
	}
	for at := int32(1); at <= last; at++ {
		part := c.part[at%last]
		if part.partner = make([]graph.Node, len(part.ends)); at > 1 {
			point(at, d.source, d.sink)
		}
		if at < last {
			point(at, d.sink, d.source)
		}
	}
	for i, partner := range d.partner {
		v := graph.Node(len(d.terminals) + i)
		point(position(v), v, partner)
	}
	for _, part := range c.part {
		if len(part.roots()) > 1 {
			open = append(open, part)
			continue
		}
		node := graph.Node(d.graph.NumNodes()) + graph.Node(part.ends[0]) // an empty one
		if len(part.terminals) > 0 {
			node = part.terminals[0]
		}
		for _, end := range part.ends {
			d.attach(end, node)
		}
	}
	return open
}

// absorbEmptyNodes turns the relaxed tree into a cut tree: it contracts each node
// without a terminal, numbered from n up, along its heaviest link.
func (b *builder) absorbEmptyNodes() {
	n, links := graph.Node(b.graph.NumNodes()), b.links[:b.usedLinks.Load()]
	slices.SortStableFunc(links, func(x, y link) int { return cmp.Compare(y.weight, x.weight) })
	into := sets.New(int(n) + 2*len(links))
	b.links = links[:0]
	for _, l := range links {
		if u, v := into.Find(l.ends[0]), into.Find(l.ends[1]); max(u, v) >= n {
			into.Join(min(u, v), max(u, v))
		} else {
			b.links = append(b.links, link{[2]graph.Node{u, v}, l.weight})
		}
	}
}
