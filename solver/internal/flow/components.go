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
	stamp := s.stampWhatReachesASink()
	var between []graph.Node
	for v, at := range s.net.vertices {
		if at.toSinks != isSink && s.marks[v].stamp < stamp {
			between = append(between, graph.Node(v))
		}
	}
	return s.componentsOf(between)
}

// stampWhatReachesASink searches backwards from the deficits, and returns the search's stamp.
func (s *Solver) stampWhatReachesASink() uint32 {
	stamp := s.newSearch()
	queue := s.queue[:0]
	for v, at := range s.net.vertices {
		if at.toSinks != isSink && s.marks[v].stamp != onSide && s.deficit(graph.Node(v)) > 0 {
			s.marks[v].stamp = stamp
			queue = append(queue, graph.Node(v))
		}
	}
	for i := 0; i < len(queue); i++ {
		at := s.net.vertices[queue[i]]
		for _, a := range s.net.arcs[at.live:at.end] {
			if s.marks[a.head].stamp < stamp && s.residual(a.reverse) > 0 && s.net.vertices[a.head].toSinks != isSink {
				s.marks[a.head].stamp = stamp
				queue = append(queue, a.head)
			}
		}
	}
	s.queue = queue
	return stamp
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
	s.marks[start].stamp = stamp
	s.queue = append(s.queue[:0], start)
	for i := 0; i < len(s.queue); i++ {
		at := s.net.vertices[s.queue[i]]
		s.work += int(at.end - at.live)
		for a := at.live; a < at.end; a++ {
			v := s.net.arcs[a].head
			if s.marks[v].stamp >= stamp || s.residual(a) <= 0 || s.net.vertices[v].toSinks == isSink {
				continue
			}
			if s.deficit(v) > 0 {
				return true
			}
			s.marks[v].stamp = stamp
			s.queue = append(s.queue, v)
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
	c := componentSearch{Solver: s}
	stamp := s.newSearch()
	for _, v := range nodes {
		s.marks[v].stamp = stamp
		s.marks[v].link = 0
	}
	for _, v := range nodes {
		if s.marks[v].link == 0 {
			c.run(v)
		}
	}
	return c.found
}

// visit is a node on the search's path.
type visit struct {
	node graph.Node
	arc  int32 // the next arc to follow
	low  int32 // the lowest index that the node is known to reach
}

func (c *componentSearch) run(start graph.Node) {
	path := []visit{c.enter(start)}
	for len(path) > 0 {
		top := &path[len(path)-1]
		if top.arc < c.net.vertices[top.node].end {
			a := top.arc
			top.arc++
			v := c.net.arcs[a].head
			if c.residual(a) == 0 || c.marks[v].stamp != c.stamp {
				continue
			}
			if c.marks[v].link == 0 {
				path = append(path, c.enter(v))
			} else {
				top.low = min(top.low, c.marks[v].link)
			}
			continue
		}

		path = path[:len(path)-1]
		if top.low == c.marks[top.node].link {
			c.finish(int(top.low - 1))
		} else {
			parent := &path[len(path)-1]
			parent.low = min(parent.low, top.low)
		}
	}
}

func (c *componentSearch) enter(v graph.Node) visit {
	c.open = append(c.open, v)
	index := int32(len(c.open))
	c.marks[v].link = index
	return visit{node: v, arc: c.net.vertices[v].live, low: index}
}

// finish closes the open nodes from the given position on as one component.
func (c *componentSearch) finish(from int) {
	for _, v := range c.open[from:] {
		c.marks[v].link = closed
	}
	c.found = append(c.found, append([]graph.Node(nil), c.open[from:]...))
	c.open = c.open[:from]
}
