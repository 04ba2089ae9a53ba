package agreement

import (
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strings"

	"ghsync/solver/cluster"
	"ghsync/solver/graph"
)

// LabelledIn names the graphs in a folder that have known groups. The graph NAME has
// its edges in NAME.csv.gz, and its groups in NAME.groups.csv.
func LabelledIn(folder string) (names []string, err error) {
	files, err := os.ReadDir(folder)
	if err != nil {
		return nil, err
	}
	for _, file := range files {
		if name, found := strings.CutSuffix(file.Name(), ".groups.csv"); found {
			names = append(names, name)
		}
	}
	if len(names) == 0 {
		return nil, fmt.Errorf("%s has no file NAME.groups.csv", folder)
	}
	return names, nil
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

// Rewritten clusters a graph, adds edges between random pairs, and clusters it again from the first
// result. It counts the nodes whose path, levels, steadiness or drift have changed.
func Rewritten(ctx context.Context, g *graph.Graph, added int) (changed int, err error) {
	before, err := cluster.Build(ctx, graph.Family{Sum: g}, cluster.Options{})
	if err != nil {
		return 0, err
	}
	paths := make([][]int64, g.NumNodes())
	for v := range paths {
		paths[v] = pathOf(before, v)
	}

	grown, err := withRandomEdges(g, added)
	if err != nil {
		return 0, err
	}
	after, err := cluster.Build(ctx, graph.Family{Sum: grown}, cluster.Options{
		Previous:       paths,
		PreviousCoarse: before.Coarse,
		PreviousFine:   before.Fine,
		NextID:         before.NextID,
	})
	if err != nil {
		return 0, err
	}

	for v := range paths {
		if !sameAt(before, after, v) {
			changed++
		}
	}
	return changed, nil
}

func withRandomEdges(g *graph.Graph, count int) (*graph.Graph, error) {
	n := int32(g.NumNodes())
	rng := rand.New(rand.NewPCG(1, 1))
	edges := slices.Collect(g.Edges())
	for range count {
		edges = append(edges, graph.Edge{U: rng.Int32N(n), V: rng.Int32N(n), Weight: 1})
	}
	names := make([]string, n)
	for v := range n {
		names[v] = g.Name(v)
	}
	return graph.New(names, edges)
}

func pathOf(c *cluster.Clustering, v int) []int64 { return c.Clusters[c.Of[v]].Path }

// sameAt reports whether two clusterings would store the same on node v.
func sameAt(a, b *cluster.Clustering, v int) bool {
	return slices.Equal(pathOf(a, v), pathOf(b, v)) &&
		a.Coarse[v] == b.Coarse[v] &&
		a.Fine[v] == b.Fine[v] &&
		a.Steadiness[v] == b.Steadiness[v] &&
		a.DriftsTo[v] == b.DriftsTo[v]
}
