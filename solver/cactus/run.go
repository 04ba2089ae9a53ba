package cactus

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"ghsync/solver/graph"
	"ghsync/solver/internal/shrink"
)

// run is some consecutive windows, as what they share and how they differ.
type run struct {
	common  *shrink.Graph  // the intersection, in which a pair has its least weight
	extra   []graph.Edge   // what the union has more
	surplus [][]graph.Edge // per window, what the union has more
}

// pair is the ends of an edge, as a number that orders them.
type pair int64

func (p pair) edge(weight int64) graph.Edge {
	return graph.Edge{U: graph.Node(p >> 32), V: graph.Node(p), Weight: weight}
}

func pairOf(e graph.Edge) pair { return pair(e.U)<<32 | pair(e.V) }

// newRun takes windows from the front while few pairs vary among them. Of a single one it
// fills in only the length of surplus.
func newRun(n int, windows []graph.Window) *run {
	const edgesPerVarying = 20
	first := windows[0].Edges
	limit := 16 + len(first)/edgesPerVarying
	type span struct{ below, above int64 } // how far a weight strays from the first window's
	changes, varying := []map[pair]int64{nil}, map[pair]span{}
	for _, w := range windows[1:] {
		change, few := difference(first, w.Edges, limit)
		fresh := 0
		for p := range change {
			if _, known := varying[p]; !known {
				fresh++
			}
		}
		if !few || len(varying)+fresh > limit {
			break
		}
		for p, by := range change {
			varying[p] = span{max(varying[p].below, -by), max(varying[p].above, by)}
		}
		changes = append(changes, change)
	}
	r := &run{surplus: make([][]graph.Edge, len(changes))}
	if len(changes) == 1 {
		return r
	}
	common := slices.Clone(first)
	for _, p := range slices.Sorted(maps.Keys(varying)) {
		s := varying[p]
		if s.below > 0 {
			at, _ := slices.BinarySearchFunc(common, p, func(e graph.Edge, p pair) int { return cmp.Compare(pairOf(e), p) })
			common[at].Weight -= s.below
		}
		r.extra = append(r.extra, p.edge(s.below+s.above))
		for t, change := range changes {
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

// leastDegree returns that of the union.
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

// difference returns by how much each weight changes from one sorted list of edges to another,
// or false if more than limit do.
func difference(from, to []graph.Edge, limit int) (change map[pair]int64, few bool) {
	change = map[pair]int64{}
	next := func(edges []graph.Edge) pair {
		if len(edges) == 0 {
			return math.MaxInt64
		}
		return pairOf(edges[0])
	}
	for len(from)+len(to) > 0 {
		if len(from) > 0 && len(to) > 0 && from[0] == to[0] {
			from, to = from[1:], to[1:]
			continue
		}
		old, now := next(from), next(to)
		var by int64
		if old <= now {
			by, from = -from[0].Weight, from[1:]
		}
		if now <= old {
			by, to = by+to[0].Weight, to[1:]
		}
		if by == 0 {
			continue
		}
		if change[min(old, now)] = by; len(change) > limit {
			return nil, false
		}
	}
	return change, true
}
