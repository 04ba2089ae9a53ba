package cactus

import (
	"cmp"
	"math"
	"slices"

	"ghsync/solver/graph"
)

// rooted is a draft in normal form, hung from the node that holds the graph's node 0.
// Each cycle starts at its node nearest to that root.
type rooted struct {
	*draft
	below    [][][]int32 // per node, the cycles that start at it
	outwards []int32     // the nodes, each before those that lie beyond it
	size     []int32     // per node, how many nodes lie at or beyond it
}

// hang turns the cycles so that each starts at its node nearest to the root.
func (d *draft) hang() rooted {
	below := make([][][]int32, len(d.nodes))
	for _, cycle := range d.cycles {
		for _, x := range cycle {
			below[x] = append(below[x], cycle)
		}
	}

	outwards := []int32{d.nodes.Find(0)}
	for i := 0; i < len(outwards); i++ {
		start := outwards[i]
		for _, cycle := range below[start] {
			at := slices.Index(cycle, start)
			turned := slices.Concat(cycle[at:], cycle[:at])
			copy(cycle, turned)

			isThisCycle := func(other []int32) bool { return &other[0] == &cycle[0] }
			for _, x := range cycle[1:] {
				below[x] = slices.DeleteFunc(below[x], isThisCycle)
				outwards = append(outwards, x)
			}
		}
	}
	return rooted{draft: d, below: below, outwards: outwards}
}

// arrange chooses each cycle's direction and the order of the cycles at each node, and counts
// the sizes. Each choice goes by the lowest of the graph's nodes that lies at or beyond a node.
// That makes the numbering canonical.
func (r *rooted) arrange() {
	lowest := slices.Repeat([]graph.Node{math.MaxInt32}, len(r.nodes))
	for v := graph.Node(r.n - 1); v >= 0; v-- {
		lowest[r.nodes.Find(v)] = v
	}

	r.size = make([]int32, len(r.nodes))
	for _, x := range slices.Backward(r.outwards) {
		r.size[x] = 1
		for _, cycle := range r.below[x] {
			beyond := cycle[1:]
			if lowest[beyond[0]] > lowest[beyond[len(beyond)-1]] {
				slices.Reverse(beyond)
			}
			for _, y := range beyond {
				lowest[x] = min(lowest[x], lowest[y])
				r.size[x] += r.size[y]
			}
		}
		slices.SortFunc(r.below[x], func(a, b []int32) int { return cmp.Compare(lowest[a[1]], lowest[b[1]]) })
	}
}

// number returns the cactus with its nodes numbered depth-first. It takes over the draft's cycles.
func (r *rooted) number() *Cactus {
	c := &Cactus{Value: r.value, NodeOf: make([]int32, r.n), end: make([]int32, len(r.outwards))}
	number := make([]int32, len(r.nodes))
	for _, x := range r.outwards {
		next := number[x] + 1
		for _, cycle := range r.below[x] {
			cycle[0] = number[x]
			for i := 1; i < len(cycle); i++ {
				y := cycle[i]
				number[y] = next
				cycle[i] = next
				next += r.size[y]
			}
			c.Cycles = append(c.Cycles, cycle)
		}
		c.end[number[x]] = next
	}
	slices.SortFunc(c.Cycles, func(a, b []int32) int { return cmp.Compare(a[1], b[1]) })

	for v := range c.NodeOf {
		c.NodeOf[v] = number[r.nodes.Find(int32(v))]
	}
	c.index()
	return c
}
