package main

import (
	"context"
	_ "embed"
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"time"

	"ghsync/integration/internal/program"
)

func init() {
	suites["strengthen"] = (*bench).strengthenAtScale
	suites["candidates"] = (*bench).strengthenFromCandidates
}

//go:embed peers/augment.py
var augmentSource string

// planCost is the part of a plan that is compared.
type planCost struct {
	Cost       float64
	LowerBound float64 `json:"lower_bound"`
}

// plan runs strengthen. It also returns the seconds of the whole process.
func (b *bench) plan(ctx context.Context, path string, flags ...string) (plan planCost, seconds float64, err error) {
	args := append([]string{"strengthen", "--input", path}, flags...)
	seconds, err = b.median(func() (float64, error) {
		start := time.Now()
		plan, err = program.JSON[planCost](ctx, b.ghsync, args...)
		return secondsSince(start), err
	})
	return plan, seconds, err
}

// peerPlan returns the cost and the seconds of a method of augment.py, as cells of a table.
func (b *bench) peerPlan(ctx context.Context, method string, paths ...string) (cost, seconds string, err error) {
	out, err := b.runPython(ctx, augmentSource, append([]string{method}, paths...)...)
	if errors.Is(err, errTooSlow) {
		return "none", "stopped at " + figure(b.limit.Seconds()), nil
	}
	if err != nil {
		return "", "", err
	}
	var measured float64
	_, err = fmt.Sscan(out, &cost, &measured)
	return cost, figure(measured), err
}

// strengthenFromCandidates compares the cost of leaving no single link with NetworkX's, and with the optimum.
func (b *bench) strengthenFromCandidates(ctx context.Context) error {
	header("Network", "Optimum", "ghsync", "Its lower bound", "NetworkX",
		"ghsync's seconds", "NetworkX's seconds", "The optimum's seconds")
	return b.each([]string{"grid", "villages-2500", "villages-2500-unit", "villages-10000"}, func(name string) error {
		links, candidates, err := b.networkWithCandidates(name)
		if err != nil {
			return err
		}
		ours, seconds, err := b.plan(ctx, links, "--to", "2", "--candidates", candidates)
		if err != nil {
			return err
		}
		optimum, optimumSeconds, err := b.peerPlan(ctx, "optimum", links, candidates)
		if err != nil {
			return err
		}
		theirs, theirSeconds, err := b.peerPlan(ctx, "networkx", links, candidates)
		if err != nil {
			return err
		}
		row(name, optimum, fmt.Sprint(ours.Cost), fmt.Sprint(ours.LowerBound), theirs,
			figure(seconds), theirSeconds, optimumSeconds)
		return nil
	})
}

func (b *bench) networkWithCandidates(name string) (links, candidates string, err error) {
	if name == "grid" {
		models, err := filepath.Abs(filepath.Join(b.data, "models"))
		return filepath.Join(models, "grid-lines.csv"), filepath.Join(models, "grid-candidates.csv"), err
	}
	var nodes int
	if _, err := fmt.Sscanf(name, "villages-%d", &nodes); err != nil {
		return "", "", err
	}
	links = b.scratchFile("links.csv")
	candidates = b.scratchFile("candidates.csv")
	return links, candidates, newVillages(nodes).write(links, candidates, strings.HasSuffix(name, "unit"))
}

func (b *bench) strengthenAtScale(ctx context.Context) error {
	if err := b.strengthenBesideNetworkX(ctx); err != nil {
		return err
	}
	if err := b.strengthenBesideTree(ctx); err != nil {
		return err
	}
	return b.strengthenGrowth(ctx)
}

// strengthenBesideNetworkX compares the whole command with NetworkX's function alone.
func (b *bench) strengthenBesideNetworkX(ctx context.Context) error {
	header("`--to 2`", "Links", "NetworkX's links", "Seconds", "NetworkX's seconds")
	return b.each([]string{"power", "road-NY"}, func(name string) error {
		_, path, err := b.largestComponent(ctx, name)
		if err != nil {
			return err
		}
		ours, seconds, err := b.plan(ctx, path, "--to", "2")
		if err != nil {
			return err
		}
		theirs, theirSeconds, err := b.peerPlan(ctx, "networkx", path)
		if err != nil {
			return err
		}
		row(name, fmt.Sprint(ours.Cost), theirs, figure(seconds), theirSeconds)
		return nil
	})
}

func (b *bench) strengthenBesideTree(ctx context.Context) error {
	return b.each([]string{"road-NY"}, func(name string) error {
		tree, err := b.measureTree(ctx, b.dataFile(name))
		if err != nil {
			return err
		}
		plan, seconds, err := b.plan(ctx, b.dataFile(name), "--to", "3")
		if err != nil {
			return err
		}
		header("`--to 3`", "Links", "Seconds of the whole command", "Seconds of the cut tree", "Times as long")
		row(name, fmt.Sprint(plan.Cost), figure(seconds), figure(tree.seconds), figure(seconds/tree.seconds))
		return nil
	})
}

func (b *bench) strengthenGrowth(ctx context.Context) error {
	// A smaller plan would spend most of its time on shortening its links, which has a fixed budget.
	const nodes = 50_000
	questions := []string{"--to 3", "--to 2 --of nodes", "--links 100"}
	header("Graph", "Question", "Seconds at 500,000 nodes", "Growth of time")
	return b.each([]string{"path", "villages"}, func(family string) error {
		smallFile, err := b.pathOrVillages(ctx, family, nodes)
		if err != nil {
			return err
		}
		largeFile, err := b.pathOrVillages(ctx, family, 10*nodes)
		if err != nil {
			return err
		}
		for _, question := range questions {
			_, small, err := b.plan(ctx, smallFile, strings.Fields(question)...)
			if err != nil {
				return err
			}
			_, large, err := b.plan(ctx, largeFile, strings.Fields(question)...)
			if err != nil {
				return err
			}
			row(family, "`"+question+"`", figure(large), figure(large/small))
		}
		return nil
	})
}

func (b *bench) pathOrVillages(ctx context.Context, family string, nodes int) (path string, err error) {
	if family != "villages" {
		return b.generate(ctx, family, nodes)
	}
	path = b.scratchFile(fmt.Sprint(family, nodes, ".csv"))
	return path, newVillages(nodes).writeLinks(path)
}
