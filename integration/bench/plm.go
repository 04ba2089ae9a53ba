package main

import (
	"context"
	_ "embed"
	"errors"
	"fmt"
	"reflect"
	"runtime"
	"strconv"
	"strings"
	"time"

	"ghsync/solver/cluster"
	"ghsync/solver/graph"
)

func init() { suites["plm"] = (*bench).besidePLM }

//go:embed peers/plm.py
var plmSource string

// besidePLM times the clustering, with its levels and measures, on one worker and on two.
// The peer is NetworKit's parallel Louvain method (PLM) with refinement, on two threads.
func (b *bench) besidePLM(ctx context.Context) error {
	names := []string{"4elt", "email-Enron", "road-NY", "soc-Slashdot0902", "grid-uniform", "cluster-grid", "power-law"}
	header("Graph", "Edges", "One worker", "Two workers", "Gain", "PLM", "Ratio")
	return b.each(names, func(name string) error {
		path, err := b.publicOrGenerated(ctx, name, 1_000_000)
		if err != nil {
			return err
		}
		g, err := readGraph(ctx, path)
		if err != nil {
			return err
		}

		byOne, one, err := b.timeClusterBuild(ctx, g.Family, 1)
		if err != nil {
			return err
		}
		byTwo, two, err := b.timeClusterBuild(ctx, g.Family, 2)
		if err != nil {
			return err
		}
		if !reflect.DeepEqual(byOne, byTwo) {
			return errors.New("two workers give other clusters than one")
		}

		theirs, err := b.timePLM(ctx, g.Sum)
		if err != nil {
			return err
		}
		row(name, fmt.Sprint(g.Sum.NumEdges()), figure(one), figure(two), figure(one/two),
			figure(theirs), figure(two/theirs))
		return nil
	})
}

func (b *bench) timeClusterBuild(
	ctx context.Context, f graph.Family, workers int,
) (result *cluster.Clustering, seconds float64, err error) {
	seconds, err = b.median(func() (float64, error) {
		runtime.GC()
		start := time.Now()
		result, err = cluster.Build(ctx, f, cluster.Options{Workers: workers})
		return secondsSince(start), err
	})
	return result, seconds, err
}

func (b *bench) timePLM(ctx context.Context, g *graph.Graph) (seconds float64, err error) {
	input := b.scratchFile("plm.txt")
	if err := writeWeighted(input, g); err != nil {
		return 0, err
	}
	out, err := b.runPython(ctx, plmSource, input, fmt.Sprint(b.runs))
	if err != nil {
		return 0, err
	}
	return strconv.ParseFloat(strings.TrimSpace(out), 64)
}
