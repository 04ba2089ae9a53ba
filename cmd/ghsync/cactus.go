package main

import (
	"context"
	"fmt"
	"io"

	"github.com/spf13/cobra"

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
		Short: "Find all minimum cuts, as one structure per window",
		Long: `Build the cactus of all minimum cuts, for the whole graph and for each window, or for
each of their components. Without flags the graph is the stored job's.`,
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
	flags.StringVar(&f.Names.CactusProperty, "cactus-property", "", "`property` for a node's places (default: the job's, or "+job.DefaultCactusProperty+")")
	registerLimits(cmd, &f.Limits)
	offer(cmd, "format", "text", "dot", "json")
	return cmd
}

func (a *app) cactus(ctx context.Context, f *cactusFlags) error {
	switch f.Names.Job, a.json = f.graph.name, a.json || f.format == "json"; {
	case f.format != "text" && f.format != "dot" && f.format != "json":
		return fault.Inputf("--format %q is unknown: use text, dot or json", f.format)
	case f.Write && f.graph.source.Input != "":
		return fault.Inputf("--write needs a graph in a database, not --input")
	}
	if err := checkLimits(f.Limits); err != nil {
		return err
	}
	return a.onGraph(ctx, &f.graph, func(ctx context.Context, env job.Runner, source job.Source) error {
		result, err := question.On(env, a.captions).Cactus(ctx, source, f.CactusOptions)
		switch {
		case err != nil:
			return err
		case f.format == "dot" && !a.json:
			return a.writeTo("", func(w io.Writer) error { return writeCactusDOT(w, result, a.captions.Show) })
		case f.Write:
			return summarise(a, result, func(p *printer) {
				p.cacti(result)
				p.line("Database: %s", count(result.Changes, "change"))
			})
		}
		return answer(a, result, func(p *printer) { p.cacti(result) })
	})
}

func nodesIn(c question.NamedCactus) (n int) {
	for _, names := range c.Nodes {
		n += len(names)
	}
	return n
}

func (p *printer) cacti(result *question.CactusAnswer) {
	if result.Connected {
		p.cactus(result.NamedCactus)
	} else {
		perComponent(p, "The graph is disconnected, so its minimum cut is 0.", result.Components, nodesIn, p.cactus)
	}
	if len(result.Windows) > 0 {
		p.line("By window:")
	}
	p.list(len(result.Windows), func(i int) string {
		w, c, about := result.Windows[i], result.Windows[i].NamedCactus, ""
		if len(w.Components) > 0 {
			c, about = w.Components[0], fmt.Sprintf("disconnected; in its largest component, of %s, ", count(nodesIn(w.Components[0]), "node"))
		} else if !w.Connected {
			return plain(w.Label) + ": no edges"
		}
		return fmt.Sprintf("%s: %s%s of weight %s", plain(w.Label), about, count(int(*c.Cuts), "minimum cut"), c.Value)
	})
}

func (p *printer) cactus(c question.NamedCactus) {
	p.line("%s of weight %s, in a cactus of %s and %s.", count(int(*c.Cuts), "minimum cut"), c.Value, count(len(c.Nodes), "node"), count(len(c.Cycles), "cycle"))
	p.line("The most balanced cuts off %s", p.inline(c.BalancedSide))
	p.line("In some minimum cut, %s:", count(len(c.Edges), "edge"))
	p.links(c.Edges)
}

// writeCactusDOT writes one graph, with a cluster for each cactus.
func writeCactusDOT(w io.Writer, result *question.CactusAnswer, show func(name string) string) error {
	var all export.Graph
	for _, window := range append([]question.WindowCactus{result.WindowCactus}, result.Windows...) {
		cacti := window.Components
		if window.Connected {
			cacti = []question.NamedCactus{window.NamedCactus}
		}
		for _, c := range cacti {
			first, group := len(all.Nodes), len(all.Groups)
			all.Groups = append(all.Groups, fmt.Sprintf("%s: minimum cut %s", window.Label, c.Value))
			for _, names := range c.Nodes {
				all.Nodes = append(all.Nodes, export.Node{Name: abridge(names, show), Group: group})
			}
			for _, cycle := range c.Cycles {
				for i, x := range cycle {
					all.Edges = append(all.Edges, export.Edge{From: first + int(x), To: first + int(cycle[(i+1)%len(cycle)])})
				}
			}
		}
	}
	return all.WriteDOT(w)
}
