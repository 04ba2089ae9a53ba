package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"ghsync/internal/atomicfile"
	"ghsync/internal/fault"
	"ghsync/internal/suggest"
	"ghsync/solver/generate"
	"ghsync/solver/graph"
)

func (a *app) generateCommand() *cobra.Command {
	var opts generate.Options
	var output string
	var names []string
	var list strings.Builder
	for _, kind := range generate.Kinds() {
		names = append(names, kind.Name)
		fmt.Fprintf(&list, "\n  %-18s %s", kind.Name, kind.Description)
	}
	cmd := &cobra.Command{
		Use:       "generate FAMILY",
		Short:     "Write a test graph",
		Long:      "Write a seeded test graph as CSV, with its nodes' numbers shuffled. The families:\n" + list.String(),
		Example:   "  ghsync generate power-law --nodes 100000 --output graph.csv\n  ghsync generate ring --nodes 12 --seed 7",
		Args:      cobra.ExactArgs(1),
		ValidArgs: names,
		RunE: a.action(func(_ *cobra.Command, args []string) error {
			if !slices.Contains(names, args[0]) {
				return fault.Inputf("there is no family %q%s", args[0], suggest.Nearest(args[0], names))
			}
			g, err := generate.Graph(args[0], opts)
			if err != nil {
				return fault.Mark(fault.ErrInput, err)
			}
			return a.writeTo(output, func(w io.Writer) error { return writeEdges(w, graph.Family{Sum: g}) })
		}),
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.IntVar(&opts.Nodes, "nodes", 1000, "how many nodes")
	flags.IntVar(&opts.Degree, "degree", 10, "mean number of edges at a node, where the family leaves it open")
	flags.Uint64Var(&opts.Seed, "seed", 0, "the same seed gives the same graph")
	flags.StringVar(&output, "output", "", "`file` to write (default: standard output)")
	return cmd
}

// writeTo fills a file, or standard output if path is empty or -.
func (a *app) writeTo(path string, fill func(io.Writer) error) error {
	if path != "" && path != "-" {
		return atomicfile.Write(path, fill)
	}
	out := bufio.NewWriter(a.stdout)
	return errors.Join(fill(out), out.Flush())
}

// writeEdges writes a family whose nodes are named by their numbers. Window i has the
// time of day i, so that --window 1d gives the windows back.
func writeEdges(w io.Writer, f graph.Family) error {
	if len(f.Windows) == 0 {
		fmt.Fprintln(w, "source,target,weight")
		for e := range f.Sum.Edges() {
			fmt.Fprintf(w, "%d,%d,%d\n", e.U, e.V, e.Weight)
		}
		return nil
	}
	fmt.Fprintln(w, "source,target,weight,time")
	for day, window := range f.Windows {
		for _, e := range window.Edges {
			fmt.Fprintf(w, "%d,%d,%d,%d\n", e.U, e.V, e.Weight, 86400*day)
		}
	}
	return nil
}
