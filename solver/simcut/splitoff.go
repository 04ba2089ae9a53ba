package simcut

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"

	"ghsync/solver/graph"
	"ghsync/solver/internal/flow"
	"ghsync/solver/internal/sets"
)

// split records weight that left a window when a node was removed. Putting the node
// back adds it to the cuts that have the node on one side, and u and v on the other.
type split struct {
	window int32
	u, v   graph.Node
	weight int64
}

// splitter removes the nodes of one window one by one. It replaces weight on the way
// u-s-v by weight on u-v, as much as keeps the connectivity of the other nodes, so a
// cut of the nodes that are left is never heavier than before, and seldom much lighter.
type splitter struct {
	*search
	window    int32
	neighbors []map[graph.Node]int64
	edges     int
	required  int64
	solver    *flow.Solver
}

func (p *splitter) add(u, v graph.Node, weight int64) {
	for _, ends := range [2][2]graph.Node{{u, v}, {v, u}} {
		from := &p.neighbors[ends[0]]
		if *from == nil {
			*from = map[graph.Node]int64{}
		}
		if (*from)[ends[1]] += weight; (*from)[ends[1]] == 0 {
			delete(*from, ends[1])
		}
	}
}

func (p *splitter) splitAt(s, u, v graph.Node, amount int64) {
	p.add(s, u, -amount)
	p.add(s, v, -amount)
	p.add(u, v, amount)
}

// remove takes s out. What it cannot split off while the budget is above reserve is
// dropped, which only weakens the bounds.
func (p *splitter) remove(ctx context.Context, s graph.Node, reserve int64) (splits []split) {
	around := slices.Sorted(maps.Keys(p.neighbors[s]))
	for i, u := range around {
		for j := i + 1; j < len(around) && p.neighbors[s][u] > 0 && p.budget > reserve && ctx.Err() == nil; j++ {
			v := around[j]
			amount := min(p.neighbors[s][u], p.neighbors[s][v])
			if amount == 0 {
				continue
			}
			p.splitAt(s, u, v, amount)
			if len(around) > 2 {
				excess := min(amount, (max(0, p.required-p.connectivity(around))+1)/2)
				p.splitAt(s, u, v, -excess)
				amount -= excess
			}
			if amount > 0 {
				splits = append(splits, split{p.window, u, v, 2 * amount})
			}
		}
		if rest := p.neighbors[s][u]; rest > 0 {
			p.add(s, u, -rest)
			splits = append(splits, split{p.window, u, u, rest})
		}
	}
	return splits
}

// connectivity returns the lightest cut that parts any of the nodes. A split makes
// no other cut too light.
func (p *splitter) connectivity(nodes []graph.Node) int64 {
	edges := make([]graph.Edge, 0, p.edges)
	for u, neighbors := range p.neighbors {
		for v, weight := range neighbors {
			if int(v) > u {
				edges = append(edges, graph.Edge{U: graph.Node(u), V: v, Weight: weight})
			}
		}
	}
	p.budget -= int64(16 * (len(edges) + len(p.neighbors)))
	net, least := flow.NewNetwork(len(p.neighbors), edges), int64(math.MaxInt64)
	for i, v := range nodes[1:] {
		net.AddSink(nodes[i])
		value, _ := p.solver.Cut(net, v)
		least = min(least, value)
	}
	return least
}

// splitOff removes all nodes in one order from every window, and then puts them back
// on either side, depth-first, while every window's cut stays within the best ratio
// so far. It reports whether it has tried all cuts.
func (s *search) splitOff(ctx context.Context, k kernel) bool {
	n := len(k.members)
	b := branching{search: s, k: k, scale: 2, order: sets.New(n), splits: make([][]split, n), inside: make([]bool, n)}
	// Doubled weights make all cuts even, so that no split is a fraction.
	if slices.Max(s.sum.Degree) > graph.MaxTotalWeight/2/int64(s.n) {
		b.scale = 1
	}
	count := make([]int, n)
	for _, w := range k.windows {
		for _, e := range w.edges {
			count[e.U]++
			count[e.V]++
		}
	}
	slices.SortStableFunc(b.order, func(u, v graph.Node) int { return cmp.Compare(count[v], count[u]) })

	share, solver := s.budget/2/int64(len(k.windows)), new(flow.Solver)
	for t, w := range k.windows {
		if ctx.Err() != nil {
			return false
		}
		p := splitter{s, int32(t), make([]map[graph.Node]int64, n), len(w.edges), b.scale * w.minimum, solver}
		for _, e := range w.edges {
			p.add(e.U, e.V, b.scale*e.Weight)
		}
		reserve := s.budget - share
		for _, v := range slices.Backward(b.order) {
			b.splits[v] = append(b.splits[v], p.remove(ctx, v, reserve)...)
		}
	}
	b.weights, b.limits = make([]int64, len(k.windows)), make([]int64, len(k.windows))
	b.tighten()
	return b.place(ctx, 1, 0)
}

// branching is the depth-first search, in space linear in the splits.
type branching struct {
	*search
	k               kernel
	scale           int64
	order           []graph.Node
	splits          [][]split
	inside          []bool
	weights, limits []int64 // per window, scaled
}

func (b *branching) tighten() {
	for t, w := range b.k.windows {
		b.limits[t] = min(b.best.heaviest(w.minimum, b.ties), math.MaxInt64/b.scale) * b.scale
	}
}

// place tries both sides for the node at a position of the order, given how many of
// the graph's nodes are inside. It returns false if the budget ran out.
func (b *branching) place(ctx context.Context, position, size int) bool {
	if position == len(b.order) {
		if size > 0 {
			b.reachCut(size)
		}
		return true
	}
	v := b.order[position]
	for _, inside := range [2]bool{false, true} {
		if b.ties && min(len(b.side), b.n-len(b.side)) == b.n/2 {
			break // no cut is more balanced
		}
		if b.inside[v] = inside; inside {
			size += len(b.k.members[v])
		}
		going := b.spend(ctx, 1+len(b.splits[v]))
		if within := b.weigh(v, 1); going && within {
			going = b.place(ctx, position+1, size)
		}
		if b.weigh(v, -1); !going {
			return false
		}
	}
	return true
}

// weigh adds, or takes back, what v adds to the cuts, and reports whether those that
// it changes are within their limits.
func (b *branching) weigh(v graph.Node, sign int64) (within bool) {
	within = true
	for _, s := range b.splits[v] {
		if b.inside[s.u] != b.inside[v] && b.inside[s.v] != b.inside[v] {
			b.weights[s.window] += sign * s.weight
			within = within && b.weights[s.window] <= b.limits[s.window]
		}
	}
	return within
}

func (b *branching) reachCut(size int) {
	ratio, before := Ratio{0, 1}, b.best
	for t, w := range b.k.windows {
		ratio = larger(ratio, Ratio{b.weights[t] / b.scale, w.minimum})
	}
	b.budget -= int64(len(b.weights))
	if b.offerKernel(b.k, ratio, b.inside, size); b.best != before {
		b.tighten()
	}
}
