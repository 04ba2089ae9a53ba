package main

import (
	"context"
	"fmt"
	"runtime"
	"slices"
	"time"

	"ghsync/solver/cactus"
	"ghsync/solver/cuttree"
	"ghsync/solver/generate/shapes"
	"ghsync/solver/graph"
)

func init() {
	suites["shapes"] = (*bench).shapes
	suites["shape-growth"] = (*bench).shapeGrowth
	suites["cactus-growth"] = (*bench).cactusGrowth
}

// timeBuild returns how long a tree takes, and its total weight.
func timeBuild(ctx context.Context, g *graph.Graph, algorithm cuttree.Algorithm) (seconds float64, total int64, err error) {
	runtime.GC()
	start := time.Now()
	tree, err := cuttree.Build(ctx, g, cuttree.Options{Algorithm: algorithm})
	if err != nil {
		return 0, 0, err
	}
	seconds = time.Since(start).Seconds()
	for _, e := range tree.Edges() {
		total += e.Weight
	}
	return seconds, total, nil
}

// shapes looks for a graph of 1,000 to 3,000 nodes on which auto is slow, among all
// shapes under all laws of weights, with as many seeds as -runs says. Where auto takes
// a tenth of a second, it may take at most twice as long as gomory-hu.
func (b *bench) shapes(ctx context.Context) error {
	header("Shape", "Graphs", "Slowest", "Under the law", "0.1 s or more", "Worst ratio of those to `gomory-hu`", "Misses")
	return b.each(shapes.Names(), func(name string) error {
		var slowest, worst float64
		var slowestLaw string
		var slow, misses int
		for _, law := range shapes.Laws() {
			for seed := range b.runs {
				g, err := shapes.Graph(name, law, 3000-seed*733%2001, uint64(seed))
				if err != nil {
					return err
				}
				seconds, ratio, err := besideGomoryHu(ctx, g)
				if err != nil {
					return fmt.Errorf("%s, seed %d: %w", law, seed, err)
				}
				if seconds > slowest {
					slowest, slowestLaw = seconds, law
				}
				if worst = max(worst, ratio); ratio > 0 {
					slow++
				}
				if ratio > 2 {
					misses++
				}
			}
		}
		row(name, fmt.Sprint(b.runs*len(shapes.Laws())), figure(slowest), slowestLaw, fmt.Sprint(slow), figure(worst), fmt.Sprint(misses))
		return nil
	})
}

// besideGomoryHu returns auto's time, and if that is 0.1 s or more its ratio to gomory-hu's.
func besideGomoryHu(ctx context.Context, g *graph.Graph) (seconds, ratio float64, err error) {
	seconds, total, err := timeBuild(ctx, g, cuttree.Auto)
	if err != nil || seconds < 0.1 {
		return seconds, 0, err
	}
	plain, plainTotal, err := timeBuild(ctx, g, cuttree.GomoryHu)
	if err == nil && total != plainTotal {
		err = fmt.Errorf("the trees weigh %d and %d", total, plainTotal)
	}
	return seconds, seconds / plain, err
}

// atBothSizes returns the times at 20,000 and 200,000 nodes, and the larger graph's edges.
func (b *bench) atBothSizes(name, law string, measure func(*graph.Graph) (float64, error)) (seconds [2]float64, edges int, err error) {
	for i, nodes := range []int{20_000, 200_000} {
		g, err := shapes.Graph(name, law, nodes, 0)
		if err != nil {
			return seconds, 0, err
		}
		if seconds[i], err = b.median(func() (float64, error) { return measure(g) }); err != nil {
			return seconds, 0, err
		}
		edges = g.NumEdges()
	}
	return seconds, edges, nil
}

// shapeGrowth shows what ten times the nodes cost, and the time per edge beside that of
// the unweighted power-law graph. A graph is named like ring/uniform.
func (b *bench) shapeGrowth(ctx context.Context) error {
	measure := func(g *graph.Graph) (float64, error) {
		seconds, _, err := timeBuild(ctx, g, cuttree.Auto)
		return seconds, err
	}
	base, baseEdges, err := b.atBothSizes("power-law", "unit", measure)
	if err != nil {
		return err
	}
	header("Shape/law", "20,000 nodes", "200,000 nodes", "Time grows", "Per edge, over power-law")
	row("power-law/unit", figure(base[0]), figure(base[1]), figure(base[1]/base[0]), "1")
	for _, name := range shapes.Names() {
		for _, law := range []string{shapes.Own, "uniform", "log-normal"} {
			if b.skips(name+"/"+law) && !slices.Contains(b.only, name) {
				continue
			}
			seconds, edges, err := b.atBothSizes(name, law, measure)
			if err != nil {
				return err
			}
			perEdge := seconds[1] / float64(edges) / (base[1] / float64(baseEdges))
			row(name+"/"+law, figure(seconds[0]), figure(seconds[1]), figure(seconds[1]/seconds[0]), figure(perEdge))
		}
	}
	return nil
}

// cactusGrowth does the same for the cactus, on shapes in which every node is a minimum cut.
func (b *bench) cactusGrowth(ctx context.Context) error {
	header("Shape", "20,000 nodes", "200,000 nodes", "Time grows")
	return b.each([]string{"circular-ladder", "circulant", "torus", "ring"}, func(name string) error {
		seconds, _, err := b.atBothSizes(name, "unit", func(g *graph.Graph) (float64, error) {
			start := time.Now()
			_, err := cactus.Build(ctx, g)
			return time.Since(start).Seconds(), err
		})
		if err == nil {
			row(name, figure(seconds[0]), figure(seconds[1]), figure(seconds[1]/seconds[0]))
		}
		return err
	})
}
