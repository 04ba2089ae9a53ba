package strengthen

import (
	"slices"

	"ghsync/solver/graph"
)

// blocks is a network divided at its critical nodes. A block is a largest part that the loss of
// no one node can split. Blocks and critical nodes form a forest, in which each block is joined
// to the critical nodes that it holds.
//
// With sources, a root stands for the supply, and never fails. The root is the only source,
// or else an added node that is linked to each source. All blocks at the root count as one.
type blocks struct {
	// place holds each node's place in the forest: the block that holds it, or a place of its own
	// if it is critical. The blocks are the places below count.
	place []int32
	count int
	// edges joins the places, and degree counts the edges of each.
	edges  []graph.Edge
	degree []int
	// component numbers the trees of the forest, by place.
	component  []int32
	components int
}

func (b blocks) isCritical(v graph.Node) bool { return int(b.place[v]) >= b.count }

// isExposed reports whether a place is a block that hangs on one critical node, or on nothing.
func (b blocks) isExposed(place int32) bool { return int(place) < b.count && b.degree[place] <= 1 }

// fewestLinks returns how many links it takes to leave one block (Eswaran and Tarjan, 1976).
// A block that hangs on one critical node needs an end of a link, and one that stands alone needs two.
// The pieces that a node's loss leaves need enough links to join them.
func (b blocks) fewestLinks() int {
	if b.count <= 1 {
		return 0
	}
	if len(b.place) == 2 {
		return 1
	}
	ends := 0
	for _, degree := range b.degree[:b.count] {
		ends += max(0, 2-degree)
	}
	mostPieces := 0
	for _, degree := range b.degree[b.count:] {
		mostPieces = max(mostPieces, degree+b.components-1)
	}
	return max((ends+1)/2, mostPieces-1)
}

// blocksWith returns the blocks of the network with more links.
func (t task) blocksWith(links []Link) (blocks, error) {
	edges := slices.AppendSeq(make([]graph.Edge, 0, t.Links.NumEdges()+len(links)), t.Links.Edges())
	for _, l := range links {
		edges = append(edges, graph.Edge{U: l.U, V: l.V, Weight: 1})
	}

	n := t.nodes()
	root := graph.Node(none)
	switch {
	case len(t.Sources) == 1:
		root = t.Sources[0]
	case len(t.Sources) > 1:
		root = graph.Node(n)
		n++
		for _, source := range t.Sources {
			edges = append(edges, graph.Edge{U: root, V: source, Weight: 1})
		}
	}
	g, err := graph.New(make([]string, n), edges)
	if err != nil {
		return blocks{}, err
	}

	b := searchDepthFirst(g, root).blocks(root)
	b.place = b.place[:t.nodes()]
	return b, nil
}

// depthFirst is a depth-first search of a whole graph (Hopcroft and Tarjan, 1973).
type depthFirst struct {
	order  []graph.Node
	parent []graph.Node
	// number is a node's place in the order, counted from 1. low is the lowest number that an edge
	// from the node's subtree leads to.
	number, low []int32
}

// searchDepthFirst starts at the root, unless that is none.
func searchDepthFirst(g *graph.Graph, root graph.Node) *depthFirst {
	n := g.NumNodes()
	d := &depthFirst{parent: make([]graph.Node, n), number: make([]int32, n), low: make([]int32, n)}
	tried := make([]int, n) // neighbours of each node
	if root != none {
		d.searchFrom(g, root, tried)
	}
	for v := range graph.Node(n) {
		if d.number[v] == 0 {
			d.searchFrom(g, v, tried)
		}
	}
	return d
}

func (d *depthFirst) searchFrom(g *graph.Graph, start graph.Node, tried []int) {
	d.enter(start, none)
	for u := start; u != none; {
		heads, _ := g.Neighbors(u)
		if tried[u] == len(heads) {
			if parent := d.parent[u]; parent != none {
				d.low[parent] = min(d.low[parent], d.low[u])
			}
			u = d.parent[u]
			continue
		}

		v := heads[tried[u]]
		tried[u]++
		if d.number[v] > 0 {
			d.low[u] = min(d.low[u], d.number[v])
		} else {
			d.enter(v, u)
			u = v
		}
	}
}

func (d *depthFirst) enter(v, parent graph.Node) {
	d.order = append(d.order, v)
	d.parent[v] = parent
	d.number[v] = int32(len(d.order))
	d.low[v] = d.number[v]
}

// blocks puts each node in the block of the edge to its parent. A node starts a new block if no edge
// from its subtree leads past its parent, and that parent is then critical. The exception is the
// start of a search, which joins its first child's block. The root joins those of all its children.
func (d *depthFirst) blocks(root graph.Node) blocks {
	b := blocks{place: make([]int32, len(d.order))}
	var heads []graph.Node // for each block, the critical node above it, or none
	for _, v := range d.order {
		parent := d.parent[v]
		if parent == none {
			b.components++
		} else if !d.startsBlock(v, root) {
			b.place[v] = b.place[parent]
			continue
		}
		b.place[v] = int32(len(heads))
		heads = append(heads, parent)
		b.component = append(b.component, int32(b.components-1))
	}
	b.count = len(heads)

	for block, head := range heads {
		if head == none {
			continue
		}
		if !b.isCritical(head) {
			own := int32(len(b.component))
			b.edges = append(b.edges, graph.Edge{U: own, V: b.place[head], Weight: 1})
			b.component = append(b.component, b.component[block])
			b.place[head] = own
		}
		b.edges = append(b.edges, graph.Edge{U: int32(block), V: b.place[head], Weight: 1})
	}

	b.degree = make([]int, len(b.component))
	for _, e := range b.edges {
		b.degree[e.U]++
		b.degree[e.V]++
	}
	return b
}

func (d *depthFirst) startsBlock(v, root graph.Node) bool {
	parent := d.parent[v]
	isFirstChildOfStart := d.parent[parent] == none && d.number[v] == d.number[parent]+1
	return d.low[v] >= d.number[parent] && parent != root && !isFirstChildOfStart
}
