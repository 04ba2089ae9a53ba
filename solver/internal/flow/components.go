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
		if at.toSinks != isSink && s.marks[v].stamp != onSide && s.deficit(graph.Node(v)) > 0 {
			s.marks[v].stamp, reachSink = stamp, append(reachSink, graph.Node(v))
		}
	}
	for i := 0; i < len(reachSink); i++ {
		at := s.net.vertices[reachSink[i]]
		for _, a := range s.net.arcs[at.live:at.end] {
			if s.marks[a.head].stamp < stamp && s.residual(a.reverse) > 0 && s.net.vertices[a.head].toSinks != isSink {
				s.marks[a.head].stamp, reachSink = stamp, append(reachSink, a.head)
			}
		}
	}
	s.queue = reachSink
	var between []graph.Node
	for v, at := range s.net.vertices {
		if at.toSinks != isSink && s.marks[v].stamp < stamp {
			between = append(between, graph.Node(v))
		}
	}
	return s.componentsOf(between)
}

// NearComponents returns what [Solver.Components] does, for a connected network, by
// searches from the side outwards. That is quick where deficits are near.
func (s *Solver) NearComponents() [][]graph.Node {
	known := len(s.side)
	for i := 0; i < len(s.side); i++ {
		at := s.net.vertices[s.side[i]]
		for _, a := range s.net.arcs[at.live:at.end] {
			if s.net.vertices[a.head].toSinks == isSink || s.marks[a.head].stamp == onSide || s.deficit(a.head) > 0 {
				continue
			}
			if !s.reachesDeficit(a.head) {
				s.addToSide(s.queue)
			}
		}
	}
	between := slices.Clone(s.side[known:])
	s.side = s.side[:known]
	return s.componentsOf(between)
}

// reachesDeficit searches the residual network from start. If it meets no deficit, it
// leaves all that start reaches in the queue.
func (s *Solver) reachesDeficit(start graph.Node) bool {
	stamp := s.newSearch()
	s.marks[start].stamp, s.queue = stamp, append(s.queue[:0], start)
	for i := 0; i < len(s.queue); i++ {
		at := s.net.vertices[s.queue[i]]
		s.work += int(at.end - at.live)
		for a := at.live; a < at.end; a++ {
			if v := s.net.arcs[a].head; s.marks[v].stamp < stamp && s.residual(a) > 0 && s.net.vertices[v].toSinks != isSink {
				if s.deficit(v) > 0 {
					return true
				}
				s.marks[v].stamp, s.queue = stamp, append(s.queue, v)
			}
		}
	}
	return false
}

// closed is the index of a node that is in a finished component. It is too high to
// lower any link.
const closed = math.MaxInt32

// componentSearch is Tarjan's search, which finishes a component only after all
// that it reaches. It keeps to the nodes that carry the latest stamp, and has their
// index in their link: 0 before the visit, then 1 + the position in open, then closed.
type componentSearch struct {
	*Solver
	open  []graph.Node
	found [][]graph.Node
}

func (s *Solver) componentsOf(nodes []graph.Node) [][]graph.Node {
	c, stamp := componentSearch{Solver: s}, s.newSearch()
	for _, v := range nodes {
		s.marks[v].stamp, s.marks[v].link = stamp, 0
	}
	for _, v := range nodes {
		if s.marks[v].link == 0 {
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
		c.marks[v].link = int32(len(c.open))
		return visit{v, c.net.vertices[v].live, c.marks[v].link}
	}
	for path := []visit{enter(start)}; len(path) > 0; {
		top := &path[len(path)-1]
		if a := top.arc; a < c.net.vertices[top.node].end {
			top.arc++
			switch v := c.net.arcs[a].head; {
			case c.residual(a) == 0 || c.marks[v].stamp != c.stamp:
			case c.marks[v].link == 0:
				path = append(path, enter(v))
			default:
				top.low = min(top.low, c.marks[v].link)
			}
			continue
		}
		path = path[:len(path)-1]
		if top.low == c.marks[top.node].link {
			c.finish(int(top.low - 1))
		} else {
			path[len(path)-1].low = min(path[len(path)-1].low, top.low)
		}
	}
}

// finish closes the open nodes from the given position on as one component.
func (c *componentSearch) finish(from int) {
	for _, v := range c.open[from:] {
		c.marks[v].link = closed
	}
	c.found = append(c.found, append([]graph.Node(nil), c.open[from:]...))
	c.open = c.open[:from]
}
