package question

import (
	"context"

	"ghsync/cmd/ghsync/internal/report"
	"ghsync/job"
	"ghsync/solver/cluster"
)

// Report solves a graph as it is now, and writes nothing. Where the named job holds
// clusters it starts from them, so that the report has their numbers.
func (e Env) Report(ctx context.Context, source job.Source, solving job.Solving, name string) (r report.Result, err error) {
	g, err := e.Read(ctx, source)
	if err != nil {
		return r, err
	}
	r = report.Result{Title: source.Title(), Family: g.Family, Shown: e.Captions.All()}
	opts := solving.ClusterOptions(g.Scale)
	if source.Input == "" {
		if r.Drift, err = e.ResumeJob(ctx, name, source, solving, g, &opts); err != nil {
			return r, err
		}
	}
	if r.Tree, err = e.BuildTree(ctx, g.Family, solving); err == nil {
		r.Clusters, err = cluster.Build(ctx, g.Family, opts)
	}
	return r, err
}
