package main

import (
	"cmp"
	"context"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"ghsync/cmd/ghsync/internal/question"
	"ghsync/internal/fault"
)

type reportFlags struct {
	graph graphFlags
	question.ReportOptions
	output string
	format string
}

func (a *app) reportCommand() *cobra.Command {
	var f reportFlags
	cmd := &cobra.Command{
		Use:   "report",
		Short: "Write a page on which to see the risks and try failures",
		Long: `Write one HTML file that works offline. It ranks the failures that would cut off the
most, and lets you try your own. It also shows the best links to add, the clusters, and
what changed at the last sync. If the nodes have positions, it draws a map.

As GraphML or DOT, the file holds only the cut tree and the clusters.

` + readsGraphNow,
		Example: `  ghsync report --output report.html
  ghsync report --input lines.csv --nodes sites.csv --source-where kind=plant --node-weight demand
  ghsync report --input mail.csv --output tree.graphml`,
		Args: cobra.NoArgs,
		RunE: a.action(func(cmd *cobra.Command, _ []string) error { return a.report(cmd.Context(), &f) }),
	}
	f.graph.register(cmd)
	f.graph.registerSupply(cmd)
	registerTreeSolver(cmd, &f.Solving)
	registerClustering(cmd, &f.Solving)
	flags := cmd.Flags()
	flags.IntVar(&f.Effort, "effort", 1, "search about so many times as long for worse cuts")
	flags.StringVar(&f.output, "output", "report.html", "`file` to write; - is standard output")
	flags.StringVar(&f.format, "format", "", "`format`: html, graphml or dot (default: by the file's ending, or html)")
	offer(cmd, "format", "html", "graphml", "dot")
	return cmd
}

func (f *reportFlags) chosenFormat() string {
	byEnding := map[string]string{".graphml": "graphml", ".dot": "dot", ".gv": "dot"}
	ending := strings.ToLower(filepath.Ext(f.output))
	return cmp.Or(f.format, byEnding[ending], "html")
}

func (f *reportFlags) check() error {
	if !slices.Contains([]string{"html", "graphml", "dot"}, f.chosenFormat()) {
		return fault.Inputf("--format %q is unknown: use html, graphml or dot", f.format)
	}
	if isFolderOrInput(f.output, f.graph.source.Input, f.graph.source.Nodes, f.graph.queryFile) {
		return fault.Inputf("--output %s is a folder, or the input: name another file", f.output)
	}
	return f.Validate()
}

func (a *app) report(ctx context.Context, f *reportFlags) error {
	if err := f.check(); err != nil {
		return err
	}
	f.Job = f.graph.name
	write, err := a.prepareReport(ctx, f)
	if err != nil {
		return err
	}
	if err := a.writeTo(f.output, write); err != nil {
		return err
	}
	if f.output == "-" {
		return nil
	}
	written := map[string]string{"output": f.output}
	return summarise(a, written, func(p *printer) { p.line("Wrote %s.", plain(f.output)) })
}

// prepareReport solves the graph, and returns the function that writes the chosen format.
func (a *app) prepareReport(ctx context.Context, f *reportFlags) (func(io.Writer) error, error) {
	if f.chosenFormat() == "html" {
		page, err := ask(ctx, a, &f.graph, question.Env.Report, f.ReportOptions)
		return page.WriteHTML, err
	}
	tree, err := ask(ctx, a, &f.graph, question.Env.Export, f.ReportOptions)
	if f.chosenFormat() == "graphml" {
		return tree.WriteGraphML, err
	}
	return tree.WriteDOT, err
}
