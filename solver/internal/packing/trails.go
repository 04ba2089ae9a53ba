package packing

import "ghsync/solver/graph"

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
	t := &trails{black: make([]graph.Node, n), members: make([][]graph.Node, n), in: make([][]int32, n)}
	for v := range t.black {
		t.black[v] = none
	}
	for _, e := range edges {
		for range e.Weight {
			for _, head := range [2]graph.Node{e.U, e.V} {
				a := int32(len(t.head))
				t.in[head] = append(t.in[head], a)
				t.head, t.end, t.trailOf = append(t.head, head), append(t.end, head), append(t.trailOf, a)
				t.next, t.prev = append(t.next, none), append(t.prev, none)
			}
		}
	}
	return t
}

func (t *trails) isWhite(v graph.Node) bool { return t.black[v] == none }

// start returns the node that an arc, or a trail, leaves.
func (t *trails) start(a int32) graph.Node { return t.head[a^1] }

func (t *trails) pair(in, out int32) { t.next[in], t.prev[out] = out, in }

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
	for a := first; ; {
		t.trailOf[a], t.end[first] = trail, t.head[a]
		if a = t.next[a]; a == none || a == first {
			return
		}
	}
}

// swap exchanges the ways on of two arcs into one black node.
func (t *trails) swap(a, b int32) {
	afterA, afterB := t.next[a], t.next[b]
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
		if arcs = append(arcs, t.in[v]...); t.isWhite(v) {
			members = append(members, v)
		}
		members = append(members, t.members[v]...)
		t.members[v], t.in[v] = nil, nil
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
		t.pair(a, boundary[(i+len(boundary)/2)%len(boundary)]^1)
	}
	for _, a := range boundary {
		t.retrace(a)
	}
	t.members[merged], t.in[merged] = members, boundary
	return members
}
