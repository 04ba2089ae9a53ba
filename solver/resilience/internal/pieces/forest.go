// Package pieces finds the connected pieces of a network after each of many failures, without a
// search of the whole network for each.
package pieces

import "ghsync/solver/graph"

// Weight decides which of two disjoint pieces is the heavier.
type Weight struct {
	Load   int64
	Size   int
	Lowest graph.Node
}

// Exceeds reports whether w is heavier than other. More load wins, then more nodes, and then
// the lowest node.
func (w Weight) Exceeds(other Weight) bool {
	if w.Load != other.Load {
		return w.Load > other.Load
	}
	if w.Size != other.Size {
		return w.Size > other.Size
	}
	return w.Lowest < other.Lowest
}

// Piece is a connected set of nodes.
type Piece struct {
	Weight
	HasSource bool
}

// Forest keeps pieces as disjoint sets whose joins can be undone. For that it never shortens a
// path, and hangs the smaller set under the larger.
type Forest struct {
	parent  []graph.Node
	next    []graph.Node // the members of a piece form a ring
	pieces  []Piece      // valid at a node that is its own parent
	history []join
}

// join records that one set was hung under another, and what that other was before.
type join struct {
	child  graph.Node
	before Piece
}

func newForest(net graph.Network) *Forest {
	n := net.Links.NumNodes()
	f := &Forest{parent: make([]graph.Node, n), next: make([]graph.Node, n), pieces: make([]Piece, n)}
	for v := range graph.Node(n) {
		f.parent[v] = v
		f.next[v] = v
		f.pieces[v].Weight = Weight{Load: net.Load(v), Size: 1, Lowest: v}
	}
	for _, source := range net.Sources {
		f.pieces[source].HasSource = true
	}
	return f
}

func (f *Forest) find(v graph.Node) graph.Node {
	for f.parent[v] != v {
		v = f.parent[v]
	}
	return v
}

// Of returns the piece that holds v.
func (f *Forest) Of(v graph.Node) Piece { return f.pieces[f.find(v)] }

// AppendMembers appends the nodes of a piece, in no particular order.
func (f *Forest) AppendMembers(nodes []graph.Node, p Piece) []graph.Node {
	v := p.Lowest
	for range p.Size {
		nodes = append(nodes, v)
		v = f.next[v]
	}
	return nodes
}

func (f *Forest) join(u, v graph.Node) {
	root := f.find(u)
	child := f.find(v)
	if root == child {
		return
	}
	if f.pieces[root].Size < f.pieces[child].Size {
		root, child = child, root
	}
	piece := &f.pieces[root]
	f.history = append(f.history, join{child: child, before: *piece})

	added := f.pieces[child]
	piece.Load += added.Load
	piece.Size += added.Size
	piece.Lowest = min(piece.Lowest, added.Lowest)
	piece.HasSource = piece.HasSource || added.HasSource
	f.parent[child] = root
	f.next[root], f.next[child] = f.next[child], f.next[root] // makes one ring of two
}

// undoTo undoes the latest joins, until the history has the given length.
func (f *Forest) undoTo(length int) {
	for len(f.history) > length {
		last := f.history[len(f.history)-1]
		f.history = f.history[:len(f.history)-1]
		child := last.child
		root := f.parent[child]
		f.next[root], f.next[child] = f.next[child], f.next[root]
		f.parent[child] = child
		f.pieces[root] = last.before
	}
}
