package simcut

import (
	"context"
	"fmt"
	"slices"

	"ghsync/solver/graph"
	"ghsync/solver/internal/valid"
)

// Measures say how far apart one cut per window lie. Each is 0 for equal cuts of equal graphs.
type Measures struct {
	// F1 counts the nodes that are in some of the sides but not in all, with each cut
	// turned so that they are fewest.
	F1 int
	// F2 adds up the pairs that are crossing edges in some windows but not in all, each
	// at the largest weight with which it crosses.
	F2 int64
	// F3 counts the nodes that have a crossing edge in some windows but not in all.
	F3 int
	// F4 adds up, over all pairs of nodes, how many cuts disagree with the majority on
	// whether to part them.
	F4 int64
}

// Measure is [Compare] without a way to cancel or to fail: for bad input it returns zeros.
func Measure(f graph.Family, sides [][]graph.Node) (m Measures) {
	m, _ = Compare(context.Background(), f, sides)
	return m
}

// Compare measures sides, of which f has one window each. It takes linear space. Beyond about
// twenty windows its time is quadratic in the classes of nodes that the sides tell apart.
// It fails on a side too many or too few, a node or an edge that is none, and when ctx ends.
func Compare(ctx context.Context, f graph.Family, sides [][]graph.Node) (m Measures, err error) {
	windows, err := valid.Windows(f)
	if err != nil {
		return m, err
	}
	if len(sides) != len(windows) {
		return m, fmt.Errorf("there are %d sides for %d windows", len(sides), len(windows))
	}
	n, all := f.Sum.NumNodes(), newCells(f.Sum.NumNodes())
	type crossing struct {
		windows  int
		heaviest int64
	}
	crossings, touched := map[[2]graph.Node]crossing{}, make([]int, n)
	for t, w := range windows {
		if slices.ContainsFunc(sides[t], func(v graph.Node) bool { return v < 0 || int(v) >= n }) {
			return m, fmt.Errorf("side %d is not among the %d nodes", t, n)
		} else if ctx.Err() != nil {
			return m, ctx.Err()
		}
		all = all.with(sides[t])
		inside, ends := marks(sides[t], n), make([]bool, n)
		for _, e := range w.Edges {
			if pair := [2]graph.Node{e.U, e.V}; e.Weight > 0 && inside[e.U] != inside[e.V] {
				crossings[pair] = crossing{crossings[pair].windows + 1, max(crossings[pair].heaviest, e.Weight)}
				ends[e.U], ends[e.V] = true, true
			}
		}
		for v, is := range ends {
			if is {
				touched[v]++
			}
		}
	}
	for _, c := range crossings {
		if c.windows < len(sides) {
			m.F2 += c.heaviest
		}
	}
	m.F3 = len(slices.DeleteFunc(touched, func(windows int) bool { return windows == 0 || windows == len(sides) }))
	if m.F1, m.F4 = n-int(all.agreeing()), all.distance(ctx); ctx.Err() != nil {
		return Measures{}, ctx.Err()
	}
	return m, nil
}
