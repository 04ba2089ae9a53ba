package question

import (
	"context"

	"ghsync/cmd/ghsync/internal/report"
	"ghsync/job"
)

// Report solves a graph as it is now, and writes nothing. Where the named job holds
// clusters it starts from them, so that the report has their numbers.
func (e Env) Report(ctx context.Context, source job.Source, solving job.Solving, name string) (r report.Result, err error) {
	preview, err := e.Preview(ctx, name, source, solving)
	if err != nil {
		return r, err
	}
	e.Captions.Reset(preview.Graph.Sum, preview.Graph.Captions)
	return report.Result{
		Title:    source.Title(),
		Family:   preview.Graph.Family,
		Shown:    e.Captions.All(),
		Tree:     preview.Tree,
		Clusters: preview.Clusters,
		Drift:    preview.LastDrift,
	}, nil
}
