package main

import (
	"context"
	"fmt"
)

func init() {
	suites["workers"] = (*bench).workers
	suites["whole"] = (*bench).whole
}

// workers compares seconds.tree with one worker and with two.
func (b *bench) workers(ctx context.Context) error {
	header("Graph", "One worker", "Two workers", "Ratio")
	return b.each([]string{"4elt", "road-NY", "soc-Slashdot0902", "power-law"}, func(name string) error {
		path, err := b.publicOrGenerated(ctx, name, 1_000_000)
		if err != nil {
			return err
		}
		timeTree := func(workers string) (float64, error) {
			s, err := b.sync(ctx, "--no-cluster", "--input", path, "--workers", workers)
			return s.Seconds.Tree, err
		}

		var times workerTimes
		for range b.runs {
			if err := times.takeTurns(timeTree); err != nil {
				return err
			}
		}
		times.print(name)
		return nil
	})
}

// whole does the same for the whole process, from a file to an output folder.
func (b *bench) whole(ctx context.Context) error {
	const secondsPerGraph = 20 // No new turn starts after this long.
	header("Graph", "One worker", "Two workers", "Gain")
	return b.each([]string{"road-NY", "soc-Slashdot0902", "grid-uniform"}, func(name string) error {
		path, err := b.publicOrGenerated(ctx, name, 1_000_000)
		if err != nil {
			return err
		}

		var times workerTimes
		for run := range b.runs {
			err := times.takeTurns(func(workers string) (float64, error) {
				newFolder := b.scratchFile(fmt.Sprintf("%s-%d-%s", name, run, workers))
				_, seconds, err := b.timeSync(ctx, "--input", path, "--workers", workers, "--output", newFolder)
				return seconds, err
			})
			if err != nil {
				return err
			}
			if times.one.sum()+times.two.sum() >= secondsPerGraph {
				break
			}
		}
		times.print(name)
		return nil
	})
}

// workerTimes holds the seconds with one worker and with two.
type workerTimes struct{ one, two samples }

// takeTurns measures once with each value of --workers.
func (t *workerTimes) takeTurns(measure func(workers string) (seconds float64, err error)) error {
	one, err := measure("1")
	if err != nil {
		return err
	}
	two, err := measure("2")
	if err != nil {
		return err
	}
	t.one.add(one)
	t.two.add(two)
	return nil
}

func (t *workerTimes) print(name string) {
	one := t.one.median()
	two := t.two.median()
	row(name, figure(one), figure(two), figure(one/two))
}
