package connector

import (
	"cmp"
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

// readQuery reads the graph of a user's query.
func (db *Database) readQuery(ctx context.Context, s statement.Subgraph, opts ReadOptions) (*Graph, error) {
	q, unused, err := db.prepareQuery(ctx, s, opts.Window == "type")
	if err != nil {
		return nil, err
	}
	rules, err := opts.forSource(q.Weight != "", q.Time != "")
	if err = cmp.Or(err, db.checkSpelling(ctx, s)); err != nil {
		return nil, err
	}
	if !rules.weighted {
		q.Weight = ""
	}
	links, err := (&queryReader{db: db, query: q, decoder: rules.forValues(), maxMemory: opts.MaxMemory}).read(ctx)
	if err != nil {
		return nil, err
	}
	ids := slices.Sorted(maps.Keys(links.number))
	if len(s.Labels) > 0 {
		labelled, err := db.scanNodes(ctx, s)
		if ids = slices.Compact(slices.Sorted(slices.Values(append(labelled, ids...)))); err != nil {
			return nil, err
		}
	}
	if err := checkMemory(int64(len(ids)), int64(len(links.edges)), opts.MaxMemory); err != nil {
		return nil, err
	}
	fetched, err := db.fetchNodes(ctx, s, ids)
	if err != nil {
		return nil, err
	}
	labels, err := coveringLabels(fetched, s)
	if err != nil {
		return nil, err
	}
	nodes := newNodeTable(fetched)
	if links.renumber(nodes); len(links.edges) == 0 {
		if len(links.number) == 0 {
			return nil, errNoRows
		}
		return nil, fault.Inputf("the selection is empty: no row of --query joins two different nodes%s", opts.inPeriod())
	}
	g, err := nodes.graphOf(rules, links.types, links.rows, labels)
	if err == nil && len(unused) > 0 {
		g.Notes = append(g.Notes, fmt.Sprintf("--query returns %s, which is not used: the columns are source, target, weight, time and, with --window type, type", strings.Join(unused, ", ")))
	}
	return g, err
}

var errNoRows = fault.Inputf("the selection is empty: --query returns no rows; check its labels, types, directions and filters")

// prepareQuery has the server check a query, and finds its columns and those that it has in vain.
func (db *Database) prepareQuery(ctx context.Context, s statement.Subgraph, byType bool) (q statement.UserQuery, unused []string, err error) {
	if q.Options, q.Body, err = userquery.Split(s.Query); err != nil {
		return q, nil, fault.Inputf("--query %w", err)
	}
	columns, err := bolt.Columns(ctx, db, q)
	if err != nil {
		return q, nil, blameQuery(err)
	}
	if len(columns) == 0 {
		return q, nil, errNoRows
	}
	unused = slices.Clone(columns)
	for _, c := range []struct {
		name           string
		required, used bool
		found          *string
	}{
		{"source", true, true, new(string)},
		{"target", true, true, new(string)},
		{cmp.Or(s.Weight, "weight"), s.Weight != "", true, &q.Weight},
		{cmp.Or(s.Time, "time"), s.Time != "", true, &q.Time},
		{"type", byType, byType, &q.Type},
	} {
		if c.used && slices.Contains(columns, c.name) {
			*c.found, unused = c.name, slices.DeleteFunc(unused, func(name string) bool { return name == c.name })
		} else if c.required {
			return q, nil, fault.Inputf("--query has no column %s, only %s: name it with AS, as in RETURN a AS source, b AS target", c.name, strings.Join(columns, ", "))
		}
	}
	return q, unused, nil
}

func blameQuery(err error) error {
	switch {
	case strings.HasSuffix(bolt.Code(err), ".SyntaxError"):
		return fault.Inputf("--query has a syntax error: %w", err)
	case bolt.BlamesStatement(err):
		return fault.Inputf("--query failed; it must be a Cypher query that only reads: %w", err)
	case bolt.IsTooLarge(err):
		return fmt.Errorf("--query needs too much memory on the server: leave out its DISTINCT, ORDER BY and aggregates, as ghsync adds up repeated pairs itself: %w", errors.Unwrap(err))
	}
	return err
}

// coveringLabels returns a few labels such that each node has one, or nil if some node has
// no label. They are where the result is looked for, so those that the user names come first.
func coveringLabels(nodes []nodeRow, s statement.Subgraph) (labels []string, err error) {
	var open [][]string
	unlabelled := false
	for _, n := range nodes {
		if i := slices.IndexFunc(n.labels, func(label string) bool { return slices.Contains(statement.OwnLabels, label) }); i >= 0 {
			return nil, fault.Inputf("--query returns a %s node, which is ghsync's own and never input: give source and target labels", n.labels[i])
		}
		open, unlabelled = append(open, n.labels), unlabelled || n.labels == nil
	}
	for len(open) > 0 && !unlabelled {
		counts := map[string]int{}
		for _, has := range open {
			for _, label := range has {
				counts[label]++
			}
		}
		for label := range counts {
			if slices.Contains(s.Labels, label) || userquery.Mentions(s.Query, label) {
				counts[label] += len(open)
			}
		}
		best := slices.MaxFunc(slices.Sorted(maps.Keys(counts)), func(a, b string) int { return cmp.Compare(counts[a], counts[b]) })
		labels, open = append(labels, best), slices.DeleteFunc(open, func(has []string) bool { return slices.Contains(has, best) })
	}
	slices.Sort(labels)
	return labels, nil
}
