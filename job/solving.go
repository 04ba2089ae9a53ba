package job

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"runtime"
	"slices"
	"strings"

	"ghsync/internal/fault"
	"ghsync/solver/cluster"
	"ghsync/solver/cuttree"
	"ghsync/solver/graph"
)

// Solving holds the options of the solvers. Each field is the flag of the same name in
// docs/commands.md. The zero value gives the command's defaults.
type Solving struct {
	// Algorithm is one of [TreeAlgorithms].
	Algorithm string
	// Orderings lets the algorithm flow-component try a maximum adjacency ordering before a flow.
	Orderings bool
	// Workers is how many goroutines compute. It never changes a result.
	Workers int
	// Seed varies the choice among equally good answers.
	Seed uint64

	// Objective is "balanced" or "smallest".
	Objective string
	// Resolution gives smaller clusters the higher it is. With 0 it is chosen from the graph.
	Resolution float64
	// MaxSize, if positive, splits every cluster that has more nodes.
	MaxSize int
	// MinConnectivity splits a cluster until its own minimum cut is heavier than this weight.
	// The value "log10" stands for the logarithm of the cluster's size.
	MinConnectivity string
	// Budget is how many steps the objective "smallest" may spend on one split.
	Budget int64
	// Fresh clusters from nothing, not from the stored clusters.
	Fresh bool
}

// logOfSize is the value of [Solving.MinConnectivity] that depends on a cluster's size.
const logOfSize = "log10"

// TreeAlgorithms lists the values of [Solving.Algorithm].
func TreeAlgorithms() []string {
	var names []string
	for _, algorithm := range cuttree.Algorithms() {
		names = append(names, string(algorithm))
	}
	return names
}

func (s Solving) withDefaults() Solving {
	s.Algorithm = cmp.Or(s.Algorithm, string(cuttree.Auto))
	s.Objective = cmp.Or(s.Objective, string(cluster.Balanced))
	s.Workers = cmp.Or(s.Workers, runtime.GOMAXPROCS(0))
	return s
}

// Validate refuses options that are out of range. Every method that solves calls it first.
func (s Solving) Validate() error {
	s = s.withDefaults()
	switch {
	case !slices.Contains(TreeAlgorithms(), s.Algorithm):
		return fault.Inputf("--algorithm %q is unknown: use %s", s.Algorithm, strings.Join(TreeAlgorithms(), ", "))
	case s.Orderings && s.Algorithm != string(cuttree.FlowComponent):
		return fault.Inputf("--orderings is an option of --algorithm %s", cuttree.FlowComponent)
	case !slices.Contains(cluster.Objectives(), cluster.Objective(s.Objective)):
		return fault.Inputf("--objective %q is unknown: use balanced or smallest", s.Objective)
	case s.Workers < 0 || s.MaxSize < 0 || s.Budget < 0:
		return fault.Inputf("--workers, --max-size and --budget cannot be negative")
	case s.MinConnectivity != "" && s.MinConnectivity != logOfSize && parseWeight(s.MinConnectivity) == nil:
		return fault.Inputf("--min-connectivity %q is neither a weight nor log10", s.MinConnectivity)
	case s.Resolution < 0 || math.IsNaN(s.Resolution) || math.IsInf(s.Resolution, 0):
		return fault.Inputf("--resolution must be a positive number")
	}
	return nil
}

// treeSignature is a text that changes with each option on which the choice among cut trees
// depends. The memo stores it, so its form must not change.
func (s Solving) treeSignature() string {
	return fmt.Sprintln(s.Algorithm, s.Orderings, s.Seed)
}

// clusterSignature is the same for the clusters.
func (s Solving) clusterSignature() string {
	return fmt.Sprintln(s.Objective, s.Resolution, s.MaxSize, s.MinConnectivity, s.Budget, s.Seed)
}

func (s Solving) treeOptions() cuttree.Options {
	return cuttree.Options{
		Algorithm: cuttree.Algorithm(s.withDefaults().Algorithm),
		Orderings: s.Orderings,
		Workers:   s.Workers,
		Seed:      s.Seed,
	}
}

// clusterOptions returns the solver's options for a graph whose weights have the given scale.
func (s Solving) clusterOptions(scale graph.Scale) cluster.Options {
	opts := cluster.Options{
		Objective:  cluster.Objective(s.Objective),
		Resolution: s.Resolution,
		MaxSize:    s.MaxSize,
		Seed:       s.Seed,
		Budget:     s.Budget,
		Fresh:      s.Fresh,
		Workers:    s.Workers,
	}
	unitsPerOne := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(scale.Decimals)), nil)
	switch s.MinConnectivity {
	case "":
	case logOfSize:
		opts.MinCutAbove = func(size int) int64 {
			// The nudge keeps a power of ten from falling just short of its logarithm.
			const nudge = 1 + 1e-15
			logarithm := math.Log10(float64(size)) * nudge
			return toUnits(new(big.Rat).SetFloat64(logarithm), unitsPerOne)
		}
	default:
		limit := toUnits(parseWeight(s.MinConnectivity), unitsPerOne)
		opts.MinCutAbove = func(int) int64 { return limit }
	}
	return opts
}

// parseWeight returns the exact value of a decimal number of zero or more, or else nil.
func parseWeight(text string) *big.Rat {
	if _, err := graph.ParseDecimal(text); err != nil {
		return nil
	}
	weight, _ := new(big.Rat).SetString(text)
	return weight
}

// toUnits returns a weight in a graph's units. It rounds down, and stops at the largest int64.
func toUnits(weight *big.Rat, unitsPerOne *big.Int) int64 {
	units := new(big.Int).Mul(weight.Num(), unitsPerOne)
	units.Div(units, weight.Denom())
	if !units.IsInt64() {
		return math.MaxInt64
	}
	return units.Int64()
}
