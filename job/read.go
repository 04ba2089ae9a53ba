package job

import (
	"context"
	"io"
	"io/fs"
	"os"

	"ghsync/connector"
	"ghsync/internal/inputpath"
	"ghsync/writeback"
)

// Read returns the graph that a source chooses, and logs how it was understood.
// It refuses to read a job's cut tree as input. The graph has its [connector.Graph.Network].
func (r Runner) Read(ctx context.Context, source Source) (*connector.Graph, error) {
	const onePerCPU = 0
	return r.readWith(ctx, source, source.networkOptions(), onePerCPU)
}

// read is [Runner.Read] for a sync. It leaves out the network unless [Source.HasSupply] holds.
func (r Runner) read(ctx context.Context, source Source, workers int) (*connector.Graph, error) {
	if !source.HasSupply() {
		return r.readWith(ctx, source, nil, workers)
	}
	return r.readWith(ctx, source, source.networkOptions(), workers)
}

func (s Source) networkOptions() *connector.NetworkOptions {
	return &connector.NetworkOptions{Supply: s.Supply, Inquiry: s.Inquiry}
}

func (r Runner) readWith(
	ctx context.Context, source Source, network *connector.NetworkOptions, workers int,
) (g *connector.Graph, err error) {
	if source.Input != "" {
		g, err = r.readFile(ctx, source, network, workers)
	} else {
		g, err = r.readDatabase(ctx, source, network)
	}
	if err != nil {
		return nil, err
	}

	for _, note := range g.Notes {
		r.Log.Warn().Msg(note)
	}
	if g.Scale.Rounded > 0 {
		r.Log.Warn().Msgf("%d weights cannot be held exactly, and were rounded to %d decimal places",
			g.Scale.Rounded, g.Scale.Decimals)
	}
	if source.Window == "" && g.Window != "" {
		r.Log.Info().Msgf("chose --window %s, which gives %d windows", g.Window, len(g.Windows))
	}
	return g, nil
}

func (r Runner) readFile(
	ctx context.Context, source Source, network *connector.NetworkOptions, workers int,
) (*connector.Graph, error) {
	opts := connector.FileOptions{
		Rules:     source.Rules,
		Dialect:   source.Dialect,
		Name:      source.Input,
		Weight:    source.Weight,
		Time:      source.Time,
		MaxMemory: r.MaxMemory,
		Workers:   workers,
		Network:   network,
	}
	stdin := r.Stdin
	if stdin == nil {
		stdin = os.Stdin
	}
	opts.Nodes = &connector.NodeOptions{Name: source.Nodes, Key: source.Key, Display: source.Display}
	if source.Nodes != "" {
		table, err := inputpath.OpenNodes(source.Nodes, source.Input, stdin)
		if err != nil {
			return nil, err
		}
		defer table.Close()
		opts.Nodes.Table = table
	}

	g, err := inputpath.Read(source.Input, stdin, inputpath.Readers[*connector.Graph]{
		File:   func(file io.Reader) (*connector.Graph, error) { return connector.ReadFile(ctx, file, opts) },
		Folder: func(folder fs.FS) (*connector.Graph, error) { return connector.ReadFolder(ctx, folder, opts) },
	})
	if err != nil {
		return nil, err
	}
	for _, choice := range g.Choices {
		r.Log.Info().Msg(choice)
	}
	return g, nil
}

func (r Runner) readDatabase(
	ctx context.Context, source Source, network *connector.NetworkOptions,
) (*connector.Graph, error) {
	ctx = r.Log.WithContext(ctx)
	jobs, err := r.storedJobs(ctx)
	if err != nil {
		return nil, err
	}
	if err := source.checkApart(resultsOf(jobs, "", writeback.Target{})); err != nil {
		return nil, err
	}
	source = source.hidingResults(jobs)
	if network != nil {
		network = source.networkOptions()
	}
	opts := connector.ReadOptions{
		Rules:     source.Rules,
		Decimal:   source.Decimal,
		DateOrder: source.DateOrder,
		MaxMemory: r.MaxMemory,
		Progress:  r.progressOf("read"),
		Network:   network,
	}
	return r.DB.Read(ctx, source.Selection, opts)
}
