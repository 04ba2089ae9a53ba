package simcut

import (
	"context"
	"math"
	"slices"

	"ghsync/solver/graph"
	"ghsync/solver/internal/sets"
	"ghsync/solver/internal/shrink"
)

type window struct {
	edges     []graph.Edge // of positive weight
	minimum   int64
	connected bool
}

func (w window) ratio(inside []bool) Ratio {
	r := Ratio{0, w.minimum}
	for _, e := range w.edges {
		if inside[e.U] != inside[e.V] {
			r.Weight += e.Weight
		}
	}
	return r
}

func marks(side []graph.Node, n int) []bool {
	inside := make([]bool, n)
	for _, v := range side {
		inside[v] = true
	}
	return inside
}

// search holds the best cut so far, and what is known about better ones.
type search struct {
	n            int
	sum          *shrink.Graph
	all, windows []window // the second without those that have no edge
	allowance

	best, lower Ratio
	side        []graph.Node
	// ties says that a cut as good as the best one is worth finding, for its balance.
	ties bool
}

func newSearch(ctx context.Context, f graph.Family, limits allowance) *search {
	s := &search{n: f.Sum.NumNodes(), sum: shrink.From(f.Sum), allowance: limits, lower: Ratio{0, 1}}
	for _, given := range f.AllWindows() {
		w := window{edges: slices.DeleteFunc(slices.Clone(given.Edges), func(e graph.Edge) bool { return e.Weight == 0 }), minimum: 1}
		if len(w.edges) > 0 && ctx.Err() == nil {
			w.minimum, w.connected = minimumOf(ctx, s.n, w.edges)
			s.windows = append(s.windows, w)
		}
		s.all = append(s.all, w)
	}
	return s
}

// active renumbers the nodes that have an edge, so that silent ones cost nothing.
func active(edges []graph.Edge) (renumbered []graph.Edge, nodes []graph.Node) {
	for _, e := range edges {
		nodes = append(nodes, e.U, e.V)
	}
	number := make([]graph.Node, slices.Max(nodes)+1)
	distinct := nodes[:0]
	for _, v := range nodes {
		if number[v] == 0 {
			distinct = append(distinct, v)
			number[v] = graph.Node(len(distinct))
		}
	}
	for _, e := range edges {
		renumbered = append(renumbered, graph.Edge{U: number[e.U] - 1, V: number[e.V] - 1, Weight: e.Weight})
	}
	return renumbered, distinct
}

func minimumOf(ctx context.Context, n int, edges []graph.Edge) (minimum int64, connected bool) {
	edges, nodes := active(edges)
	g := shrink.New(len(nodes), edges)
	component, count := g.Components()
	connected, minimum = count == 1 && len(nodes) == n, slices.Min(g.Degree)
	if !slices.ContainsFunc(edges, func(e graph.Edge) bool { return e.Weight < minimum }) {
		return minimum, connected // a cut has at least one edge
	}
	parts, _ := g.Split(component, count)
	for _, part := range parts {
		value, _ := shrink.Lightest(ctx, part)
		minimum = min(minimum, value)
	}
	return minimum, connected
}

// offer keeps a cut of a known ratio if it is better, or as good and more balanced.
// It asks for the side, which has the given size, only then.
func (s *search) offer(ratio Ratio, size int, side func() []graph.Node) {
	order := -1
	if s.side != nil {
		order = ratio.Compare(s.best)
	}
	if order < 0 || order == 0 && min(size, s.n-size) > min(len(s.side), s.n-len(s.side)) {
		s.best, s.side = ratio, side()
	}
}

func worst(windows []window, inside []bool) Ratio {
	ratio := Ratio{0, 1}
	for _, w := range windows {
		ratio = larger(ratio, w.ratio(inside))
	}
	return ratio
}

func (s *search) try(side []graph.Node) {
	s.offer(worst(s.windows, marks(side, s.n)), len(side), func() []graph.Node { return side })
}

// guess tries each node alone, and minimum cuts of the sum and of the maximum graph,
// in which a pair has its largest weight relative to a window's minimum.
func (s *search) guess(ctx context.Context) {
	if component, count := s.sum.Components(); count > 1 {
		s.try(halve(sets.Members(component, count), s.n))
		return
	}
	alone, degree := slices.Repeat([]Ratio{{0, 1}}, s.n), make([]int64, s.n)
	var minima int64
	var relative []graph.Edge
	for _, w := range s.windows {
		for _, e := range w.edges {
			for _, v := range [2]graph.Node{e.U, e.V} {
				degree[v] += e.Weight
				alone[v] = larger(alone[v], Ratio{degree[v], w.minimum})
			}
			e.Weight = int64(math.Ceil(min(1<<30, 1024*float64(e.Weight)/float64(w.minimum))))
			relative = append(relative, e)
		}
		for _, e := range w.edges {
			degree[e.U], degree[e.V] = 0, 0
		}
		minima += w.minimum
	}
	for v, ratio := range alone {
		s.offer(ratio, 1, func() []graph.Node { return []graph.Node{graph.Node(v)} })
	}
	_, side := shrink.Lightest(ctx, shrink.New(s.n, graph.Merge(s.n, relative, func(a, b int64) int64 { return max(a, b) })))
	s.try(side)
	value, side := shrink.Lightest(ctx, s.sum)
	s.try(side)
	// A cut splits a component of some window. And its worst ratio is at least that of the sums.
	s.lower = larger(Ratio{1, 1}, Ratio{value, minima})
}

// halve returns whole groups that hold about half of the n nodes, and not all.
func halve(groups [][]graph.Node, n int) (side []graph.Node) {
	slices.SortStableFunc(groups, func(a, b []graph.Node) int { return len(b) - len(a) })
	for _, group := range groups {
		if 2*(len(side)+len(group)) <= n {
			side = append(side, group...)
		}
	}
	return side
}

// kernel is a family in which nodes are merged that no cut worth finding parts.
type kernel struct {
	windows []window
	members [][]graph.Node
}

// kernel means nothing if ctx has ended.
func (s *search) kernel(ctx context.Context) kernel {
	into, count := []graph.Node(sets.New(s.n)), s.n
	k := kernel{windows: slices.Clone(s.windows)}
	var scan shrink.Scan
	for before := 2 * count; 20*count < 19*before && count > 1; {
		joined := sets.New(count)
		for _, w := range k.windows {
			if len(w.edges) == 0 || ctx.Err() != nil {
				continue
			}
			edges, nodes := active(w.edges)
			inWindow := sets.New(len(nodes))
			scan.JoinInseparable(shrink.New(len(nodes), edges), s.best.heaviest(w.minimum, s.ties)+1, inWindow)
			for i, v := range nodes {
				joined.Join(nodes[inWindow.Find(int32(i))], v)
			}
		}
		var number []graph.Node
		before = count
		number, count = joined.Number()
		for v := range into {
			into[v] = number[into[v]]
		}
		for t, w := range k.windows {
			edges := make([]graph.Edge, len(w.edges))
			for i, e := range w.edges {
				edges[i] = graph.Edge{U: number[e.U], V: number[e.V], Weight: e.Weight}
			}
			k.windows[t].edges = graph.Merge(count, edges, graph.Sum)
		}
	}
	k.members = sets.Members(into, count)
	return k
}

// offerKernel offers a cut of the kernel, whose side holds size nodes of the graph.
func (s *search) offerKernel(k kernel, ratio Ratio, inside []bool, size int) {
	s.offer(ratio, size, func() (side []graph.Node) {
		for v, members := range k.members {
			if inside[v] {
				side = append(side, members...)
			}
		}
		return side
	})
}
