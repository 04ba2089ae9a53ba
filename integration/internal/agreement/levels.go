package agreement

import (
	"context"
	"math/rand/v2"
	"slices"

	"ghsync/solver/cluster"
	"ghsync/solver/graph"
)

// Labelled names the graphs in the folder labelled of the public data.
func Labelled() []string {
	return []string{
		"citeseer", "cora", "cora-databases", "cora-networking", "cora-programming", "dolphins",
		"karate", "news-2", "news-2-weighted", "news-3", "polblogs", "polbooks",
	}
}

// Levels returns the adjusted mutual information of the coarse, default and fine levels.
func (groups Groups) Levels(c *cluster.Clustering) (coarse, middle, fine float64) {
	score := func(ids []int64) float64 {
		of := make([]int32, len(ids))
		for v, id := range ids {
			of[v] = int32(id)
		}
		return groups.AdjustedMutualInformation(of)
	}
	return score(c.Coarse), groups.AdjustedMutualInformation(c.Of), score(c.Fine)
}

// Rewritten clusters a graph, adds edges between random pairs, clusters it again from
// there, and counts the nodes whose path, levels, steadiness or drift have changed.
func Rewritten(ctx context.Context, g *graph.Graph, added int) (changed int, err error) {
	old, err := cluster.Build(ctx, graph.Family{Sum: g}, cluster.Options{})
	if err != nil {
		return 0, err
	}
	n, edges, rng := int32(g.NumNodes()), slices.Collect(g.Edges()), rand.New(rand.NewPCG(1, 1))
	for range added {
		edges = append(edges, graph.Edge{U: rng.Int32N(n), V: rng.Int32N(n), Weight: 1})
	}
	names, paths := make([]string, n), make([][]int64, n)
	for v := range n {
		names[v], paths[v] = g.Name(v), old.Clusters[old.Of[v]].Path
	}
	if g, err = graph.New(names, edges); err != nil {
		return 0, err
	}
	now, err := cluster.Build(ctx, graph.Family{Sum: g}, cluster.Options{Previous: paths, PreviousCoarse: old.Coarse, PreviousFine: old.Fine, NextID: old.NextID})
	if err != nil {
		return 0, err
	}
	for v, path := range paths {
		if !slices.Equal(path, now.Clusters[now.Of[v]].Path) || old.Coarse[v] != now.Coarse[v] || old.Fine[v] != now.Fine[v] ||
			old.Steadiness[v] != now.Steadiness[v] || old.DriftsTo[v] != now.DriftsTo[v] {
			changed++
		}
	}
	return changed, nil
}
