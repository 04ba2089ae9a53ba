package connector

import (
	"context"
	"slices"

	"ghsync/internal/bolt"
	"ghsync/internal/fault"
	"ghsync/internal/statement"
	"ghsync/internal/suggest"
)

// checkSpelling catches what the server would answer with an empty result.
func (db *Database) checkSpelling(ctx context.Context, s statement.Subgraph) error {
	catalog, err := bolt.ReadCatalog(ctx, db)
	if err != nil {
		return err
	}
	lacks := func(what, name string, known []string) error {
		return fault.Inputf("%s %q%s", what, name, suggest.Nearest(name, known))
	}
	for _, label := range s.Labels {
		if !slices.Contains(catalog.Labels, label) {
			return lacks("no node has the label", label, catalog.Labels)
		}
	}
	for _, rel := range s.Rels {
		if !slices.Contains(catalog.Types, rel) {
			return lacks("no relationship has the type", rel, catalog.Types)
		}
	}
	ofNodes := append([]string{s.Key}, s.Display...)
	for i, key := range append(ofNodes, s.Weight, s.Time) {
		ofRelationships := i >= len(ofNodes)
		if key == "" || slices.Contains(catalog.Keys, key) || ofRelationships && s.Query != "" {
			continue
		}
		// Not every server lists all keys, so the data has the last word.
		sample := func(having string) ([]string, error) {
			lists, err := bolt.Read(ctx, db, s.SampleKeys(ofRelationships, having), func(r bolt.Record) ([]string, error) { return bolt.ListOf[string](r[0]), nil })
			return slices.Concat(lists...), err
		}
		keys, err := sample(key)
		if err == nil && len(keys) == 0 {
			if keys, err = sample(""); err == nil {
				err = lacks("nothing has the property", key, append(keys, catalog.Keys...))
			}
		}
		if err != nil {
			return err
		}
	}
	return nil
}
