package centroid

import (
	"math"
	"slices"

	"ghsync/solver/graph"
)

// decomposition is the state of [Label]. A node has a depth once it is chosen as a centroid.
// The regions that are still to be parted are the pieces of the forest without those nodes.
type decomposition struct {
	*Labels
	oldDepth func(graph.Node) int

	// The neighbours of v are heads[first[v]:first[v+1]].
	first []int32
	heads []graph.Node

	// These describe the last search.
	order        []graph.Node // the nodes in the order in which they were reached
	from         []graph.Node // where each node was reached from
	size         []int32      // how many nodes were reached through each node, itself included
	largestChild []int32      // the largest size among the nodes that were reached from each node
}

func newDecomposition(l *Labels, edges []graph.Edge, oldDepth func(graph.Node) int) *decomposition {
	n := len(l.parent)
	d := &decomposition{
		Labels:       l,
		oldDepth:     oldDepth,
		first:        make([]int32, n+1),
		heads:        make([]graph.Node, 2*len(edges)),
		from:         make([]graph.Node, n),
		size:         make([]int32, n),
		largestChild: make([]int32, n),
	}
	d.listNeighbours(edges)
	return d
}

// listNeighbours fills first and heads by a counting sort.
func (d *decomposition) listNeighbours(edges []graph.Edge) {
	for _, e := range edges {
		d.first[e.U]++
		d.first[e.V]++
	}
	for v := 1; v < len(d.first); v++ {
		d.first[v] += d.first[v-1]
	}

	// Now first[v] is the end of v's list. Filling the list backwards moves it to the start.
	for _, e := range edges {
		d.first[e.U]--
		d.heads[d.first[e.U]] = e.V
		d.first[e.V]--
		d.heads[d.first[e.V]] = e.U
	}
}

func (d *decomposition) neighbours(v graph.Node) []graph.Node {
	return d.heads[d.first[v]:d.first[v+1]]
}

func (d *decomposition) isCentroid(v graph.Node) bool {
	return d.depth[v] != none
}

// search walks breadth-first through the region of start.
func (d *decomposition) search(start graph.Node) {
	d.order = append(d.order[:0], start)
	d.from[start] = none
	for i := 0; i < len(d.order); i++ {
		v := d.order[i]
		d.size[v] = 1
		d.largestChild[v] = 0
		for _, u := range d.neighbours(v) {
			if u != d.from[v] && !d.isCentroid(u) {
				d.order = append(d.order, u)
				d.from[u] = v
			}
		}
	}

	for _, v := range slices.Backward(d.order[1:]) {
		from := d.from[v]
		d.size[from] += d.size[v]
		d.largestChild[from] = max(d.largestChild[from], d.size[v])
	}
}

// place gives the nodes of a tree the positions from first on, and returns the next free position.
func (d *decomposition) place(root graph.Node, first int32) int32 {
	d.search(root)
	d.enter[root] = first
	d.leave[root] = first + 1

	// Until all children of v are placed, leave[v] is where the next child's subtree starts.
	for _, v := range d.order[1:] {
		parent := d.from[v]
		d.enter[v] = d.leave[parent]
		d.leave[v] = d.enter[v] + 1
		d.leave[parent] += d.size[v]
	}
	return d.leave[root]
}

// decompose chooses the centroid of start's region, and then those of the pieces that are left.
// It recurses only as deep as a label is long.
func (d *decomposition) decompose(start, above graph.Node, depth int32) {
	c := d.choose(start)
	d.findLightest(c, depth)
	d.above[c] = above
	d.depth[c] = depth

	for _, u := range d.neighbours(c) {
		if !d.isCentroid(u) {
			d.decompose(u, c, depth+1)
		}
	}
}

// findLightest notes for each node of c's region the lightest edge on its way to c.
func (d *decomposition) findLightest(c graph.Node, depth int32) {
	if int(depth) == len(d.lightest) {
		d.lightest = append(d.lightest, make([]int64, len(d.parent)))
	}
	lightest := d.lightest[depth]

	d.search(c)
	lightest[c] = math.MaxInt64
	for _, v := range d.order[1:] {
		from := d.from[v]
		lightest[v] = min(lightest[from], d.weightBetween(v, from))
	}
}

// choose returns the centroid of start's region.
func (d *decomposition) choose(start graph.Node) graph.Node {
	d.search(start)
	total := int64(len(d.order))

	best := candidate{node: none}
	for _, v := range d.order {
		towardsStart := total - int64(d.size[v])
		largestPiece := max(int64(d.largestChild[v]), towardsStart)
		if 3*largestPiece > 2*total {
			continue
		}

		c := candidate{node: v, oldDepth: d.oldDepth(v), largestPiece: largestPiece}
		if c.oldDepth < 0 {
			c.oldDepth = math.MaxInt
		}
		if best.node == none || c.isBetterThan(best) {
			best = c
		}
	}
	return best.node
}

// candidate is a node that leaves no piece above two thirds of its region. Every region has one.
type candidate struct {
	node         graph.Node
	oldDepth     int // for a new node, above that of any old node
	largestPiece int64
}

func (c candidate) isBetterThan(other candidate) bool {
	if c.oldDepth != other.oldDepth {
		return c.oldDepth < other.oldDepth
	}
	if c.largestPiece != other.largestPiece {
		return c.largestPiece < other.largestPiece
	}
	return c.node < other.node
}
