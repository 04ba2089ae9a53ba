package connector

import (
	"context"
	"slices"
	"strings"

	"ghsync/cypher"
	"ghsync/internal/bolt"
	"ghsync/internal/fault"
	"ghsync/internal/suggest"
)

// ReadOptions tune [Database.Read]. The zero value is a good default.
type ReadOptions struct {
	Rules
	// MaxMemory, if positive, refuses a graph that would take more bytes to sync.
	MaxMemory uint64
	// Progress, if set, hears how many relationships have been read. Calls do not overlap.
	Progress func(done, total int)
}

// Read streams a subgraph out of the database, ignoring direction. It refuses a
// selection that gives no edge or names what the database lacks, and an error in
// a weight or time names the relationship.
//
// A read takes many short transactions, so it is no snapshot: what changes in the
// meantime may or may not be seen.
func (db *Database) Read(ctx context.Context, s cypher.Selection, opts ReadOptions) (*Graph, error) {
	if err := s.Check(); err != nil {
		return nil, fault.Mark(fault.ErrInput, err)
	}
	rules, err := opts.forSource(s.Weight != "", s.Time != "")
	if err != nil {
		return nil, err
	}
	if err := db.checkSpelling(ctx, s); err != nil {
		return nil, err
	}
	if err := db.checkSize(ctx, s, opts.MaxMemory); err != nil {
		return nil, err
	}
	nodes, err := db.readNodes(ctx, s)
	if err != nil {
		return nil, blamePredicate(err, "--node-where", s.NodeWhere, "n")
	}
	if !rules.weighted {
		s.Weight = ""
	}
	reader := relationshipReader{db, s, nodes, decoder[any]{rules, rules.weightOfValue, rules.timeOfValue}}
	all, err := reader.readAll(ctx, opts.Progress)
	if err != nil {
		return nil, blamePredicate(err, "--rel-where", s.RelWhere, "r")
	}
	if len(all.edges) == 0 {
		return nil, fault.Inputf("the selection is empty: no %s relationship joins two of its %d nodes%s; check the labels, types and filters",
			strings.Join(s.Rels, " or "), len(nodes.ids), opts.inPeriod())
	}
	g, err := rules.assemble(nodes.names, s.Rels, all)
	if err != nil {
		return nil, err
	}
	g.IDs, g.Labels = nodes.ids, s.Labels
	return g, nil
}

// checkSpelling catches what the server would answer with an empty result.
func (db *Database) checkSpelling(ctx context.Context, s cypher.Selection) error {
	catalog, err := bolt.ReadCatalog(ctx, db)
	if err != nil {
		return err
	}
	for _, c := range []struct {
		lacks        string
		given, known []string
	}{
		{"no node has the label", s.Labels, catalog.Labels},
		{"no relationship has the type", s.Rels, catalog.Types},
		{"nothing has the property", []string{s.Key, s.Weight, s.Time}, catalog.Keys},
	} {
		for _, name := range c.given {
			if name != "" && !slices.Contains(c.known, name) {
				return fault.Inputf("%s %q%s", c.lacks, name, suggest.Nearest(name, c.known))
			}
		}
	}
	return nil
}

// blamePredicate puts a refused statement down to the user's part of it, if any.
func blamePredicate(err error, flag, predicate, variable string) error {
	if predicate != "" && strings.HasPrefix(bolt.Code(err), "Neo.ClientError.Statement.") {
		return fault.Inputf("%s must be a Cypher predicate on %s that only reads: %w", flag, variable, err)
	}
	return err
}
