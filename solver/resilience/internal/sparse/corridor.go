package sparse

// A corridor is a band of nodes on both sides of a cut. All other nodes are merged into two
// terminals, one for each side. A cutter between the terminals then finds the best cuts that run
// within the band, as in KaHIP (Sanders and Schulz, 2011).

const (
	// On each side, a corridor has up to corridorWidth times as many nodes as that side's share of
	// the boundary, and may always have corridorNodes. A short cut thus gets room to wander.
	corridorWidth = 6
	corridorNodes = 400
	// corridorShare is how much of a side's size a corridor may take. The rest anchors the cut.
	corridorShare = 0.6
	// corridorPasses limits the cutter's work, in passes over the corridor's arcs.
	corridorPasses = 100
	// A node with up to hubArcs arcs is never taken for a hub.
	hubArcs = 64
)

// The terminals are the first two nodes of a corridor's network.
const (
	insideTerminal  int32 = 0
	outsideTerminal int32 = 1
	terminals             = 2
)

// corridor numbers its nodes for a network.
type corridor struct {
	split *split
	// nodes[i] is the network's node terminals+i.
	nodes []int32
	// number holds each node's number in the network. It is none outside the corridor.
	number []int32
	// position is a node's distance from the cut. It is negative on the inside.
	position []int32
	// mostArcs keeps out each node that has more arcs.
	mostArcs int
}

func (r *refiner) newCorridor(s *split, mostArcs int) *corridor {
	return &corridor{split: s, number: r.slots, position: make([]int32, terminals), mostArcs: mostArcs}
}

// improveByFlow replaces a cut by the best one in its corridor, and reports whether that is better.
func (r *refiner) improveByFlow(s *split) bool {
	// A hub has far more arcs than the cut has edges. It would be costly to look at, and never moves.
	c := r.newCorridor(s, max(hubArcs, 2*len(s.boundary)))
	defer c.release()
	c.growSide(true, s.insideSize)
	c.growSide(false, s.level.total-s.insideSize)

	net := c.network()
	cutter := newCutter(net, insideTerminal, outsideTerminal, c.position)
	maxWeight := s.goal.weightToBeat(s.measure(), s.level.total)
	best := stage{measure: s.measure()}
	for _, stage := range cutter.run(maxWeight, corridorPasses*len(net.head)) {
		if s.goal.score(stage.measure) > s.goal.score(best.measure) {
			best = stage
		}
	}
	if best.measure == s.measure() {
		return false
	}
	s.move(c.misplaced(cutter.sideOf(best), best.end == sourceEnd))
	return true
}

// growSide adds the nodes of one side that lie nearest to the cut.
func (c *corridor) growSide(inside bool, sideSize int64) {
	s := c.split
	step := int32(1)
	if inside {
		step = -1
	}
	start := len(c.nodes)
	sizeLeft := int64(corridorShare * float64(sideSize))
	add := func(v, position int32) {
		if s.inside[v] != inside || c.number[v] != none || s.level.size[v] > sizeLeft {
			return
		}
		if heads, _ := s.level.neighbours(v); len(heads) > c.mostArcs {
			return
		}
		sizeLeft -= s.level.size[v]
		c.number[v] = int32(terminals + len(c.nodes))
		c.nodes = append(c.nodes, v)
		c.position = append(c.position, position)
	}

	for _, v := range s.boundary {
		add(v, step)
	}
	end := start + max(corridorNodes, corridorWidth*(len(c.nodes)-start))
	for i := start; i < len(c.nodes) && len(c.nodes) < end; i++ {
		heads, _ := s.level.neighbours(c.nodes[i])
		for _, v := range heads {
			if len(c.nodes) < end {
				add(v, c.position[terminals+i]+step)
			}
		}
	}
}

func (c *corridor) terminalOf(v int32) int32 {
	if c.split.inside[v] {
		return insideTerminal
	}
	return outsideTerminal
}

func (c *corridor) network() *network {
	s := c.split
	size := make([]int64, terminals, terminals+len(c.nodes))
	size[insideTerminal] = s.insideSize
	size[outsideTerminal] = s.level.total - s.insideSize

	var edges []edge
	for _, u := range c.nodes {
		size = append(size, s.level.size[u])
		size[c.terminalOf(u)] -= s.level.size[u]

		var toTerminal [terminals]int64
		heads, weights := s.level.neighbours(u)
		for i, v := range heads {
			switch {
			case c.number[v] == none:
				toTerminal[c.terminalOf(v)] += weights[i]
			case u < v:
				edges = append(edges, edge{c.number[u], c.number[v], weights[i]})
			}
		}
		for terminal, weight := range toTerminal {
			if weight > 0 {
				edges = append(edges, edge{c.number[u], int32(terminal), weight})
			}
		}
	}
	edges = append(edges, edge{insideTerminal, outsideTerminal, c.weightBetweenTerminals()})
	return newNetwork(size, edges)
}

// weightBetweenTerminals adds up the edges of the cut whose ends both found no room in the corridor.
func (c *corridor) weightBetweenTerminals() (weight int64) {
	s := c.split
	for _, u := range s.boundary {
		if !s.inside[u] || c.number[u] != none {
			continue
		}
		heads, weights := s.level.neighbours(u)
		for i, v := range heads {
			if !s.inside[v] && c.number[v] == none {
				weight += weights[i]
			}
		}
	}
	return weight
}

// misplaced returns the nodes that must change sides for a side of the network to become the inside,
// or else the outside.
func (c *corridor) misplaced(side []int32, isInside bool) (nodes []int32) {
	inSide := make([]bool, terminals+len(c.nodes))
	for _, v := range side {
		inSide[v] = true
	}
	for _, v := range c.nodes {
		belongsInside := inSide[c.number[v]] == isInside
		if c.split.inside[v] != belongsInside {
			nodes = append(nodes, v)
		}
	}
	return nodes
}

// release leaves the shared array of numbers as it was found.
func (c *corridor) release() {
	for _, v := range c.nodes {
		c.number[v] = none
	}
}
