package main

import (
	"context"
	"fmt"
	"math/rand/v2"

	"ghsync/integration/internal/server"
	"ghsync/solver/graph"
	"ghsync/writeback"
)

func init() { suites["resync"] = (*bench).resync }

// reach says which nodes a new edge may join.
type reach string

const (
	nearby   reach = "nearby"   // two nodes that share a neighbour
	anywhere reach = "anywhere" // any two nodes
)

// resync shows what a sync writes after 0.1% new relationships, as a share of the first sync's writes.
func (b *bench) resync(ctx context.Context) error {
	header("Graph", "New relationships", "Tree's relationships", "Their nodes", "Tree as properties", "Clusters",
		"Supply")
	return b.each([]string{"email-Enron", "road-NY"}, func(name string) error {
		return b.onServerWith(ctx, server.LongTerm, b.dataFile(name), func(*server.Server) error {
			return b.compareResyncs(ctx, name)
		})
	})
}

func (b *bench) compareResyncs(ctx context.Context, name string) error {
	g, err := readGraph(ctx, b.dataFile(name))
	if err != nil {
		return err
	}
	sources := spreadSources(g.Sum)
	first, err := b.syncBothForms(ctx, sources)
	if err != nil {
		return err
	}
	rng := rand.New(rand.NewPCG(1, 1))
	for _, within := range []reach{nearby, anywhere} {
		added, err := b.addEdges(ctx, b.dataFile(name), rng, within)
		if err != nil {
			return err
		}
		next, err := b.syncBothForms(ctx, sources)
		if err != nil {
			return err
		}
		row(name, fmt.Sprintf("%d %s", added, within),
			percent(next.asRelationships.Tree, first.asRelationships.Tree)+"%",
			percent(next.asRelationships.TreeMarks, first.asRelationships.TreeMarks)+"%",
			percent(next.asProperties.Tree, first.asProperties.Tree)+"%",
			percent(next.asRelationships.Clusters, first.asRelationships.Clusters)+"%",
			percent(next.asProperties.Supply, first.asProperties.Supply)+"%")
	}
	return nil
}

// changesByForm holds the writes of two jobs, one for each form of the tree.
type changesByForm struct{ asRelationships, asProperties writeback.Changes }

// spreadSources returns the flags that make a hundred nodes from all over a graph its sources.
func spreadSources(g *graph.Graph) (flags []string) {
	const sources = 100
	for i := range sources {
		flags = append(flags, "--source", g.Name(graph.Node(i*g.NumNodes()/sources)))
	}
	return flags
}

func (b *bench) syncBothForms(ctx context.Context, sources []string) (changesByForm, error) {
	first, err := b.sync(ctx, selectLoaded()...)
	if err != nil {
		return changesByForm{}, err
	}
	asProperties := selectLoaded("--name", "second", "--no-cluster", "--tree-as", "properties")
	second, err := b.sync(ctx, append(asProperties, sources...)...)
	return changesByForm{asRelationships: first.ChangesByPart, asProperties: second.ChangesByPart}, err
}

// addEdges loads a thousandth as many new edges as a file has, rounded up.
func (b *bench) addEdges(ctx context.Context, file string, rng *rand.Rand, within reach) (added int, err error) {
	g, err := readGraph(ctx, file)
	if err != nil {
		return 0, err
	}
	added = (g.Sum.NumEdges() + 999) / 1000
	path := b.scratchFile("new.csv")
	if err := writeEdges(path, added, func(int) string { return newEdge(g.Sum, rng, within) }); err != nil {
		return 0, err
	}
	return added, b.load(ctx, path)
}

// newEdge returns a CSV row that links two different nodes of g. Every node of g must have an edge.
func newEdge(g *graph.Graph, rng *rand.Rand, within reach) string {
	neighbour := func(v graph.Node) graph.Node {
		heads, _ := g.Neighbors(v)
		return heads[rng.IntN(len(heads))]
	}
	n := int32(g.NumNodes())
	for {
		u := rng.Int32N(n)
		v := rng.Int32N(n)
		if within == nearby {
			v = neighbour(neighbour(u))
		}
		if u != v {
			return g.Name(u) + "," + g.Name(v)
		}
	}
}
