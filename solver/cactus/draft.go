package cactus

import (
	"slices"

	"ghsync/solver/internal/sets"
)

// draft is a cactus under construction, in no normal form. Its nodes are merged as disjoint
// sets. The first n nodes start with one of the graph's nodes each, and later ones start empty.
type draft struct {
	n      int
	value  int64
	nodes  sets.Forest
	cycles [][]int32
}

func newDraft(n int, value int64) *draft {
	return &draft{n: n, value: value, nodes: sets.New(n)}
}

// open returns a draft of c without its cycles. [Cactus.inDraft] gives the draft's nodes.
func (c *Cactus) open() *draft {
	n := len(c.NodeOf)
	d := &draft{n: n, value: c.Value, nodes: sets.New(n + len(c.Nodes))}
	for v, x := range c.NodeOf {
		d.nodes[v] = c.inDraft(x)
	}
	return d
}

// inDraft returns the node that stands for x in a draft from [Cactus.open].
func (c *Cactus) inDraft(x int32) int32 { return int32(len(c.NodeOf)) + x }

// allInDraft applies [Cactus.inDraft] to a copy of some nodes.
func (c *Cactus) allInDraft(nodes []int32) []int32 {
	all := make([]int32, len(nodes))
	for i, x := range nodes {
		all[i] = c.inDraft(x)
	}
	return all
}

func (d *draft) newNode() int32 {
	x := int32(len(d.nodes))
	d.nodes = append(d.nodes, x)
	return x
}

func (d *draft) addCycle(nodes ...int32) { d.cycles = append(d.cycles, nodes) }

// finish returns the cactus in its normal form, with its canonical numbering.
func (d *draft) finish() *Cactus {
	d.makeTriangles()
	d.contractSpareCycles()
	d.resolve()

	r := d.hang()
	r.arrange()
	return r.number()
}

// resolve writes each node in the cycles as the representative of its set.
func (d *draft) resolve() {
	for _, cycle := range d.cycles {
		for i, x := range cycle {
			cycle[i] = d.nodes.Find(x)
		}
	}
}

// emptyJunctions returns for each empty node how many cycles it lies on, and 0 for
// the nodes that hold some of the graph's. The cycles must be resolved.
func (d *draft) emptyJunctions() []int32 {
	junctions := make([]int32, len(d.nodes))
	for _, cycle := range d.cycles {
		for _, x := range cycle {
			junctions[x]++
		}
	}
	for v := range int32(d.n) {
		junctions[d.nodes.Find(v)] = 0
	}
	return junctions
}

// makeTriangles turns each empty node on three cycles into a triangle, with a corner on each cycle.
func (d *draft) makeTriangles() {
	d.resolve()
	junctions := d.emptyJunctions()
	corners := map[int32][]int32{}
	for _, cycle := range d.cycles {
		for i, x := range cycle {
			if junctions[x] != 3 {
				continue
			}
			cycle[i] = d.newNode()
			corners[x] = append(corners[x], cycle[i])
			if len(corners[x]) == 3 {
				d.addCycle(corners[x]...)
			}
		}
	}
}

// contractSpareCycles contracts each cycle of length 2 at an empty node on just two cycles.
// The node's other cycle has the same cut. The cycles must be resolved.
func (d *draft) contractSpareCycles() {
	junctions := d.emptyJunctions()
	contract := func(cycle []int32) (contracted bool) {
		if len(cycle) != 2 {
			return false
		}
		for i := range cycle {
			x := d.nodes.Find(cycle[i])
			if junctions[x] == 2 {
				other := cycle[1-i]
				return d.nodes.Join(other, x)
			}
		}
		return false
	}
	d.cycles = slices.DeleteFunc(d.cycles, contract)
}
