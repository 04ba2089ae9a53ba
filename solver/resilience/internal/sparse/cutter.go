package sparse

// cutter finds ever more balanced cuts between two nodes, each as light as a maximum flow can make
// it. This is FlowCutter (Hamann and Strasser, 2016), with weights.
//
// Each end of the flow has a territory, which is all that it can reach through arcs with room.
// Under a maximum flow, the border of either territory is a minimum cut. The smaller territory is
// closed for good, and one node beyond its border becomes the new tip of that end. That step is
// called piercing. If the two tips are then connected, the flow grows.
//
// Invariant: all arcs out of an end's closed nodes are full, so new flow runs only from tip to tip.
type cutter struct {
	*network
	// position orders the nodes from the source's side, where it is low, to the sink's.
	position []int32
	ends     [2]territory
	flow     int64
}

// territory is what one end of the flow can reach.
type territory struct {
	tip     int32
	holds   []bool
	members []int32 // the closed ones first
	size    int64

	closedCount int
	closedSize  int64
	// border lists the nodes beyond the closed members. Some may have been taken since.
	border []int32
}

// stage is a cut that the cutter has passed: one side is the first count members of an end.
type stage struct {
	measure
	end, count int
}

func newCutter(net *network, source, sink int32, position []int32) *cutter {
	c := &cutter{network: net, position: position}
	for end, tip := range []int32{source, sink} {
		c.ends[end] = territory{tip: tip, holds: make([]bool, len(net.size))}
	}
	return c
}

func (c *cutter) sideOf(s stage) []int32 { return c.ends[s.end].members[:s.count] }

// run returns the most balanced cut that it meets of each weight, by rising weight. It ends when
// the two sides are even, when a cut would be heavier than maxWeight, or when maxWork is spent.
func (c *cutter) run(maxWeight int64, maxWork int) (stages []stage) {
	if !c.growFlow(sourceEnd, maxWeight) {
		return nil
	}
	c.explore(sourceEnd)
	c.explore(sinkEnd)

	for {
		end := sourceEnd
		if c.ends[sinkEnd].size < c.ends[sourceEnd].size {
			end = sinkEnd
		}
		own := &c.ends[end]
		c.closeTerritory(own)
		stages = keepMostBalanced(stages, c.stageOf(end))

		tip, connects := c.choosePiercing(end)
		if own.size >= c.total-own.size || tip == none || c.work > maxWork {
			return stages
		}
		own.tip = tip
		if connects {
			if !c.growFlow(end, maxWeight) {
				return stages
			}
			c.forgetOpenMembers(1 - end)
			c.explore(1 - end)
		}
		c.explore(end)
	}
}

// growFlow makes the flow a maximum one again, and reports whether it is still within maxWeight.
func (c *cutter) growFlow(end int, maxWeight int64) bool {
	c.flow += c.augment(end, c.ends[end].tip, c.ends[1-end].tip, maxWeight-c.flow)
	return c.flow <= maxWeight
}

func (c *cutter) stageOf(end int) stage {
	own := &c.ends[end]
	return stage{measure: measureOf(c.flow, own.size, c.total), end: end, count: len(own.members)}
}

// keepMostBalanced adds a stage unless an earlier one is as balanced. It drops one that is as heavy.
func keepMostBalanced(stages []stage, next stage) []stage {
	if len(stages) == 0 {
		return append(stages, next)
	}
	last := &stages[len(stages)-1]
	switch {
	case next.smaller <= last.smaller:
	case next.weight == last.weight:
		*last = next
	default:
		stages = append(stages, next)
	}
	return stages
}

// explore adds to an end's territory all that its tip can reach.
func (c *cutter) explore(end int) {
	own := &c.ends[end]
	room := c.room[end]
	next := len(own.members)
	own.holds[own.tip] = true
	own.members = append(own.members, own.tip)
	for ; next < len(own.members); next++ {
		u := own.members[next]
		own.size += c.size[u]
		c.work += c.first[u+1] - c.first[u]
		for a := c.first[u]; a < c.first[u+1]; a++ {
			v := c.head[a]
			if room[a] > 0 && !own.holds[v] {
				own.holds[v] = true
				own.members = append(own.members, v)
			}
		}
	}
}

// forgetOpenMembers shrinks a territory to its closed members, since new flow may have cut off the others.
func (c *cutter) forgetOpenMembers(end int) {
	own := &c.ends[end]
	for _, v := range own.members[own.closedCount:] {
		own.holds[v] = false
	}
	own.members = own.members[:own.closedCount]
	own.size = own.closedSize
}

func (c *cutter) closeTerritory(own *territory) {
	for _, u := range own.members[own.closedCount:] {
		c.closed[u] = true
		for _, v := range c.head[c.first[u]:c.first[u+1]] {
			if !own.holds[v] {
				own.border = append(own.border, v)
			}
		}
	}
	own.closedCount = len(own.members)
	own.closedSize = own.size
}

// choosePiercing returns the next tip of an end, or none. It prefers a node that the other end
// cannot reach, since that adds no weight. Among equals it takes the one nearest to its own side.
// The result connects says that the other end can reach the node.
func (c *cutter) choosePiercing(end int) (tip int32, connects bool) {
	own := &c.ends[end]
	other := &c.ends[1-end]
	c.work += len(own.border)

	tip = none
	stillBorder := own.border[:0]
	for _, v := range own.border {
		if c.closed[v] || v == other.tip {
			continue
		}
		stillBorder = append(stillBorder, v)
		isFirst := tip == none
		avoidsFlow := connects && !other.holds[v]
		if isFirst || avoidsFlow || other.holds[v] == connects && c.isNearer(end, v, tip) {
			tip = v
			connects = other.holds[v]
		}
	}
	own.border = stillBorder
	return tip, connects
}

func (c *cutter) isNearer(end int, u, v int32) bool {
	if end == sourceEnd {
		return c.position[u] < c.position[v]
	}
	return c.position[u] > c.position[v]
}
