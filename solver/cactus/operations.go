package cactus

import (
	"slices"

	"ghsync/solver/graph"
)

// Three of the four operations of the dynamic cactus follow. Each takes linear time.

// without returns the cactus of the cuts that do not part u from v, or nil if there
// are none. It merges the nodes at which the way between them changes cycle.
func (c *Cactus) without(u, v graph.Node) *Cactus {
	d, n := c.open(), int32(len(c.NodeOf))
	d.nodes.Join(u, v)
	for _, cycle := range c.Cycles {
		i, j := c.towards(cycle, c.NodeOf[u]), c.towards(cycle, c.NodeOf[v])
		around := make([]int32, len(cycle))
		for k, x := range cycle {
			around[k] = n + x
		}
		pieces := [][]int32{around}
		if i, j = min(i, j), max(i, j); i != j {
			d.nodes.Join(u, around[i])
			d.nodes.Join(u, around[j])
			pieces = [][]int32{around[i:j:j], slices.Concat(around[j:], around[:i])}
		}
		for _, piece := range pieces {
			if len(piece) > 1 {
				d.addCycle(piece...)
			}
		}
	}
	if len(d.cycles) == 0 {
		return nil
	}
	return d.finish()
}

// towards returns the position on a cycle from which node x is reached.
func (c *Cactus) towards(cycle []int32, x int32) int {
	if x < cycle[1] || x >= c.end[cycle[len(cycle)-1]] {
		return 0
	}
	i, found := slices.BinarySearch(cycle, x)
	if !found {
		i--
	}
	return i
}

// onlyBetween returns the cactus of the cuts that part u from v, which are the ends of
// an edge, at a new value. The way between them passes neighbours on each cycle, so
// the cuts are a chain that runs the long way round each.
func (c *Cactus) onlyBetween(u, v graph.Node, value int64) *Cactus {
	if value == 0 {
		return nil
	}
	d, n := c.open(), int32(len(c.NodeOf))
	d.value = value
	for _, cycle := range c.Cycles {
		i, j := c.towards(cycle, c.NodeOf[u]), c.towards(cycle, c.NodeOf[v])
		start := min(i, j)
		if max(i, j) == start+1 {
			start++
		}
		for k := start; k < start+len(cycle)-1; k++ {
			if x, y := n+cycle[k%len(cycle)], n+cycle[(k+1)%len(cycle)]; i == j {
				d.nodes.Join(x, y)
			} else {
				d.addCycle(x, y)
			}
		}
	}
	return d.finish()
}

// chain returns the cactus whose cuts part the lower-numbered parts from the others, or nil for
// a value of 0. Cuts that are lighter than all others cannot cross, so these are all of them.
func (f flowComponents) chain() *Cactus {
	if f.value == 0 {
		return nil
	}
	d := newDraft(len(f.part), f.value)
	for i, nodes := range f.members {
		for _, v := range nodes {
			d.nodes.Join(nodes[0], v)
		}
		if i > 0 {
			d.addCycle(f.members[i-1][0], nodes[0])
		}
	}
	return d.finish()
}
