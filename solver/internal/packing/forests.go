package packing

import (
	"slices"

	"ghsync/solver/graph"
)

// forests packs trails into undirected forests.
type forests struct {
	of       *trails
	places   [][]place // per white node, per forest
	forestOf []int32   // per trail; none while it is unused
	entered  []int     // per node, by how many trails of the forests
	orphans  []graph.Node

	search      int   // the number of the present search
	rooted      []int // per forest, the last search that rooted the forest at the search's node
	offered     []int // per node, the last search that queued the node's unused trails
	queue, path []int32
	replacement []int32 // per queued trail, the trail that would replace it
}

// place is a node's position in one forest.
type place struct {
	up      int32 // the trail to its parent
	reached int   // the last search that reached it
}

func newForests(t *trails) forests {
	n := len(t.black)
	arcs := len(t.head)
	return forests{
		of:          t,
		places:      make([][]place, n),
		entered:     make([]int, n),
		offered:     make([]int, n),
		forestOf:    slices.Repeat([]int32{none}, arcs),
		replacement: make([]int32, arcs),
	}
}

func (f *forests) across(trail int32, from graph.Node) graph.Node {
	return f.of.start(trail) ^ f.of.end[trail] ^ from
}

// makeRoot turns the tree of v in a forest so that v is its root.
func (f *forests) makeRoot(forest int32, v graph.Node) {
	down := int32(none)
	for {
		at := &f.places[v][forest]
		up := at.up
		at.up = down
		if up == none {
			return
		}
		v = f.across(up, v)
		down = up
	}
}

func (f *forests) insert(trail, forest int32) {
	v := f.of.end[trail]
	f.makeRoot(forest, v)
	f.places[v][forest].up = trail
	f.forestOf[trail] = forest
	f.entered[v]++
}

func (f *forests) remove(trail int32) {
	for _, v := range [2]graph.Node{f.of.start(trail), f.of.end[trail]} {
		if at := &f.places[v][f.forestOf[trail]]; at.up == trail {
			at.up = none
		}
	}
	f.forestOf[trail] = none
	f.entered[f.of.end[trail]]--
}

// withdraw takes a trail, if it is one, out of its forest, and notes the node it entered.
func (f *forests) withdraw(trail int32) {
	if trail != none && f.forestOf[trail] != none {
		f.orphans = append(f.orphans, f.of.end[trail])
		f.remove(trail)
	}
}

func (f *forests) takeOrphans() (orphans []graph.Node) {
	orphans = f.orphans
	f.orphans = nil
	return orphans
}

// augment packs one more trail that enters v, by a shortest chain of exchanges: a
// trail may replace one on the cycle that it closes in a forest, and that one may
// move to another forest, or give way to an unused trail into the same node.
func (f *forests) augment(v graph.Node) bool {
	f.search++
	f.queue = f.queue[:0]
	f.offerUnused(v, none)
	for i := 0; i < len(f.queue); i++ {
		trail := f.queue[i]
		for forest := int32(len(f.rooted) - 1); forest >= 0; forest-- {
			if forest != f.forestOf[trail] && !f.closesCycle(trail, forest, v) {
				f.exchange(trail, forest)
				return true
			}
		}
		if f.forestOf[trail] != none {
			f.offerUnused(f.of.end[trail], trail)
		}
	}
	return false
}

func (f *forests) offerUnused(v graph.Node, instead int32) {
	if f.offered[v] == f.search {
		return
	}
	f.offered[v] = f.search
	for _, a := range f.of.in[v] {
		if trail := f.of.trailOf[a]; f.forestOf[trail] == none && f.of.start(trail) != v {
			f.replacement[trail] = instead
			f.queue = append(f.queue, trail)
		}
	}
}

// closesCycle reports whether a trail does so in a forest, and if so queues the new
// trails on that cycle. What the search has reached in each forest is a subtree
// around v that holds one end of the trail, so the rest is a path up to it.
func (f *forests) closesCycle(trail, forest int32, v graph.Node) bool {
	if f.rooted[forest] != f.search {
		f.makeRoot(forest, v)
		f.rooted[forest] = f.search
		f.places[v][forest].reached = f.search
	}
	at := f.of.start(trail)
	if f.places[at][forest].reached == f.search {
		at = f.of.end[trail]
	}
	f.path = f.path[:0]
	for f.places[at][forest].reached != f.search {
		step := &f.places[at][forest]
		if step.up == none {
			return false
		}
		step.reached = f.search
		f.path = append(f.path, step.up)
		at = f.across(step.up, at)
	}
	for _, replaced := range slices.Backward(f.path) {
		f.replacement[replaced] = trail
		f.queue = append(f.queue, replaced)
	}
	return true
}

// exchange moves a trail into a forest, its replacement into the place it had, and so on.
func (f *forests) exchange(trail, forest int32) {
	type move struct{ trail, forest int32 }
	var moves []move
	for ; trail != none; trail = f.replacement[trail] {
		if forest != none {
			moves = append(moves, move{trail, forest})
		}
		forest = f.forestOf[trail]
		if forest != none {
			f.remove(trail)
		}
	}
	for _, m := range moves {
		f.insert(m.trail, m.forest)
	}
}

// closure returns the nodes that the failed search from v has reached.
func (f *forests) closure(v graph.Node) []graph.Node {
	nodes := []graph.Node{v}
	for _, trail := range f.queue {
		if f.forestOf[trail] == 0 { // the first forest spans them
			nodes = append(nodes, f.of.start(trail), f.of.end[trail])
		}
	}
	slices.Sort(nodes)
	return slices.Compact(nodes)
}
