package cactus

import (
	"context"
	"slices"

	"ghsync/solver/graph"
	"ghsync/solver/internal/flow"
	"ghsync/solver/internal/tie"
)

// localWork is how many arcs a flow may scan for each of its source's, and count as local.
var localWork = 64

// split grows a set of sinks from one node, and cuts each next neighbour from it. The
// minimum cuts that part two neighbours form a chain. All others are unions of its
// consecutive parts, or lie within one part. The sinks' part is what this loop goes
// on with, so its flows mostly stay local, and each other part becomes a task.
//
// Where they do not, as when flow has to go round a ring, as much work again is spent on
// nodes in random order. That spreads the sinks, and the k-th flow covers about 1/k of the graph.
func (b *builder) split(ctx context.Context, t task) {
	n := len(t.nodeOf)
	start := graph.Node(slices.Index(t.graph.Degree, slices.Max(t.graph.Degree)))
	if t.depth%2 == 1 { // a random start halves a long chain of parts, where one at its end takes off only one
		start = graph.Node(tie.Mix(uint64(n), 0) % uint64(n))
	}
	s := splitter{builder: b, task: t, part: make([]int32, n), local: make([]graph.Node, n), sinkNode: t.nodeOf[start]}
	s.net = flow.NewNetwork(n, t.graph.Edges())
	s.addSinks(start)
	credit, draws := 0, uint64(0)
	for i := 0; i < len(s.sinks) && ctx.Err() == nil; i++ {
		heads, _ := t.graph.Neighbors(s.sinks[i])
		for _, v := range heads {
			if s.part[v] == sink {
				continue
			}
			own, _ := t.graph.Neighbors(v)
			scanned := s.cutFromSinks(v)
			b.work += scanned
			for credit += max(0, scanned-localWork*len(own)); credit > 0 && len(s.sinks) < n; credit-- {
				draws++
				if u := graph.Node(tie.Mix(uint64(n), draws) % uint64(n)); s.part[u] != sink {
					scanned = s.cutFromSinks(u)
					credit, b.work = credit-scanned, b.work+scanned
				}
			}
		}
	}
}

// cutFromSinks adds the minimum cuts between v and the sinks, and makes sinks of v and
// their sides. It does neither if the cuts form no chain, which happens only where v is
// not next to a sink. It returns the number of arcs scanned.
func (s *splitter) cutFromSinks(v graph.Node) (work int) {
	value, side := s.solver.CutAlone(s.net, v)
	if value > s.value {
		s.nodes.Join(s.sinkNode, s.nodeOf[v])
		s.addSinks(v)
		return s.solver.Work()
	}
	chain := append([][]graph.Node{slices.Clone(side)}, s.solver.NearComponents()...)
	for i, nodes := range chain {
		for j, u := range nodes {
			s.part[u], s.local[u] = int32(i+1), graph.Node(j)
		}
	}
	all := slices.Concat(chain...)
	if s.isChain(chain) {
		s.addChain(chain)
		s.addSinks(all...)
	} else {
		for _, u := range all {
			s.part[u] = 0
		}
	}
	return s.solver.Work()
}

// isChain reports whether the flow components have just one topological order, so that
// its prefixes are all the minimum cuts. So it is when each has an edge to the one before.
func (s *splitter) isChain(components [][]graph.Node) bool {
	for i := 2; i < len(components); i++ {
		joined := slices.ContainsFunc(components[i], func(u graph.Node) bool {
			heads, _ := s.graph.Neighbors(u)
			return slices.ContainsFunc(heads, func(v graph.Node) bool { return s.part[v] == int32(i) })
		})
		if !joined {
			return false
		}
	}
	return true
}

func (s *splitter) addSinks(nodes ...graph.Node) {
	for _, v := range nodes {
		s.net.AddSink(v)
		s.part[v] = sink
	}
	s.sinks = append(s.sinks, nodes...)
}
