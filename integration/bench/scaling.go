package main

import (
	"context"
	"fmt"
	"strings"

	"ghsync/job"
)

func init() {
	suites["growth"] = (*bench).growth
	suites["memory"] = (*bench).memory
	suites["methods"] = (*bench).methods
}

// Growth is measured between these numbers of nodes.
const (
	smallNodes = 20_000
	largeNodes = 200_000
)

// measureFamily generates a graph with the flags, and returns what its tree takes.
func (b *bench) measureFamily(ctx context.Context, family string, nodes int, flags ...string) (treeCost, error) {
	path, err := b.generate(ctx, family, nodes, flags...)
	if err != nil {
		return treeCost{}, err
	}
	return b.measureTree(ctx, path)
}

// growth shows what ten times the nodes cost.
func (b *bench) growth(ctx context.Context) error {
	header("Family", "20,000 nodes", "200,000 nodes", "Time grows", "Memory grows")
	return b.each(familyNames(), func(name string) error {
		small, err := b.measureFamily(ctx, name, smallNodes)
		if err != nil {
			return err
		}
		large, err := b.measureFamily(ctx, name, largeNodes)
		if err != nil {
			return err
		}
		row(name, figure(small.seconds), figure(large.seconds),
			figure(large.seconds/small.seconds), figure(large.peakBytes/small.peakBytes))
		return nil
	})
}

// memory measures the whole process on the largest graphs.
func (b *bench) memory(ctx context.Context) error {
	header("Graph", "Nodes", "Edges", "`seconds.tree`", "Peak bytes per edge")
	return b.each([]string{"power-law", "path"}, func(name string) error {
		cost, err := b.measureFamily(ctx, name, 1_000_200, "--degree", "20")
		if err != nil {
			return err
		}
		s := cost.summary
		bytesPerEdge := cost.peakBytes / float64(s.Edges)
		row(name, fmt.Sprint(s.Nodes), fmt.Sprint(s.Edges), figure(cost.seconds), figure(bytesPerEdge))
		return nil
	})
}

// methods runs each algorithm on small graphs of three shapes.
func (b *bench) methods(ctx context.Context) error {
	algorithms := append(job.TreeAlgorithms(), "flow-component --orderings")
	header("Family, 2,000 nodes", "`--algorithm`", "Seconds", "Flows", "Mean contracted nodes")
	return b.each([]string{"power-law", "tree-seeded", "ring"}, func(name string) error {
		path, err := b.generate(ctx, name, 2000)
		if err != nil {
			return err
		}
		for _, algorithm := range algorithms {
			cost, err := b.measureTree(ctx, path, strings.Fields("--algorithm "+algorithm)...)
			if err != nil {
				return err
			}
			row(name, algorithm, figure(cost.seconds), fmt.Sprint(cost.summary.Flows), figure(cost.summary.MeanNodes))
		}
		return nil
	})
}
