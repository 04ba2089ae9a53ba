package main

import (
	"context"
	"fmt"
	"runtime"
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
func timeBuild(ctx context.Context, g *graph.Graph, method cuttree.Algorithm) (float64, int64, error) {
	runtime.GC()
	start := time.Now()
	tree, err := cuttree.Build(ctx, g, cuttree.Options{Algorithm: method})
	if err != nil {
		return 0, 0, err
	}
	seconds := secondsSince(start)

	var total int64
	for _, e := range tree.Edges() {
		total += e.Weight
	}
	return seconds, total, nil
}

// The target of the suite shapes: where auto takes slowSeconds or more, it may take at most
// allowedRatio times as long as gomory-hu.
const (
	slowSeconds  = 0.1
	allowedRatio = 2
)

// shapeRecord holds the worst that auto has done on the graphs of one shape.
type shapeRecord struct {
	graphs     int
	slowest    float64 // in seconds
	slowestLaw string
	slow       int     // the graphs that took slowSeconds or more
	worstRatio float64 // among the slow graphs
	misses     int     // the slow graphs above allowedRatio
}

// shapes looks for a graph of 1,000 to 3,000 nodes on which auto is slow. It tries all shapes under
// all laws of weights, with as many seeds as -runs says.
func (b *bench) shapes(ctx context.Context) error {
	header("Shape", "Graphs", "Slowest", "Under the law", "0.1 s or more",
		"Worst ratio of those to `gomory-hu`", "Misses")
	return b.each(shapes.Names(), func(name string) error {
		var r shapeRecord
		for _, law := range shapes.Laws() {
			for seed := range b.runs {
				nodes := 3000 - seed*733%2001 // This scatters the sizes over the range.
				g, err := shapes.Graph(name, law, nodes, uint64(seed))
				if err != nil {
					return err
				}
				if err := r.try(ctx, g, law); err != nil {
					return fmt.Errorf("%s, seed %d: %w", law, seed, err)
				}
			}
		}
		row(name, fmt.Sprint(r.graphs), figure(r.slowest), r.slowestLaw,
			fmt.Sprint(r.slow), figure(r.worstRatio), fmt.Sprint(r.misses))
		return nil
	})
}

// try times auto on a graph. If that is slow, it times gomory-hu too.
func (r *shapeRecord) try(ctx context.Context, g *graph.Graph, law string) error {
	seconds, total, err := timeBuild(ctx, g, cuttree.Auto)
	if err != nil {
		return err
	}
	r.graphs++
	if seconds > r.slowest {
		r.slowest = seconds
		r.slowestLaw = law
	}
	if seconds < slowSeconds {
		return nil
	}

	plainSeconds, plainTotal, err := timeBuild(ctx, g, cuttree.GomoryHu)
	if err != nil {
		return err
	}
	if total != plainTotal {
		return fmt.Errorf("the trees weigh %d and %d", total, plainTotal)
	}
	ratio := seconds / plainSeconds
	r.slow++
	r.worstRatio = max(r.worstRatio, ratio)
	if ratio > allowedRatio {
		r.misses++
	}
	return nil
}

// growthTimes holds the seconds that a shape takes with smallNodes and with largeNodes.
type growthTimes struct {
	small, large float64
	largeEdges   int
}

func (t growthTimes) perEdge() float64 { return t.large / float64(t.largeEdges) }

// graphTimer returns the seconds of some work on a graph.
type graphTimer func(*graph.Graph) (float64, error)

func (b *bench) atBothSizes(shape, law string, measure graphTimer) (t growthTimes, err error) {
	t.small, _, err = b.atSize(shape, law, smallNodes, measure)
	if err != nil {
		return t, err
	}
	t.large, t.largeEdges, err = b.atSize(shape, law, largeNodes, measure)
	return t, err
}

func (b *bench) atSize(shape, law string, nodes int, measure graphTimer) (seconds float64, edges int, err error) {
	g, err := shapes.Graph(shape, law, nodes, 0)
	if err != nil {
		return 0, 0, err
	}
	seconds, err = b.median(func() (float64, error) { return measure(g) })
	return seconds, g.NumEdges(), err
}

// shapeGrowth shows what ten times the nodes cost, and the time per edge beside that of the
// unweighted power-law graph. The command line can name a shape, or a shape and a law: ring/uniform.
func (b *bench) shapeGrowth(ctx context.Context) error {
	timeAuto := func(g *graph.Graph) (float64, error) {
		seconds, _, err := timeBuild(ctx, g, cuttree.Auto)
		return seconds, err
	}
	base, err := b.atBothSizes("power-law", "unit", timeAuto)
	if err != nil {
		return err
	}
	printRow := func(name string, t growthTimes) {
		row(name, figure(t.small), figure(t.large), figure(t.large/t.small), figure(t.perEdge()/base.perEdge()))
	}

	header("Shape/law", "20,000 nodes", "200,000 nodes", "Time grows", "Per edge, over power-law")
	printRow("power-law/unit", base)
	for _, shape := range shapes.Names() {
		for _, law := range []string{shapes.Own, "uniform", "log-normal"} {
			name := shape + "/" + law
			if b.skips(name) && b.skips(shape) {
				continue
			}
			times, err := b.atBothSizes(shape, law, timeAuto)
			if err != nil {
				return err
			}
			printRow(name, times)
		}
	}
	return nil
}

// cactusGrowth does the same for the cactus, on shapes in which every node is a minimum cut.
func (b *bench) cactusGrowth(ctx context.Context) error {
	timeCactus := func(g *graph.Graph) (float64, error) {
		start := time.Now()
		_, err := cactus.Build(ctx, g)
		return secondsSince(start), err
	}
	header("Shape", "20,000 nodes", "200,000 nodes", "Time grows")
	return b.each([]string{"circular-ladder", "circulant", "torus", "ring"}, func(name string) error {
		t, err := b.atBothSizes(name, "unit", timeCactus)
		if err != nil {
			return err
		}
		row(name, figure(t.small), figure(t.large), figure(t.large/t.small))
		return nil
	})
}
