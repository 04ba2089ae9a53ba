package statement

import (
	"fmt"
	"strings"
)

// UserQuery is a user's query for links, in the two parts that stand outside and inside a
// subquery, with the columns that it has beside source and target.
type UserQuery struct {
	Options, Body      string
	Weight, Time, Type string
}

func (q UserQuery) within(then ...string) Statement {
	return Statement{Text: Lines(append([]string{q.Options, "CALL {", q.Body, "}"}, then...)...)}
}

// Explain has the server compile the query without running it.
func (q UserQuery) Explain() Statement {
	return Statement{Text: strings.TrimSpace(q.Options+" EXPLAIN") + " " + q.Body}
}

// First returns the query's first row.
func (q UserQuery) First() Statement { return q.within("RETURN * LIMIT 1") }

// Ends returns source and target as they are, a record per row.
func (q UserQuery) Ends() Statement { return q.within("RETURN source, target") }

// columns returns the expressions for the lists of [Subgraph.Relationships], empty where
// there is none. The id of a null is -1, and labels() fails on any other value but a node.
func (q UserQuery) columns(extras Extras) []string {
	id := func(node string) string {
		return "CASE WHEN labels(" + node + ") IS NULL THEN -1 ELSE id(" + node + ") END"
	}
	value := func(column, expression string) string { return when(column != "", "coalesce("+expression+", {})") }
	return []string{
		id("source"), id("target"),
		value(q.Weight, Quote(q.Weight)), value(q.Time, extras.time(Quote(q.Time))), when(extras.Types, value(q.Type, Quote(q.Type))),
	}
}

// Batches returns the rows as records like that of [Subgraph.Relationships]. The server
// holds all of them in memory, so past a limit it gives up, and returns one record that
// has true in a sixth column.
func (q UserQuery) Batches(extras Extras, limit int) Statement {
	const rowsPerRecord = 25_000
	var aggregates, slices []string
	for i, expression := range q.columns(extras) {
		if expression == "" {
			slices = append(slices, fmt.Sprintf("[] AS slice%d", i))
			continue
		}
		aggregates = append(aggregates, fmt.Sprintf("collect(%s) AS list%d", expression, i))
		slices = append(slices, fmt.Sprintf("list%d[first..first + %d] AS slice%[1]d", i, rowsPerRecord))
	}
	return q.within(
		fmt.Sprint("WITH * LIMIT ", limit+1),
		"WITH "+strings.Join(aggregates, ", "),
		fmt.Sprintf("UNWIND CASE WHEN size(list0) > %d THEN [0] ELSE range(0, size(list0) - 1, %d) END AS first", limit, rowsPerRecord),
		fmt.Sprintf("RETURN %s, size(list0) > %d AS more", strings.Join(slices, ", "), limit),
	)
}

// Stream returns a record per row, whose five values are null where they are not asked
// for. It takes no memory on the server, and several times as long as [UserQuery.Batches].
func (q UserQuery) Stream(extras Extras) Statement {
	columns := q.columns(extras)
	for i, expression := range columns {
		if expression == "" {
			expression = "null"
		}
		columns[i] = fmt.Sprintf("%s AS value%d", expression, i)
	}
	return q.within("RETURN " + strings.Join(columns, ", "))
}
