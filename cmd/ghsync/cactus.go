package main

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"ghsync/cmd/ghsync/internal/english"
	"ghsync/cmd/ghsync/internal/export"
	"ghsync/cmd/ghsync/internal/question"
	"ghsync/internal/fault"
	"ghsync/job"
)

type cactusFlags struct {
	graph graphFlags
	question.CactusOptions
	format string
}

func (a *app) cactusCommand() *cobra.Command {
	var f cactusFlags
	cmd := &cobra.Command{
		Use:   "cactus",
		Short: "Find all of the graph's minimum cuts at once",
		Long: `A graph can have many lightest cuts. Its cactus is a small graph that holds them all.
This command builds the cactus of the whole graph, and one for each time window. A
disconnected graph gets a cactus for each component.

` + readsGraphNow,
		Example: `  ghsync cactus --write
  ghsync cactus --input mail.csv --largest-component --format dot`,
		Args: cobra.NoArgs,
		RunE: a.action(func(cmd *cobra.Command, _ []string) error { return a.cactus(cmd.Context(), &f) }),
	}
	f.graph.register(cmd)
	registerNarrowing(cmd, &f.Narrowing)
	flags := cmd.Flags()
	flags.StringVar(&f.format, "format", "text", "`format` of the answer: text, dot or json")
	flags.BoolVar(&f.Write, "write", false, "store the cacti with the job")
	flags.StringVar(&f.Names.CactusProperty, "cactus-property", "",
		"`property` that holds a node's place in each cactus (default: the job's, or "+job.DefaultCactusProperty+")")
	registerLimits(cmd, &f.Limits)
	offer(cmd, "format", "text", "dot", "json")
	return cmd
}

func (f *cactusFlags) check() error {
	if f.format != "text" && f.format != "dot" && f.format != "json" {
		return fault.Inputf("--format %q is unknown: use text, dot or json", f.format)
	}
	if f.Write && f.graph.source.Input != "" {
		return fault.Inputf("--write needs a graph in a database, not --input")
	}
	return checkLimits(f.Limits)
}

func (a *app) cactus(ctx context.Context, f *cactusFlags) error {
	if err := f.check(); err != nil {
		return err
	}
	f.Names.Job = f.graph.name
	if f.format == "json" {
		a.json = true
	}
	result, err := ask(ctx, a, &f.graph, question.Env.Cactus, f.CactusOptions)
	if err != nil {
		return err
	}

	switch {
	case f.format == "dot" && !a.json:
		return a.writeTo("-", drawCacti(result, a.captions.Show).WriteDOT)
	case f.Write:
		return summarise(a, result, func(p *printer) {
			p.cacti(result)
			p.line("Storing this made %s in the database.", count(result.Changes, "change"))
		})
	}
	return answer(a, result, func(p *printer) { p.cacti(result) })
}

// nodesIn counts the graph's nodes that a cactus holds.
func nodesIn(c question.NamedCactus) int {
	total := 0
	for _, names := range c.Nodes {
		total += len(names)
	}
	return total
}

func (p *printer) cacti(result *question.CactusAnswer) {
	if result.Connected {
		p.cactus(result.NamedCactus)
	} else {
		perComponent(p, disconnectedGraph, result.Components, nodesIn, p.cactus)
	}
	if len(result.Windows) > 0 {
		p.line("By window:")
		p.list(len(result.Windows), func(i int) string { return describeWindow(result.Windows[i]) })
	}
}

func (p *printer) cactus(c question.NamedCactus) {
	p.line("The graph has %s. Its cactus has %s and %s.",
		minimumCutsOf(c), count(len(c.Nodes), "node"), count(len(c.Cycles), "cycle"))
	p.line("The most balanced minimum cut cuts off %s", p.inline(c.BalancedSide))
	p.line("%s %s in some minimum cut:", count(len(c.Edges), "edge"), english.Agree(len(c.Edges), "lies", "lie"))
	p.links(c.Edges, "-")
}

func minimumCutsOf(c question.NamedCactus) string {
	return fmt.Sprintf("%s of weight %s", count(int(*c.Cuts), "minimum cut"), c.Value)
}

func describeWindow(w question.WindowCactus) string {
	label := plain(w.Label)
	if w.Connected {
		return label + ": " + minimumCutsOf(w.NamedCactus)
	}
	if len(w.Components) == 0 {
		return label + ": no edges"
	}
	largest := w.Components[0]
	return fmt.Sprintf("%s: disconnected; its largest component has %s, and %s",
		label, count(nodesIn(largest), "node"), minimumCutsOf(largest))
}

// drawCacti returns one graph to export, with a group for each cactus.
func drawCacti(result *question.CactusAnswer, show func(name string) string) export.Graph {
	var drawing export.Graph
	windows := append([]question.WindowCactus{result.WindowCactus}, result.Windows...)
	for _, window := range windows {
		if window.Connected {
			drawCactus(&drawing, window.Label, window.NamedCactus, show)
		}
		for _, component := range window.Components {
			drawCactus(&drawing, window.Label, component, show)
		}
	}
	return drawing
}

func drawCactus(drawing *export.Graph, window string, c question.NamedCactus, show func(name string) string) {
	group := len(drawing.Groups)
	drawing.Groups = append(drawing.Groups, fmt.Sprintf("%s: minimum cut %s", window, c.Value))

	first := len(drawing.Nodes)
	for _, names := range c.Nodes {
		drawing.Nodes = append(drawing.Nodes, export.Node{Name: abridge(names, show), Group: group})
	}
	for _, cycle := range c.Cycles {
		for i, from := range cycle {
			to := cycle[(i+1)%len(cycle)]
			drawing.Edges = append(drawing.Edges, export.Edge{From: first + int(from), To: first + int(to)})
		}
	}
}
