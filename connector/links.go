package connector

import (
	"context"
	"fmt"
	"io"
	"io/fs"
	"math"
	"runtime"
	"slices"
	"strconv"

	"ghsync/connector/internal/edgefile"
	"ghsync/connector/internal/nodetable"
	"ghsync/connector/internal/timestamp"
	"ghsync/internal/fault"
	"ghsync/solver/graph"
)

// Links holds the rows of a file as they are, so that each can become a relationship.
// Unlike a [Graph], it keeps repeated rows, directions and self-loops.
type Links struct {
	// Names holds the name of each node.
	Names []string
	// Link i leads from node Sources[i] to node Targets[i].
	Sources, Targets []graph.Node
	// Weights and Times hold the values to store, with nil for an empty cell.
	// Each list is nil if the file has no such column.
	Weights, Times []any
	// Properties holds for each property of the nodes a value per node, with nil for an empty cell.
	Properties map[string][]any
	// KeyColumn is the column with the names in the table of nodes, if there is such a table.
	KeyColumn string
	// Notes and Choices are as in [Graph].
	Notes, Choices []string
}

// ReadLinks reads the same files as [ReadFile]. Of the rules, it uses only the time zone.
// If the options have Nodes, it reads all properties of the nodes, and a Key need not be a column.
// After an error in a row it still returns the notes and choices, which may explain the error.
func ReadLinks(ctx context.Context, r io.Reader, opts FileOptions) (Links, error) {
	return opts.readLinks(ctx, func(o edgefile.Options) (*edgefile.File, error) {
		return edgefile.Open(ctx, r, o)
	})
}

// ReadFolderLinks is [ReadLinks] for a folder of mail.
func ReadFolderLinks(ctx context.Context, folder fs.FS, opts FileOptions) (Links, error) {
	return opts.readLinks(ctx, func(o edgefile.Options) (*edgefile.File, error) {
		return edgefile.OpenFolder(ctx, folder, o)
	})
}

// Formats lists the values that [Dialect.Format] may have.
func Formats() []string { return edgefile.Formats() }

func (opts FileOptions) forLinks() edgefile.Options {
	return edgefile.Options{
		Dialect:   edgefile.Dialect(opts.Dialect),
		Name:      opts.Name,
		Weight:    opts.Weight,
		Time:      opts.Time,
		Lenient:   true,
		MaxMemory: opts.MaxMemory,
		Workers:   runtime.GOMAXPROCS(0),
	}
}

func (opts FileOptions) readLinks(ctx context.Context, open opener) (Links, error) {
	nodes := newNodeReader(opts.Nodes, nodetable.Wish{All: opts.Nodes != nil, KeyIsOptional: true})
	request := opts.forLinks()
	request.Nodes = nodes.attributes
	file, err := open(request)
	if err != nil {
		return Links{}, err
	}
	clock, err := timestamp.NewReader(opts.TimeZone, "")
	if err != nil {
		return Links{}, err
	}

	var links Links
	err = file.Each(func(row *edgefile.Row) error { return links.add(row, file, clock) })
	if err == nil {
		err = links.addProperties(ctx, file, nodes, opts)
	}

	links.Names = file.Names
	links.Choices = file.Choices
	links.Notes = slices.Concat(file.Notes, edgefile.Lookalikes(file.Names))
	if file.Mirrored && !file.Timed {
		links.Notes = append(links.Notes,
			"every edge is listed in both directions, and the two add up in a sync unless --reciprocal is max")
	}
	if err == nil && len(links.Sources) == 0 {
		return links, fault.Inputf("the file has no edges")
	}
	return links, err
}

// add appends the link in a row of the file.
func (l *Links) add(row *edgefile.Row, file *edgefile.File, clock timestamp.Reader) error {
	if row.Target == "" {
		return nil // the row only names a node
	}
	l.Sources = append(l.Sources, row.U)
	l.Targets = append(l.Targets, row.V)

	if file.Weighted {
		weight, err := weightToStore(row.Weight)
		if err != nil {
			return err
		}
		l.Weights = append(l.Weights, weight)
	}
	if file.Timed {
		time, err := timeToStore(row.Time, clock)
		if err != nil {
			return err
		}
		l.Times = append(l.Times, time)
	}
	return nil
}

// weightToStore returns a cell as a number, or nil if the cell is empty.
func weightToStore(text string) (any, error) {
	if text == "" {
		return nil, nil
	}
	if _, err := graph.ParseDecimal(text); err != nil {
		return nil, fmt.Errorf("the weight %.40q %w: correct it, or load no weights with --columns weight=-", text, err)
	}
	return numberOrNil(text), nil
}

// timeToStore returns a cell as a number or a time, or nil if the cell is empty.
func timeToStore(text string, clock timestamp.Reader) (any, error) {
	if text == "" {
		return nil, nil
	}
	if number := numberOrNil(text); number != nil {
		return number, nil
	}
	time, err := clock.ISO(text)
	if err != nil {
		return nil, fmt.Errorf("the time %.40q %w; to load no times, give --columns time=-", text, err)
	}
	return time, nil
}

// numberOrNil returns text as an int64, or else as a finite float64, or else nil.
func numberOrNil(text string) any {
	if x, err := strconv.ParseInt(text, 10, 64); err == nil {
		return x
	}
	if x, err := strconv.ParseFloat(text, 64); err == nil && !math.IsNaN(x) && !math.IsInf(x, 0) {
		return x
	}
	return nil
}
