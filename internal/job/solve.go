package job

import (
	"context"
	"math"
	"time"

	"ghsync/internal/fault"
	"ghsync/solver/cluster"
	"ghsync/solver/cuttree"
	"ghsync/solver/graph"
)

// Solving holds the options of the solvers.
type Solving struct {
	Algorithm  string
	Workers    int
	Seed       uint64
	Objective  string
	Resolution float64
	MaxSize    int
}

// Validate refuses options that are out of range, before any work is done.
func (s Solving) Validate() error {
	switch {
	case s.Algorithm != "auto":
		return fault.Inputf("--algorithm %q is unknown: use auto", s.Algorithm)
	case s.Objective != "" && s.Objective != "balanced":
		return fault.Inputf("--objective %q is unknown: use balanced", s.Objective)
	case s.Workers < 0 || s.MaxSize < 0:
		return fault.Inputf("--workers and --max-size cannot be negative")
	case !(s.Resolution >= 0) || math.IsInf(s.Resolution, 0):
		return fault.Inputf("--resolution must be a positive number")
	}
	return nil
}

func (e Env) buildTree(ctx context.Context, g *graph.Graph, s Solving) (*cuttree.Tree, error) {
	return cuttree.Build(ctx, g, cuttree.Options{Workers: s.Workers, Seed: s.Seed, Progress: e.progress("tree")})
}

func (s Solving) clusterOptions() cluster.Options {
	return cluster.Options{Resolution: s.Resolution, MaxSize: s.MaxSize, Seed: s.Seed}
}

// timed adds the seconds that work takes to a total.
func timed(seconds *float64, work func() error) error {
	start := time.Now()
	err := work()
	*seconds = math.Round((*seconds+time.Since(start).Seconds())*1e6) / 1e6
	return err
}
