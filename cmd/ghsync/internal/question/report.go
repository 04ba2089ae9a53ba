package question

import (
	"context"

	"ghsync/cmd/ghsync/internal/export"
	"ghsync/cmd/ghsync/internal/report"
	"ghsync/internal/fault"
	"ghsync/job"
	"ghsync/solver/cuttree"
	"ghsync/solver/resilience"
)

// ReportOptions say how to solve the graph of a report.
type ReportOptions struct {
	job.Solving
	// Job is the name of a stored job. If that job holds clusters, the report starts from them,
	// so that it has the same numbers.
	Job string
	// Effort multiplies the trials of the search for bottlenecks.
	Effort int
}

// Validate refuses options that are out of range.
func (o ReportOptions) Validate() error {
	if o.Effort < 1 || o.Effort > mostEffort {
		return fault.Inputf("--effort must be from 1 to %d", mostEffort)
	}
	return o.Solving.Validate()
}

// Report solves a graph, and looks for its risks. It stores nothing.
func (e Env) Report(ctx context.Context, source job.Source, opts ReportOptions) (*report.Page, error) {
	source.Inquiry.Positions = true
	result, err := e.solveForReport(ctx, source, opts)
	if err != nil {
		return nil, err
	}

	search := resilience.SearchOptions{Effort: opts.Effort, Seed: opts.Seed, Workers: opts.Workers}
	if opts.Algorithm == string(cuttree.Auto) {
		search.Tree = result.Tree // another algorithm breaks ties differently, which would change the ranking
	}
	if e.Progress != nil {
		search.Progress = func(done, total int) { e.Progress("search", done, total) }
	}
	return result.Analyse(ctx, search)
}

// Export solves a graph, and returns its cut tree with the clusters as groups. It stores nothing.
func (e Env) Export(ctx context.Context, source job.Source, opts ReportOptions) (export.Graph, error) {
	result, err := e.solveForReport(ctx, source, opts)
	if err != nil {
		return export.Graph{}, err
	}
	return result.Export(), nil
}

func (e Env) solveForReport(ctx context.Context, source job.Source, opts ReportOptions) (report.Result, error) {
	preview, err := e.Preview(ctx, opts.Job, source, opts.Solving)
	if err != nil {
		return report.Result{}, err
	}
	g := preview.Graph
	e.Captions.Reset(g.Sum, g.Captions)
	return report.Result{
		Title:      source.Title(),
		Family:     g.Family,
		Shown:      e.Captions.All(),
		Network:    g.Network(),
		Supply:     source.Supply,
		Positions:  g.Positions,
		Flags:      source.Flags(),
		InDatabase: source.Input == "",
		Tree:       preview.Tree,
		Clusters:   preview.Clusters,
		Drift:      preview.LastDrift,
	}, nil
}
