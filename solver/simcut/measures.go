package simcut

import (
	"slices"

	"ghsync/solver/graph"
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

// Measure compares sides, of which f has one window each.
func Measure(f graph.Family, sides [][]graph.Node) (m Measures) {
	n, all := f.Sum.NumNodes(), newCells(f.Sum.NumNodes())
	type crossing struct {
		windows  int
		heaviest int64
	}
	crossings, touched := map[[2]graph.Node]crossing{}, make([]int, n)
	for t, w := range f.AllWindows() {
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
	// However the cuts are turned, the nodes in all sides are one cell, and those in
	// none the cell that every cut parts from it.
	agreeing := slices.Max(all.size)
	for a, row := range all.parted {
		for b, parted := range row[:a] {
			if parted == all.cuts {
				agreeing = max(agreeing, all.size[a]+all.size[b])
			}
		}
	}
	m.F1, m.F4 = n-int(agreeing), all.distance
	return m
}
