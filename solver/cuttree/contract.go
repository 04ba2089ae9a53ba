package cuttree

import (
	"slices"

	"ghsync/solver/graph"
)

// contraction turns each cut of a division into a link. The cuts are nested sets, and the nodes
// that a set owns become a part. A part is a new supernode, in which each inner set is contracted
// to one node, and so is the outside. A part with a single terminal is a node of the tree.
type contraction struct {
	*division
	whole     contractible
	part      []*supernode // per set; nil where it has become a node of the tree
	lone      []graph.Node // per set, the terminal of that node
	nodeIndex []graph.Node // per node, its number in the part of its owner
	setIndex  []graph.Node // per set, its number in the part of its parent
}

// contractible is the graph of a division: its network, or the edges of one that was folded.
type contractible interface {
	NumNeighbors(v graph.Node) int
	Degree(v graph.Node) int64
}

// lonePolicy says what becomes of a set that owns fewer than two terminals.
type lonePolicy int

const (
	settleLoneTerminals lonePolicy = iota // it becomes a node of the tree
	keepAllParts                          // it becomes a supernode like any other
)

// contract fills the reserved links, and builds the parts.
func (d *division) contract(policy lonePolicy) *contraction {
	whole := contractible(d.net)
	if d.edges != nil { // the network is that of a folding, so it lacks some nodes
		whole = d.tally()
	}
	sets := len(d.cuts.sets)
	c := &contraction{
		division:  d,
		whole:     whole,
		part:      make([]*supernode, sets),
		lone:      make([]graph.Node, sets),
		nodeIndex: make([]graph.Node, d.numNodes()),
		setIndex:  make([]graph.Node, sets),
	}
	c.placeTerminals(policy)
	c.placeEnds()
	c.reserveEdges()
	c.placeEdges()
	c.placeOutsideEdges()
	return c
}

// parts returns the supernodes that remain.
func (c *contraction) parts() []*supernode {
	return slices.DeleteFunc(c.part, func(part *supernode) bool { return part == nil })
}

// placeTerminals makes the parts, and hands each terminal to that of its set.
func (c *contraction) placeTerminals(policy lonePolicy) {
	count := make([]int32, len(c.part))
	for _, set := range c.cuts.owner[:len(c.terminals)] {
		count[set]++
	}
	for set, terminals := range count {
		if terminals > 1 || policy == keepAllParts {
			c.part[set] = &supernode{terminals: make([]graph.Node, 0, terminals)}
		}
	}
	for v, terminal := range c.terminals {
		set := c.cuts.owner[v]
		if c.part[set] == nil {
			c.lone[set] = terminal
			continue
		}
		c.nodeIndex[v] = graph.Node(len(c.part[set].terminals))
		c.part[set].terminals = append(c.part[set].terminals, terminal)
	}
}

// placeEnds hands each link end, old or new, to its part. The end that faces the
// outside comes last in a part.
func (c *contraction) placeEnds() {
	for i, end := range c.ends {
		v := len(c.terminals) + i
		c.nodeIndex[v] = c.placeEnd(c.cuts.owner[v], end)
	}
	for set := 1; set < len(c.part); set++ {
		link := c.firstLink + set - 1
		c.links[link].weight = c.cuts.sets[set].value
		outer := linkEnd(2 * link)
		inner := outer + 1
		c.setIndex[set] = c.placeEnd(c.cuts.sets[set].parent, outer)
		c.placeEnd(int32(set), inner) // the sets inside it came earlier
	}
}

// placeEnd returns the number of the contracted node that stands for end.
func (c *contraction) placeEnd(set int32, end linkEnd) graph.Node {
	part := c.part[set]
	if part == nil {
		c.attach(end, c.lone[set])
		return noNode
	}
	part.ends = append(part.ends, end)
	return graph.Node(part.numNodes() - 1)
}

// reserveEdges makes room in each part for about as many edges as its own nodes have.
func (c *contraction) reserveEdges() {
	arcs := make([]int32, len(c.part))
	for v, set := range c.cuts.owner {
		arcs[set] += int32(c.whole.NumNeighbors(graph.Node(v)))
	}
	for set, part := range c.part {
		if part != nil {
			spare := arcs[set]/64 + 4 // for the edges that leave the part, which have only one arc in it
			part.edges = make([]graph.Edge, 0, arcs[set]/2+spare)
		}
	}
}

// placeEdges gives each edge to the part of the smallest set around both ends.
// The parts in between see it as an edge to their outside.
func (c *contraction) placeEdges() {
	if c.edges != nil {
		for _, e := range c.edges {
			c.placeEdge(e.U, e.V, e.Weight)
		}
		return
	}
	for v := range graph.Node(c.net.NumNodes()) {
		if c.isSettled(v) {
			continue
		}
		c.net.EachNeighbor(v, func(u graph.Node, weight int64) {
			if v < u {
				c.placeEdge(v, u, weight)
			}
		})
	}
}

// isSettled is a quick test that no part needs the edges of v. It holds where all sets
// around v have become nodes of the tree, and there are at most two of them.
func (c *contraction) isSettled(v graph.Node) bool {
	if c.part[outermost] != nil {
		return false
	}
	owner := c.cuts.owner[v]
	return owner == outermost || (c.part[owner] == nil && c.cuts.sets[owner].parent == outermost)
}

// placeEdge climbs from the sets of both ends, the inner set first, until the two meet.
func (c *contraction) placeEdge(u, v graph.Node, weight int64) {
	a := c.cuts.owner[u]
	b := c.cuts.owner[v]
	u = c.nodeIndex[u]
	v = c.nodeIndex[v]
	for a != b {
		if b == outermost || (a != outermost && a < b) {
			u = c.setIndex[a]
			a = c.cuts.sets[a].parent
		} else {
			v = c.setIndex[b]
			b = c.cuts.sets[b].parent
		}
	}
	if part := c.part[a]; part != nil {
		part.edges = append(part.edges, graph.Edge{U: u, V: v, Weight: weight})
	}
}

// placeOutsideEdges joins each node of a part to the part's outside, with the
// weight by which its edges within the part fall short of its degree.
func (c *contraction) placeOutsideEdges() {
	inside := make([][]int64, len(c.part))
	for set, part := range c.part {
		if part == nil || set == outermost {
			continue
		}
		inside[set] = make([]int64, part.numNodes())
		for _, e := range part.edges {
			inside[set][e.U] += e.Weight
			inside[set][e.V] += e.Weight
		}
	}

	join := func(set int32, v graph.Node, degree int64) {
		if inside[set] != nil && degree > inside[set][v] {
			outside := graph.Node(len(inside[set]) - 1)
			edge := graph.Edge{U: v, V: outside, Weight: degree - inside[set][v]}
			c.part[set].edges = append(c.part[set].edges, edge)
		}
	}
	for v, set := range c.cuts.owner {
		join(set, c.nodeIndex[v], c.whole.Degree(graph.Node(v)))
	}
	for set := 1; set < len(c.part); set++ {
		join(c.cuts.sets[set].parent, c.setIndex[set], c.cuts.sets[set].value)
	}
}
