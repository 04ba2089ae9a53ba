package cactus

import (
	"cmp"
	"math"
	"slices"

	"ghsync/solver/graph"
	"ghsync/solver/internal/sets"
)

// draft is a cactus under construction, in no normal form. Its nodes are merged as
// disjoint sets. The first n start with one of the graph's nodes each, and later ones empty.
type draft struct {
	n      int
	value  int64
	nodes  sets.Forest
	cycles [][]int32
}

func newDraft(n int, value int64) *draft { return &draft{n: n, value: value, nodes: sets.New(n)} }

func (d *draft) newNode() int32 {
	d.nodes = append(d.nodes, int32(len(d.nodes)))
	return int32(len(d.nodes) - 1)
}

func (d *draft) addCycle(nodes ...int32) { d.cycles = append(d.cycles, nodes) }

// resolve writes each node in the cycles as the representative of its set, and
// returns how many cycles each node lies on, and which nodes hold any of the graph's.
func (d *draft) resolve() (junction []int32, full []bool) {
	junction, full = make([]int32, len(d.nodes)), make([]bool, len(d.nodes))
	for v := range int32(d.n) {
		full[d.nodes.Find(v)] = true
	}
	for _, cycle := range d.cycles {
		for i, a := range cycle {
			cycle[i] = d.nodes.Find(a)
			junction[cycle[i]]++
		}
	}
	return junction, full
}

// normalise turns each empty node on three cycles into a triangle, and then
// contracts each cycle of length 2 at an empty node on two cycles.
func (d *draft) normalise() {
	junction, full := d.resolve()
	triangles := map[int32][]int32{}
	for _, cycle := range d.cycles {
		for i, x := range cycle {
			if junction[x] == 3 && !full[x] {
				cycle[i] = d.newNode()
				if triangles[x] = append(triangles[x], cycle[i]); len(triangles[x]) == 3 {
					d.addCycle(triangles[x]...)
				}
			}
		}
	}
	junction, full = d.resolve()
	d.cycles = slices.DeleteFunc(d.cycles, func(cycle []int32) bool {
		for i := 0; i < 2 && len(cycle) == 2; i++ {
			if x := d.nodes.Find(cycle[i]); junction[x] == 2 && !full[x] {
				return d.nodes.Join(cycle[1-i], x)
			}
		}
		return false
	})
	d.resolve()
}

// hang turns the cycles so that each starts at its node nearest to root. It returns
// the cycles that start at each node, and the nodes from the root outwards.
func (d *draft) hang(root int32) (below [][][]int32, outwards []int32) {
	below = make([][][]int32, len(d.nodes))
	for _, cycle := range d.cycles {
		for _, x := range cycle {
			below[x] = append(below[x], cycle)
		}
	}
	outwards = []int32{root}
	for i := 0; i < len(outwards); i++ {
		for _, cycle := range below[outwards[i]] {
			at := slices.Index(cycle, outwards[i])
			copy(cycle, slices.Concat(cycle[at:], cycle[:at]))
			for _, x := range cycle[1:] {
				below[x] = slices.DeleteFunc(below[x], func(other []int32) bool { return &other[0] == &cycle[0] })
				outwards = append(outwards, x)
			}
		}
	}
	return below, outwards
}

// finish returns the normal form. Each choice of order goes by the lowest of the
// graph's nodes that lies at or beyond a node, which makes the numbering canonical.
func (d *draft) finish() *Cactus {
	d.normalise()
	root := d.nodes.Find(0)
	below, outwards := d.hang(root)
	lowest, size := slices.Repeat([]graph.Node{math.MaxInt32}, len(d.nodes)), make([]int32, len(d.nodes))
	for v := graph.Node(d.n - 1); v >= 0; v-- {
		lowest[d.nodes.Find(v)] = v
	}
	for _, x := range slices.Backward(outwards) {
		size[x] = 1
		for _, cycle := range below[x] {
			if lowest[cycle[1]] > lowest[cycle[len(cycle)-1]] {
				slices.Reverse(cycle[1:])
			}
			for _, y := range cycle[1:] {
				lowest[x], size[x] = min(lowest[x], lowest[y]), size[x]+size[y]
			}
		}
		slices.SortFunc(below[x], func(a, b []int32) int { return cmp.Compare(lowest[a[1]], lowest[b[1]]) })
	}
	c := &Cactus{Value: d.value, NodeOf: make([]int32, d.n), end: make([]int32, len(outwards))}
	number := make([]int32, len(d.nodes))
	for _, x := range outwards {
		next := number[x] + 1
		for _, cycle := range below[x] {
			cycle[0] = number[x]
			for i, y := range cycle[1:] {
				number[y], cycle[i+1], next = next, next, next+size[y]
			}
			c.Cycles = append(c.Cycles, cycle)
		}
		c.end[number[x]] = next
	}
	slices.SortFunc(c.Cycles, func(a, b []int32) int { return cmp.Compare(a[1], b[1]) })
	for v := range c.NodeOf {
		c.NodeOf[v] = number[d.nodes.Find(int32(v))]
	}
	c.index()
	return c
}

// index derives Nodes and before.
func (c *Cactus) index() {
	c.Nodes, c.before = sets.Members(c.NodeOf, len(c.end)), make([]int, len(c.end)+1)
	for x, nodes := range c.Nodes {
		c.before[x+1] = c.before[x] + len(nodes)
	}
}

// open returns a draft of c without cycles, in which n+x stands for its node x.
func (c *Cactus) open() *draft {
	n := int32(len(c.NodeOf))
	d := &draft{n: int(n), value: c.Value, nodes: sets.New(int(n) + len(c.Nodes))}
	for v, x := range c.NodeOf {
		d.nodes[v] = n + x
	}
	return d
}
