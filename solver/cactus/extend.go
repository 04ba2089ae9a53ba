package cactus

import (
	"slices"

	"ghsync/solver/graph"
	"ghsync/solver/internal/flow"
	"ghsync/solver/internal/sets"
	"ghsync/solver/internal/shrink"
)

// flowComponents are the parts into which the minimum cuts between two nodes divide a graph.
// They are in a topological order of the residual network, so each prefix is such a cut.
// Part 0 has the sink, and the last part has the source.
type flowComponents struct {
	source  graph.Node
	value   int64
	part    []int32        // per node
	members [][]graph.Node // per part
	touches []bool         // per part, whether an edge joins it to the part before
}

func newFlowComponents(g *shrink.Graph, source, sink graph.Node) flowComponents {
	edges := g.Edges()
	net := flow.NewNetwork(g.NumNodes(), edges)
	net.AddSink(sink)
	var solver flow.Solver
	value, side := solver.CutAlone(net, source)

	// The solver lists the parts from the source on, and leaves out the sink's.
	listed := append([][]graph.Node{side}, solver.Components()...)
	parts := len(listed) + 1
	f := flowComponents{
		source:  source,
		value:   value,
		part:    make([]int32, g.NumNodes()),
		touches: make([]bool, parts),
	}
	for i, nodes := range listed {
		for _, v := range nodes {
			f.part[v] = int32(len(listed) - i)
		}
	}
	f.members = sets.Members(f.part, parts)

	for _, e := range edges {
		earlier := min(f.part[e.U], f.part[e.V])
		later := max(f.part[e.U], f.part[e.V])
		if later == earlier+1 {
			f.touches[later] = true
		}
	}
	return f
}

// extendedBy returns the cactus with the cuts between two nodes added, in linear time. The new
// cuts weigh as much as the old ones. No old cut parts the two nodes, so both lie in one node x.
//
// So x becomes a path from the one to the other. Take a cycle at x, with all that hangs on it.
// If it shares a part with other nodes, it moves to that part's node on the path. If it fills
// parts of its own, it is an arm: its two edges at x go to two neighbours on the path. Between
// those neighbours runs an edge or, where the new cuts cross each other, a second arm.
//
// The published operation takes the new cuts for a chain. They need not be one once the edge
// between the two nodes is gone.
func (c *Cactus) extendedBy(f flowComponents) *Cactus {
	e := extension{
		old:        c,
		draft:      c.open(),
		flow:       f,
		nodeOfPart: make([]int32, len(f.members)),
		arms:       make([]arm, len(f.members)),
	}
	for p := range e.nodeOfPart {
		e.nodeOfPart[p] = e.newNode()
	}

	e.detach()
	e.layPath()
	return e.finish()
}

// extension splits one node of an old cactus into a path.
type extension struct {
	*draft
	old        *Cactus
	flow       flowComponents
	nodeOfPart []int32 // each part's draft node on the path
	arms       []arm   // each arm, at its first part
}

// arm is an old cycle without the node that is split. Each of its draft nodes is a whole part.
type arm struct {
	nodes    []int32 // by rising part
	lastPart int32
}

// detach copies the old cycles into the draft, and takes apart the node that is split.
func (e *extension) detach() {
	x := e.old.NodeOf[e.flow.source]
	for _, v := range e.old.Nodes[x] {
		e.nodes[v] = e.nodeOfPart[e.flow.part[v]]
	}
	for _, cycle := range e.old.Cycles {
		if at := slices.Index(cycle, x); at >= 0 {
			e.detachCycle(cycle, at)
		} else {
			e.addCycle(e.old.allInDraft(cycle)...)
		}
	}
}

// detachCycle takes a cycle off the node that is split, which is cycle[at].
// The cycle becomes an arm, or moves to the node of its part.
func (e *extension) detachCycle(cycle []int32, at int) {
	rest := slices.Concat(cycle[at+1:], cycle[:at])
	first := e.flow.part[e.old.nodeBeyond(cycle, rest[0])]
	last := e.flow.part[e.old.nodeBeyond(cycle, rest[len(rest)-1])]
	for i, x := range rest {
		rest[i] = e.old.inDraft(x)
	}
	if first > last {
		slices.Reverse(rest)
		first, last = last, first
	}

	switch {
	case first < last:
		e.arms[first] = arm{nodes: rest, lastPart: last}
	case e.old.reachedThrough(cycle, at) == len(e.flow.members[first]):
		// The cycle fills one part, so it hangs on an arm of one new node.
		hook := e.newNode()
		e.arms[first] = arm{nodes: []int32{hook}, lastPart: last}
		e.addCycle(append(rest, hook)...)
	default:
		e.addCycle(append(rest, e.nodeOfPart[first])...)
	}
}

// layPath joins the parts' nodes and the arms, in the order of the parts.
func (e *extension) layPath() {
	previous := e.nodeOfPart[0]
	for p := int32(1); int(p) < len(e.nodeOfPart); {
		node := e.nodeOfPart[p]
		e.addCycle(previous, node)

		first := e.arms[p]
		if first.nodes == nil {
			previous = node
			p++
			continue
		}

		// The cycle goes out along the first arm, and back along the second.
		second := e.secondArm(p)
		slices.Reverse(second.nodes)
		exit := e.newNode()
		e.addCycle(slices.Concat([]int32{node}, first.nodes, []int32{exit}, second.nodes)...)
		previous = exit
		p = max(first.lastPart, second.lastPart) + 1
	}
}

// secondArm returns the arm that shares a cycle with the one at part p, or an empty arm.
// Two such arms mingle in the order of the parts, or follow each other with no edge between.
func (e *extension) secondArm(p int32) arm {
	last := e.arms[p].lastPart
	for other := p + 1; other <= last; other++ {
		if e.arms[other].nodes != nil {
			return e.arms[other]
		}
	}
	if !e.flow.touches[last+1] {
		return e.arms[last+1]
	}
	return arm{}
}

// reachedThrough counts the graph's nodes that the node cycle[at] reaches through the cycle.
func (c *Cactus) reachedThrough(cycle []int32, at int) int {
	if at == 0 {
		return c.stretchSize(cycle[1], cycle[len(cycle)-1])
	}
	return len(c.NodeOf) - c.stretchSize(cycle[at], cycle[at])
}

// nodeBeyond returns one of the graph's nodes that a cycle reaches through its node x.
func (c *Cactus) nodeBeyond(cycle []int32, x int32) graph.Node {
	if x == cycle[0] {
		return 0
	}
	// The count in before first rises just after the first node from x on that is not empty.
	next, _ := slices.BinarySearch(c.before, c.before[x]+1)
	return c.Nodes[next-1][0]
}
