package main

import (
	"context"
	_ "embed"
	"fmt"
	"strconv"
	"strings"

	"ghsync/connector"
)

func init() { suites["clustering"] = (*bench).clustering }

// clustering compares seconds.cluster with Leiden's time, and shows how it grows.
func (b *bench) clustering(ctx context.Context) error {
	header("Graph", "Edges", "ghsync", "Leiden", "Ratio")
	err := b.each([]string{"email-Enron"}, func(name string) error {
		g, ours, err := b.timeClustering(ctx, b.dataFile(name))
		if err != nil {
			return err
		}
		_, theirs, err := b.leiden(ctx, g)
		if err != nil {
			return err
		}
		row(name, fmt.Sprint(g.Sum.NumEdges()), figure(ours), figure(theirs), figure(ours/theirs))
		return nil
	})
	if err != nil {
		return err
	}

	generated := []string{"cluster-grid 20000", "cluster-grid 200000", "power-law 20000", "power-law 200000"}
	return b.each(generated, func(name string) error {
		var family string
		var nodes int
		if _, err := fmt.Sscan(name, &family, &nodes); err != nil {
			return err
		}
		path, err := b.generate(ctx, family, nodes)
		if err != nil {
			return err
		}
		g, ours, err := b.timeClustering(ctx, path)
		if err != nil {
			return err
		}
		row(name, fmt.Sprint(g.Sum.NumEdges()), figure(ours), "", "")
		return nil
	})
}

// timeClustering returns a file's graph, and the median of seconds.cluster.
func (b *bench) timeClustering(ctx context.Context, path string) (g *connector.Graph, seconds float64, err error) {
	g, err = readGraph(ctx, path)
	if err != nil {
		return nil, 0, err
	}
	seconds, err = b.median(func() (float64, error) {
		summary, err := b.sync(ctx, "--no-tree", "--input", path)
		return summary.Seconds.Cluster, err
	})
	return g, seconds, err
}

//go:embed peers/leiden.py
var leidenSource string

const leidenRuns = 10

// leiden returns each node's cluster in several seeded runs of the peer, and their median time.
func (b *bench) leiden(ctx context.Context, g *connector.Graph) (runs [][]int32, seconds float64, err error) {
	input := b.scratchFile("leiden.txt")
	if err := writeWeighted(input, g.Sum); err != nil {
		return nil, 0, err
	}
	unit := g.Scale.Float(1)
	out, err := b.runPython(ctx, leidenSource, input, fmt.Sprint(leidenRuns), fmt.Sprint(unit))
	if err != nil {
		return nil, 0, err
	}

	var times samples
	for line := range strings.Lines(out) {
		seconds, clusterOf, err := parseLeidenRun(line)
		if err != nil {
			return nil, 0, fmt.Errorf("the peer printed %.200q", line)
		}
		times.add(seconds)
		runs = append(runs, clusterOf)
	}
	return runs, times.median(), nil
}

// parseLeidenRun reads a line such as "0.25 0 0 1".
func parseLeidenRun(line string) (seconds float64, clusterOf []int32, err error) {
	first, rest, _ := strings.Cut(line, " ")
	for word := range strings.FieldsSeq(rest) {
		cluster, err := strconv.ParseInt(word, 10, 32)
		if err != nil {
			return 0, nil, err
		}
		clusterOf = append(clusterOf, int32(cluster))
	}
	seconds, err = strconv.ParseFloat(first, 64)
	return seconds, clusterOf, err
}
