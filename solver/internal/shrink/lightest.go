package shrink

import (
	"context"
	"math"
	"slices"

	"ghsync/solver/graph"
	"ghsync/solver/internal/flow"
	"ghsync/solver/internal/sets"
	"ghsync/solver/internal/tie"
)

// Lightest returns a minimum cut of a graph of two or more nodes. Each round takes
// the cuts that it sees as the bound, and contracts what no lighter cut can part.
// Where rounds contract little, as on regular graphs, local flows finish the job.
// The result means nothing if ctx has ended.
func Lightest(ctx context.Context, g *Graph) (value int64, side []graph.Node) {
	var history, sideHistory History
	var scan Scan
	value = math.MaxInt64
	thinnest := value
	for _, weight := range g.weights {
		thinnest = min(thinnest, weight)
	}
	consider := func(weight int64, nodes ...graph.Node) {
		if weight < value {
			value = weight
			side = slices.Clone(nodes)
			sideHistory = history
		}
	}
	slow := 0 // the rounds that contracted less than a tenth of the nodes
	for g.NumNodes() > 1 && value > 0 && ctx.Err() == nil {
		least := slices.Min(g.Degree)
		consider(least, graph.Node(slices.Index(g.Degree, least)))
		if slow == 3 {
			weight, nodes := lightestByFlows(ctx, g)
			consider(weight, nodes...)
			break
		}
		joined := sets.New(g.NumNodes())
		scan.JoinInseparable(g, value, joined)
		consider(scan.Lightest, scan.Order[:scan.Prefix]...)
		if value <= thinnest { // a cut of a connected graph has an edge
			break
		}
		if len(history) > 0 { // the first scan alone takes most of a real graph
			JoinDominated(g, value, joined)
		}
		into, count := joined.Number()
		if 10*count > 9*g.NumNodes() {
			slow++
		}
		g = g.Contract(into, count)
		history = append(history, into)
	}
	return value, sideHistory.Expand(side)
}

// lightestByFlows cuts each node, in random order, from all before it (Hao and Orlin, 1994).
func lightestByFlows(ctx context.Context, g *Graph) (value int64, side []graph.Node) {
	net := flow.NewNetwork(g.NumNodes(), g.Edges())
	order := tie.Shuffled(g.NumNodes())
	var solver flow.Solver
	value = math.MaxInt64
	for i := 1; i < len(order) && ctx.Err() == nil; i++ {
		net.AddSink(order[i-1])
		weight, nodes := solver.CutAlone(net, order[i])
		if weight < value {
			value = weight
			side = slices.Clone(nodes)
		}
	}
	return value, side
}
