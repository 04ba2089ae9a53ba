package simcut

import (
	"context"
	"maps"
	"math"
	"slices"

	"ghsync/solver/graph"
	"ghsync/solver/internal/flow"
)

// split records weight that left a window when a node was removed. Putting the node
// back adds it to the cuts that have the node on one side, and u and v on the other.
type split struct {
	window int32
	u, v   graph.Node
	weight int64
}

// splitter removes the nodes of one window one by one. To remove s, it replaces weight on the way
// u-s-v by weight on u-v, as much as keeps the other nodes' connectivity. So a cut of the nodes
// that are left is never heavier than before, and seldom much lighter.
type splitter struct {
	*search
	window    int32
	neighbors []map[graph.Node]int64 // per node, the weight of its edge to each neighbour
	edges     int                    // how many edges the window had at first
	required  int64                  // the connectivity to keep
	solver    *flow.Solver
}

// add changes the weight of an edge, and drops the edge if that leaves 0.
func (p *splitter) add(u, v graph.Node, weight int64) {
	p.addArc(u, v, weight)
	p.addArc(v, u, weight)
}

func (p *splitter) addArc(from, to graph.Node, weight int64) {
	if p.neighbors[from] == nil {
		p.neighbors[from] = map[graph.Node]int64{}
	}
	arcs := p.neighbors[from]
	arcs[to] += weight
	if arcs[to] == 0 {
		delete(arcs, to)
	}
}

// splitAt moves an amount from the way u-s-v to the edge u-v. A negative amount moves back.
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
		for _, v := range around[i+1:] {
			if p.neighbors[s][u] == 0 || p.budget <= reserve || ctx.Err() != nil {
				break
			}
			amount := p.splitSafely(s, u, v, around)
			if amount > 0 {
				splits = append(splits, split{window: p.window, u: u, v: v, weight: 2 * amount})
			}
		}

		if rest := p.neighbors[s][u]; rest > 0 {
			p.add(s, u, -rest)
			splits = append(splits, split{window: p.window, u: u, v: u, weight: rest})
		}
	}
	return splits
}

// splitSafely splits off as much of the way u-s-v as keeps the connectivity, and
// returns that amount. Around lists the neighbours that s had at first.
func (p *splitter) splitSafely(s, u, v graph.Node, around []graph.Node) int64 {
	amount := min(p.neighbors[s][u], p.neighbors[s][v])
	if amount == 0 {
		return 0
	}
	p.splitAt(s, u, v, amount)
	if len(around) == 2 {
		return amount // A node with two neighbours is only a stop on the way between them.
	}

	// Each unit that moves back makes the cuts that have become too light heavier by 2.
	lacking := max(0, p.required-p.connectivity(around))
	excess := min(amount, (lacking+1)/2)
	p.splitAt(s, u, v, -excess)
	return amount - excess
}

// connectivity returns the lightest cut that parts any of the nodes. A split makes
// no other cut too light.
func (p *splitter) connectivity(nodes []graph.Node) int64 {
	const stepsPerItem = 16 // This is the rough cost of the flows, per node and per edge.

	edges := make([]graph.Edge, 0, p.edges)
	for u, neighbors := range p.neighbors {
		for v, weight := range neighbors {
			if int(v) > u {
				edges = append(edges, graph.Edge{U: graph.Node(u), V: v, Weight: weight})
			}
		}
	}
	p.budget -= int64(stepsPerItem * (len(edges) + len(p.neighbors)))

	net := flow.NewNetwork(len(p.neighbors), edges)
	least := int64(math.MaxInt64)
	for i := 1; i < len(nodes); i++ {
		net.AddSink(nodes[i-1])
		value, _ := p.solver.Cut(net, nodes[i])
		least = min(least, value)
	}
	return least
}
