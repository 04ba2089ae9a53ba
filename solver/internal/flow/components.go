package flow

import (
	"math"

	"ghsync/solver/graph"
)

// Components returns the flow components of the last cut: the strongly connected
// components of the residual network that lie between the source's side and the
// nodes that still reach a sink. The side together with any prefix of them is a
// minimum cut (Picard and Queyranne, 1980). It takes linear time.
func (s *Solver) Components() [][]graph.Node {
	search := componentSearch{Solver: s, index: make([]int32, s.net.NumNodes())}
	search.closeBothSides()
	for v := range search.index {
		if search.index[v] == 0 {
			search.run(graph.Node(v))
		}
	}
	return search.found
}

// closed is the index of a node that is in a finished component or on either
// side. It is too high to lower any link.
const closed = math.MaxInt32

// componentSearch is Tarjan's search, which finishes a component only after all
// that it reaches.
type componentSearch struct {
	*Solver
	index []int32 // 0 before the visit, then 1 + the position in open, then closed
	open  []graph.Node
	found [][]graph.Node
}

func (c *componentSearch) closeBothSides() {
	var reachSink []graph.Node
	for v, at := range c.net.vertices {
		switch {
		case at.drain == isSink || c.marks[v].stamp == trapped:
			c.index[v] = closed
		case c.room(graph.Node(v)) > 0:
			c.index[v] = closed
			reachSink = append(reachSink, graph.Node(v))
		}
	}
	for i := 0; i < len(reachSink); i++ {
		at := c.net.vertices[reachSink[i]]
		for _, a := range c.net.arcs[at.live:at.end] {
			if c.index[a.head] == 0 && c.residual(a.reverse) > 0 {
				c.index[a.head] = closed
				reachSink = append(reachSink, a.head)
			}
		}
	}
}

func (c *componentSearch) run(start graph.Node) {
	type visit struct {
		node     graph.Node
		arc, low int32
	}
	enter := func(v graph.Node) visit {
		c.open = append(c.open, v)
		c.index[v] = int32(len(c.open))
		return visit{v, c.net.vertices[v].live, c.index[v]}
	}
	for path := []visit{enter(start)}; len(path) > 0; {
		top := &path[len(path)-1]
		if a := top.arc; a < c.net.vertices[top.node].end {
			top.arc++
			switch v := c.net.arcs[a].head; {
			case c.residual(a) == 0:
			case c.index[v] == 0:
				path = append(path, enter(v))
			default:
				top.low = min(top.low, c.index[v])
			}
			continue
		}
		path = path[:len(path)-1]
		if top.low == c.index[top.node] {
			c.finish(int(top.low - 1))
		} else {
			path[len(path)-1].low = min(path[len(path)-1].low, top.low)
		}
	}
}

// finish closes the open nodes from the given position on as one component.
func (c *componentSearch) finish(from int) {
	for _, v := range c.open[from:] {
		c.index[v] = closed
	}
	c.found = append(c.found, append([]graph.Node(nil), c.open[from:]...))
	c.open = c.open[:from]
}
