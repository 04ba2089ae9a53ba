package main

import (
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j/dbtype"

	"ghsync/internal/fault"
	"ghsync/job"
)

// runQuery is queries --run.
func (a *app) runQuery(ctx context.Context, f *queriesFlags, wanted []string) error {
	if len(wanted) != 1 {
		return fault.Inputf("--run needs the name of one query, as in ghsync queries weakest --run --param limit=5")
	}
	params, err := splitParams(f.params)
	if err != nil {
		return err
	}

	opts := job.AskOptions{Job: f.job, Query: wanted[0], Params: params, Plain: f.plain}
	return a.work(ctx, &f.login, func(ctx context.Context, runner job.Runner) error {
		found, err := runner.Ask(ctx, opts)
		if err != nil {
			return err
		}
		rows := newQueryRows(opts.Query, found)
		if len(rows.Rows) > 0 && rows.Note != "" {
			runner.Log.Warn().Msg(rows.Note)
		}
		return answer(a, rows, func(p *printer) { p.queryRows(rows) })
	})
}

// splitParams turns the values of --param into a map.
func splitParams(flags []string) (map[string]string, error) {
	params := map[string]string{}
	for _, flag := range flags {
		name, value, found := strings.Cut(flag, "=")
		if !found {
			return nil, fault.Inputf("--param %q has no value: write it as in --param a=ann", flag)
		}
		if _, repeated := params[name]; repeated {
			return nil, fault.Inputf("--param %s is given twice", name)
		}
		params[name] = value
	}
	return params, nil
}

// queryRows is the JSON of queries --run.
type queryRows struct {
	Query   string   `json:"query"`
	Columns []string `json:"columns"`
	// Rows has an object for each row, with a field for each column.
	Rows     []map[string]any `json:"rows"`
	Note     string           `json:"note,omitempty"`
	LastSync time.Time        `json:"last_sync,omitzero"`
}

func newQueryRows(query string, found *job.Answer) queryRows {
	rows := queryRows{
		Query:    query,
		Columns:  append([]string{}, found.Columns...),
		Rows:     []map[string]any{},
		Note:     found.Note,
		LastSync: found.LastSync,
	}
	for _, values := range found.Rows {
		row := map[string]any{}
		for i, column := range found.Columns {
			row[column] = forJSON(values[i])
		}
		rows.Rows = append(rows.Rows, row)
	}
	return rows
}

// shownRelationship is a relationship in a row.
type shownRelationship struct {
	ID         string         `json:"id"`
	Type       string         `json:"type"`
	Properties map[string]any `json:"properties"`
}

// forJSON converts a value of the driver into one that JSON can hold.
func forJSON(value any) any {
	switch v := value.(type) {
	case []any:
		items := make([]any, len(v))
		for i, item := range v {
			items[i] = forJSON(item)
		}
		return items
	case dbtype.Relationship:
		properties := map[string]any{}
		for name, property := range v.Props {
			properties[name] = forJSON(property)
		}
		return shownRelationship{ID: v.ElementId, Type: v.Type, Properties: properties}
	case float64:
		if math.IsNaN(v) || math.IsInf(v, 0) {
			return fmt.Sprint(v)
		}
	case time.Time:
		return v.Format(time.RFC3339Nano)
	case fmt.Stringer: // dates, durations and points
		return v.String()
	}
	return value
}

// queryRows prints the rows as a table under the names of the columns.
func (p *printer) queryRows(rows queryRows) {
	if len(rows.Rows) == 0 {
		p.line("There are no rows. %s", rows.Note)
		return
	}

	const gap = 2
	table := tabwriter.NewWriter(&p.text, 0, 0, gap, ' ', 0)
	fmt.Fprintln(table, strings.Join(rows.Columns, "\t"))
	for _, row := range rows.Rows {
		var cells []string
		for _, column := range rows.Columns {
			cells = append(cells, cellText(row[column]))
		}
		fmt.Fprintln(table, strings.Join(cells, "\t"))
	}
	_ = table.Flush() // writing to a buffer cannot fail
}

// cellText shows a result of forJSON much as Cypher would write it.
func cellText(value any) string {
	switch v := value.(type) {
	case nil:
		return "null"
	case string:
		return plain(v)
	case float64:
		return strconv.FormatFloat(v, 'f', -1, 64)
	case []any:
		var items []string
		for _, item := range v {
			items = append(items, cellText(item))
		}
		return "[" + strings.Join(items, ", ") + "]"
	case shownRelationship:
		return v.text()
	}
	return fmt.Sprint(value)
}

// text shows a relationship as in [:MAILED {weight: 3}].
func (r shownRelationship) text() string {
	var entries []string
	for _, name := range slices.Sorted(maps.Keys(r.Properties)) {
		entries = append(entries, plain(name)+": "+cellText(r.Properties[name]))
	}
	if len(entries) == 0 {
		return "[:" + plain(r.Type) + "]"
	}
	return "[:" + plain(r.Type) + " {" + strings.Join(entries, ", ") + "}]"
}
