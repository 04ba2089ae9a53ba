package cactus

import (
	"slices"

	"ghsync/solver/graph"
)

// Three of the four operations of the dynamic cactus follow, and [Cactus.extendedBy] is the
// fourth. Each takes linear time.

// without returns the cactus of the cuts that do not part u from v, or nil if there
// are none. It merges the nodes at which the way from u to v changes cycle.
func (c *Cactus) without(u, v graph.Node) *Cactus {
	d := c.open()
	addUnlessLoop := func(cycle []int32) {
		if len(cycle) > 1 {
			d.addCycle(cycle...)
		}
	}

	d.nodes.Join(u, v)
	for _, cycle := range c.Cycles {
		around := c.allInDraft(cycle)
		i, j := c.passage(cycle, u, v)
		if i == j {
			addUnlessLoop(around)
			continue
		}

		// Merging two of its nodes pinches the cycle into two.
		d.nodes.Join(u, around[i])
		d.nodes.Join(u, around[j])
		addUnlessLoop(around[i:j:j])
		addUnlessLoop(slices.Concat(around[j:], around[:i]))
	}

	if len(d.cycles) == 0 {
		return nil
	}
	return d.finish()
}

// passage returns the positions at which the way between two of the graph's nodes enters and
// leaves a cycle, the lower first. They are equal if the way uses no edge of the cycle.
func (c *Cactus) passage(cycle []int32, u, v graph.Node) (lower, higher int) {
	i := c.towards(cycle, c.NodeOf[u])
	j := c.towards(cycle, c.NodeOf[v])
	return min(i, j), max(i, j)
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

// onlyBetween returns the cactus of the cuts that part u from v, at a new value, or nil for the
// value 0. An edge joins u and v, so the way between them passes neighbours on each cycle.
// The cuts are then a chain that runs the long way round each of those cycles.
func (c *Cactus) onlyBetween(u, v graph.Node, value int64) *Cactus {
	if value == 0 {
		return nil
	}

	d := c.open()
	d.value = value
	for _, cycle := range c.Cycles {
		// The walk round the cycle leaves out the edge between the positions i and j.
		i, j := c.passage(cycle, u, v)
		start := i
		if j == i+1 {
			start = j
		}
		for k := start; k < start+len(cycle)-1; k++ {
			x := c.inDraft(cycle[k%len(cycle)])
			y := c.inDraft(cycle[(k+1)%len(cycle)])
			if i == j {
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
