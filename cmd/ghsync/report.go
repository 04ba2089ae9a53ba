package main

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"ghsync/cmd/ghsync/internal/question"
	"ghsync/internal/fault"
	"ghsync/job"
)

type reportFlags struct {
	graph          graphFlags
	solving        job.Solving
	output, format string
}

func (a *app) reportCommand() *cobra.Command {
	var f reportFlags
	cmd := &cobra.Command{
		Use:   "report",
		Short: "Write the result as a page to read, or as GraphML or DOT",
		Long: `Write one HTML file that works offline: the largest risk, the critical nodes and the
bottlenecks, a drawing of any cut, a map of the clusters at each level, and what changed
at the last sync. As GraphML or DOT it is the cut tree with the clusters. The graph is
read as it is now; without flags it is the stored job's.`,
		Example: `  ghsync report --output report.html
  ghsync report --input mail.csv --output tree.graphml`,
		Args: cobra.NoArgs,
		RunE: a.action(func(cmd *cobra.Command, _ []string) error { return a.report(cmd.Context(), &f) }),
	}
	f.graph.register(cmd)
	f.graph.registerSupply(cmd)
	registerTreeSolver(cmd, &f.solving)
	registerClustering(cmd, &f.solving)
	cmd.Flags().StringVar(&f.output, "output", "report.html", "`file` to write; - is standard output")
	cmd.Flags().StringVar(&f.format, "format", "", "`format`: html, graphml or dot (default: by the file's ending, or html)")
	offer(cmd, "format", "html", "graphml", "dot")
	return cmd
}

func (a *app) report(ctx context.Context, f *reportFlags) error {
	byEnding := map[string]string{".graphml": "graphml", ".dot": "dot", ".gv": "dot"}
	format := cmp.Or(f.format, byEnding[strings.ToLower(filepath.Ext(f.output))], "html")
	if format != "html" && format != "graphml" && format != "dot" {
		return fault.Inputf("--format %q is unknown: use html, graphml or dot", format)
	}
	if out, err := os.Stat(f.output); err == nil {
		if in, err := os.Stat(f.graph.source.Input); out.IsDir() || err == nil && os.SameFile(in, out) {
			return fault.Inputf("--output %s is a folder, or the input: name another file", f.output)
		}
	}
	if err := f.solving.Validate(); err != nil {
		return err
	}
	return a.onGraph(ctx, &f.graph, func(ctx context.Context, env job.Runner, source job.Source) error {
		r, err := question.On(env, a.captions).Report(ctx, source, f.solving, f.graph.name)
		if err != nil {
			return err
		}
		write := r.WriteHTML
		switch format {
		case "graphml":
			write = r.Export().WriteGraphML
		case "dot":
			write = r.Export().WriteDOT
		}
		if err := a.writeTo(f.output, write); err != nil || f.output == "-" {
			return err
		}
		return summarise(a, map[string]string{"output": f.output}, func(p *printer) { p.line("Wrote %s.", plain(f.output)) })
	})
}
