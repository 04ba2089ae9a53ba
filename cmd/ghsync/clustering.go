package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"ghsync/job"
)

func registerClustering(cmd *cobra.Command, s *job.Solving) {
	flags := cmd.Flags()
	flags.StringVar(&s.Objective, "objective", "balanced",
		"`yardstick` for the clustering's cuts: balanced or smallest")
	flags.Float64Var(&s.Resolution, "resolution", 0,
		"balanced splits while a cut is lighter than this times its expected weight (default: chosen on evidence)")
	flags.IntVar(&s.MaxSize, "max-size", 0, "split every cluster of more nodes than this (default: 30 for smallest)")
	flags.StringVar(&s.MinConnectivity, "min-connectivity", "",
		"split until each cluster's own minimum cut exceeds this `weight`, or log10 of its size")
	flags.Int64Var(&s.Budget, "budget", 0, "`steps` that smallest may spend on one split (default: a million)")
	flags.BoolVar(&s.Fresh, "fresh", false, "cluster from nothing, not from the stored clusters")
	offer(cmd, "objective", "balanced", "smallest")
}

func (p *printer) clustering(s *job.Summary) {
	method := fmt.Sprintf("by heuristic cuts at resolution %.3g", s.Clustering.Resolution)
	if s.Clustering.Objective == "smallest" {
		cuts := count(s.Clustering.Splits, "cut")
		method = fmt.Sprintf("by %s, %d of them proven smallest", cuts, s.Clustering.Proven)
	}
	if s.Clustering.Kept {
		method = "kept as they were"
	}
	p.line("Clusters  %s, %s (%.2f s)", count(s.Clusters, "cluster"), method, s.Seconds.Cluster)
	if !s.Clustering.Significant {
		p.line("          That is no better than chance: a random graph could divide as well.")
	}
	if levels := s.Clustering.Levels; levels.Coarse != levels.Fine {
		p.line("Levels    Coarse: %s. Fine: %s", count(levels.Coarse, "cluster"), count(levels.Fine, "cluster"))
	}
}
