package connector

import (
	"cmp"
	"context"
	"io"
	"slices"

	"ghsync/internal/edgefile"
	"ghsync/internal/fault"
	"ghsync/internal/suggest"
	"ghsync/solver/graph"
)

// FileOptions tune [ReadFile]. The zero value is a good default.
type FileOptions struct {
	Rules
	// Weight and Time name columns that must exist. Where they are empty, the
	// columns weight and time are used if the file has them.
	Weight, Time string
}

// ReadFile reads an edge list: CSV, plain or gzipped, whose header names the
// columns source and target. An error in a row names its line. A file that gives
// no edge is refused.
func ReadFile(ctx context.Context, r io.Reader, opts FileOptions) (*Graph, error) {
	file, err := edgefile.Open(r)
	if err != nil {
		return nil, err
	}
	weight, time, kind, err := findColumns(file, opts)
	if err != nil {
		return nil, err
	}
	rules, err := opts.forSource(weight != edgefile.Absent, time != edgefile.Absent)
	if err != nil {
		return nil, err
	}
	decode := decoder[string]{rules, rules.weightOfText, rules.timeOfText}
	var names, types edgefile.Names
	var all rows
	err = file.Each(ctx, func(row edgefile.Row) error {
		var typeNumber int32
		if rules.byType {
			typeNumber = types.Number(row.Cell(kind))
		}
		return decode.add(&all, names.Number(row.Source), names.Number(row.Target), row.Cell(weight), row.Cell(time), int64(typeNumber))
	})
	if err != nil {
		return nil, err
	}
	if len(all.edges) == 0 {
		return nil, fault.Inputf("the file has no edge between two different nodes%s", opts.inPeriod())
	}
	g, err := rules.assemble(sortNodes(names.List, all.edges), types.List, all)
	if err != nil {
		return nil, err
	}
	g.IgnoredColumns = file.Unused()
	return g, nil
}

func findColumns(file *edgefile.File, opts FileOptions) (weight, time, kind int, err error) {
	required := []string{opts.Weight, opts.Time}
	if kind = edgefile.Absent; opts.Window == "type" {
		kind, required = file.Column("type"), append(required, "type")
	}
	for _, name := range required {
		if name != "" && file.Column(name) == edgefile.Absent {
			return 0, 0, 0, fault.Inputf("the file has no column %q%s", name, suggest.Nearest(name, file.Header()))
		}
	}
	return file.Column(cmp.Or(opts.Weight, "weight")), file.Column(cmp.Or(opts.Time, "time")), kind, nil
}

func (r Rules) inPeriod() string {
	if r.Since != "" || r.Until != "" {
		return " within --since and --until"
	}
	return ""
}

// sortNodes returns the names in order, and renumbers the edges to match.
func sortNodes(names []string, edges []graph.Edge) []string {
	order := make([]graph.Node, len(names))
	for v := range order {
		order[v] = graph.Node(v)
	}
	slices.SortFunc(order, func(a, b graph.Node) int { return compareNames(names[a], names[b]) })
	sorted, number := make([]string, len(names)), make([]graph.Node, len(names))
	for i, v := range order {
		sorted[i], number[v] = names[v], graph.Node(i)
	}
	for i, e := range edges {
		edges[i].U, edges[i].V = number[e.U], number[e.V]
	}
	return sorted
}
