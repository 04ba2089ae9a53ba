package cluster

import (
	"context"
	"math"

	"ghsync/internal/team"
	"ghsync/solver/graph"
	"ghsync/solver/internal/shrink"
)

// measure fills in the measures of the nodes and of the clusters.
func (c *Clustering) measure(ctx context.Context, f graph.Family, workers team.Seats) {
	sideBySide(workers,
		func() { c.measureSteadiness(f) },
		func() {
			c.measureConductance(f)
			c.measureMinCuts(ctx, f.Sum, workers)
		},
	)
}

// measureMinCuts fills in each cluster's own minimum cut. The clusters are connected.
func (c *Clustering) measureMinCuts(ctx context.Context, g *graph.Graph, workers team.Seats) {
	members := c.grouping().members()
	place := positions(members, len(c.Of))
	workers.Each(len(members), func(i int) {
		if len(members[i]) > 1 && ctx.Err() == nil {
			c.Clusters[i].MinCut = c.minCut(ctx, g, members[i], place)
		}
	})
}

// minCut returns the minimum cut of the cluster that has the given nodes.
// Place gives each node's position among them.
func (c *Clustering) minCut(ctx context.Context, g *graph.Graph, nodes, place []int32) int64 {
	lightestNode := int64(math.MaxInt64)
	lightestEdge := int64(math.MaxInt64)
	arcs := 0
	for _, u := range nodes {
		var degree int64
		heads, weights := g.Neighbors(u)
		for j, v := range heads {
			if c.Of[v] == c.Of[u] && weights[j] > 0 {
				degree += weights[j]
				lightestEdge = min(lightestEdge, weights[j])
				arcs++
			}
		}
		lightestNode = min(lightestNode, degree)
	}
	if lightestNode == lightestEdge {
		return lightestNode // Every cut has an edge, so no cut is lighter.
	}

	edges := make([]graph.Edge, 0, arcs/2)
	for _, u := range nodes {
		heads, weights := g.Neighbors(u)
		for j, v := range heads {
			if u < v && c.Of[v] == c.Of[u] {
				edges = append(edges, graph.Edge{U: place[u], V: place[v], Weight: weights[j]})
			}
		}
	}
	value, _ := shrink.Lightest(ctx, shrink.FromMerged(len(nodes), edges))
	return value
}

// measureConductance fills in each cluster's conductance per window.
func (c *Clustering) measureConductance(f graph.Family) {
	meter := conductanceMeter{
		of:      c.Of,
		volume:  make([]int64, len(c.Clusters)),
		leaving: make([]int64, len(c.Clusters)),
	}

	if len(f.Windows) <= 1 {
		for u := range graph.Node(len(c.Of)) {
			heads, weights := f.Sum.Neighbors(u)
			for j, v := range heads {
				meter.addArc(u, v, weights[j])
			}
		}
		meter.endWindow(0, c.Clusters)
		return
	}

	for t, w := range f.Windows {
		for _, e := range w.Edges {
			meter.addArc(e.U, e.V, e.Weight)
			meter.addArc(e.V, e.U, e.Weight)
		}
		meter.endWindow(t, c.Clusters)
	}
}

// conductanceMeter adds up the arcs of one window after another.
type conductanceMeter struct {
	of      []int32 // each node's cluster
	volume  []int64 // per cluster
	leaving []int64 // per cluster, the weight of its arcs to other clusters
	active  []int32 // the clusters that have a volume
	total   int64   // the volume of all clusters
}

func (m *conductanceMeter) addArc(u, v graph.Node, weight int64) {
	i := m.of[u]
	if m.volume[i] == 0 && weight > 0 {
		m.active = append(m.active, i)
	}
	m.volume[i] += weight
	m.total += weight
	if i != m.of[v] {
		m.leaving[i] += weight
	}
}

// endWindow gives the active clusters their conductance, and clears the meter.
func (m *conductanceMeter) endWindow(window int, clusters []Cluster) {
	for _, i := range m.active {
		smallerVolume := min(m.volume[i], m.total-m.volume[i])
		value := float64(m.leaving[i]) / float64(max(1, smallerVolume))
		clusters[i].Conductance = append(clusters[i].Conductance, Conductance{Window: window, Value: value})
		m.volume[i] = 0
		m.leaving[i] = 0
	}
	m.active = m.active[:0]
	m.total = 0
}
