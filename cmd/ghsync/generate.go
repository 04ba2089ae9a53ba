package main

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"ghsync/internal/company"
	"ghsync/internal/fault"
	"ghsync/internal/suggest"
	"ghsync/solver/generate"
	"ghsync/solver/graph"
)

type generateFlags struct {
	generate.Options
	planting generate.Planting
	cactus   string
	output   string
	labels   string
}

// graphKinds lists what generate can write.
func graphKinds() []generate.Kind {
	mail := generate.Kind{Name: "company", Description: "ten weeks of made-up mail among 131 people, always the same"}
	return slices.Concat([]generate.Kind{mail}, generate.Kinds(), generate.FamilyKinds())
}

func namesOfKinds(kinds []generate.Kind) []string {
	var names []string
	for _, kind := range kinds {
		names = append(names, kind.Name)
	}
	return names
}

func (a *app) generateCommand() *cobra.Command {
	var f generateFlags
	about := `Write a test graph as CSV. Its nodes are numbered in a random order. The last eight
families have a time window for each day, so read them with --window 1d.
`
	for _, kind := range graphKinds() {
		about += fmt.Sprintf("\n  %-18s %s", kind.Name, kind.Description)
	}
	cmd := &cobra.Command{
		Use:   "generate FAMILY",
		Short: "Write a test graph",
		Long:  about,
		Example: `  ghsync generate company --output mail.csv
  ghsync generate power-law --nodes 100000 --output graph.csv
  ghsync generate ring --nodes 12 --seed 7`,
		Args:      cobra.ExactArgs(1),
		ValidArgs: namesOfKinds(graphKinds()),
		RunE: a.action(func(cmd *cobra.Command, args []string) error {
			return a.generate(args[0], &f, cmd.Flags().Changed)
		}),
	}
	f.register(cmd)
	return cmd
}

func (f *generateFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.IntVar(&f.Nodes, "nodes", 1000, "how many nodes")
	flags.IntVar(&f.Degree, "degree", 10, "mean number of edges at a node, where the family leaves it open")
	flags.IntVar(&f.Connectivity, "connectivity", 4, "weight of a minimum cut, for graphs with a cactus")
	flags.StringVar(&f.cactus, "cactus", "",
		"for cactus-graph, the cactus as a JSON list of `cycles`, as in [[0,1,2],[2,3]] (default: random)")
	flags.IntVar(&f.Edges, "edges", 0, "exact number of edges, for graphs with a cactus (default: by --degree)")
	flags.IntVar(&f.CrossingEdges, "crossing-edges", 0, "how many of the edges lie in minimum cuts (default: any)")
	flags.IntVar(&f.EmptyNodes, "empty-nodes", 0, "how many nodes of the cactus hold no node of the graph")
	flags.IntVar(&f.Windows, "windows", 5, "how many windows")
	flags.IntVar(&f.Edits, "edits", 5, "how many changes lead from one window of a drifting family to the next")

	defaults, _ := generate.DefaultPlanting("planted")
	flags.IntVar(&f.planting.Groups, "groups", defaults.Groups, "how many planted groups")
	flags.Float64Var(&f.planting.Mixing, "mixing", defaults.Mixing, "`share` of the edges that join two planted groups")
	flags.Float64Var(&f.planting.Switching, "switching", 0,
		"`share` of the nodes that change groups halfway (default: 0.1 for switching)")
	flags.StringVar(&f.labels, "labels", "", "`file` for each node's planted group in the first window and the last")

	flags.Uint64Var(&f.Seed, "seed", 0, "the same seed gives the same graph")
	flags.StringVar(&f.output, "output", "", "`file` to write (default: standard output)")
}

// generate writes a graph of one kind. The function given reports whether the user has set a flag.
func (a *app) generate(kind string, f *generateFlags, given func(flag string) bool) error {
	known := namesOfKinds(graphKinds())
	if !slices.Contains(known, kind) {
		return fault.Inputf("there is no family %q%s", kind, suggest.Nearest(kind, known))
	}
	anyGiven := func(flags ...string) bool { return slices.ContainsFunc(flags, given) }
	defaults, planted := generate.DefaultPlanting(kind)

	switch {
	case planted && f.cactus == "":
		if !given("switching") {
			f.planting.Switching = defaults.Switching
		}
		return a.writePlanted(f)
	case anyGiven("groups", "mixing", "switching", "labels"):
		return fault.Inputf("--groups, --mixing, --switching and --labels are for the families planted and switching")
	case kind == "company" && anyGiven("edges", "crossing-edges", "empty-nodes"):
		return fault.Inputf("--edges, --crossing-edges and --empty-nodes are for graphs with a cactus")
	case kind == "company":
		return a.writeTo(f.output, writeCompany)
	}

	family, err := generateFamily(kind, f)
	if err != nil {
		return fault.Mark(fault.ErrInput, err)
	}
	return a.writeTo(f.output, func(w io.Writer) error { return writeEdges(w, family) })
}

func writeCompany(w io.Writer) error {
	_, err := io.WriteString(w, company.Mail())
	return err
}

func generateFamily(kind string, f *generateFlags) (graph.Family, error) {
	if f.cactus != "" {
		var shape generate.Shape
		err := json.Unmarshal([]byte(f.cactus), &shape)
		if err != nil || kind != "cactus-graph" {
			const usage = "--cactus is for the family cactus-graph, and takes cycles as in [[0,1,2],[2,3]]"
			return graph.Family{}, errors.New(usage)
		}
		g, _, err := generate.FromShape(shape, f.Options)
		return graph.Family{Sum: g}, err
	}
	if slices.Contains(namesOfKinds(generate.Kinds()), kind) {
		g, err := generate.Graph(kind, f.Options)
		return graph.Family{Sum: g}, err
	}
	return generate.Family(kind, f.Options)
}

func (a *app) writePlanted(f *generateFlags) error {
	output := cmp.Or(f.output, "-")
	if f.labels != "" && filepath.Clean(f.labels) == filepath.Clean(output) {
		return fault.Inputf("--labels and --output must name different files")
	}
	family, first, last, err := generate.Planted(f.Options, f.planting)
	if err != nil {
		return fault.Mark(fault.ErrInput, err)
	}
	err = a.writeTo(output, func(w io.Writer) error { return writeEdges(w, family) })
	if err != nil || f.labels == "" {
		return err
	}
	return a.writeTo(f.labels, func(w io.Writer) error {
		fmt.Fprintln(w, "node,group,last_group")
		for v := range first {
			fmt.Fprintf(w, "%d,%d,%d\n", v, first[v], last[v])
		}
		return nil
	})
}

const secondsPerDay = 24 * 60 * 60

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
			fmt.Fprintf(w, "%d,%d,%d,%d\n", e.U, e.V, e.Weight, secondsPerDay*day)
		}
	}
	return nil
}
