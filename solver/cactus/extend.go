package cactus

import (
	"slices"

	"ghsync/solver/graph"
	"ghsync/solver/internal/flow"
	"ghsync/solver/internal/sets"
	"ghsync/solver/internal/shrink"
)

// flowComponents are the parts into which the minimum cuts between two nodes divide a graph, in
// a topological order of the residual network: each prefix is such a cut.
type flowComponents struct {
	source  graph.Node
	value   int64
	part    []int32
	members [][]graph.Node
	touches []bool // per part, whether an edge joins it to the one before
}

func newFlowComponents(g *shrink.Graph, u, v graph.Node) flowComponents {
	edges := g.Edges()
	net := flow.NewNetwork(g.NumNodes(), edges)
	net.AddSink(v)
	var solver flow.Solver
	value, side := solver.CutAlone(net, u)
	parts := append([][]graph.Node{side}, solver.Components()...)
	f := flowComponents{source: u, value: value, part: make([]int32, g.NumNodes()), touches: make([]bool, len(parts)+1)}
	for i, nodes := range parts {
		for _, w := range nodes {
			f.part[w] = int32(len(parts) - i)
		}
	}
	for _, e := range edges {
		if p, q := f.part[e.U], f.part[e.V]; p-q == 1 || q-p == 1 {
			f.touches[max(p, q)] = true
		}
	}
	f.members = sets.Members(f.part, len(parts)+1)
	return f
}

// arm is an old cycle without the node that is split, as draft nodes that are a part each.
type arm struct {
	nodes []int32 // by rising part
	last  int32   // the last one's part
}

// extendedBy returns the cactus with the cuts between two nodes added, in linear time. They
// weigh as much as its own, none of which parts the two: both lie in one node x.
//
// So x becomes a path from the one to the other. A cycle at x, with all that hangs on it, either
// shares a part with other nodes, and moves to that part's node on the path. Or it fills parts of
// its own, and is an arm: its two edges at x go to two neighbours on the path. Between those runs
// an edge or, where the new cuts cross each other, a second arm. The published operation takes
// them for a chain, which they need not be once the edge between the two nodes is gone.
func (c *Cactus) extendedBy(f flowComponents) *Cactus {
	d := c.open()
	nodeOfPart := make([]int32, len(f.members))
	for p := range nodeOfPart {
		nodeOfPart[p] = d.newNode()
	}
	arms := c.detach(d, f, nodeOfPart)
	for p, previous := int32(1), nodeOfPart[0]; int(p) < len(f.members); {
		d.addCycle(previous, nodeOfPart[p])
		first := arms[p]
		if first.nodes == nil {
			previous, p = nodeOfPart[p], p+1
			continue
		}
		// Two arms of one cycle mingle in the order, or follow each other with no edge between.
		other := p + 1
		for other <= first.last && arms[other].nodes == nil {
			other++
		}
		var second arm
		if other <= first.last || !f.touches[other] {
			second = arms[other]
		}
		slices.Reverse(second.nodes)
		previous = d.newNode()
		d.addCycle(slices.Concat(nodeOfPart[p:p+1], first.nodes, []int32{previous}, second.nodes)...)
		p = max(first.last, second.last) + 1
	}
	return d.finish()
}

// detach copies the cycles into a draft without the node that is split. It returns the arms, each
// at its first part, and moves all else at that node to the node of its part.
func (c *Cactus) detach(d *draft, f flowComponents, nodeOfPart []int32) (arms []arm) {
	arms = make([]arm, len(f.members))
	n := len(c.NodeOf)
	x := c.NodeOf[f.source]
	for _, v := range c.Nodes[x] {
		d.nodes[v] = nodeOfPart[f.part[v]]
	}
	for _, cycle := range c.Cycles {
		at := slices.Index(cycle, x)
		rest := slices.Concat(cycle[at+1:], cycle[:max(at, 0)])
		first, last := f.part[c.nodeBeyond(cycle, rest[0])], f.part[c.nodeBeyond(cycle, rest[len(rest)-1])]
		for i := range rest {
			rest[i] += int32(n)
		}
		if first > last {
			slices.Reverse(rest)
			first, last = last, first
		}
		size := n - c.before[c.end[x]] + c.before[x] // of the graph's nodes that x reaches through the cycle
		if at == 0 {
			size = c.before[c.end[cycle[len(cycle)-1]]] - c.before[cycle[1]]
		}
		switch {
		case at < 0:
			d.addCycle(rest...)
		case first < last:
			arms[first] = arm{rest, last}
		case size == len(f.members[first]):
			arms[first] = arm{[]int32{d.newNode()}, last}
			d.addCycle(append(rest, arms[first].nodes[0])...)
		default:
			d.addCycle(append(rest, nodeOfPart[first])...)
		}
	}
	return arms
}

// nodeBeyond returns one of the graph's nodes that a cycle reaches through its node x.
func (c *Cactus) nodeBeyond(cycle []int32, x int32) graph.Node {
	if x == cycle[0] {
		return 0
	}
	next, _ := slices.BinarySearch(c.before, c.before[x]+1) // just after the first that is not empty
	return c.Nodes[next-1][0]
}
