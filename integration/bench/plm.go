package main

import (
	"context"
	_ "embed"
	"errors"
	"fmt"
	"path/filepath"
	"reflect"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"

	"ghsync/solver/cluster"
)

func init() { suites["plm"] = (*bench).besidePLM }

//go:embed peers/plm.py
var plmSource string

// besidePLM times the clustering, with its levels and measures, on one worker and on two,
// and NetworKit's PLM with refinement on two threads.
func (b *bench) besidePLM(ctx context.Context) error {
	header("Graph", "Edges", "One worker", "Two workers", "Gain", "PLM", "Ratio")
	return b.each([]string{"4elt", "email-Enron", "road-NY", "soc-Slashdot0902", "grid-uniform", "cluster-grid", "power-law"}, func(name string) (err error) {
		path := b.dataFile(name)
		if slices.Contains(familyNames(), name) {
			if path, err = b.generate(ctx, name, 1_000_000); err != nil {
				return err
			}
		}
		g, err := readGraph(ctx, path)
		if err != nil {
			return err
		}
		var seconds [2]float64
		var results [2]*cluster.Clustering
		for i := range seconds {
			seconds[i], err = b.median(func() (_ float64, err error) {
				runtime.GC()
				start := time.Now()
				results[i], err = cluster.Build(ctx, g.Family, cluster.Options{Workers: i + 1})
				return time.Since(start).Seconds(), err
			})
			if err != nil {
				return err
			}
		}
		if !reflect.DeepEqual(results[0], results[1]) {
			return errors.New("two workers give other clusters than one")
		}
		input := filepath.Join(b.dir, "plm.txt")
		if err := writeNumbered(input, g, true); err != nil {
			return err
		}
		out, err := b.runPeer(ctx, *python, "-c", plmSource, input, strconv.Itoa(b.runs))
		if err != nil {
			return err
		}
		theirs, err := strconv.ParseFloat(strings.TrimSpace(out), 64)
		row(name, fmt.Sprint(g.Sum.NumEdges()), figure(seconds[0]), figure(seconds[1]), figure(seconds[0]/seconds[1]), figure(theirs), figure(seconds[1]/theirs))
		return err
	})
}
