package cuttree

import (
	"cmp"
	"context"
	"slices"

	"ghsync/solver/graph"
	"ghsync/solver/internal/flow"
	"ghsync/solver/internal/sets"
)

// flowComponent is the method of Grau (2007). It takes at most n-1 flows.
//
// Its first phase divides a supernode into a chain, along all non-crossing minimum cuts of one
// flow. That can leave two links side by side whose cuts no flow has compared. The second
// phase finds those pairs from the leaf-cut graph (see [supernode.partner]), and may add tree
// nodes without a terminal. The result is a relaxed tree, which is then made a cut tree.
//
// It departs from the thesis in two ways. A supernode enters the second phase as soon as it is
// down to one terminal. And each link end keeps only one arc of the leaf-cut graph, which is
// all that the spanning forest needs.
func (b *builder) flowComponent(ctx context.Context, nodes []*supernode, orderings bool) {
	b.links = make([]link, 2*b.total) // a relaxed tree has more links
	findCuts := func(solver *flow.Solver, d *division) {
		if orderings && d.isWorthOrdering() && d.chainByOrdering(solver) {
			return
		}
		if len(d.terminals) > 1 {
			d.chainByFlow(solver)
		} else {
			d.compareLeafCuts(ctx, solver)
		}
	}
	b.inRounds(ctx, nodes, findCuts, (*division).finishRelaxed)
	if ctx.Err() == nil {
		b.absorbEmptyNodes()
	}
}

// isWorthOrdering reports whether fewer than a quarter of the nodes are contracted. Beyond
// that, an ordering seldom finds a new cut.
func (d *division) isWorthOrdering() bool { return len(d.terminals) > max(2, 3*len(d.ends)) }

func (d *division) flowBetween(solver *flow.Solver, source, sink graph.Node) (value int64, side []graph.Node) {
	d.source = source
	d.sink = sink
	d.net.ClearSinks()
	d.net.AddSink(sink)
	d.countFlows(1, d.net)
	return solver.CutByPushRelabel(d.net, source)
}

// chainByFlow adds the cuts of a flow between the first terminal and the last.
func (d *division) chainByFlow(solver *flow.Solver) {
	last := graph.Node(len(d.terminals) - 1)
	value, side := d.flowBetween(solver, 0, last)
	d.addChain(value, side, solver.Components())
}

// chainByOrdering adds the cuts of the flow that a maximum adjacency ordering gives. It
// reports whether any of them parts terminals.
func (d *division) chainByOrdering(solver *flow.Solver) bool {
	d.source, d.sink = solver.CutByOrdering(d.net, 0)
	d.addChain(d.net.Degree(d.source), []graph.Node{d.source}, solver.Components())
	if d.cuts.count() == 0 {
		return false
	}
	d.orderings.Add(1)
	return true
}

// addChain goes through the source's side and then the flow components. It cuts after each one
// that has a terminal, as long as other terminals remain.
func (d *division) addChain(value int64, side []graph.Node, components [][]graph.Node) {
	var pending []graph.Node
	remaining := len(d.terminals)
	for _, nodes := range slices.Insert(components, 0, side) {
		pending = append(pending, nodes...)
		terminals := d.countTerminals(nodes)
		remaining -= terminals
		if terminals > 0 && remaining > 0 {
			d.cuts.extend(value, pending)
			pending = pending[:0]
		}
	}
	d.report(d.cuts.count())
}

// roots returns one node of each tree of the leaf-cut graph: a terminal, or a node on a cycle.
// All other nodes in that tree are known to be cut from the root by their own links.
func (s *supernode) roots() []graph.Node {
	roots := identity(len(s.terminals))
	firstEnd := graph.Node(len(s.terminals))
	visitedBy := make([]int, len(s.ends)) // the walk that came by, counted from 1
	for start := range s.ends {
		walk := start + 1
		v := firstEnd + graph.Node(start)
		for !s.isTerminal(v) && visitedBy[v-firstEnd] == 0 {
			visitedBy[v-firstEnd] = walk
			v = s.partner[v-firstEnd]
		}
		closesCycle := !s.isTerminal(v) && visitedBy[v-firstEnd] == walk
		if closesCycle {
			roots = append(roots, v)
		}
	}
	return roots
}

// compareLeafCuts cuts roots from each other until one is left, or a cut is new.
func (d *division) compareLeafCuts(ctx context.Context, solver *flow.Solver) {
	firstEnd := graph.Node(len(d.terminals))
	roots := d.roots()
	root := roots[0]
	for _, other := range roots[1:] {
		if ctx.Err() != nil {
			return
		}
		value, side := d.flowBetween(solver, root, other)
		switch {
		case value == d.net.Degree(other):
			d.partner[other-firstEnd] = root
		case value == d.net.Degree(root) && !d.isTerminal(root):
			d.partner[root-firstEnd] = other
			root = other
		default:
			d.cuts.extend(value, side)
			return
		}
	}
}

// finishRelaxed contracts a chain, and returns the parts whose leaf-cut graph has more than
// one tree. The other parts become nodes of the relaxed tree.
func (d *division) finishRelaxed() (open []*supernode) {
	c := chain{contraction: d.contract(keepAllParts), last: int32(d.cuts.count() + 1)}
	c.carryPartners()
	for _, part := range c.part {
		if len(part.roots()) > 1 {
			open = append(open, part)
		} else {
			d.settle(part)
		}
	}
	return open
}

// settle makes a part a node of the relaxed tree. A part without a terminal becomes an empty
// node, with a number from n up.
func (b *builder) settle(part *supernode) {
	node := graph.Node(b.graph.NumNodes()) + graph.Node(part.ends[0])
	if len(part.terminals) > 0 {
		node = part.terminals[0]
	}
	for _, end := range part.ends {
		b.attach(end, node)
	}
}

// chain is a contraction whose sets each hold the one before. Its parts have the positions
// 1 to last, from the source to the sink. The last part is that of the outermost set.
type chain struct {
	*contraction
	last int32
}

func (c chain) positionOf(v graph.Node) int32 {
	if c.cuts.owner[v] == outermost {
		return c.last
	}
	return c.cuts.owner[v]
}

func (c chain) partAt(position int32) *supernode {
	if position == c.last {
		return c.part[outermost]
	}
	return c.part[position]
}

// seenFrom returns the node that stands for v in the part at a position.
func (c chain) seenFrom(position int32, v graph.Node) graph.Node {
	switch {
	case c.positionOf(v) < position:
		return c.setIndex[position-1]
	case c.positionOf(v) > position:
		return graph.Node(c.partAt(position).numNodes() - 1)
	}
	return c.nodeIndex[v]
}

// setPartner adds an arc to the leaf-cut graph of the part at a position.
func (c chain) setPartner(position int32, v, partner graph.Node) {
	part := c.partAt(position)
	end := int(c.seenFrom(position, v)) - len(part.terminals)
	part.partner[end] = c.seenFrom(position, partner)
}

// carryPartners builds the leaf-cut graphs of the parts. Each new link is a minimum cut between
// the source and the sink, and each old link end keeps its partner.
func (c chain) carryPartners() {
	for position := int32(1); position <= c.last; position++ {
		part := c.partAt(position)
		part.partner = make([]graph.Node, len(part.ends))
		if position > 1 {
			c.setPartner(position, c.source, c.sink)
		}
		if position < c.last {
			c.setPartner(position, c.sink, c.source)
		}
	}
	for i, partner := range c.partner {
		v := graph.Node(len(c.terminals) + i)
		c.setPartner(c.positionOf(v), v, partner)
	}
}

// absorbEmptyNodes turns the relaxed tree into a cut tree. It contracts each empty node along
// its heaviest link.
func (b *builder) absorbEmptyNodes() {
	n := graph.Node(b.graph.NumNodes())
	links := b.links[:b.usedLinks.Load()]
	slices.SortStableFunc(links, func(x, y link) int { return cmp.Compare(y.weight, x.weight) })

	into := sets.New(int(n) + 2*len(links))
	b.links = links[:0]
	for _, l := range links {
		u := into.Find(l.ends[0])
		v := into.Find(l.ends[1])
		if max(u, v) >= n {
			into.Join(min(u, v), max(u, v))
		} else {
			b.links = append(b.links, newLink(u, v, l.weight))
		}
	}
}
