package cluster

import (
	"slices"

	"ghsync/solver/graph"
)

// measureSteadiness fills in Steadiness and DriftsTo, in linear time. A cluster wins one of a
// node's windows if it gets more of the node's weight there than any other cluster.
func (c *Clustering) measureSteadiness(f graph.Family) {
	c.Steadiness = slices.Repeat([]float64{1}, len(c.Of))
	c.DriftsTo = slices.Repeat([]int64{none}, len(c.Of))

	timed := len(f.Windows) > 1
	var first []int
	var arcs []windowArc
	if timed {
		first, arcs = arcsByNode(f)
	}

	ballot := vote{of: c.Of, weight: make([]int64, len(c.Clusters))}
	wins := make([]int32, len(c.Clusters))
	for v := range graph.Node(len(c.Of)) {
		ballot.winners = ballot.winners[:0]
		if timed {
			ballot.countWindows(arcs[first[v]:first[v+1]])
		} else {
			ballot.countOneWindow(f.Sum.Neighbors(v))
		}
		c.countWins(v, ballot.winners, wins)
	}
}

// countWins sets a node's steadiness and drift from the winners of its active windows.
// Wins is room for a count per cluster, and holds only zeros before and after the call.
func (c *Clustering) countWins(v graph.Node, winners, wins []int32) {
	own := c.Of[v]
	var most int32
	for _, i := range winners {
		if i == none {
			continue
		}
		wins[i]++
		if i != own && wins[i] >= most {
			most = wins[i]
			c.DriftsTo[v] = c.Clusters[i].ID
		}
	}
	if len(winners) > 0 {
		c.Steadiness[v] = float64(wins[own]) / float64(len(winners))
	}

	for _, i := range winners {
		if i != none {
			wins[i] = 0
		}
	}
}

// vote finds the cluster that wins each window of a node.
type vote struct {
	of      []int32 // each node's cluster
	weight  []int64 // per cluster, in the window at hand
	touched []int32 // the clusters that have a weight
	winners []int32 // per active window so far; none for a tie
}

// countOneWindow counts the edges of a node in a graph without windows.
func (b *vote) countOneWindow(heads []graph.Node, weights []int64) {
	for i, head := range heads {
		b.add(head, weights[i])
	}
	if len(b.touched) > 0 {
		b.endWindow()
	}
}

// countWindows counts the arcs of a node, which are in the order of their windows.
func (b *vote) countWindows(arcs []windowArc) {
	for i, a := range arcs {
		b.add(a.head, a.weight)
		if i+1 == len(arcs) || arcs[i+1].window != a.window {
			b.endWindow()
		}
	}
}

// add counts an edge for the cluster of its other end.
func (b *vote) add(head graph.Node, weight int64) {
	if weight <= 0 {
		return
	}
	i := b.of[head]
	if b.weight[i] == 0 {
		b.touched = append(b.touched, i)
	}
	b.weight[i] += weight
}

// endWindow notes the window's winner, and clears the weights.
func (b *vote) endWindow() {
	winner := int32(none)
	var most int64
	for _, i := range b.touched {
		if b.weight[i] > most {
			winner = i
			most = b.weight[i]
		} else if b.weight[i] == most {
			winner = none
		}
		b.weight[i] = 0
	}
	b.touched = b.touched[:0]
	b.winners = append(b.winners, winner)
}

// windowArc is one end's view of an edge in a window.
type windowArc struct {
	head, window int32
	weight       int64
}

// arcsByNode lists each node's edges of positive weight, window by window.
// Those of v are arcs[first[v]:first[v+1]].
func arcsByNode(f graph.Family) (first []int, arcs []windowArc) {
	n := f.Sum.NumNodes()
	first = make([]int, n+2)
	// While the arcs are filled in, next[v] goes from the start of v's arcs to their end.
	// That leaves the start of the following node's arcs in first[v+1].
	next := first[1:]
	for _, w := range f.Windows {
		for _, e := range w.Edges {
			if e.Weight > 0 {
				next[e.U+1]++
				next[e.V+1]++
			}
		}
	}
	for v := range n {
		next[v+1] += next[v]
	}

	arcs = make([]windowArc, next[n])
	for t, w := range f.Windows {
		for _, e := range w.Edges {
			if e.Weight > 0 {
				arcs[next[e.U]] = windowArc{head: e.V, window: int32(t), weight: e.Weight}
				arcs[next[e.V]] = windowArc{head: e.U, window: int32(t), weight: e.Weight}
				next[e.U]++
				next[e.V]++
			}
		}
	}
	return first[:n+1], arcs
}
