// Package load puts the rows of a file into the database.
package load

import (
	"context"
	"io"
	"io/fs"
	"maps"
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
	// Nodes is a file with a table of the nodes. It may be empty.
	Nodes string
	// Selection has one label and one type, and names the properties for key, weight and time.
	cypher.Selection
	// KeyIsChosen says that Key is the user's choice, and not the default.
	KeyIsChosen bool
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
	// Key is the property that holds the nodes' names, and Properties lists the others that were set.
	Key        string   `json:"key"`
	Properties []string `json:"properties,omitempty"`
}

// Run creates a relationship for each row of a file, and a node for each name that no node of the
// label has yet. It checks the whole file before it writes, and indexes the key afterwards.
func Run(ctx context.Context, runner job.Runner, opts Options) (*Loaded, error) {
	ctx = runner.Log.WithContext(ctx)
	if err := opts.check(); err != nil {
		return nil, err
	}
	links, err := readLinks(ctx, runner, opts)
	if err != nil {
		return nil, err
	}
	opts.Key = settleKey(runner.Log, &links, opts)
	properties := slices.Sorted(maps.Keys(links.Properties))
	if err := opts.checkProperties(properties); err != nil {
		return nil, err
	}
	if err := checkTarget(ctx, runner, opts); err != nil {
		return nil, err
	}

	w := writer{links: links, subgraph: statement.Subgraph(opts.Selection)}
	if err := w.findNodes(ctx, runner.DB); err != nil {
		return nil, err
	}
	if err := w.write(ctx, runner); err != nil {
		return nil, err
	}
	indexKey(ctx, runner, w.subgraph)

	return &Loaded{
		Nodes:         len(w.ids),
		NodesCreated:  len(w.missing),
		Relationships: len(links.Sources),
		Weighted:      links.Weights != nil,
		Timed:         links.Times != nil,
		Key:           opts.Key,
		Properties:    properties,
	}, nil
}

func (opts Options) check() error {
	if err := opts.Check(); err != nil {
		return fault.Mark(fault.ErrInput, err)
	}
	if opts.Weight == opts.Time || slices.Contains([]string{opts.Key, opts.Weight, opts.Time}, "") {
		return fault.Inputf("--key, --weight and --time must each name a property, and the last two different ones")
	}
	return nil
}

// checkProperties refuses a column whose name no property can have.
func (opts Options) checkProperties(properties []string) error {
	selection := opts.Selection
	selection.Display = properties
	if err := selection.Check(); err != nil {
		return fault.Inputf("the nodes have a column that cannot be stored, so rename it: %w", err)
	}
	return nil
}

// checkTarget refuses a relationship type that holds a tree, or that the load would double.
func checkTarget(ctx context.Context, runner job.Runner, opts Options) error {
	rel := opts.Rels[0]
	jobs, err := writeback.Jobs(ctx, runner.DB)
	if err != nil {
		return err
	}
	for _, stored := range jobs {
		if stored.OwnsType(rel) {
			return fault.Inputf("the relationship type %s belongs to job %q", rel, stored.Name)
		}
	}

	existing, err := bolt.Count(ctx, runner.DB, statement.CountRelationships(rel))
	if err != nil {
		return err
	}
	if existing > 0 && !opts.Append {
		return fault.Inputf("the database has %d %s relationships already, and loading a file twice doubles it: "+
			"give --append to add to them", existing, rel)
	}
	return nil
}

// readLinks reads the files, and logs how they were understood.
func readLinks(ctx context.Context, runner job.Runner, opts Options) (connector.Links, error) {
	reading := connector.FileOptions{
		Rules:     connector.Rules{TimeZone: opts.TimeZone},
		Dialect:   opts.Dialect,
		Name:      opts.Input,
		Weight:    opts.Weight,
		Time:      opts.Time,
		MaxMemory: runner.MaxMemory,
		Nodes:     &connector.NodeOptions{Name: opts.Nodes},
	}
	if opts.KeyIsChosen {
		reading.Nodes.Key = opts.Key
	}
	if opts.Nodes != "" {
		table, err := inputpath.OpenNodes(opts.Nodes, opts.Input, runner.Stdin)
		if err != nil {
			return connector.Links{}, err
		}
		defer table.Close()
		reading.Nodes.Table = table
	}

	links, err := inputpath.Read(opts.Input, runner.Stdin, inputpath.Readers[connector.Links]{
		File:   func(r io.Reader) (connector.Links, error) { return connector.ReadLinks(ctx, r, reading) },
		Folder: func(folder fs.FS) (connector.Links, error) { return connector.ReadFolderLinks(ctx, folder, reading) },
	})
	for _, choice := range links.Choices {
		runner.Log.Info().Msg(choice)
	}
	for _, note := range links.Notes {
		runner.Log.Warn().Msg(note)
	}
	return links, err
}

// indexKey only warns if it fails, because the rows are loaded by then.
func indexKey(ctx context.Context, runner job.Runner, s statement.Subgraph) {
	create := s.CreateKeyIndex()
	if err := bolt.WriteOne(ctx, runner.DB, create); err != nil {
		runner.Log.Warn().Err(err).Msgf(
			"the rows are loaded, but the key has no index, so look-ups by it are slow; to make one: %s", create.Text)
	}
}
