package main

import (
	"context"
	"fmt"
	"path/filepath"
	"strings"

	"ghsync/integration/internal/program"
	"ghsync/job"
	"ghsync/solver/generate"
)

func init() {
	suites["growth"] = (*bench).growth
	suites["workers"] = (*bench).workers
	suites["memory"] = (*bench).memory
	suites["methods"] = (*bench).methods
}

func familyNames() (names []string) {
	for _, kind := range generate.Kinds() {
		if !strings.HasPrefix(kind.Name, "cactus") {
			names = append(names, kind.Name)
		}
	}
	return names
}

// generate writes a graph in another process, whose memory counts for nothing here.
func (b *bench) generate(ctx context.Context, family string, nodes int, flags ...string) (string, error) {
	path := filepath.Join(b.dir, fmt.Sprint(family, nodes, ".csv"))
	return path, b.ghsync.Command(ctx, append([]string{"generate", family, "--nodes", fmt.Sprint(nodes), "--output", path}, flags...)...).Run()
}

// weigh returns the median of seconds.tree, the peak memory and the summary of a
// sync on a generated graph.
func (b *bench) weigh(ctx context.Context, family string, nodes int, flags ...string) (seconds, peak float64, s job.Summary, err error) {
	path, err := b.generate(ctx, family, nodes, flags...)
	if err != nil {
		return 0, 0, s, err
	}
	seconds, err = b.median(func() (float64, error) {
		summary, state, err := program.Measure[job.Summary](ctx, b.ghsync, "--no-cluster", "--input", path)
		if err == nil {
			s, peak = summary, max(peak, peakBytes(state))
		}
		return summary.Seconds.Tree, err
	})
	return seconds, peak, s, err
}

// growth shows what ten times the nodes cost.
func (b *bench) growth(ctx context.Context) error {
	header("Family", "20,000 nodes", "200,000 nodes", "Time grows", "Memory grows")
	return b.each(familyNames(), func(name string) error {
		small, smallPeak, _, err := b.weigh(ctx, name, 20_000)
		if err != nil {
			return err
		}
		large, largePeak, _, err := b.weigh(ctx, name, 200_000)
		if err == nil {
			row(name, figure(small), figure(large), figure(large/small), figure(largePeak/smallPeak))
		}
		return err
	})
}

// memory measures the whole process on the largest graphs.
func (b *bench) memory(ctx context.Context) error {
	header("Graph", "Nodes", "Edges", "`seconds.tree`", "Peak bytes per edge")
	return b.each([]string{"power-law", "path"}, func(name string) error {
		seconds, peak, s, err := b.weigh(ctx, name, 1_000_200, "--degree", "20")
		if err == nil {
			row(name, fmt.Sprint(s.Nodes), fmt.Sprint(s.Edges), figure(seconds), figure(peak/float64(s.Edges)))
		}
		return err
	})
}

// workers lets one and two workers take turns. The generated graph has a million nodes.
func (b *bench) workers(ctx context.Context) error {
	header("Graph", "One worker", "Two workers", "Ratio")
	return b.each([]string{"4elt", "road-NY", "soc-Slashdot0902", "power-law"}, func(name string) (err error) {
		path := b.dataFile(name)
		if name == "power-law" {
			if path, err = b.generate(ctx, name, 1_000_000); err != nil {
				return err
			}
		}
		var seconds [2][]float64
		for i := range 2 * b.runs {
			s, err := program.JSON[job.Summary](ctx, b.ghsync, "--no-cluster", "--input", path, "--workers", fmt.Sprint(1+i%2))
			if err != nil {
				return err
			}
			seconds[i%2] = append(seconds[i%2], s.Seconds.Tree)
		}
		one, two := middle(seconds[0]), middle(seconds[1])
		row(name, figure(one), figure(two), figure(one/two))
		return nil
	})
}

// methods runs each algorithm on small graphs of three shapes.
func (b *bench) methods(ctx context.Context) error {
	header("Family, 2,000 nodes", "`--algorithm`", "Seconds", "Flows", "Mean contracted nodes")
	return b.each([]string{"power-law", "tree-seeded", "ring"}, func(name string) error {
		path, err := b.generate(ctx, name, 2000)
		if err != nil {
			return err
		}
		for _, algorithm := range append(job.TreeAlgorithms(), "flow-component --orderings") {
			seconds, s, err := b.timeTree(ctx, path, strings.Fields("--algorithm "+algorithm)...)
			if err != nil {
				return err
			}
			row(name, algorithm, figure(seconds), fmt.Sprint(s.Flows), figure(s.MeanNodes))
		}
		return nil
	})
}
