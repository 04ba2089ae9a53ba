// Package palm holds the depth-first tree of a network, which Tarjan (1972) calls a palm tree.
//
// A new node, the root, is joined to every source. So a node is supplied exactly if it reaches
// the root. Every link outside the tree is a back link: it joins a node to one of its ancestors.
// That makes it easy to see which parts of the tree a failure cuts off.
//
// The package names a node by its number in the order of visits. The root is 0, an ancestor has
// a lower number than its descendants, and a subtree is a span of numbers. "Above" means nearer
// to the root.
package palm

import (
	"iter"
	"slices"

	"ghsync/solver/graph"
)

const (
	// Root is the number of the root.
	Root = 0
	// None stands for no node and no number.
	None = -1
)

// Tree is the depth-first tree of the nodes that reach a source.
type Tree struct {
	// Number holds the number of each node of the network, or None if it reaches no source.
	Number []int32

	// The other slices have an entry per number.

	Node   []graph.Node
	Parent []int32
	// End is the first number after the subtree.
	End []int32
	// Low is the lowest number that a back link from the subtree leads to, and at most the
	// node's own. If several links join a node to its parent, all but one are back links.
	Low []int32

	net        graph.Network
	loadBefore []int64 // the load of all lower numbers
}

// Span holds the numbers from From up to To, without To.
type Span struct{ From, To int32 }

// Grow searches a network from its sources. It takes linear time, and does not recurse.
func Grow(net graph.Network) *Tree {
	n := net.Links.NumNodes()
	s := search{
		Tree: &Tree{
			Number:     slices.Repeat([]int32{None}, n),
			Node:       make([]graph.Node, 0, n+1),
			Parent:     make([]int32, 0, n+1),
			End:        make([]int32, 0, n+1),
			Low:        make([]int32, 0, n+1),
			net:        net,
			loadBefore: make([]int64, 1, n+2),
		},
		isSource: make([]bool, n),
	}
	for _, source := range net.Sources {
		s.isSource[source] = true
	}

	s.add(None, None, 0)
	for _, source := range net.Sources {
		if s.Number[source] == None {
			s.run(source)
		}
	}
	s.End[Root] = s.Len()
	return s.Tree
}

// search is the state of the depth-first search.
type search struct {
	*Tree
	isSource []bool
	path     []visit
}

// visit is a node on the path from the root to the current node.
type visit struct {
	number int32
	tried  int32 // how many of its neighbours
}

func (s *search) run(source graph.Node) {
	s.enter(source, Root)
	for len(s.path) > 0 {
		top := &s.path[len(s.path)-1]
		child := s.nextChild(top)
		if child == None {
			s.leave(top.number)
		} else {
			s.enter(child, top.number)
		}
	}
}

// add gives a node the next number.
func (s *search) add(node graph.Node, parent int32, load int64) int32 {
	v := s.Len()
	s.Node = append(s.Node, node)
	s.Parent = append(s.Parent, parent)
	s.End = append(s.End, None)
	s.Low = append(s.Low, v)
	s.loadBefore = append(s.loadBefore, s.loadBefore[v]+load)
	return v
}

func (s *search) enter(node graph.Node, parent int32) {
	v := s.add(node, parent, s.net.Load(node))
	s.Number[node] = v
	if s.isSource[node] {
		s.Low[v] = Root
	}
	s.path = append(s.path, visit{number: v})
}

// nextChild returns the next neighbour that has no number yet, or None. The back links that it
// passes lower the node's Low.
func (s *search) nextChild(at *visit) graph.Node {
	v := at.number
	neighbors, counts := s.net.Links.Neighbors(s.Node[v])
	for i := int(at.tried); i < len(neighbors); i++ {
		if counts[i] == 0 {
			continue
		}
		u := s.Number[neighbors[i]]
		if u == None {
			at.tried = int32(i + 1)
			return neighbors[i]
		}
		if u != s.Parent[v] || counts[i] > 1 {
			s.Low[v] = min(s.Low[v], u)
		}
	}
	return None
}

func (s *search) leave(v int32) {
	s.path = s.path[:len(s.path)-1]
	s.End[v] = s.Len()
	parent := s.Parent[v]
	s.Low[parent] = min(s.Low[parent], s.Low[v])
}

// Len returns how many numbers there are, the root's included.
func (t *Tree) Len() int32 { return int32(len(t.Node)) }

// Children yields the children of v in rising order.
func (t *Tree) Children(v int32) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for child := v + 1; child < t.End[v]; child = t.End[child] {
			if !yield(child) {
				return
			}
		}
	}
}

// Subtree returns v and its descendants.
func (t *Tree) Subtree(v int32) Span { return Span{v, t.End[v]} }

// Between returns the subtree of upper without that of its descendant lower.
func (t *Tree) Between(upper, lower int32) []Span {
	return []Span{{upper, lower}, {t.End[lower], t.End[upper]}}
}

// Holds reports whether v is in the span.
func (s Span) Holds(v int32) bool { return s.From <= v && v < s.To }

// HangsOnLink reports whether the link to its parent is the only way out of the subtree of v.
func (t *Tree) HangsOnLink(v int32) bool { return t.Low[v] == v }

// HangsOnParent reports whether every way out of the subtree of v leads through its parent,
// and that parent is a node of the network.
func (t *Tree) HangsOnParent(v int32) bool { return t.Parent[v] != Root && t.Low[v] >= t.Parent[v] }

// LinkAbove returns the link from v to its parent, which must not be the root.
func (t *Tree) LinkAbove(v int32) graph.Edge { return t.Link(t.Parent[v], v) }

// Link returns one link between u and v, with the lower node of the network as U.
func (t *Tree) Link(u, v int32) graph.Edge {
	a := t.Node[u]
	b := t.Node[v]
	return graph.Edge{U: min(a, b), V: max(a, b), Weight: 1}
}

// Measure returns how many nodes are in disjoint spans, and their load.
func (t *Tree) Measure(spans ...Span) (size int, load int64) {
	for _, s := range spans {
		size += int(s.To - s.From)
		load += t.loadBefore[s.To] - t.loadBefore[s.From]
	}
	return size, load
}

// Nodes returns the network's nodes in disjoint spans, in rising order.
func (t *Tree) Nodes(spans ...Span) []graph.Node {
	var nodes []graph.Node
	for _, s := range spans {
		nodes = append(nodes, t.Node[s.From:s.To]...)
	}
	slices.Sort(nodes)
	return nodes
}
