package connector

import (
	"context"
	"encoding/csv"
	"fmt"
	"io"
	"slices"

	"ghsync/connector/internal/edgefile"
	"ghsync/connector/internal/format"
	"ghsync/internal/fault"
	"ghsync/solver/graph"
)

// Candidate is a link that could be built.
type Candidate struct {
	Source, Target string
	Cost           graph.Decimal
}

// costColumn is the name of the column that holds a candidate's cost.
const costColumn = "cost"

// ReadCandidates reads a table with the columns source, target and perhaps cost, in any form that
// [ReadFile] reads. The name is the file's. Without costs, each candidate costs 1.
//
// It calls visit for each row. An error from visit gains the row's line.
func ReadCandidates(ctx context.Context, r io.Reader, name string, visit func(Candidate) error) error {
	file, err := edgefile.Open(ctx, r, edgefile.Options{
		Dialect: edgefile.Dialect{Columns: "time=-", Mail: "off", Split: "none", IDSpaces: "one"},
		Name:    name,
		Weight:  costColumn,
		Lenient: true,
	})
	if err != nil {
		return err
	}
	if layout := file.Layout; !file.Weighted && layout != nil && len(layout.Blank) > 2 {
		return fault.Inputf("no column is called %s: name the column of costs so, or keep only source and target",
			costColumn)
	}

	return file.Each(func(row *edgefile.Row) error {
		cost := "1"
		if file.Weighted {
			cost = row.Weight
		}
		parsed, err := graph.ParseDecimal(cost)
		if err != nil {
			return fmt.Errorf("the cost %.40q %w", cost, err)
		}
		if row.Target == "" {
			return fmt.Errorf("the candidate from %.40q has no target", row.Source)
		}
		return visit(Candidate{Source: row.Source, Target: row.Target, Cost: parsed})
	})
}

// WriteLinks writes a table with a row for each of some new links, given by the names of their ends.
//
// If the graph comes from a table in plain text, the result has that table's header and columns,
// so it can be appended to it. Otherwise it is CSV with the columns source and target.
// A new link has the weight 1 wherever the graph has weights.
func (g *Graph) WriteLinks(w io.Writer, links [][2]string) error {
	layout := g.layout
	if layout == nil {
		layout = &format.Layout{
			Delimiter: ',',
			Header:    []string{"source", "target"},
			Blank:     []string{"", ""},
			Source:    0,
			Target:    1,
		}
		if g.Weighted {
			layout.Header = append(layout.Header, "weight")
			layout.Blank = append(layout.Blank, "1")
		}
	}

	table := csv.NewWriter(w)
	table.Comma = rune(layout.Delimiter)
	var rows [][]string
	if layout.Header != nil {
		rows = append(rows, layout.Header)
	}
	for _, ends := range links {
		row := slices.Clone(layout.Blank)
		row[layout.Source] = ends[0]
		row[layout.Target] = ends[1]
		rows = append(rows, row)
	}
	return table.WriteAll(rows)
}
