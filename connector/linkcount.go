package connector

import (
	"sync"

	"ghsync/solver/graph"
)

// linkCounter counts the links between each pair of nodes. Many questions never ask for those
// counts, so it only notes the ends of the links, and counts them on demand.
type linkCounter struct {
	linkRules
	// windows holds the ends of the links in each window. It is nil if the weights tell the counts.
	windows [][]ends
}

// linkRules say which rows are one link.
type linkRules struct {
	// onePerPair makes all rows between two nodes one link.
	onePerPair bool
	// bothWaysOnce makes two rows in opposite directions one link, if they are in the same window.
	bothWaysOnce bool
	// weightsAreCounts says that each pair's weight is the number of its links.
	weightsAreCounts bool
}

// ends is a link from u to v.
type ends struct{ u, v graph.Node }

// keepLinks has the rules keep as much of the single links as the options need.
func (r *rules) keepLinks(given Rules, opts *NetworkOptions) {
	if opts == nil {
		return
	}
	addsUp := given.Aggregate == "" || given.Aggregate == aggregateSum
	r.links = &linkRules{
		onePerPair:       given.Aggregate == aggregateSingle,
		bothWaysOnce:     given.Reciprocal == reciprocalMax,
		weightsAreCounts: addsUp && !r.weighted,
	}
	if opts.Inquiry.asksAboutLinks() {
		r.tags = &tagTable{}
	}
}

// newCounter notes the links in the windows. If there are none, the edges are the only window.
// The edges must not have been merged yet.
func (r linkRules) newCounter(edges []graph.Edge, windows []graph.Window) *linkCounter {
	counter := &linkCounter{linkRules: r}
	if r.onePerPair || r.weightsAreCounts {
		return counter
	}
	if windows == nil {
		windows = []graph.Window{{Edges: edges}}
	}
	for _, w := range windows {
		counter.windows = append(counter.windows, endsOfLinks(w.Edges))
	}
	return counter
}

// endsOfLinks leaves out the edges of weight 0, which connect nothing.
func endsOfLinks(edges []graph.Edge) []ends {
	links := make([]ends, 0, len(edges))
	for _, e := range edges {
		if e.Weight > 0 {
			links = append(links, ends{u: e.U, v: e.V})
		}
	}
	return links
}

// onDemand returns a function that gives [graph.Network.Links], and counts only at its first call.
func (c *linkCounter) onDemand(names []string, sum *graph.Graph, workers int) func() *graph.Graph {
	if c.weightsAreCounts {
		return func() *graph.Graph { return sum }
	}
	return sync.OnceValue(func() *graph.Graph {
		// The sum was built from the same ends, and counts cannot overflow. So this cannot fail.
		links, _ := graph.Build(names, c.count(sum, workers), workers)
		return links
	})
}

// count returns edges whose weights add up to the number of links of each pair.
func (c *linkCounter) count(sum *graph.Graph, workers int) []graph.Edge {
	var edges []graph.Edge
	if c.onePerPair {
		for e := range sum.Edges() {
			edges = append(edges, graph.Edge{U: e.U, V: e.V, Weight: 1})
		}
		return edges
	}

	counting := rules{combine: graph.Sum, heavierWay: c.bothWaysOnce}
	for _, links := range c.windows {
		ones := make([]graph.Edge, len(links))
		for i, link := range links {
			ones[i] = graph.Edge{U: link.u, V: link.v, Weight: 1}
		}
		edges = append(edges, counting.merge(workers, sum.NumNodes(), ones)...)
	}
	return edges
}
