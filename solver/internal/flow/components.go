package flow

import (
	"math"
	"slices"

	"ghsync/solver/graph"
)

// Components returns the flow components of the last cut: the strongly connected
// components of the residual network that lie between the source's side and the
// nodes that still reach a sink. The side together with any prefix of them is a
// minimum cut (Picard and Queyranne, 1980). It takes linear time.
func (s *Solver) Components() [][]graph.Node {
	stamp, reachSink := s.newSearch(), s.queue[:0]
	for v, at := range s.net.vertices {
		if at.drain != isSink && s.marks[v].stamp != trapped && s.room(graph.Node(v)) > 0 {
			s.marks[v].stamp, reachSink = stamp, append(reachSink, graph.Node(v))
		}
	}
	for i := 0; i < len(reachSink); i++ {
		at := s.net.vertices[reachSink[i]]
		for _, a := range s.net.arcs[at.live:at.end] {
			if s.marks[a.head].stamp < stamp && s.residual(a.reverse) > 0 && s.net.vertices[a.head].drain != isSink {
				s.marks[a.head].stamp, reachSink = stamp, append(reachSink, a.head)
			}
		}
	}
	s.queue = reachSink
	var between []graph.Node
	for v, at := range s.net.vertices {
		if at.drain != isSink && s.marks[v].stamp < stamp {
			between = append(between, graph.Node(v))
		}
	}
	return s.componentsOf(between)
}

// NearComponents returns what [Solver.Components] does, for a connected network, by
// searches from the side outwards. That is quick where room is near.
func (s *Solver) NearComponents() [][]graph.Node {
	known := len(s.side)
	for i := 0; i < len(s.side); i++ {
		at := s.net.vertices[s.side[i]]
		for _, a := range s.net.arcs[at.live:at.end] {
			if s.net.vertices[a.head].drain == isSink || s.marks[a.head].stamp == trapped || s.room(a.head) > 0 {
				continue
			}
			if s.active = append(s.active[:0], a.head); !s.surround(0) {
				s.trap(s.queue)
			}
		}
	}
	between := slices.Clone(s.side[known:])
	s.side = s.side[:known]
	return s.componentsOf(between)
}

// closed is the index of a node that is in a finished component. It is too high to
// lower any link.
const closed = math.MaxInt32

// componentSearch is Tarjan's search, which finishes a component only after all
// that it reaches. It keeps to the nodes that carry the latest stamp, and has their
// index in their level: 0 before the visit, then 1 + the position in open, then closed.
type componentSearch struct {
	*Solver
	open  []graph.Node
	found [][]graph.Node
}

func (s *Solver) componentsOf(nodes []graph.Node) [][]graph.Node {
	c, stamp := componentSearch{Solver: s}, s.newSearch()
	for _, v := range nodes {
		s.marks[v].stamp, s.marks[v].level = stamp, 0
	}
	for _, v := range nodes {
		if s.marks[v].level == 0 {
			c.run(v)
		}
	}
	return c.found
}

func (c *componentSearch) run(start graph.Node) {
	type visit struct {
		node     graph.Node
		arc, low int32
	}
	enter := func(v graph.Node) visit {
		c.open = append(c.open, v)
		c.marks[v].level = int32(len(c.open))
		return visit{v, c.net.vertices[v].live, c.marks[v].level}
	}
	for path := []visit{enter(start)}; len(path) > 0; {
		top := &path[len(path)-1]
		if a := top.arc; a < c.net.vertices[top.node].end {
			top.arc++
			switch v := c.net.arcs[a].head; {
			case c.residual(a) == 0 || c.marks[v].stamp != c.stamp:
			case c.marks[v].level == 0:
				path = append(path, enter(v))
			default:
				top.low = min(top.low, c.marks[v].level)
			}
			continue
		}
		path = path[:len(path)-1]
		if top.low == c.marks[top.node].level {
			c.finish(int(top.low - 1))
		} else {
			path[len(path)-1].low = min(path[len(path)-1].low, top.low)
		}
	}
}

// finish closes the open nodes from the given position on as one component.
func (c *componentSearch) finish(from int) {
	for _, v := range c.open[from:] {
		c.marks[v].level = closed
	}
	c.found = append(c.found, append([]graph.Node(nil), c.open[from:]...))
	c.open = c.open[:from]
}
