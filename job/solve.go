package job

import (
	"context"
	"encoding/json"
	"errors"
	"math"
	"math/big"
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
	// MinConnectivity is a weight, or log10.
	MinConnectivity string
	Budget          int64
	Fresh           bool
}

// Validate refuses options that are out of range, before any work is done.
func (s Solving) Validate() error {
	switch {
	case !slices.Contains(TreeAlgorithms(), s.Algorithm):
		return fault.Inputf("--algorithm %q is unknown: use %s", s.Algorithm, strings.Join(TreeAlgorithms(), ", "))
	case s.Orderings && s.Algorithm != string(cuttree.FlowComponent):
		return fault.Inputf("--orderings is an option of --algorithm %s", cuttree.FlowComponent)
	case s.Objective != "" && !slices.Contains(Names(cluster.Objectives()), s.Objective):
		return fault.Inputf("--objective %q is unknown: use balanced or smallest", s.Objective)
	case s.Workers < 0 || s.MaxSize < 0 || s.Budget < 0:
		return fault.Inputf("--workers, --max-size and --budget cannot be negative")
	case s.MinConnectivity != "" && s.MinConnectivity != "log10" && ParseFraction(s.MinConnectivity) == nil:
		return fault.Inputf("--min-connectivity %q is neither a weight nor log10", s.MinConnectivity)
	case !(s.Resolution >= 0) || math.IsInf(s.Resolution, 0):
		return fault.Inputf("--resolution must be a positive number")
	}
	return nil
}

// TreeAlgorithms lists the values of --algorithm for a cut tree.
func TreeAlgorithms() []string { return Names(cuttree.Algorithms()) }

// Names returns the constants of a solver as the values of a flag.
func Names[T ~string](values []T) (names []string) {
	for _, value := range values {
		names = append(names, string(value))
	}
	return names
}

// BuildTree solves a cut tree, and shows its progress.
func (e Env) BuildTree(ctx context.Context, f graph.Family, s Solving) (*cuttree.Tree, error) {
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

// ClusterOptions returns those for a graph whose weights have the scale.
func (s Solving) ClusterOptions(scale graph.Scale) cluster.Options {
	opts := cluster.Options{
		Objective: cluster.Objective(s.Objective), Resolution: s.Resolution, MaxSize: s.MaxSize, Seed: s.Seed, Budget: s.Budget, Fresh: s.Fresh,
		Workers: s.Workers,
	}
	unit := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(scale.Decimals)), nil)
	if s.MinConnectivity == "log10" {
		opts.MinCutAbove = func(size int) int64 {
			// The nudge keeps a power of ten from falling just short of its logarithm.
			return FloorOf(new(big.Rat).SetFloat64(math.Log10(float64(size))*(1+1e-15)), unit)
		}
	} else if s.MinConnectivity != "" {
		limit := FloorOf(ParseFraction(s.MinConnectivity), unit)
		opts.MinCutAbove = func(int) int64 { return limit }
	}
	return opts
}

// ParseFraction returns a decimal number of zero or more exactly, or else nil.
func ParseFraction(text string) *big.Rat {
	if _, err := graph.ParseDecimal(text); err != nil {
		return nil
	}
	x, _ := new(big.Rat).SetString(text)
	return x
}

// FloorOf returns x times a whole number, rounded down and capped.
func FloorOf(x *big.Rat, times *big.Int) int64 {
	product := new(big.Int).Mul(x.Num(), times)
	if product.Div(product, x.Denom()); !product.IsInt64() {
		return math.MaxInt64
	}
	return product.Int64()
}

// Timed adds the seconds that work takes to a total.
func Timed(seconds *float64, work func() error) error {
	start := time.Now()
	err := work()
	*seconds = math.Round((*seconds+time.Since(start).Seconds())*1e6) / 1e6
	return err
}

// Number returns a weight as it is printed.
func Number(f graph.Family, units int64) json.Number { return json.Number(f.Scale.Format(units)) }
