package connector

import (
	"context"
	"strings"

	"ghsync/connector/internal/format"
	"ghsync/connector/internal/notation"
	"ghsync/cypher"
	"ghsync/internal/bolt"
	"ghsync/internal/fault"
	"ghsync/internal/statement"
)

// ReadOptions tune [Database.Read]. The zero value is a good default.
type ReadOptions struct {
	Rules
	// Decimal and DateOrder are as in [Dialect]. They apply to weights, times and loads that are text.
	Decimal, DateOrder string
	// MaxMemory, if positive, refuses a graph that would take more bytes to sync.
	MaxMemory uint64
	// Progress, if set, hears how many relationships have been read. Calls do not overlap.
	Progress func(done, total int)
	// Network, if set, asks for [Graph.Network].
	Network *NetworkOptions
}

// parseFor returns the rules for a selection that may have weights and times.
func (opts ReadOptions) parseFor(weighted, timed bool) (*rules, error) {
	rules, err := opts.forSource(weighted, timed)
	if err != nil {
		return nil, err
	}
	if err := format.CheckNotation(opts.Decimal, opts.DateOrder); err != nil {
		return nil, fault.Mark(fault.ErrInput, err)
	}
	rules.storedText = notation.NewShared(opts.Decimal, opts.DateOrder)
	rules.keepLinks(opts.Rules, opts.Network)
	return rules, nil
}

// Read streams a subgraph out of the database, ignoring direction. It refuses a
// selection that gives no edge or names what the database lacks, and an error in
// a weight or time names the relationship.
//
// A read takes many short transactions, so it is no snapshot: what changes in the
// meantime may or may not be seen.
func (db *Database) Read(ctx context.Context, selection cypher.Selection, opts ReadOptions) (*Graph, error) {
	if err := selection.Check(); err != nil {
		return nil, fault.Mark(fault.ErrInput, err)
	}
	s := statement.Subgraph(selection)
	if s.Query != "" {
		return db.readQuery(ctx, s, opts)
	}
	return db.readLabelled(ctx, s, opts)
}

// readLabelled reads the graph that labels and relationship types select. It reads the nodes
// first, and then the relationships that start at them.
func (db *Database) readLabelled(ctx context.Context, s statement.Subgraph, opts ReadOptions) (*Graph, error) {
	rules, err := opts.parseFor(s.Weight != "", s.Time != "")
	if err != nil {
		return nil, err
	}
	if err := db.checkSpelling(ctx, s); err != nil {
		return nil, err
	}
	if err := db.checkSize(ctx, s, opts.MaxMemory); err != nil {
		return nil, err
	}
	facts, err := db.relationshipFacts(ctx, s, opts.Network.inquiry())
	if err != nil {
		return nil, err
	}

	nodes, err := db.readNodes(ctx, s)
	if err != nil {
		return nil, err
	}

	if !rules.weighted {
		s.Weight = "" // the server need not send the weights
	}
	reader := relationshipReader{db: db, selection: s, nodes: nodes, facts: facts, decoder: rules.forValues()}
	all, err := untilSettled(rules, func() (rows, error) { return reader.readAll(ctx, opts.Progress) })
	if err != nil {
		return nil, blameLinkPredicates(err, s, facts)
	}
	if !all.hasEdges() {
		return nil, fault.Inputf("the selection is empty: no %s relationship joins two of its %d nodes%s; "+
			"check the labels, types and filters, or for links through other nodes give --query",
			strings.Join(s.Rels, " or "), len(nodes.ids), opts.inPeriod())
	}

	g, err := nodes.graphOf(rules, s.Rels, all, s.Labels)
	if err != nil {
		return nil, err
	}
	if err := db.describe(ctx, g, nodes, opts); err != nil {
		return nil, err
	}
	return g, nil
}

// readNodes reads the nodes that have a selected label and pass the user's predicate.
func (db *Database) readNodes(ctx context.Context, s statement.Subgraph) (*nodeTable, error) {
	ids, err := db.scanNodes(ctx, s)
	if err != nil {
		return nil, blamePredicate(err, "--node-where", s.NodeWhere, "n")
	}
	if len(ids) == 0 {
		return nil, fault.Inputf("the selection is empty: no %s node passes --node-where",
			strings.Join(s.Labels, " or "))
	}
	nodes, err := db.fetchNodes(ctx, s, ids)
	if err != nil {
		return nil, err
	}
	return newNodeTable(nodes), nil
}

// blameLinkPredicates is [blamePredicate] for the statement that reads the relationships.
func blameLinkPredicates(err error, s statement.Subgraph, facts statement.LinkFacts) error {
	switch {
	case len(facts.Tests) == 0:
		return blamePredicate(err, "--rel-where", s.RelWhere, "r")
	case s.RelWhere == "":
		return blamePredicate(err, "--fail-links-where", facts.Tests[0], "r")
	}
	return blamePredicate(err, "each of --rel-where and --fail-links-where", s.RelWhere, "r")
}

// blamePredicate turns the server's refusal of a statement into an error about the user's
// predicate, if the statement holds one. It returns any other error as it is.
func blamePredicate(err error, flag, predicate, variable string) error {
	if predicate != "" && bolt.BlamesStatement(err) {
		return fault.Inputf("%s must be a Cypher predicate on %s that only reads: %w", flag, variable, err)
	}
	return err
}
