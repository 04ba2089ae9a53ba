package job

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"time"

	"ghsync/internal/fault"
	"ghsync/solver/cluster"
	"ghsync/solver/cuttree"
	"ghsync/solver/graph"
)

// Solving holds the options of the solvers.
type Solving struct {
	Algorithm  string
	Orderings  bool
	Workers    int
	Seed       uint64
	Objective  string
	Resolution float64
	MaxSize    int
}

// Validate refuses options that are out of range, before any work is done.
func (s Solving) Validate() error {
	switch {
	case !slices.Contains(TreeAlgorithms(), s.Algorithm):
		return fault.Inputf("--algorithm %q is unknown: use %s", s.Algorithm, strings.Join(TreeAlgorithms(), ", "))
	case s.Orderings && s.Algorithm != string(cuttree.FlowComponent):
		return fault.Inputf("--orderings is an option of --algorithm %s", cuttree.FlowComponent)
	case s.Objective != "" && s.Objective != "balanced":
		return fault.Inputf("--objective %q is unknown: use balanced", s.Objective)
	case s.Workers < 0 || s.MaxSize < 0:
		return fault.Inputf("--workers and --max-size cannot be negative")
	case !(s.Resolution >= 0) || math.IsInf(s.Resolution, 0):
		return fault.Inputf("--resolution must be a positive number")
	}
	return nil
}

// TreeAlgorithms lists the values of --algorithm for a cut tree.
func TreeAlgorithms() []string { return names(cuttree.Algorithms()) }

func names[T ~string](values []T) (names []string) {
	for _, value := range values {
		names = append(names, string(value))
	}
	return names
}

func (e Env) buildTree(ctx context.Context, f graph.Family, s Solving) (*cuttree.Tree, error) {
	opts := cuttree.Options{Algorithm: cuttree.Algorithm(s.Algorithm), Orderings: s.Orderings, Workers: s.Workers, Seed: s.Seed, Progress: e.progress("tree")}
	var tree *cuttree.Tree
	err := cuttree.ErrUnsuitable
	if opts.Algorithm != cuttree.TreePacking || f.Scale.Decimals == 0 {
		tree, err = cuttree.Build(ctx, f.Sum, opts)
	}
	if errors.Is(err, cuttree.ErrUnsuitable) {
		return nil, fault.Inputf("%w per pair: use --algorithm auto, or count pairs with --aggregate single", err)
	}
	return tree, err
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
