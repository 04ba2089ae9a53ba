package job

import (
	"context"
	"path/filepath"
	"strings"

	"ghsync/internal/report"
	"ghsync/solver/cluster"
	"ghsync/writeback"
)

// Report solves a graph as it is now, and writes nothing. Where the named job holds
// clusters it starts from them, so that the report has their numbers.
func (e Env) Report(ctx context.Context, source Source, solving Solving, name string) (r report.Result, err error) {
	g, err := e.Read(ctx, source)
	if err != nil {
		return r, err
	}
	r = report.Result{Title: filepath.Base(source.Input), Family: g.Family, Weighted: g.Weighted}
	opts := solving.clusterOptions(g.Scale)
	switch source.Input {
	case "-":
		r.Title = "Standard input"
	case "":
		r.Title = strings.Join(source.Labels, ", ") + " · " + strings.Join(source.Rels, ", ")
		job, _, err := e.findJob(ctx, name)
		if err != nil {
			return r, err
		}
		stored, err := writeback.ReadStored(ctx, e.DB, job, writeback.Target{ClusterProperty: job.Stored().ClusterProperty}, source.Labels)
		if err != nil {
			return r, err
		}
		opts.Previous, opts.NextID = stored.Clusters(g.IDs)
	}
	if r.Tree, err = e.buildTree(ctx, g.Family, solving); err == nil {
		r.Clusters, err = cluster.Build(ctx, g.Family, opts)
	}
	return r, err
}
