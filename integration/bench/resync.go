package main

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"

	"ghsync/integration/internal/program"
	"ghsync/integration/internal/server"
	"ghsync/internal/job"
	"ghsync/solver/graph"
)

func init() {
	suites["resync"] = (*bench).resync
}

// resync shows what a sync writes after 0.1% new relationships, first between nodes
// two steps apart and then as many between any two nodes.
func (b *bench) resync(ctx context.Context) error {
	header("Graph", "New relationships", "Tree: first sync", "Resync", "Share", "Clusters: first sync", "Resync", "Share")
	return b.each([]string{"email-Enron", "road-NY"}, func(name string) error {
		g, err := readGraph(ctx, b.dataFile(name))
		if err != nil {
			return err
		}
		path, added, rng := filepath.Join(b.dir, "new.csv"), (g.Sum.NumEdges()+999)/1000, rand.New(rand.NewPCG(1, 1))
		return b.onNewServer(ctx, b.dataFile(name), func(*server.Server) error {
			first, err := program.JSON[job.Summary](ctx, b.ghsync, syncAll...)
			if err != nil {
				return err
			}
			for _, reach := range []string{"nearby", "anywhere"} {
				err := writeLines(path, added, func(int) string { return newEdge(g.Sum, rng, reach == "nearby") })
				if err = errors.Join(err, b.load(ctx, path)); err != nil {
					return err
				}
				next, err := program.JSON[job.Summary](ctx, b.ghsync, syncAll...)
				if err != nil {
					return err
				}
				row(slices.Concat([]string{name, fmt.Sprint(added, " ", reach)},
					share(first.ChangesByPart.Tree, next.ChangesByPart.Tree), share(first.ChangesByPart.Clusters, next.ChangesByPart.Clusters))...)
			}
			return nil
		})
	})
}

// newEdge returns a CSV row that links two different nodes of g, in which every node has an edge.
func newEdge(g *graph.Graph, rng *rand.Rand, nearby bool) string {
	step := func(v graph.Node) graph.Node {
		heads, _ := g.Neighbors(v)
		return heads[rng.IntN(len(heads))]
	}
	for {
		u, v := rng.Int32N(int32(g.NumNodes())), rng.Int32N(int32(g.NumNodes()))
		if nearby {
			v = step(step(u))
		}
		if u != v {
			return g.Name(u) + "," + g.Name(v)
		}
	}
}

func share(before, after int) []string {
	return []string{fmt.Sprint(before), fmt.Sprint(after), figure(100*float64(after)/float64(before)) + "%"}
}
