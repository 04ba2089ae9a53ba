package cuttree

import (
	"slices"

	"ghsync/solver/graph"
)

// contraction turns each set of a division into a link, and the nodes that it owns
// into a part: a new supernode, with each inner set and the outside contracted, or
// a node of the tree if it has a single terminal.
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

// contract fills the reserved links. With keepAll, every set becomes a supernode.
func (d *division) contract(keepAll bool) *contraction {
	whole := contractible(d.net)
	if d.edges != nil { // they were not traded for the network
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
	c.placeTerminals(keepAll)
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

func (c *contraction) placeTerminals(keepAll bool) {
	count := make([]int32, len(c.part))
	for _, set := range c.cuts.owner[:len(c.terminals)] {
		count[set]++
	}
	for set, terminals := range count {
		if terminals > 1 || keepAll {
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
		c.setIndex[set] = c.placeEnd(c.cuts.sets[set].parent, linkEnd(2*link))
		c.placeEnd(int32(set), linkEnd(2*link+1)) // the sets inside it came earlier
	}
}

// placeEnd returns the number of the contracted node that stands for end.
func (c *contraction) placeEnd(set int32, end linkEnd) graph.Node {
	part := c.part[set]
	if part == nil {
		c.attach(end, c.lone[set])
		return -1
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
			part.edges = make([]graph.Edge, 0, int(arcs[set]/2+arcs[set]/64)+4)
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
		owner := c.cuts.owner[v]
		if c.part[outermost] == nil && (owner == outermost || c.part[owner] == nil && c.cuts.sets[owner].parent == outermost) {
			continue // no part that is left holds v
		}
		c.net.EachNeighbor(v, func(u graph.Node, weight int64) {
			if v < u {
				c.placeEdge(v, u, weight)
			}
		})
	}
}

func (c *contraction) placeEdge(u, v graph.Node, weight int64) {
	a, b := c.cuts.owner[u], c.cuts.owner[v]
	u, v = c.nodeIndex[u], c.nodeIndex[v]
	for a != b {
		if b == outermost || a != outermost && a < b {
			a, u = c.cuts.sets[a].parent, c.setIndex[a]
		} else {
			b, v = c.cuts.sets[b].parent, c.setIndex[b]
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
			c.part[set].edges = append(c.part[set].edges, graph.Edge{U: v, V: outside, Weight: degree - inside[set][v]})
		}
	}
	for v, set := range c.cuts.owner {
		join(set, c.nodeIndex[v], c.whole.Degree(graph.Node(v)))
	}
	for set := 1; set < len(c.part); set++ {
		join(c.cuts.sets[set].parent, c.setIndex[set], c.cuts.sets[set].value)
	}
}
