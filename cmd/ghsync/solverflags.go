package main

import (
	"strings"

	"github.com/spf13/cobra"

	"ghsync/job"
)

func registerTreeSolver(cmd *cobra.Command, s *job.Solving) {
	flags := cmd.Flags()
	flags.StringVar(&s.Algorithm, "algorithm", "auto",
		"build the cut tree by this `method`: "+strings.Join(job.TreeAlgorithms(), ", "))
	flags.BoolVar(&s.Orderings, "orderings", false, "let flow-component try a maximum adjacency ordering before a flow")
	registerWorkers(cmd, &s.Workers, &s.Seed)
	offer(cmd, "algorithm", job.TreeAlgorithms()...)
}

func registerNarrowing(cmd *cobra.Command, n *job.Narrowing) {
	flags := cmd.Flags()
	flags.IntVar(&n.Core, "core", 0, "first keep only the largest subgraph in which each node has `K` neighbours")
	flags.BoolVar(&n.Largest, "largest-component", false, "then keep only the largest connected component")
}

func registerWorkers(cmd *cobra.Command, workers *int, seed *uint64) {
	flags := cmd.Flags()
	flags.IntVar(workers, "workers", 0, "solve on so many threads; the result is the same (default: one per CPU)")
	flags.Uint64Var(seed, "seed", 0, "vary the choice among equally good answers by this number")
}
