package flow

import (
	"slices"

	"ghsync/internal/team"
	"ghsync/solver/graph"
)

// NewNetwork builds a network without sinks from edges of positive weight between
// different nodes, and adds up parallel ones. Searches try a node's lower-numbered
// neighbours first, so the first sinks should have the lowest numbers.
func NewNetwork(n int, edges []graph.Edge) *Network { return BuildNetwork(n, edges, team.Split{}) }

// BuildNetwork returns the very network that [NewNetwork] does, and shares the work.
func BuildNetwork(n int, edges []graph.Edge, split team.Split) *Network {
	net := &Network{vertices: make([]vertex, n), degree: make([]int64, n), sink: make([]bool, n)}
	scratch := make([]int32, (2*split.Count()+2)*n+1)
	l := layout{
		Network:  net,
		split:    split,
		first:    scratch[:n+1],
		distinct: scratch[n+1:][:n],
		scratch:  scratch[2*n+1:],
	}
	l.groupByLowerEnd(edges)
	l.eachRows(l.mergeParallel)
	l.placeRows()
	l.eachRows(l.fillRows)
	split.Ranges(n, func(_, from, to int) {
		for v, at := range net.vertices[from:to] {
			var degree int64
			for _, a := range net.arcs[at.live:at.end] {
				degree += a.capacity
			}
			net.degree[from+v] = degree
		}
	})
	return net
}

// layout arranges the arcs by two stable counting sorts, in which each part of the
// split has counters of its own. A node's arcs to lower nodes come first, in their order.
type layout struct {
	*Network
	split team.Split
	// higher has an arc per edge, to its higher end. Those of u start at first[u], and
	// once parallel ones are merged there are distinct[u] of them.
	higher          []arc
	first, distinct []int32
	scratch         []int32
}

// counters returns one of two arrays of a part, with an entry per node.
func (l *layout) counters(part, which int) []int32 {
	n := len(l.vertices)
	return l.scratch[(2*part+which)*n:][:n]
}

// reserve turns each part's count at v into the position where its share starts.
func (l *layout) reserve(v int, next int32) int32 {
	perPart := 2 * len(l.vertices)
	for i := v; i < len(l.scratch); i += perPart {
		count := l.scratch[i]
		l.scratch[i] = next
		next += count
	}
	return next
}

func (l *layout) groupByLowerEnd(edges []graph.Edge) {
	l.split.Ranges(len(edges), func(part, from, to int) {
		count := l.counters(part, 0)
		for _, e := range edges[from:to] {
			count[min(e.U, e.V)]++
		}
	})
	for u := range l.vertices {
		l.first[u+1] = l.reserve(u, l.first[u])
	}
	l.higher = make([]arc, len(edges))
	l.split.Ranges(len(edges), func(part, from, to int) {
		next := l.counters(part, 0)
		for _, e := range edges[from:to] {
			u := min(e.U, e.V)
			l.higher[next[u]] = arc{head: max(e.U, e.V), capacity: e.Weight}
			next[u]++
		}
	})
}

// eachRows gives each part a range of lower ends, with about as many edges as the others.
func (l *layout) eachRows(work func(part, from, to int)) {
	l.split.Ranges(len(l.higher), func(part, from, to int) {
		from, _ = slices.BinarySearch(l.first, int32(from))
		to, _ = slices.BinarySearch(l.first, int32(to))
		work(part, from, to)
	})
}

// mergeParallel also counts the part's arcs into each higher node.
func (l *layout) mergeParallel(part, from, to int) {
	count := l.counters(part, 0)
	latest := l.counters(part, 1) // 1 + the position of the last arc to a node
	clear(count)
	for u := from; u < to; u++ {
		first := l.first[u]
		kept := first
		for _, a := range l.higher[first:l.first[u+1]] {
			if latest[a.head] > first {
				l.higher[latest[a.head]-1].capacity += a.capacity
				continue
			}
			l.higher[kept] = a
			kept++
			latest[a.head] = kept
			count[a.head]++
		}
		l.distinct[u] = kept - first
	}
}

func (l *layout) placeRows() {
	var next int32
	for v := range l.vertices {
		l.vertices[v] = vertex{live: next, end: l.reserve(v, next) + l.distinct[v]}
		next = l.vertices[v].end
	}
	l.arcs = make([]arc, next)
}

// fillRows writes the two arcs of each edge whose lower end is in from:to.
func (l *layout) fillRows(part, from, to int) {
	next := l.counters(part, 0)
	arcs := l.arcs
	for u := from; u < to; u++ {
		up := l.vertices[u].end - l.distinct[u]
		for _, a := range l.higher[l.first[u]:][:l.distinct[u]] {
			down := next[a.head]
			arcs[up] = arc{head: a.head, reverse: down, capacity: a.capacity}
			arcs[down] = arc{head: graph.Node(u), reverse: up, capacity: a.capacity}
			next[a.head]++
			up++
		}
	}
}
