package main

import (
	"context"
	_ "embed"
	"fmt"
	"strings"
	"time"

	"ghsync/integration/internal/program"
	"ghsync/job"
	"ghsync/solver/cuttree"
	"ghsync/solver/graph"
	"ghsync/solver/resilience"
)

func init() { suites["sparse"] = (*bench).besidePartitioners }

//go:embed peers/partition.py
var partitionSource string

// sparseCut is the best cut of one method, with the seconds that the method took.
type sparseCut struct {
	size, weight int64
	seconds      float64
}

func (c sparseCut) nodesPerWeight() float64 { return float64(c.size) / float64(c.weight) }

func (c sparseCut) String() string { return fmt.Sprintf("%d on %d", c.size, c.weight) }

// besidePartitioners compares the first bottleneck with the best cut of the tree, of METIS and of
// KaHIP. It times the whole command beside KaHIP's partitioner alone.
func (b *bench) besidePartitioners(ctx context.Context) error {
	names := []string{
		"4elt", "power", "road-NY", "grid-uniform", "grid-lognormal", "cluster-grid",
		"facebook_combined", "email-Enron", "ca-CondMat", "p2p-Gnutella31",
	}
	if len(b.only) > 0 {
		names = b.only
	}
	header("Graph", "ghsync", "Tree alone", "METIS", "KaHIP", "Over the best",
		"Seconds", "Of those, the search", "KaHIP's seconds")

	var ourSeconds, theirSeconds float64
	err := b.each(names, func(name string) error {
		g, path, err := b.largestComponent(ctx, name)
		if err != nil {
			return err
		}
		ours, err := b.firstBottleneck(ctx, path)
		if err != nil {
			return err
		}
		tree, searchSeconds, err := b.treeAndSearch(ctx, g)
		if err != nil {
			return err
		}
		metis, kahip, err := b.partition(ctx, g)
		if err != nil {
			return err
		}

		best := max(tree.nodesPerWeight(), metis.nodesPerWeight(), kahip.nodesPerWeight())
		row(name, ours.String(), tree.String(), metis.String(), kahip.String(), figure(ours.nodesPerWeight()/best),
			figure(ours.seconds), figure(searchSeconds), figure(kahip.seconds))
		ourSeconds += ours.seconds
		theirSeconds += kahip.seconds
		return nil
	})
	fmt.Printf("\nIn all, ghsync took %s times as long as KaHIP.\n", figure(ourSeconds/theirSeconds))
	return err
}

// largestComponent returns the largest component of a graph, and a CSV file that holds it.
func (b *bench) largestComponent(ctx context.Context, name string) (_ *graph.Graph, path string, err error) {
	const generatedNodes = 40_000
	path, err = b.publicOrGenerated(ctx, name, generatedNodes)
	if err != nil {
		return nil, "", err
	}
	whole, err := readGraph(ctx, path)
	if err != nil {
		return nil, "", err
	}
	part, err := job.Narrowing{Largest: true}.Part(whole.Family)
	if err != nil {
		return nil, "", err
	}

	path = b.scratchFile("component.csv")
	return part.Sum, path, writeWeightedCSV(path, part.Sum)
}

// firstBottleneck runs the command, and times the whole process.
func (b *bench) firstBottleneck(ctx context.Context, path string) (cut sparseCut, err error) {
	type answer struct {
		Links []struct{ Size, Value int64 }
	}
	cut.seconds, err = b.median(func() (float64, error) {
		start := time.Now()
		got, err := program.JSON[answer](ctx, b.ghsync, "bottlenecks", "--limit", "1", "--input", path)
		if err != nil {
			return 0, err
		}
		cut.size = got.Links[0].Size
		cut.weight = got.Links[0].Value
		return secondsSince(start), nil
	})
	return cut, err
}

// treeAndSearch returns the best cut of the tree, and the seconds that the search adds to the tree.
func (b *bench) treeAndSearch(ctx context.Context, g *graph.Graph) (best sparseCut, seconds float64, err error) {
	tree, err := cuttree.Build(ctx, g, cuttree.Options{})
	if err != nil {
		return best, 0, err
	}
	first := resilience.Rank(g, tree).Links[0]
	best = sparseCut{size: int64(first.Size), weight: first.Value}

	seconds, err = b.median(func() (float64, error) {
		start := time.Now()
		_, err := resilience.Search(ctx, g, graph.Network{}, resilience.SearchOptions{Limit: 1, Tree: tree})
		return secondsSince(start), err
	})
	return best, seconds, err
}

func (b *bench) partition(ctx context.Context, g *graph.Graph) (metis, kahip sparseCut, err error) {
	input := b.scratchFile("partition.txt")
	if err := writeWeighted(input, g); err != nil {
		return metis, kahip, err
	}
	out, err := b.runPython(ctx, partitionSource, input)
	if err != nil {
		return metis, kahip, err
	}
	_, err = fmt.Fscanf(strings.NewReader(out), "METIS %d %d %g\nKaHIP %d %d %g",
		&metis.size, &metis.weight, &metis.seconds, &kahip.size, &kahip.weight, &kahip.seconds)
	if err != nil {
		return metis, kahip, fmt.Errorf("%w in %q", err, out)
	}
	return metis, kahip, nil
}
