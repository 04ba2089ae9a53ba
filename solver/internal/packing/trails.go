package packing

import (
	"slices"

	"ghsync/solver/graph"
)

// trails is an Eulerian digraph in which each arc into a black node is paired with
// one out of it. Arc a^1 is the reverse of a. A trail has the number of its first arc.
type trails struct {
	head       []graph.Node
	next, prev []int32      // the pairing; none at a white node
	trailOf    []int32      // none for an arc on a closed run through black nodes alone
	end        []graph.Node // per trail, the white node that it enters

	// black is none for a white node, and else the node that stands for its black one.
	black   []graph.Node
	members [][]graph.Node // of a black node
	in      [][]int32      // the arcs into a white or black node
}

func newTrails(n int, edges []graph.Edge) *trails {
	t := &trails{
		black:   slices.Repeat([]graph.Node{none}, n),
		members: make([][]graph.Node, n),
		in:      make([][]int32, n),
	}
	for _, e := range edges {
		for range e.Weight {
			t.addArc(e.U)
			t.addArc(e.V)
		}
	}
	return t
}

// addArc adds an arc into a white node, as a trail of its own.
func (t *trails) addArc(head graph.Node) {
	a := int32(len(t.head))
	t.in[head] = append(t.in[head], a)
	t.head = append(t.head, head)
	t.end = append(t.end, head)
	t.trailOf = append(t.trailOf, a)
	t.next = append(t.next, none)
	t.prev = append(t.prev, none)
}

func (t *trails) isWhite(v graph.Node) bool { return t.black[v] == none }

// start returns the node that an arc, or a trail, leaves.
func (t *trails) start(a int32) graph.Node { return t.head[a^1] }

func (t *trails) pair(in, out int32) {
	t.next[in] = out
	t.prev[out] = in
}

// retrace brings up to date the trail, or the closed run, that an arc lies on.
func (t *trails) retrace(arc int32) {
	first := arc
	for t.prev[first] != none && t.prev[first] != arc {
		first = t.prev[first]
	}
	trail := first
	if t.prev[first] != none {
		trail = none
	}
	a := first
	for {
		t.trailOf[a] = trail
		t.end[first] = t.head[a]
		a = t.next[a]
		if a == none || a == first {
			return
		}
	}
}

// swap exchanges the ways on of two arcs into one black node.
func (t *trails) swap(a, b int32) {
	afterA := t.next[a]
	afterB := t.next[b]
	t.pair(a, afterB)
	t.pair(b, afterA)
	t.retrace(a)
	t.retrace(b)
}

// merge makes one black node of white and black ones, and returns its members. It
// calls withdraw for each trail that ends or changes.
func (t *trails) merge(whites, blacks []graph.Node, withdraw func(trail int32)) []graph.Node {
	merged := whites[0]
	var members []graph.Node
	var arcs, boundary []int32
	for _, v := range append(whites, blacks...) {
		arcs = append(arcs, t.in[v]...)
		if t.isWhite(v) {
			members = append(members, v)
		}
		members = append(members, t.members[v]...)
		t.members[v] = nil
		t.in[v] = nil
	}
	for _, a := range arcs {
		withdraw(t.trailOf[a])
		withdraw(t.trailOf[a^1])
	}
	for _, v := range members {
		t.black[v] = merged
	}
	for _, a := range arcs {
		if t.black[t.start(a)] != merged {
			boundary = append(boundary, a)
		}
	}
	// Half a turn apart, so that few arcs lead back to where they came from.
	for i, a := range boundary {
		opposite := boundary[(i+len(boundary)/2)%len(boundary)]
		t.pair(a, opposite^1)
	}
	for _, a := range boundary {
		t.retrace(a)
	}
	t.members[merged] = members
	t.in[merged] = boundary
	return members
}
