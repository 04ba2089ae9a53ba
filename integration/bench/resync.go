package main

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"

	"ghsync/integration/internal/program"
	"ghsync/integration/internal/server"
	"ghsync/job"
	"ghsync/solver/graph"
	"ghsync/writeback"
)

func init() {
	suites["resync"] = (*bench).resync
}

// resync shows what a sync writes after 0.1% new relationships, first between nodes
// two steps apart and then as many between any two nodes. There is a job for each form of tree.
func (b *bench) resync(ctx context.Context) error {
	header("Graph", "New relationships", "Tree's relationships", "Their nodes", "Tree as properties", "Clusters")
	jobs := [][]string{syncAll, slices.Concat(syncAll, strings.Fields("--name second --no-cluster --tree-as properties"))}
	return b.each([]string{"email-Enron", "road-NY"}, func(name string) error {
		return b.onNewServer(ctx, b.dataFile(name), func(*server.Server) (err error) {
			var first, next [2]writeback.Changes
			sync := func(changes *[2]writeback.Changes) error {
				for i, args := range jobs {
					s, err := program.JSON[job.Summary](ctx, b.ghsync, args...)
					if changes[i] = s.ChangesByPart; err != nil {
						return err
					}
				}
				return nil
			}
			rng := rand.New(rand.NewPCG(1, 1))
			if err := sync(&first); err != nil {
				return err
			}
			for _, reach := range []string{"nearby", "anywhere"} {
				added, err := b.addEdges(ctx, b.dataFile(name), rng, reach == "nearby")
				if err = errors.Join(err, sync(&next)); err != nil {
					return err
				}
				row(name, fmt.Sprint(added, " ", reach),
					share(first[0].Tree, next[0].Tree), share(first[0].TreeMarks, next[0].TreeMarks), share(first[1].Tree, next[1].Tree), share(first[0].Clusters, next[0].Clusters))
			}
			return nil
		})
	})
}

// addEdges loads a thousandth as many new edges as a file has.
func (b *bench) addEdges(ctx context.Context, file string, rng *rand.Rand, nearby bool) (added int, err error) {
	g, err := readGraph(ctx, file)
	if err != nil {
		return 0, err
	}
	path, added := filepath.Join(b.dir, "new.csv"), (g.Sum.NumEdges()+999)/1000
	if err := writeLines(path, added, func(int) string { return newEdge(g.Sum, rng, nearby) }); err != nil {
		return 0, err
	}
	return added, b.load(ctx, path)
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

func share(before, after int) string { return figure(100*float64(after)/float64(before)) + "%" }
