package cluster

import (
	"slices"

	"ghsync/solver/graph"
)

// contest finds, for one node after another, the cluster that wins each of its windows.
type vote struct {
	of      []int32
	weight  []int64 // per cluster, in the window at hand
	touched []int32
}

// add counts an edge to v for v's cluster.
func (c *vote) add(v graph.Node, weight int64) {
	if weight > 0 {
		if c.weight[c.of[v]] == 0 {
			c.touched = append(c.touched, c.of[v])
		}
		c.weight[c.of[v]] += weight
	}
}

// winner ends a window, and returns the cluster with more weight than any other, or none.
func (c *vote) winner() int32 {
	best, most := int32(none), int64(0)
	for _, i := range c.touched {
		if c.weight[i] > most {
			best, most = i, c.weight[i]
		} else if c.weight[i] == most {
			best = none
		}
		c.weight[i] = 0
	}
	c.touched = c.touched[:0]
	return best
}

// windowArc is one end's view of an edge in a window.
type windowArc struct {
	head, window int32
	weight       int64
}

// arcsByNode lists each node's edges of positive weight, window by window.
func arcsByNode(f graph.Family) (first []int, arcs []windowArc) {
	n := f.Sum.NumNodes()
	first = make([]int, n+2)
	for _, w := range f.Windows {
		for _, e := range w.Edges {
			if e.Weight > 0 {
				first[e.U+2]++
				first[e.V+2]++
			}
		}
	}
	for v := range n {
		first[v+2] += first[v+1]
	}
	arcs = make([]windowArc, first[n+1])
	for t, w := range f.Windows {
		for _, e := range w.Edges {
			if e.Weight > 0 {
				arcs[first[e.U+1]], arcs[first[e.V+1]] = windowArc{e.V, int32(t), e.Weight}, windowArc{e.U, int32(t), e.Weight}
				first[e.U+1]++
				first[e.V+1]++
			}
		}
	}
	return first[:n+1], arcs
}

// measureSteadiness fills in Steadiness and DriftsTo, in linear time.
func (c *Clustering) measureSteadiness(f graph.Family) {
	c.Steadiness, c.DriftsTo = slices.Repeat([]float64{1}, len(c.Of)), slices.Repeat([]int64{none}, len(c.Of))
	ballot := vote{of: c.Of, weight: make([]int64, len(c.Clusters))}
	var first []int
	var arcs []windowArc
	if len(f.Windows) > 1 {
		first, arcs = arcsByNode(f)
	}
	var winners []int32
	wins := make([]int32, len(c.Clusters))
	for v := range graph.Node(len(c.Of)) {
		winners = winners[:0]
		if first == nil {
			heads, weights := f.Sum.Neighbors(v)
			for i, u := range heads {
				ballot.add(u, weights[i])
			}
			if len(ballot.touched) > 0 {
				winners = append(winners, ballot.winner())
			}
		} else {
			for a := first[v]; a < first[v+1]; a++ {
				if ballot.add(arcs[a].head, arcs[a].weight); a+1 == first[v+1] || arcs[a+1].window != arcs[a].window {
					winners = append(winners, ballot.winner())
				}
			}
		}
		c.countWins(v, winners, wins)
	}
}

// countWins sums up the winners of a node's active windows. It leaves wins at zero.
func (c *Clustering) countWins(v graph.Node, winners, wins []int32) {
	var most int32
	for _, i := range winners {
		if i == none {
			continue
		}
		if wins[i]++; i != c.Of[v] && wins[i] >= most {
			most, c.DriftsTo[v] = wins[i], c.Clusters[i].ID
		}
	}
	if len(winners) > 0 {
		c.Steadiness[v] = float64(wins[c.Of[v]]) / float64(len(winners))
	}
	for _, i := range winners {
		if i != none {
			wins[i] = 0
		}
	}
}
