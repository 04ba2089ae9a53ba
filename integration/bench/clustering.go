package main

import (
	"compress/gzip"
	"context"
	_ "embed"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"ghsync/connector"
	"ghsync/integration/internal/agreement"
	"ghsync/integration/internal/program"
	"ghsync/job"
	"ghsync/solver/cluster"
)

func init() {
	suites["stability"] = (*bench).stability
	suites["clustering"] = (*bench).clustering
}

//go:embed peers/leiden.py
var leidenSource string

var python = flag.String("python", "python3", "a Python that has igraph and networkit")

// leiden returns the clusterings of ten seeded runs, and their median time.
func (b *bench) leiden(ctx context.Context, g *connector.Graph) (runs [][]int32, seconds float64, err error) {
	input := filepath.Join(b.dir, "leiden.txt")
	if err := writeNumbered(input, g, true); err != nil {
		return nil, 0, err
	}
	out, err := b.runPeer(ctx, *python, "-c", leidenSource, input, "10", fmt.Sprint(g.Scale.Float(1)))
	if err != nil {
		return nil, 0, err
	}
	var times []float64
	for line := range strings.Lines(out) {
		var of []int32
		for i, word := range strings.Fields(line) {
			x, err := strconv.ParseFloat(word, 64)
			if err != nil {
				return nil, 0, fmt.Errorf("the peer printed %.200q", line)
			}
			if i == 0 {
				times = append(times, x)
			} else {
				of = append(of, int32(x))
			}
		}
		runs = append(runs, of)
	}
	return runs, middle(times), nil
}

// stability counts the nodes that change cluster when the last tenth of the mails is added.
func (b *bench) stability(ctx context.Context) error {
	after, err := readGraph(ctx, b.dataFile("email-Eu-core"))
	if err != nil {
		return err
	}
	before, err := firstNineTenths(ctx, b.dataFile("email-Eu-core"))
	if err != nil {
		return err
	}
	old, err := cluster.Build(ctx, before.Family, cluster.Options{})
	if err != nil {
		return err
	}
	previous, place := make([][]int64, after.Sum.NumNodes()), make([]int32, len(old.Of))
	for v, c := range old.Of {
		place[v], _ = after.Sum.Find(before.Sum.Name(int32(v)))
		previous[place[v]] = old.Clusters[c].Path
	}
	now, err := cluster.Build(ctx, after.Family, cluster.Options{Previous: previous, NextID: old.NextID})
	if err != nil {
		return err
	}
	ours := 0
	for v, c := range old.Of {
		if now.Clusters[now.Of[place[v]]].ID != old.Clusters[c].ID {
			ours++
		}
	}
	first, _, err := b.leiden(ctx, before)
	if err != nil {
		return err
	}
	second, _, err := b.leiden(ctx, after)
	var theirs float64
	for i := range second {
		theirs += float64(fewestMoved(first[i], second[i], place)) / float64(len(second))
	}
	header("Nodes in both", "ghsync moves", "Leiden moves")
	row(fmt.Sprint(len(place)), fmt.Sprint(ours), figure(theirs))
	if err != nil {
		return err
	}
	return b.rewrites(ctx)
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
		row(name, fmt.Sprint(added), fmt.Sprint(g.Sum.NumNodes()), fmt.Sprint(changed), figure(100*float64(changed)/float64(g.Sum.NumNodes())))
		return err
	})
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
	return connector.ReadFile(ctx, strings.NewReader(strings.Join(lines[:1+(len(lines)-1)*9/10], "")), connector.FileOptions{})
}

// fewestMoved counts the nodes that move under the best one-to-one matching of the
// clusters' numbers, which it finds by trying all subsets of the second's few clusters.
func fewestMoved(first, second, place []int32) int {
	columns := int(slices.Max(second)) + 1
	shared := make([][]int, slices.Max(first)+1)
	for i := range shared {
		shared[i] = make([]int, columns)
	}
	for v, c := range first {
		shared[c][second[place[v]]]++
	}
	kept := make([]int, 1<<columns)
	for _, overlap := range shared {
		for used := len(kept) - 1; used > 0; used-- {
			for column, nodes := range overlap {
				if used>>column&1 == 1 {
					kept[used] = max(kept[used], kept[used^1<<column]+nodes)
				}
			}
		}
	}
	return len(first) - slices.Max(kept)
}

// clustering compares seconds.cluster with Leiden's time, and shows how it grows.
func (b *bench) clustering(ctx context.Context) error {
	header("Graph", "Edges", "ghsync", "Leiden", "Ratio")
	return b.each([]string{"email-Enron", "cluster-grid 20000", "cluster-grid 200000", "power-law 20000", "power-law 200000"}, func(name string) (err error) {
		path := b.dataFile(name)
		if family, size, generated := strings.Cut(name, " "); generated {
			nodes, _ := strconv.Atoi(size)
			if path, err = b.generate(ctx, family, nodes); err != nil {
				return err
			}
		}
		g, err := readGraph(ctx, path)
		if err != nil {
			return err
		}
		ours, err := b.median(func() (float64, error) {
			s, err := program.JSON[job.Summary](ctx, b.ghsync, "--no-tree", "--input", path)
			return s.Seconds.Cluster, err
		})
		if err != nil {
			return err
		}
		if name != "email-Enron" {
			row(name, fmt.Sprint(g.Sum.NumEdges()), figure(ours), "", "")
			return nil
		}
		_, theirs, err := b.leiden(ctx, g)
		row(name, fmt.Sprint(g.Sum.NumEdges()), figure(ours), figure(theirs), figure(ours/theirs))
		return err
	})
}
