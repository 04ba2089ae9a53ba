package main

import (
	"ghsync/cmd/ghsync/internal/english"
	"ghsync/job"
	"ghsync/writeback"
)

// sync prints the summary of a sync. Each topic has a heading in the first ten columns.
func (p *printer) sync(opts job.SyncOptions, s *job.Summary) {
	if opts.Names.Job != job.DefaultName {
		p.line("Job       %s", plain(opts.Names.Job))
	}
	p.syncedGraph(s)
	if !opts.NoTree {
		p.syncedTree(s)
	}
	if !opts.NoCluster {
		p.clustering(s)
	}
	p.risk(s.Worst)
	p.supply(s.Supply)
	p.drift(s.Drift)
	p.written(opts, s)
}

// sizeOf describes a graph, as in "6 nodes, 7 edges, 1 component, 1 window".
func sizeOf(c writeback.Counts) string {
	return count(c.Nodes, "node") + ", " + count(c.Edges, "edge") + ", " +
		count(c.Components, "component") + ", " + count(c.Windows, "window")
}

func (p *printer) syncedGraph(s *job.Summary) {
	size := sizeOf(s.Counts)
	if s.Window != "" {
		size += " by " + s.Window
	}
	p.line("Graph     %s (%.2f s)", size, s.Seconds.Read)

	if s.SelfLoops > 0 {
		p.line("          %s dropped", count(s.SelfLoops, "self-loop"))
	}
	if s.RoundedWeights > 0 {
		p.line("          %s rounded to %s", count(s.RoundedWeights, "weight"), count(s.Decimals, "decimal place"))
	}
}

func (p *printer) syncedTree(s *job.Summary) {
	p.line("Cut tree  %s of total weight %s (%.2f s)", count(s.TreeEdges, "edge"), s.TreeWeight, s.Seconds.Tree)
	switch {
	case s.Unchanged:
		p.line("          Nothing was solved again, as the graph and the stored result are unchanged.")
	case s.Trees > 0:
		p.line("          The solver packed %s.", count(s.Trees, "spanning tree"))
	case s.Algorithm != "auto":
		p.line("          The solver ran %s on %.1f nodes on average, and %s.",
			count(s.Flows, "flow"), s.MeanNodes, count(s.Orderings, "ordering"))
	}
}

func (p *printer) supply(s *job.SupplySummary) {
	if s == nil {
		return
	}
	p.line("Supply    The graph has %s. %s %s a second route, and %s %s on a single link.",
		count(s.Sources, "source"),
		count(s.TwoRoutes, "other node"), english.Agree(s.TwoRoutes, "has", "have"),
		english.Number(s.OneRoute), english.Agree(s.OneRoute, "depends", "depend"))
	if s.Unsupplied > 0 {
		reach := english.Agree(s.Unsupplied, "reaches", "reach")
		p.line("          %s %s no source.", count(s.Unsupplied, "node"), reach)
	}
}

// written says where the result has gone.
func (p *printer) written(opts job.SyncOptions, s *job.Summary) {
	inDatabase := opts.Input == ""
	changes := count(s.Changes, "change")
	switch {
	case opts.DryRun && inDatabase:
		p.line("Dry run   Nothing was written; a sync would make %s.", changes)
	case opts.DryRun:
		p.line("Dry run   Nothing was written.")
	case inDatabase:
		p.line("Database  %s (%.2f s); ghsync queries prints the Cypher that asks the result", changes, s.Seconds.Write)
	case opts.Output == "":
		p.line("Nothing was written. Give --output to get the result as files.")
	}

	if s.Vanished > 0 {
		p.line("          %s vanished during the sync. The next sync takes that into account.",
			count(s.Vanished, "node"))
	}
	if opts.Output != "" && !opts.DryRun {
		p.line("Files     %s", plain(opts.Output))
	}
}
