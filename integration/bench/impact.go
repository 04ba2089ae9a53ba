package main

import (
	"context"
	_ "embed"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"ghsync/integration/internal/program"
	"ghsync/solver/graph"
)

func init() { suites["impact"] = (*bench).impact }

//go:embed peers/failures.py
var failuresSource string

// impactQuestions holds the flags of each question. Every graph here names its nodes by numbers.
var impactQuestions = []string{
	"--fail 7 --fail 1007 --fail 2007",
	"--worst 1 --of links",
	"--worst 1 --of nodes",
	"--worst 2 --of links",
	"--worst 2 --of nodes",
}

func (b *bench) impact(ctx context.Context) error {
	if err := b.impactBesideReading(ctx); err != nil {
		return err
	}
	if err := b.impactGrowth(ctx); err != nil {
		return err
	}
	return b.impactBesideIgraph(ctx)
}

// sourceFlags spreads some sources evenly over the nodes that are named 1 to n.
func sourceFlags(count, n int) (flags []string) {
	for i := range count {
		flags = append(flags, "--source", strconv.Itoa(1+i*(n/count)))
	}
	return flags
}

// impactCost is what the whole process takes to answer a question.
type impactCost struct{ seconds, peakBytes float64 }

func (b *bench) measureImpact(ctx context.Context, path, question string, sources []string) (impactCost, error) {
	args := slices.Concat([]string{"impact", "--json", "--input", path}, strings.Fields(question), sources)
	var peak float64
	seconds, err := b.median(func() (float64, error) {
		cmd := b.ghsync.Command(ctx, args...)
		start := time.Now()
		if err := cmd.Run(); err != nil {
			return 0, fmt.Errorf("impact %s: %w", question, err)
		}
		peak = max(peak, peakBytes(cmd.ProcessState))
		return secondsSince(start), nil
	})
	return impactCost{seconds, peak}, err
}

// impactBesideReading compares each whole command with the time that a sync takes to read the file.
func (b *bench) impactBesideReading(ctx context.Context) error {
	return b.each([]string{"road-NY"}, func(name string) error {
		var nodes int
		reading, err := b.median(func() (float64, error) {
			summary, err := b.sync(ctx, "--no-cluster", "--input", b.dataFile(name))
			nodes = summary.Nodes
			return summary.Seconds.Read, err
		})
		if err != nil {
			return err
		}

		header(name+", 100 sources", "Seconds", "Over reading, which takes "+figure(reading))
		for _, question := range impactQuestions {
			cost, err := b.measureImpact(ctx, b.dataFile(name), question, sourceFlags(100, nodes))
			if err != nil {
				return err
			}
			row("`"+question+"`", figure(cost.seconds), figure(cost.seconds/reading))
		}
		return nil
	})
}

// impactGrowth tells how time and memory grow at ten times the nodes. With only one source, a ring
// or a ladder has a number of harmful pairs that grows as the square of its length.
func (b *bench) impactGrowth(ctx context.Context) error {
	const nodes = 50_000
	sources := sourceFlags(1, nodes)
	header("Graph", "Question", "Seconds at 500,000 nodes", "Growth of time", "Growth of memory")
	return b.each([]string{"ring", "rising-ladder", "grid-uniform"}, func(family string) error {
		smallFile, err := b.generate(ctx, family, nodes)
		if err != nil {
			return err
		}
		largeFile, err := b.generate(ctx, family, 10*nodes)
		if err != nil {
			return err
		}
		for _, question := range impactQuestions {
			small, err := b.measureImpact(ctx, smallFile, question, sources)
			if err != nil {
				return err
			}
			large, err := b.measureImpact(ctx, largeFile, question, sources)
			if err != nil {
				return err
			}
			row(family, "`"+question+"`", figure(large.seconds),
				figure(large.seconds/small.seconds), figure(large.peakBytes/small.peakBytes))
		}
		return nil
	})
}

// impactBesideIgraph compares the whole command with igraph's searches alone. igraph tries each
// failure, so it gets a much smaller graph for the pairs.
func (b *bench) impactBesideIgraph(ctx context.Context) error {
	header("Graph", "Question", "Nodes cut off", "Seconds", "igraph's seconds", "Times faster")
	err := b.each([]string{"power"}, func(name string) error {
		return b.raceIgraph(ctx, name, b.dataFile(name), "1")
	})
	if err != nil {
		return err
	}
	return b.each([]string{"random"}, func(family string) error {
		path, err := b.generate(ctx, family, 200, "--degree", "3")
		if err != nil {
			return err
		}
		return b.raceIgraph(ctx, "random, 200 nodes", path, "2")
	})
}

// raceIgraph prints a row for links and one for nodes. It fails if the two programs disagree.
func (b *bench) raceIgraph(ctx context.Context, title, path, failures string) error {
	g, err := readGraph(ctx, path)
	if err != nil {
		return err
	}
	// Both programs get one link for each pair, and the same sources.
	peerFile := b.scratchFile("links.txt")
	if err := writePairs(peerFile, g.Sum); err != nil {
		return err
	}
	ourFlags := []string{"--aggregate", "single"}
	var peerSources []string
	for v := range graph.Node(5) {
		ourFlags = append(ourFlags, "--source", g.Sum.Name(v))
		peerSources = append(peerSources, fmt.Sprint(v))
	}

	for _, of := range []string{"links", "nodes"} {
		question := "--worst " + failures + " --of " + of
		cost, err := b.measureImpact(ctx, path, question, ourFlags)
		if err != nil {
			return err
		}
		size, err := b.worstSize(ctx, path, question, ourFlags)
		if err != nil {
			return err
		}
		out, err := b.runPython(ctx, failuresSource, append([]string{peerFile, failures, of}, peerSources...)...)
		if err != nil {
			return err
		}
		var peerSize int
		var peerSeconds float64
		if _, err := fmt.Sscan(out, &peerSize, &peerSeconds); err != nil {
			return fmt.Errorf("%w in %q", err, out)
		}
		if size != peerSize {
			return fmt.Errorf("%s: ghsync cuts off %d nodes, and igraph %d", question, size, peerSize)
		}
		row(title, "`"+question+"`", strconv.Itoa(size),
			figure(cost.seconds), figure(peerSeconds), figure(peerSeconds/cost.seconds))
	}
	return nil
}

// worstSize returns how many nodes the first scenario cuts off.
func (b *bench) worstSize(ctx context.Context, path, question string, flags []string) (int, error) {
	type answer struct {
		Scenarios []struct{ Size int }
	}
	args := slices.Concat([]string{"impact", "--input", path}, strings.Fields(question), flags)
	got, err := program.JSON[answer](ctx, b.ghsync, args...)
	if err != nil || len(got.Scenarios) == 0 {
		return 0, err
	}
	return got.Scenarios[0].Size, nil
}
