// Package load puts the rows of a file into the database.
package load

import (
	"context"
	"fmt"
	"io"
	"io/fs"
	"slices"

	"ghsync/connector"
	"ghsync/cypher"
	"ghsync/internal/bolt"
	"ghsync/internal/fault"
	"ghsync/internal/inputpath"
	"ghsync/internal/statement"
	"ghsync/job"
	"ghsync/writeback"
)

// Options say which file to load, and under which names.
type Options struct {
	Input string
	// Selection has one label and one type, and names all three properties.
	cypher.Selection
	connector.Dialect
	TimeZone string
	// Append allows adding to relationships of the type that exist.
	Append bool
}

// Loaded is the outcome of a load.
type Loaded struct {
	Nodes         int  `json:"nodes"`
	NodesCreated  int  `json:"nodes_created"`
	Relationships int  `json:"relationships"`
	Weighted      bool `json:"weighted"`
	Timed         bool `json:"timed"`
}

// Run creates a relationship for each row of a file, and a node for each name
// that no node of the label has yet. It checks the whole file before it writes, and
// indexes the key afterwards.
func Run(ctx context.Context, e job.Runner, opts Options) (*Loaded, error) {
	if err := opts.Check(); err != nil {
		return nil, fault.Mark(fault.ErrInput, err)
	}
	if opts.Weight == opts.Time || slices.Contains([]string{opts.Key, opts.Weight, opts.Time}, "") {
		return nil, fault.Inputf("--key, --weight and --time must each name a property, and the last two different ones")
	}
	t, err := readLinks(ctx, e, opts)
	if err != nil {
		return nil, err
	}
	if err := checkTarget(ctx, e, opts); err != nil {
		return nil, err
	}
	ctx, subgraph := e.Log.WithContext(ctx), statement.Subgraph(opts.Selection)
	ids, missing, err := findByKey(ctx, e, subgraph, t.Names)
	if err != nil {
		return nil, err
	}
	written := 0
	err = bolt.Batches{Steps: steps(t, subgraph, ids, missing), Committed: func(done, total int) {
		written = max(0, done-len(missing))
		e.Progress("load", done, total)
	}}.Run(ctx, e.DB)
	if err != nil {
		return nil, fmt.Errorf("the load stopped after %d of %d rows: %w", written, len(t.Sources), err)
	}
	if err := bolt.WriteOne(ctx, e.DB, subgraph.CreateKeyIndex()); err != nil {
		e.Log.Warn().Err(err).Msgf("the rows are loaded, but the key has no index, so look-ups by it are slow; to make one: %s", subgraph.CreateKeyIndex().Text)
	}
	return &Loaded{len(ids), len(missing), len(t.Sources), t.Weights != nil, t.Times != nil}, nil
}

func checkTarget(ctx context.Context, e job.Runner, opts Options) error {
	rel := opts.Rels[0]
	jobs, err := writeback.Jobs(ctx, e.DB)
	if err != nil {
		return err
	}
	if i := slices.IndexFunc(jobs, func(j writeback.Job) bool { return j.OwnsType(rel) }); i >= 0 {
		return fault.Inputf("the relationship type %s belongs to job %q", rel, jobs[i].Name)
	}
	existing, err := bolt.Count(ctx, e.DB, statement.CountRelationships(rel))
	if err == nil && existing > 0 && !opts.Append {
		return fault.Inputf("the database has %d %s relationships already, and loading a file twice doubles it: give --append to add to them", existing, rel)
	}
	return err
}

func readLinks(ctx context.Context, e job.Runner, opts Options) (connector.Links, error) {
	reading := connector.FileOptions{
		Rules:   connector.Rules{TimeZone: opts.TimeZone},
		Dialect: opts.Dialect,
		Name:    opts.Input,
		Weight:  opts.Weight,
		Time:    opts.Time,
	}
	links, err := inputpath.Read(opts.Input, e.Stdin, inputpath.Readers[connector.Links]{
		File:   func(r io.Reader) (connector.Links, error) { return connector.ReadLinks(ctx, r, reading) },
		Folder: func(folder fs.FS) (connector.Links, error) { return connector.ReadFolderLinks(ctx, folder, reading) },
	})
	for _, choice := range links.Choices {
		e.Log.Info().Msg(choice)
	}
	for _, note := range links.Notes {
		e.Log.Warn().Msg(note)
	}
	return links, err
}

// findByKey returns the id of the node with each name, and the names that have none.
func findByKey(ctx context.Context, e job.Runner, s statement.Subgraph, names []string) (ids []int64, missing []int, err error) {
	type keyed struct {
		id    int64
		key   string
		named bool
	}
	labelled, err := bolt.ScanCounted(ctx, e.DB, statement.CountNodes(s.Labels), s.ScanNodes)
	if err != nil {
		return nil, nil, err
	}
	existing, err := bolt.Table[keyed]{Statement: s.FetchNodes, Decode: func(r bolt.Record, i int) keyed {
		key, named := bolt.Name(r.Item(1, i))
		return keyed{bolt.As[int64](r.Item(0, i)), key, named}
	}}.Fetch(ctx, e.DB, labelled)
	existing = slices.DeleteFunc(existing, func(n keyed) bool { return !n.named })
	const ambiguous = -1
	idOf := make(map[string]int64, len(existing))
	for _, n := range existing {
		if other, taken := idOf[n.key]; taken && other != n.id {
			n.id = ambiguous
		}
		idOf[n.key] = n.id
	}
	for v, name := range names {
		id, found := idOf[name]
		if id == ambiguous {
			return nil, nil, fault.Inputf("several %s nodes have %s = %q: --key must name each node uniquely", s.Labels[0], s.Key, name)
		}
		if ids = append(ids, id); !found {
			missing = append(missing, v)
		}
	}
	return ids, missing, err
}

// steps creates the missing nodes, which fills in their ids, and then the relationships.
func steps(t connector.Links, s statement.Subgraph, ids []int64, missing []int) []bolt.Step {
	refs := func(nodes []int32) (refs statement.Refs) {
		for _, v := range nodes {
			refs.IDs, refs.Keys = append(refs.IDs, ids[v]), append(refs.Keys, t.Names[v])
		}
		return refs
	}
	part := func(values []any, from, to int) []any { return values[min(from, len(values)):min(to, len(values))] }
	return []bolt.Step{
		{Rows: len(missing), Write: func(tx bolt.Tx, from, to int) error {
			var keys []string
			for _, v := range missing[from:to] {
				keys = append(keys, t.Names[v])
			}
			record, err := tx(s.CreateNodes(keys))
			if err != nil {
				return err
			}
			for i, id := range bolt.ListOf[int64](record[0]) {
				ids[missing[from+i]] = id
			}
			return nil
		}},
		{Rows: len(t.Sources), Write: func(tx bolt.Tx, from, to int) error {
			create := s.CreateRelationships(refs(t.Sources[from:to]), refs(t.Targets[from:to]), part(t.Weights, from, to), part(t.Times, from, to))
			return tx.WriteAll(create, to-from)
		}},
	}
}
