package main

import (
	"compress/gzip"
	"context"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"ghsync/connector"
	"ghsync/integration/internal/agreement"
	"ghsync/solver/cluster"
	"ghsync/solver/graph"
)

func init() { suites["stability"] = (*bench).stability }

// stability shows how much of a clustering changes when the graph grows.
func (b *bench) stability(ctx context.Context) error {
	if err := b.moves(ctx); err != nil {
		return err
	}
	return b.rewrites(ctx)
}

// grownGraph is a graph before and after more edges came.
type grownGraph struct {
	before, after *connector.Graph
	nodeAfter     []graph.Node // for each node of before, its number in after
}

// moves counts the nodes that change cluster when the last tenth of the mails is added.
func (b *bench) moves(ctx context.Context) error {
	g, err := readGrown(ctx, b.dataFile("email-Eu-core"))
	if err != nil {
		return err
	}
	ours, err := ourMoves(ctx, g)
	if err != nil {
		return err
	}
	theirs, err := b.leidenMoves(ctx, g)
	if err != nil {
		return err
	}
	header("Nodes in both", "ghsync moves", "Leiden moves")
	row(fmt.Sprint(len(g.nodeAfter)), fmt.Sprint(ours), figure(theirs))
	return nil
}

func readGrown(ctx context.Context, path string) (g grownGraph, err error) {
	g.before, err = firstNineTenths(ctx, path)
	if err != nil {
		return g, err
	}
	g.after, err = readGraph(ctx, path)
	if err != nil {
		return g, err
	}
	for v := range graph.Node(g.before.Sum.NumNodes()) {
		same, _ := g.after.Sum.Find(g.before.Sum.Name(v))
		g.nodeAfter = append(g.nodeAfter, same)
	}
	return g, nil
}

// firstNineTenths reads that share of a gzipped file whose rows are in order of time.
func firstNineTenths(ctx context.Context, path string) (*connector.Graph, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	unpacked, err := gzip.NewReader(file)
	if err != nil {
		return nil, err
	}
	text, err := io.ReadAll(unpacked)
	if err != nil {
		return nil, err
	}

	lines := slices.Collect(strings.Lines(string(text)))
	head := lines[0]
	rows := lines[1:]
	kept := head + strings.Join(rows[:len(rows)*9/10], "")
	return connector.ReadFile(ctx, strings.NewReader(kept), connector.FileOptions{})
}

// ourMoves clusters the later graph from the clusters of the earlier one, as a resync does.
func ourMoves(ctx context.Context, g grownGraph) (moved int, err error) {
	old, err := cluster.Build(ctx, g.before.Family, cluster.Options{})
	if err != nil {
		return 0, err
	}
	previous := make([][]int64, g.after.Sum.NumNodes())
	for v, c := range old.Of {
		previous[g.nodeAfter[v]] = old.Clusters[c].Path
	}
	now, err := cluster.Build(ctx, g.after.Family, cluster.Options{Previous: previous, NextID: old.NextID})
	if err != nil {
		return 0, err
	}

	for v, oldCluster := range old.Of {
		newCluster := now.Of[g.nodeAfter[v]]
		if now.Clusters[newCluster].ID != old.Clusters[oldCluster].ID {
			moved++
		}
	}
	return moved, nil
}

// leidenMoves clusters both graphs with the same seeds, and returns the mean number of moves.
func (b *bench) leidenMoves(ctx context.Context, g grownGraph) (float64, error) {
	before, _, err := b.leiden(ctx, g.before)
	if err != nil {
		return 0, err
	}
	after, _, err := b.leiden(ctx, g.after)
	if err != nil {
		return 0, err
	}
	var moves samples
	for seed := range after {
		moved := fewestMoved(before[seed], after[seed], g.nodeAfter)
		moves.add(float64(moved))
	}
	return moves.mean(), nil
}

// fewestMoved counts the nodes that move under the best one-to-one matching of old clusters with
// new ones. It tries all subsets of the new clusters, so there must be few.
func fewestMoved(before, after []int32, nodeAfter []graph.Node) int {
	newClusters := int(slices.Max(after)) + 1
	shared := make([][]int, slices.Max(before)+1) // the nodes in each old and each new cluster
	for old := range shared {
		shared[old] = make([]int, newClusters)
	}
	for v, old := range before {
		shared[old][after[nodeAfter[v]]]++
	}

	// kept[set] is the most nodes that stay if the old clusters so far are matched within a bit set
	// of new clusters. Larger sets go first, so that an old cluster is matched only once.
	kept := make([]int, 1<<newClusters)
	for _, overlaps := range shared {
		for set := len(kept) - 1; set > 0; set-- {
			for match, nodes := range overlaps {
				bit := 1 << match
				if set&bit != 0 {
					kept[set] = max(kept[set], kept[set&^bit]+nodes)
				}
			}
		}
	}
	return len(before) - slices.Max(kept)
}

// rewrites counts the nodes for which anything stored changes after 0.1% new edges.
func (b *bench) rewrites(ctx context.Context) error {
	header("Graph", "New edges", "Nodes", "Nodes that change", "Percent")
	return b.each([]string{"email-Enron", "road-NY"}, func(name string) error {
		g, err := readGraph(ctx, b.dataFile(name))
		if err != nil {
			return err
		}
		added := g.Sum.NumEdges() / 1000
		changed, err := agreement.Rewritten(ctx, g.Sum, added)
		if err != nil {
			return err
		}
		nodes := g.Sum.NumNodes()
		row(name, fmt.Sprint(added), fmt.Sprint(nodes), fmt.Sprint(changed), percent(changed, nodes))
		return nil
	})
}
