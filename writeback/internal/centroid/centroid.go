// Package centroid labels the nodes of a weighted forest so that the labels alone answer
// questions about it, whichever other nodes are missing.
//
// A centroid parts its region into smaller ones, which get centroids in turn, until each node
// is one. The path between two nodes passes their last common centroid, so its lightest
// edge is the lighter of those on their ways there.
package centroid

import (
	"math"
	"slices"

	"ghsync/solver/graph"
)

// Labels hold a forest on the nodes 0 to n-1.
type Labels struct {
	parent []graph.Node // in the forest, -1 at a root
	weight []int64      // of the edge to that parent, 0 at a root
	// above is the centroid of the next larger region, or -1, and depth counts those.
	above []graph.Node
	depth []int32
	// lightest[d][v] is the lightest edge between v and its centroid of depth d.
	lightest [][]int64
	// The subtree of v has the positions from enter[v] up to leave[v].
	enter, leave []int32
}

// Label decomposes the forest whose edges run from a child U to its parent V.
//
// Were the centroids exact, one new edge could move the first, and change every label. So
// among the nodes that leave no piece above two thirds of a region, it takes the one of least
// oldDepth, which is its [Labels.Depth] in an earlier forest or negative. Labels are then at
// most log n / log 1.5 + 1 long, and the same forest gets the same labels again.
func Label(n int, edges []graph.Edge, oldDepth func(graph.Node) int) *Labels {
	l := &Labels{parent: slices.Repeat([]graph.Node{-1}, n), weight: make([]int64, n), above: make([]graph.Node, n), depth: slices.Repeat([]int32{-1}, n)}
	d := decomposition{Labels: l, oldDepth: oldDepth, first: make([]int32, n+1), from: make([]graph.Node, n), size: make([]int32, n), heaviest: make([]int32, n)}
	d.link(edges)
	l.enter, l.leave = make([]int32, n), make([]int32, n)
	var placed int32
	for root := range graph.Node(n) {
		if l.parent[root] < 0 {
			placed = d.number(root, placed)
			d.decompose(root, -1, 0)
		}
	}
	return l
}

// decomposition is the state of [Label].
type decomposition struct {
	*Labels
	oldDepth func(graph.Node) int
	// The neighbours of v are heads[first[v]:first[v+1]].
	first []int32
	heads []graph.Node
	// The last search: its nodes in order, where each was reached from, how many lie
	// beyond it, and the most of them behind one neighbour.
	order, from    []graph.Node
	size, heaviest []int32
}

func (d *decomposition) link(edges []graph.Edge) {
	for _, e := range edges {
		d.parent[e.U], d.weight[e.U] = e.V, e.Weight
		d.first[e.U]++
		d.first[e.V]++
	}
	for v := 1; v < len(d.first); v++ {
		d.first[v] += d.first[v-1]
	}
	d.heads = make([]graph.Node, 2*len(edges))
	for _, e := range edges {
		d.first[e.U]--
		d.first[e.V]--
		d.heads[d.first[e.U]], d.heads[d.first[e.V]] = e.V, e.U
	}
}

func (d *decomposition) neighbours(v graph.Node) []graph.Node {
	return d.heads[d.first[v]:d.first[v+1]]
}

// search walks the region of start: what it reaches without passing an earlier centroid.
func (d *decomposition) search(start graph.Node) {
	d.order, d.from[start] = append(d.order[:0], start), -1
	for i := 0; i < len(d.order); i++ {
		v := d.order[i]
		d.size[v], d.heaviest[v] = 1, 0
		for _, u := range d.neighbours(v) {
			if u != d.from[v] && d.depth[u] < 0 {
				d.order, d.from[u] = append(d.order, u), v
			}
		}
	}
	for _, v := range slices.Backward(d.order[1:]) {
		d.size[d.from[v]] += d.size[v]
		d.heaviest[d.from[v]] = max(d.heaviest[d.from[v]], d.size[v])
	}
}

// number gives a tree's nodes the positions from first on, and returns the next.
func (d *decomposition) number(root graph.Node, first int32) int32 {
	d.search(root)
	d.enter[root], d.leave[root] = first, first+1
	for _, v := range d.order[1:] {
		d.enter[v], d.leave[v] = d.leave[d.from[v]], d.leave[d.from[v]]+1
		d.leave[d.from[v]] += d.size[v] // ends past its last child
	}
	return d.leave[root]
}

// decompose recurses only as deep as a label is long.
func (d *decomposition) decompose(start, above graph.Node, depth int32) {
	c := d.choose(start)
	if int(depth) == len(d.lightest) {
		d.lightest = append(d.lightest, make([]int64, len(d.parent)))
	}
	d.search(c)
	lightest := d.lightest[depth]
	lightest[c] = math.MaxInt64
	for _, v := range d.order[1:] {
		child := v
		if d.parent[v] != d.from[v] {
			child = d.from[v]
		}
		lightest[v] = min(lightest[d.from[v]], d.weight[child])
	}
	d.above[c], d.depth[c] = above, depth
	for _, u := range d.neighbours(c) {
		if d.depth[u] < 0 {
			d.decompose(u, c, depth+1)
		}
	}
}

func (d *decomposition) choose(start graph.Node) graph.Node {
	d.search(start)
	total := int64(len(d.order))
	best, bestRank := start, [3]int64{math.MaxInt64}
	for _, v := range d.order {
		largest := max(int64(d.heaviest[v]), total-int64(d.size[v]))
		if 3*largest > 2*total {
			continue
		}
		rank := [3]int64{int64(uint32(d.oldDepth(v))), largest, int64(v)} // a negative depth comes last
		if slices.Compare(rank[:], bestRank[:]) < 0 {
			best, bestRank = v, rank
		}
	}
	return best
}

// Depth counts the centroids above a node.
func (l *Labels) Depth(v graph.Node) int { return int(l.depth[v]) }

// Centroids returns those of the regions that v is in, from the whole tree's down to v itself.
func (l *Labels) Centroids(v graph.Node) []graph.Node {
	centroids := make([]graph.Node, l.depth[v]+1)
	for ; v >= 0; v = l.above[v] {
		centroids[l.depth[v]] = v
	}
	return centroids
}

// Weights returns the lightest edge on the way to each centroid. In the place of v itself
// stands the weight of its edge to its parent, or 0.
func (l *Labels) Weights(v graph.Node) []int64 {
	weights := make([]int64, l.depth[v]+1)
	for d := range l.depth[v] {
		weights[d] = l.lightest[d][v]
	}
	weights[l.depth[v]] = l.weight[v]
	return weights
}

// Flips describes the subtree of v, unless v is a root: a node is in it just if an odd
// number of the flips are among its centroids.
//
// Take the centroids of the edge's deeper end. Any node reaches the last of them that it
// shares without using the edge, and so lies on that one's side. The flips are those of
// them that lie on another side than the one before.
func (l *Labels) Flips(v graph.Node) (flips []graph.Node) {
	deeper := l.parent[v]
	if deeper < 0 {
		return nil
	}
	if l.depth[v] > l.depth[deeper] {
		deeper = v
	}
	for _, c := range l.Centroids(deeper) {
		if below := l.enter[v] <= l.enter[c] && l.enter[c] < l.leave[v]; below != (len(flips)%2 == 1) {
			flips = append(flips, c)
		}
	}
	return flips
}
