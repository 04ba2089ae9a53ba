package cluster

import (
	"context"
	"math"

	"ghsync/solver/graph"
	"ghsync/solver/internal/shrink"
)

// measureMinCuts fills in each cluster's own minimum cut. The clusters are connected.
func (c *Clustering) measureMinCuts(ctx context.Context, g *graph.Graph, workers crew) {
	members := grouping{c.Of, len(c.Clusters)}.members()
	place := positions(members, len(c.Of))
	workers.each(len(members), func(i int) {
		if len(members[i]) > 1 && ctx.Err() == nil {
			c.Clusters[i].MinCut = c.minCut(ctx, g, members[i], place)
		}
	})
}

func (c *Clustering) minCut(ctx context.Context, g *graph.Graph, nodes, place []int32) int64 {
	lightestNode, lightestEdge, arcs := int64(math.MaxInt64), int64(math.MaxInt64), 0
	for _, u := range nodes {
		var degree int64
		heads, weights := g.Neighbors(u)
		for j, v := range heads {
			if c.Of[v] == c.Of[u] && weights[j] > 0 {
				degree, lightestEdge, arcs = degree+weights[j], min(lightestEdge, weights[j]), arcs+1
			}
		}
		lightestNode = min(lightestNode, degree)
	}
	if lightestNode == lightestEdge { // every cut has an edge
		return lightestNode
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
	volume, leaving := make([]int64, len(c.Clusters)), make([]int64, len(c.Clusters))
	var active []int32
	var total int64
	add := func(u, v graph.Node, weight int64) {
		i := c.Of[u]
		if volume[i] == 0 && weight > 0 {
			active = append(active, i)
		}
		if volume[i], total = volume[i]+weight, total+weight; i != c.Of[v] {
			leaving[i] += weight
		}
	}
	end := func(window int) {
		for _, i := range active {
			value := float64(leaving[i]) / math.Max(1, float64(min(volume[i], total-volume[i])))
			c.Clusters[i].Conductance = append(c.Clusters[i].Conductance, Conductance{window, value})
			volume[i], leaving[i] = 0, 0
		}
		active, total = active[:0], 0
	}
	if len(f.Windows) <= 1 {
		for u := range graph.Node(len(c.Of)) {
			heads, weights := f.Sum.Neighbors(u)
			for j, v := range heads {
				add(u, v, weights[j])
			}
		}
		end(0)
		return
	}
	for t, w := range f.Windows {
		for _, e := range w.Edges {
			add(e.U, e.V, e.Weight)
			add(e.V, e.U, e.Weight)
		}
		end(t)
	}
}
