// Package resilience finds where a graph would break: the cuts on which many nodes hang by
// little weight, and the nodes whose loss strands others. It does no I/O and never recurses.
package resilience

import (
	"cmp"
	"math/bits"
	"slices"

	"ghsync/solver/cuttree"
	"ghsync/solver/graph"
)

// Link is the cut of one edge of a cut tree. Its side is the smaller of the two parts into
// which it splits its connected component, as in [cuttree.Cut].
type Link struct {
	// Child and Parent are the edge's ends, as [cuttree.Tree.Edges] gives them.
	Child, Parent graph.Node
	// Inside is the end that lies in the side, and Outside the other. The link is a
	// minimum cut between the two.
	Inside, Outside graph.Node
	// Value is the weight of the crossing edges, and Size the number of nodes in the side.
	Value int64
	Size  int
}

// Compare orders links by falling size/value, exactly, and the larger first among equals.
func Compare(a, b Link) int {
	aHigh, aLow := bits.Mul64(uint64(a.Size), uint64(b.Value))
	bHigh, bLow := bits.Mul64(uint64(b.Size), uint64(a.Value))
	if aHigh != bHigh {
		return cmp.Compare(bHigh, aHigh)
	}
	if aLow != bLow {
		return cmp.Compare(bLow, aLow)
	}
	return cmp.Or(cmp.Compare(b.Size, a.Size), cmp.Compare(a.Inside, b.Inside))
}

// Ranking holds a graph's bottlenecks.
type Ranking struct {
	// Links are the tree's cuts in the order of [Compare], less each that has a
	// near-duplicate ahead of it: a cut whose side holds its own or lies within it, with
	// sizes at most a factor of two apart. So a long tail counts once, not once per link.
	Links []Link

	graph *graph.Graph
	forest
}

// Rank ranks the cuts of the graph's tree, in O(n log n) time.
func Rank(g *graph.Graph, tree *cuttree.Tree) *Ranking {
	r := &Ranking{graph: g, forest: newForest(g.NumNodes(), tree.Edges())}
	r.Links = r.ranked(r.nearDuplicates())
	return r
}

// ranked returns the links that are not hidden. Most have the size and value of many others,
// so it sorts only those classes.
func (r *Ranking) ranked(hidden []bool) []Link {
	type class struct {
		value int64
		size  int
	}
	var firsts []Link
	var next []int // per class, first its links and then where the next goes
	number, classOf := map[class]int32{}, make([]int32, len(hidden))
	for l := range r.All() {
		if hidden[l.Inside] {
			continue
		}
		i, known := number[class{l.Value, l.Size}]
		if !known {
			i = int32(len(firsts))
			number[class{l.Value, l.Size}], firsts, next = i, append(firsts, l), append(next, 0)
		}
		classOf[l.Inside] = i
		next[i]++
	}
	slices.SortFunc(firsts, Compare)
	total := 0
	for _, l := range firsts {
		i := classOf[l.Inside]
		next[i], total = total, total+next[i]
	}
	links := make([]Link, total)
	for l := range r.All() {
		if i := classOf[l.Inside]; !hidden[l.Inside] {
			links[next[i]] = l
			next[i]++
		}
	}
	return links
}

// nearDuplicates marks links by their Inside. A subtree that holds at least half of another lies
// on that one's heavy path. So it is enough to compare each cut with the nearest better
// one in either direction of its heavy path, which a stack finds in linear time.
func (r *Ranking) nearDuplicates() []bool {
	heavy := slices.Repeat([]graph.Node{none}, len(r.up))
	for v, p := range r.up {
		if p != none && r.up[p] != none && (heavy[p] == none || r.size[v] > r.size[heavy[p]]) {
			heavy[p] = graph.Node(v)
		}
	}
	hidden := make([]bool, len(r.up))
	var stack []Link // the better, the deeper in the stack
	for top, p := range r.up {
		if p == none || heavy[p] == graph.Node(top) {
			continue
		}
		stack = stack[:0]
		for v := graph.Node(top); v != none; v = heavy[v] {
			inner := r.link(v)
			for len(stack) > 0 {
				outer := stack[len(stack)-1]
				near := outer.Size <= 2*inner.Size
				if Compare(outer, inner) < 0 {
					hidden[v] = near
					break
				}
				hidden[outer.Inside] = hidden[outer.Inside] || near
				stack = stack[:len(stack)-1]
			}
			stack = append(stack, inner)
		}
	}
	return hidden
}

// Side returns the nodes of a link's side, in rising order.
func (r *Ranking) Side(l Link) []graph.Node {
	side := slices.Clone(r.subtree(l.Inside))
	slices.Sort(side)
	return side
}

// Crossing returns the edges of positive weight that leave a link's side, with U in it,
// ordered by U and then V. It takes time in proportion to the edges at the side.
func (r *Ranking) Crossing(l Link) (edges []graph.Edge) {
	for _, u := range r.Side(l) {
		heads, weights := r.graph.Neighbors(u)
		for i, v := range heads {
			if weights[i] > 0 && !r.Holds(l, v) {
				edges = append(edges, graph.Edge{U: u, V: v, Weight: weights[i]})
			}
		}
	}
	return edges
}

// Bridges counts the edges whose loss splits a component, in linear time. A bridge is the
// only minimum cut between its ends, so it is an edge of every cut tree, at its own weight.
func (r *Ranking) Bridges() (count int) {
	for e := range r.graph.Edges() {
		if e.Weight > 0 && (r.up[e.U] == e.V && r.weight[e.U] == e.Weight || r.up[e.V] == e.U && r.weight[e.V] == e.Weight) {
			count++
		}
	}
	return count
}

// Busiest returns up to count of the nodes, those of highest degree first. People know a
// group by them.
func Busiest(g *graph.Graph, nodes []graph.Node, count int) []graph.Node {
	var best []graph.Node
	var degrees []int64
	for _, v := range nodes {
		degree, at := g.Degree(v), len(best)
		for at > 0 && degrees[at-1] < degree {
			at--
		}
		if at < count {
			kept := min(len(best)+1, count)
			best, degrees = slices.Insert(best, at, v)[:kept], slices.Insert(degrees, at, degree)[:kept]
		}
	}
	return best
}
