package cactus

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"ghsync/solver/graph"
	"ghsync/solver/internal/shrink"
)

// pair is the two ends of an edge, packed into a number that orders edges by their ends.
type pair int64

func pairOf(e graph.Edge) pair { return pair(e.U)<<32 | pair(e.V) }

func (p pair) edge(weight int64) graph.Edge {
	return graph.Edge{U: graph.Node(p >> 32), V: graph.Node(p), Weight: weight}
}

// similarWindows is some consecutive windows, as the first one and the others' changes to it.
type similarWindows struct {
	first   []graph.Edge
	changes []map[pair]int64 // per window, by how much its weights exceed the first window's
	varying map[pair]span    // the pairs that change in some window
}

// span says how far a pair's weight strays from its weight in the first window.
type span struct{ below, above int64 }

// leadingSimilar takes windows from the front while few pairs vary among them. It takes at least one.
func leadingSimilar(windows []graph.Window) similarWindows {
	// A few pairs may vary, and a twentieth of the edges besides. With more, it is quicker
	// to build each window's cactus alone.
	const (
		fewVarying      = 16
		edgesPerVarying = 20
	)
	s := similarWindows{first: windows[0].Edges, changes: []map[pair]int64{nil}, varying: map[pair]span{}}
	limit := fewVarying + len(s.first)/edgesPerVarying

	for _, w := range windows[1:] {
		change, few := difference(s.first, w.Edges, limit)
		if !few || s.varyingWith(change) > limit {
			break
		}
		for p, by := range change {
			old := s.varying[p]
			s.varying[p] = span{below: max(old.below, -by), above: max(old.above, by)}
		}
		s.changes = append(s.changes, change)
	}
	return s
}

// varyingWith returns how many pairs would vary with one more window.
func (s similarWindows) varyingWith(change map[pair]int64) int {
	count := len(s.varying)
	for p := range change {
		if _, known := s.varying[p]; !known {
			count++
		}
	}
	return count
}

// difference returns by how much each weight changes from one sorted list of edges to another.
// It reports false if more than limit weights change.
func difference(from, to []graph.Edge, limit int) (change map[pair]int64, few bool) {
	change = map[pair]int64{}
	for len(from)+len(to) > 0 {
		if len(from) > 0 && len(to) > 0 && from[0] == to[0] {
			from = from[1:]
			to = to[1:]
			continue
		}

		p := min(firstPair(from), firstPair(to))
		var by int64
		if firstPair(from) == p {
			by -= from[0].Weight
			from = from[1:]
		}
		if firstPair(to) == p {
			by += to[0].Weight
			to = to[1:]
		}

		if by != 0 {
			change[p] = by
		}
		if len(change) > limit {
			return nil, false
		}
	}
	return change, true
}

// firstPair returns the pair of the first edge, or a number above all pairs if there is none.
func firstPair(edges []graph.Edge) pair {
	if len(edges) == 0 {
		return math.MaxInt64
	}
	return pairOf(edges[0])
}

// run is some similar windows, as their intersection and their union. A pair has its
// least weight in the intersection, and its largest in the union.
type run struct {
	common  *shrink.Graph  // the intersection
	extra   []graph.Edge   // what the union has more than the intersection
	surplus [][]graph.Edge // per window, what the union has more than the window
}

func newRun(n int, windows similarWindows) *run {
	r := &run{surplus: make([][]graph.Edge, len(windows.changes))}
	common := slices.Clone(windows.first)
	for _, p := range slices.Sorted(maps.Keys(windows.varying)) {
		s := windows.varying[p]
		if s.below > 0 {
			at, _ := slices.BinarySearchFunc(common, p, func(e graph.Edge, p pair) int {
				return cmp.Compare(pairOf(e), p)
			})
			common[at].Weight -= s.below
		}

		r.extra = append(r.extra, p.edge(s.below+s.above))
		for t, change := range windows.changes {
			if change[p] < s.above {
				r.surplus[t] = append(r.surplus[t], p.edge(s.above-change[p]))
			}
		}
	}
	r.common = shrink.FromMerged(n, common)
	return r
}

func (r *run) union() *shrink.Graph {
	return shrink.New(r.common.NumNodes(), append(r.common.Edges(), r.extra...))
}

// leastDegree returns the least degree in the union.
func (r *run) leastDegree() int64 {
	degree := slices.Clone(r.common.Degree)
	for _, e := range r.extra {
		degree[e.U] += e.Weight
		degree[e.V] += e.Weight
	}
	return slices.Min(degree)
}

// extraAcross returns how much heavier a cut is in the union than in the intersection.
func (r *run) extraAcross(side []graph.Node) (weight int64) {
	inside := make([]bool, r.common.NumNodes())
	for _, v := range side {
		inside[v] = true
	}
	for _, e := range r.extra {
		if inside[e.U] != inside[e.V] {
			weight += e.Weight
		}
	}
	return weight
}
