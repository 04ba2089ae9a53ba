package connector

import (
	"cmp"
	"context"
	"io"
	"slices"

	"ghsync/internal/edgefile"
	"ghsync/internal/fault"
	"ghsync/solver/graph"
)

// Dialect says outright what [ReadFile] otherwise takes from a file. Each field takes
// the text of its flag, and may be empty.
type Dialect struct {
	// Format is table, metis, dimacs, matrix-market or graphml.
	Format string `json:"input_format,omitempty"`
	// Columns lists roles in order, as in "source,target,-,time", or by name, as in
	// "source=Caller,target=Callee".
	Columns string `json:"columns,omitempty"`
	// Encoding is a name such as windows-1251.
	Encoding string `json:"encoding,omitempty"`
	// Decimal is point or comma, and DateOrder dmy or mdy.
	Decimal   string `json:"decimal,omitempty"`
	DateOrder string `json:"date_order,omitempty"`
	// Comments holds the characters that start a comment, or is "none".
	Comments string `json:"comments,omitempty"`
}

// FileOptions tune [ReadFile]. The zero value is a good default.
type FileOptions struct {
	Rules
	Dialect
	// Name is the file's name, whose ending may tell its format.
	Name string
	// Weight and Time name columns that must exist. Where they are empty, columns of
	// the usual names are used if the file has them.
	Weight, Time string
	// MaxMemory, if positive, refuses a graph that would take more bytes to sync.
	MaxMemory uint64
}

// ReadFile reads an edge list, or a graph as METIS, DIMACS, Matrix Market or GraphML,
// plain or gzipped. An error in a row names its line. A file that gives no edge is refused.
func ReadFile(ctx context.Context, r io.Reader, opts FileOptions) (*Graph, error) {
	file, err := edgefile.Open(r, edgefile.Options{
		Dialect: edgefile.Dialect(opts.Dialect), Name: opts.Name, Weight: opts.Weight, Time: opts.Time,
		NoWeight: opts.Aggregate == "single", Type: opts.Window == "type",
	})
	if err != nil {
		return nil, err
	}
	rules, err := opts.forSource(file.Weighted || opts.Aggregate == "single", file.Timed)
	if err = cmp.Or(err, checkMemory(int64(file.Nodes), 0, opts.MaxMemory)); err != nil {
		return nil, err
	}
	decode := decoder[string]{rules, rules.weightOfText, rules.timeOfText}
	var names, types edgefile.Names
	var all rows
	err = file.Each(ctx, func(row edgefile.Row) error {
		u, typeNumber := names.Number(row.Source), int32(0)
		if err := cmp.Or(names.Check(), checkMemory(int64(len(names.List)), int64(len(all.edges)), opts.MaxMemory)); err != nil || row.Target == "" {
			return err
		}
		if rules.byType {
			typeNumber = types.Number(row.Type)
		}
		return decode.add(&all, u, names.Number(row.Target), row.Weight, row.Time, int64(typeNumber))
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
	g.Notes = slices.Concat(file.Notes, names.Lookalikes(), g.Notes)
	return g, nil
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
