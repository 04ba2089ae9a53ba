package main

import (
	"context"
	"slices"
	"time"

	"ghsync/integration/internal/program"
	"ghsync/job"
)

// samples are repeated measurements of one thing.
type samples []float64

func (s *samples) add(value float64) { *s = append(*s, value) }

func (s samples) median() float64 {
	sorted := slices.Sorted(slices.Values(s))
	return sorted[len(sorted)/2]
}

func (s samples) sum() (total float64) {
	for _, value := range s {
		total += value
	}
	return total
}

func (s samples) mean() float64 { return s.sum() / float64(len(s)) }

// repeatFor is how long [bench.median] starts new runs. A slow measurement varies little.
const repeatFor = 3 * time.Second

// median repeats a measurement as often as -runs says, or until repeatFor has passed.
func (b *bench) median(measure func() (float64, error)) (float64, error) {
	var values samples
	start := time.Now()
	for range b.runs {
		value, err := measure()
		if err != nil {
			return 0, err
		}
		values.add(value)
		if time.Since(start) >= repeatFor {
			break
		}
	}
	return values.median(), nil
}

func secondsSince(start time.Time) float64 { return time.Since(start).Seconds() }

// sync runs a sync, and returns its summary.
func (b *bench) sync(ctx context.Context, args ...string) (job.Summary, error) {
	return program.JSON[job.Summary](ctx, b.ghsync, args...)
}

// timeSync also returns the seconds of the whole process.
func (b *bench) timeSync(ctx context.Context, args ...string) (job.Summary, float64, error) {
	start := time.Now()
	summary, err := b.sync(ctx, args...)
	return summary, secondsSince(start), err
}

// treeCost is what the tree of a file takes.
type treeCost struct {
	seconds   float64     // the median of seconds.tree
	peakBytes float64     // the most memory of any run
	summary   job.Summary // of the last run
}

func (b *bench) measureTree(ctx context.Context, path string, flags ...string) (cost treeCost, err error) {
	args := append([]string{"--no-cluster", "--input", path}, flags...)
	cost.seconds, err = b.median(func() (float64, error) {
		summary, state, err := program.Measure[job.Summary](ctx, b.ghsync, args...)
		if err != nil {
			return 0, err
		}
		cost.summary = summary
		cost.peakBytes = max(cost.peakBytes, peakBytes(state))
		return summary.Seconds.Tree, nil
	})
	return cost, err
}
