package cactus

import (
	"context"
	"slices"

	"ghsync/solver/graph"
	"ghsync/solver/internal/flow"
	"ghsync/solver/internal/tie"
)

// localWork is how many arcs a flow may scan for each arc of its source, and still count as local.
var localWork = 64

// The parts of a chain are numbered from 1. A node in no such part has one of these.
const (
	noPart   = 0
	sinkPart = -1
)

// splitter adds the minimum cuts of one task to the draft, chain by chain.
type splitter struct {
	*builder
	task
	net   *flow.Network
	sinks []graph.Node
	// sinkNode is the draft node of the sinks, and of all that no minimum cut parts from them.
	sinkNode int32

	part  []int32      // per node, its part in the chain at hand
	local []graph.Node // per node, its position in that part

	credit int    // how many arcs the flows from random nodes may still scan
	draws  uint64 // how many random nodes have been drawn
}

// split grows a set of sinks from one node, and cuts each next neighbour from the sinks. The
// minimum cuts that part two neighbours form a chain. All other minimum cuts are unions of the
// chain's consecutive parts, or lie within one part. The loop goes on with the sinks' part, so its
// flows mostly stay local. Each other part becomes a task.
//
// Some flows are not local, as when they have to go round a ring. Then as much work again is spent
// on nodes in random order. That spreads the sinks, and the k-th flow covers about 1/k of the graph.
func (b *builder) split(ctx context.Context, t task) {
	start := t.firstSink()
	s := splitter{
		builder:  b,
		task:     t,
		net:      flow.NewNetwork(t.size(), t.graph.Edges()),
		sinkNode: t.nodeOf[start],
		part:     make([]int32, t.size()),
		local:    make([]graph.Node, t.size()),
	}
	s.addSinks(start)

	for i := 0; i < len(s.sinks) && ctx.Err() == nil; i++ {
		neighbors, _ := t.graph.Neighbors(s.sinks[i])
		for _, v := range neighbors {
			if s.part[v] == sinkPart {
				continue
			}
			scanned := s.cutFromSinks(v)
			ownArcs, _ := t.graph.Neighbors(v)
			s.credit += max(0, scanned-localWork*len(ownArcs))
			s.cutRandomNodes()
		}
	}
}

// firstSink returns the best-connected node, and at every second depth a random one. A random
// start halves a long chain of parts, where a start at the chain's end takes off only one part.
func (t task) firstSink() graph.Node {
	if t.depth%2 == 1 {
		return t.randomNode(0)
	}
	highest := slices.Max(t.graph.Degree)
	return graph.Node(slices.Index(t.graph.Degree, highest))
}

// randomNode depends only on the task's size and the number of the draw.
func (t task) randomNode(draw uint64) graph.Node {
	n := uint64(t.size())
	return graph.Node(tie.Mix(n, draw) % n)
}

// cutRandomNodes spends the credit. A draw costs 1 even if it hits a sink.
func (s *splitter) cutRandomNodes() {
	for s.credit > 0 && len(s.sinks) < s.size() {
		s.draws++
		s.credit--
		v := s.randomNode(s.draws)
		if s.part[v] != sinkPart {
			s.credit -= s.cutFromSinks(v)
		}
	}
}

// cutFromSinks adds the minimum cuts between v and the sinks, and makes sinks of v and those
// cuts' sides. It returns the number of arcs scanned.
func (s *splitter) cutFromSinks(v graph.Node) (scanned int) {
	value, side := s.solver.CutAlone(s.net, v)
	if value > s.value {
		s.nodes.Join(s.sinkNode, s.nodeOf[v])
		s.addSinks(v)
	} else {
		parts := [][]graph.Node{slices.Clone(side)}
		s.addIfChain(append(parts, s.solver.NearComponents()...))
	}

	scanned = s.solver.Work()
	s.work += scanned
	return scanned
}

// addIfChain adds the cuts between the components of a flow, and makes sinks of their nodes. It does
// nothing if the components form no chain. That happens only if the source is not next to a sink.
func (s *splitter) addIfChain(components [][]graph.Node) {
	for i, nodes := range components {
		for j, u := range nodes {
			s.part[u] = int32(i + 1)
			s.local[u] = graph.Node(j)
		}
	}

	all := slices.Concat(components...)
	if s.isChain(components) {
		s.addChain(components)
		s.addSinks(all...)
		return
	}
	for _, u := range all {
		s.part[u] = noPart
	}
}

// isChain reports whether the flow components have just one topological order, so that its
// prefixes are all the minimum cuts. That is so when each has an edge to the one before.
func (s *splitter) isChain(components [][]graph.Node) bool {
	for i := 2; i < len(components); i++ {
		partBefore := int32(i) // Parts are numbered from 1.
		if !s.touches(components[i], partBefore) {
			return false
		}
	}
	return true
}

// touches reports whether an edge leads from some of the nodes to a part.
func (s *splitter) touches(nodes []graph.Node, part int32) bool {
	for _, u := range nodes {
		neighbors, _ := s.graph.Neighbors(u)
		for _, v := range neighbors {
			if s.part[v] == part {
				return true
			}
		}
	}
	return false
}

func (s *splitter) addSinks(nodes ...graph.Node) {
	for _, v := range nodes {
		s.net.AddSink(v)
		s.part[v] = sinkPart
	}
	s.sinks = append(s.sinks, nodes...)
}
