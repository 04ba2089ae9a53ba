package main

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"ghsync/internal/company"
	"ghsync/internal/fault"
	"ghsync/internal/suggest"
	"ghsync/solver/generate"
	"ghsync/solver/graph"
)

func (a *app) generateCommand() *cobra.Command {
	var opts generate.Options
	var planting generate.Planting
	var output, shape, labels string
	names := []string{"company"}
	var list strings.Builder
	fmt.Fprintf(&list, "\n  %-18s %s", "company", "ten weeks of made-up mail among 131 people, always the same")
	for _, kind := range slices.Concat(generate.Kinds(), generate.FamilyKinds()) {
		names = append(names, kind.Name)
		fmt.Fprintf(&list, "\n  %-18s %s", kind.Name, kind.Description)
	}
	cmd := &cobra.Command{
		Use:       "generate FAMILY",
		Short:     "Write a test graph",
		Long:      "Write a seeded test graph as CSV, with its nodes' numbers shuffled. The last eight\nfamilies have windows, one per day, which --window 1d gives back.\n" + list.String(),
		Example:   "  ghsync generate company --output mail.csv\n  ghsync generate power-law --nodes 100000 --output graph.csv\n  ghsync generate ring --nodes 12 --seed 7",
		Args:      cobra.ExactArgs(1),
		ValidArgs: names,
		RunE: a.action(func(cmd *cobra.Command, args []string) error {
			if !slices.Contains(names, args[0]) {
				return fault.Inputf("there is no family %q%s", args[0], suggest.Nearest(args[0], names))
			}
			if defaults, planted := generate.DefaultPlanting(args[0]); planted && shape == "" {
				if !cmd.Flags().Changed("switching") {
					planting.Switching = defaults.Switching
				}
				return a.writePlanted(opts, planting, output, labels)
			}
			if slices.ContainsFunc([]string{"groups", "mixing", "switching", "labels"}, cmd.Flags().Changed) {
				return fault.Inputf("--groups, --mixing, --switching and --labels are for the families planted and switching")
			}
			if args[0] == "company" && slices.ContainsFunc([]string{"edges", "crossing-edges", "empty-nodes"}, cmd.Flags().Changed) {
				return fault.Inputf("--edges, --crossing-edges and --empty-nodes are for graphs with a cactus")
			}
			if args[0] == "company" {
				return a.writeTo(output, func(w io.Writer) error { _, err := io.WriteString(w, company.Mail()); return err })
			}
			f, err := generateFamily(args[0], shape, opts)
			if err != nil {
				return fault.Mark(fault.ErrInput, err)
			}
			return a.writeTo(output, func(w io.Writer) error { return writeEdges(w, f) })
		}),
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.IntVar(&opts.Nodes, "nodes", 1000, "how many nodes")
	flags.IntVar(&opts.Degree, "degree", 10, "mean number of edges at a node, where the family leaves it open")
	flags.IntVar(&opts.Connectivity, "connectivity", 4, "weight of a minimum cut, for graphs with a cactus")
	flags.StringVar(&shape, "cactus", "", "for cactus-graph, the cactus as a JSON list of `cycles`, as in [[0,1,2],[2,3]] (default: random)")
	flags.IntVar(&opts.Edges, "edges", 0, "exact number of edges, for graphs with a cactus (default: by --degree)")
	flags.IntVar(&opts.CrossingEdges, "crossing-edges", 0, "how many of those lie in minimum cuts (default: open)")
	flags.IntVar(&opts.EmptyNodes, "empty-nodes", 0, "how many of the cactus's nodes hold none of the graph's")
	flags.IntVar(&opts.Windows, "windows", 5, "how many windows")
	flags.IntVar(&opts.Edits, "edits", 5, "changes from one window of a drifting family to the next")
	defaults, _ := generate.DefaultPlanting("planted")
	flags.IntVar(&planting.Groups, "groups", defaults.Groups, "how many planted groups")
	flags.Float64Var(&planting.Mixing, "mixing", defaults.Mixing, "`share` of the edges that join two planted groups")
	flags.Float64Var(&planting.Switching, "switching", 0, "`share` of the nodes that change groups halfway (default: 0.1 for switching)")
	flags.StringVar(&labels, "labels", "", "`file` for each node's planted group in the first window and the last")
	flags.Uint64Var(&opts.Seed, "seed", 0, "the same seed gives the same graph")
	flags.StringVar(&output, "output", "", "`file` to write (default: standard output)")
	return cmd
}

func generateFamily(kind, cycles string, opts generate.Options) (f graph.Family, err error) {
	var shape generate.Shape
	switch {
	case cycles != "" && (kind != "cactus-graph" || json.Unmarshal([]byte(cycles), &shape) != nil):
		err = errors.New("--cactus is for the family cactus-graph, and takes cycles as in [[0,1,2],[2,3]]")
	case cycles != "":
		f.Sum, _, err = generate.FromShape(shape, opts)
	case slices.ContainsFunc(generate.Kinds(), func(k generate.Kind) bool { return k.Name == kind }):
		f.Sum, err = generate.Graph(kind, opts)
	default:
		f, err = generate.Family(kind, opts)
	}
	return f, err
}

func (a *app) writePlanted(opts generate.Options, planting generate.Planting, output, labels string) error {
	if labels != "" && filepath.Clean(labels) == filepath.Clean(cmp.Or(output, "-")) {
		return fault.Inputf("--labels and --output must name different files")
	}
	f, first, last, err := generate.Planted(opts, planting)
	if err != nil {
		return fault.Mark(fault.ErrInput, err)
	}
	if err := a.writeTo(output, func(w io.Writer) error { return writeEdges(w, f) }); err != nil || labels == "" {
		return err
	}
	return a.writeTo(labels, func(w io.Writer) error {
		fmt.Fprintln(w, "node,group,last_group")
		for v := range first {
			fmt.Fprintf(w, "%d,%d,%d\n", v, first[v], last[v])
		}
		return nil
	})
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
