package statement

import (
	"fmt"
	"strings"
)

// UserQuery is a user's query for links. It returns the columns source and target.
type UserQuery struct {
	// Options must stand before the whole statement, and Body can stand inside a subquery.
	Options, Body string
	// Weight, Time and Type name the query's further columns. Each may be empty.
	Weight, Time, Type string
}

// followedBy runs the query as a subquery, and then the clauses.
func (q UserQuery) followedBy(clauses ...string) Statement {
	subquery := Lines(q.Options, "CALL {", q.Body, "}")
	return Statement{Text: Lines(subquery, Lines(clauses...))}
}

// Explain has the server compile the query without running it.
func (q UserQuery) Explain() Statement {
	return Statement{Text: strings.TrimSpace(q.Options+" EXPLAIN") + " " + q.Body}
}

// First returns the query's first row.
func (q UserQuery) First() Statement {
	return q.followedBy("RETURN * LIMIT 1")
}

// Ends returns source and target as they are, a record per row.
func (q UserQuery) Ends() Statement {
	return q.followedBy("RETURN source, target")
}

// columns returns an expression for each column of [Subgraph.Relationships]. The expression is
// empty where the column is not wanted.
func (q UserQuery) columns(extras Extras) []string {
	wantsType := extras.Types && q.Type != ""
	return []string{
		LinkStarts:    idOfEnd("source"),
		LinkEnds:      idOfEnd("target"),
		LinkWeights:   when(q.Weight != "", orMissing(Quote(q.Weight))),
		LinkTimes:     when(q.Time != "", orMissing(extras.time(Quote(q.Time)))),
		LinkTypes:     when(wantsType, orMissing(Quote(q.Type))),
		LinkFactLists: extras.Facts.expression(),
	}
}

// idOfEnd gives the id of a node, and -1 for null. For any other value, labels() makes the
// statement fail.
func idOfEnd(variable string) string {
	return "CASE WHEN labels(" + variable + ") IS NULL THEN -1 ELSE id(" + variable + ") END"
}

// Batches returns the rows in records like that of [Subgraph.Relationships].
//
// The server holds all rows in memory, so it gives up if there are more than the limit. It
// then returns one record, which has true in the column [LinkOverflow].
func (q UserQuery) Batches(extras Extras, limit int) Statement {
	// The driver's time is quadratic in the size of one record.
	const rowsPerRecord = 25_000

	var aggregates, slices []string
	for i, expression := range q.columns(extras) {
		if expression == "" {
			slices = append(slices, fmt.Sprintf("[] AS slice%d", i))
			continue
		}
		aggregates = append(aggregates, fmt.Sprintf("collect(%s) AS list%d", expression, i))
		slices = append(slices, fmt.Sprintf("list%d[first..first + %d] AS slice%d", i, rowsPerRecord, i))
	}

	overflows := fmt.Sprint("size(list0) > ", limit)
	firstRows := fmt.Sprintf("range(0, size(list0) - 1, %d)", rowsPerRecord)
	return q.followedBy(
		fmt.Sprint("WITH * LIMIT ", limit+1),
		"WITH "+strings.Join(aggregates, ", "),
		"UNWIND CASE WHEN "+overflows+" THEN [0] ELSE "+firstRows+" END AS first",
		"RETURN "+strings.Join(slices, ", ")+", "+overflows+" AS more",
	)
}

// Stream returns a record per row, with single values in the columns of [Subgraph.Relationships].
// A value that is not wanted is null. Stream takes no memory on the server, but several times
// as long as [UserQuery.Batches].
func (q UserQuery) Stream(extras Extras) Statement {
	var values []string
	for i, expression := range q.columns(extras) {
		if expression == "" {
			expression = "null"
		}
		values = append(values, fmt.Sprintf("%s AS value%d", expression, i))
	}
	return q.followedBy("RETURN " + strings.Join(values, ", "))
}
