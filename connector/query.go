package connector

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"ghsync/internal/bolt"
	"ghsync/internal/fault"
	"ghsync/internal/statement"
	"ghsync/internal/userquery"
)

var errNoRows = fault.Inputf(
	"the selection is empty: --query returns no rows; check its labels, types, directions and filters")

// readQuery reads the graph of a user's query. It reads the rows first, and then the nodes
// that the rows join.
func (db *Database) readQuery(ctx context.Context, s statement.Subgraph, opts ReadOptions) (*Graph, error) {
	query, columns, err := db.prepareQuery(ctx, s, opts.Window == windowByType)
	if err != nil {
		return nil, err
	}
	rules, err := opts.parseFor(query.Weight != "", query.Time != "")
	if err != nil {
		return nil, err
	}
	if err := db.checkSpelling(ctx, s); err != nil {
		return nil, err
	}
	facts, err := db.queryFacts(ctx, query, columns, opts.Network.inquiry())
	if err != nil {
		return nil, err
	}
	notes := unusedColumnsNote(columns, query, facts)

	if !rules.weighted {
		query.Weight = "" // the server need not send the weights
	}
	reader := queryReader{db: db, query: query, decoder: rules.forValues(), maxMemory: opts.MaxMemory}
	reader.extras.Facts = facts
	links, err := untilSettled(rules, func() (queryLinks, error) { return reader.read(ctx) })
	if err != nil {
		return nil, err
	}

	nodes, labels, err := db.readQueryNodes(ctx, s, links, opts.MaxMemory)
	if err != nil {
		return nil, err
	}
	links.renumber(nodes)
	if len(links.number) == 0 {
		return nil, errNoRows
	}
	if !links.hasEdges() {
		return nil, fault.Inputf("the selection is empty: no row of --query joins two different nodes%s",
			opts.inPeriod())
	}

	g, err := nodes.graphOf(rules, links.types.names, links.rows, labels)
	if err != nil {
		return nil, err
	}
	g.Notes = append(g.Notes, notes...)
	if err := db.describe(ctx, g, nodes, opts); err != nil {
		return nil, err
	}
	return g, nil
}

// neededColumns lists the columns that a query must have. It has "" for a value that is not read.
func neededColumns(query statement.UserQuery) []string {
	return []string{"source", "target", query.Weight, query.Time, query.Type}
}

// unusedColumnsNote returns a note if the query has columns that nothing reads, since the user may
// have misspelt them.
func unusedColumnsNote(columns []string, query statement.UserQuery, facts statement.LinkFacts) []string {
	used := append(neededColumns(query), relationshipColumn, facts.Column)
	tests := strings.Join(facts.Tests, "\n")

	var unused []string
	for _, column := range columns {
		if !slices.Contains(used, column) && !strings.Contains(tests, column) {
			unused = append(unused, column)
		}
	}
	if len(unused) == 0 {
		return nil
	}
	return []string{fmt.Sprintf("--query returns %s, which is not used: "+
		"the columns are source, target, weight, time and, with --window type, type", strings.Join(unused, ", "))}
}

// readQueryNodes reads the nodes that the links join, and all nodes of the selected labels.
// It also returns labels that cover those nodes.
func (db *Database) readQueryNodes(
	ctx context.Context, s statement.Subgraph, links queryLinks, maxMemory uint64,
) (*nodeTable, []string, error) {
	ids := slices.Collect(maps.Keys(links.number))
	if len(s.Labels) > 0 {
		labelled, err := db.scanNodes(ctx, s)
		if err != nil {
			return nil, nil, err
		}
		ids = append(ids, labelled...)
	}
	slices.Sort(ids)
	ids = slices.Compact(ids)
	if err := checkMemory(int64(len(ids)), int64(len(links.edges)), maxMemory); err != nil {
		return nil, nil, err
	}

	nodes, err := db.fetchNodes(ctx, s, ids)
	if err != nil {
		return nil, nil, err
	}
	if err := refuseOwnNodes(nodes); err != nil {
		return nil, nil, err
	}
	labels := coveringLabels(nodes, s)
	return newNodeTable(nodes), labels, nil
}

// prepareQuery has the server check the user's query, and finds the columns to read.
// It also returns all columns of the query.
func (db *Database) prepareQuery(
	ctx context.Context, s statement.Subgraph, byType bool,
) (query statement.UserQuery, columns []string, err error) {
	query.Options, query.Body, err = userquery.Split(s.Query)
	if err != nil {
		return query, nil, fault.Inputf("--query %w", err)
	}
	columns, err = bolt.Columns(ctx, db, query)
	if err != nil {
		return query, nil, blameQuery(err)
	}
	if len(columns) == 0 {
		return query, nil, errNoRows
	}

	query.Weight = chooseColumn(s.Weight, "weight", columns)
	query.Time = chooseColumn(s.Time, "time", columns)
	if byType {
		query.Type = "type"
	}

	for _, needed := range neededColumns(query) {
		if needed != "" && !slices.Contains(columns, needed) {
			return query, nil, fault.Inputf("--query has no column %s, only %s: "+
				"name it with AS, as in RETURN a AS source, b AS target", needed, strings.Join(columns, ", "))
		}
	}
	return query, columns, nil
}

// chooseColumn returns the column that the user has named. If the user has named none, it
// returns the usual name if the query has such a column, and else "".
func chooseColumn(named, usual string, columns []string) string {
	if named == "" && slices.Contains(columns, usual) {
		return usual
	}
	return named
}

// blameQuery turns an error that the user's query has caused into one that says so.
// It returns any other error as it is.
func blameQuery(err error) error {
	switch {
	case strings.HasSuffix(bolt.Code(err), ".SyntaxError"):
		return fault.Inputf("--query has a syntax error: %w", err)
	case bolt.BlamesStatement(err):
		return fault.Inputf("--query failed; it must be a Cypher query that only reads: %w", err)
	case bolt.IsTooLarge(err):
		return fmt.Errorf("--query needs too much memory on the server: leave out its DISTINCT, ORDER BY "+
			"and aggregates, as ghsync adds up repeated pairs itself: %w", errors.Unwrap(err))
	}
	return err
}
