package connector

import (
	"context"
	"slices"

	"ghsync/internal/bolt"
	"ghsync/internal/fault"
	"ghsync/internal/statement"
	"ghsync/internal/suggest"
)

// checkSpelling refuses a label, type or property that the database does not have. The server
// would answer such a mistake with an empty result, and give no error.
func (db *Database) checkSpelling(ctx context.Context, s statement.Subgraph) error {
	catalog, err := bolt.ReadCatalog(ctx, db)
	if err != nil {
		return err
	}
	for _, label := range s.Labels {
		if !slices.Contains(catalog.Labels, label) {
			return unknownName("no node has the label", label, catalog.Labels)
		}
	}
	for _, rel := range s.Rels {
		if !slices.Contains(catalog.Types, rel) {
			return unknownName("no relationship has the type", rel, catalog.Types)
		}
	}
	for _, p := range selectedProperties(s) {
		if err := db.checkProperty(ctx, s, p, catalog.Keys); err != nil {
			return err
		}
	}
	return nil
}

// property is a property of nodes, or of relationships.
type property struct {
	key             string
	ofRelationships bool
}

// selectedProperties lists the properties that a selection names.
func selectedProperties(s statement.Subgraph) []property {
	properties := []property{{key: s.Key}}
	for _, key := range s.Display {
		properties = append(properties, property{key: key})
	}
	if s.Query == "" { // under a query, the weight and the time are columns
		properties = append(properties,
			property{key: s.Weight, ofRelationships: true},
			property{key: s.Time, ofRelationships: true},
		)
	}
	return slices.DeleteFunc(properties, func(p property) bool { return p.key == "" })
}

// checkProperty refuses a property that nothing has. Not every server lists all keys in its
// catalog, so a key that is not listed is looked for in the data too.
func (db *Database) checkProperty(ctx context.Context, s statement.Subgraph, p property, listed []string) error {
	if slices.Contains(listed, p.key) {
		return nil
	}
	found, err := db.readKeys(ctx, s.SampleKeys(p.ofRelationships, p.key))
	if err != nil || len(found) > 0 {
		return err
	}

	others, err := db.readKeys(ctx, s.SampleKeys(p.ofRelationships, ""))
	if err != nil {
		return err
	}
	return unknownName("nothing has the property", p.key, append(others, listed...))
}

// readKeys returns the property keys in all records of a sample.
func (db *Database) readKeys(ctx context.Context, sample statement.Statement) ([]string, error) {
	return bolt.Fold(ctx, db, sample, func(keys *[]string, r bolt.Record) error {
		*keys = append(*keys, bolt.ListOf[string](r.First())...)
		return nil
	})
}

func unknownName(problem, name string, known []string) error {
	return fault.Inputf("%s %q%s", problem, name, suggest.Nearest(name, known))
}
