package job

import (
	"context"
	"encoding/json"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"ghsync/connector"
	"ghsync/cypher"
	"ghsync/internal/inputpath"
	"ghsync/internal/userquery"
	"ghsync/writeback"
)

// Source says which graph to read. A job stores its source as JSON, so that later runs can
// read the same graph again.
type Source struct {
	// Input is a file or a folder, or "-" for standard input. If it is empty, the database is read.
	Input string `json:"input,omitempty"`
	// Nodes is a file with a table of the input's nodes.
	Nodes string `json:"nodes,omitempty"`
	// Selection chooses nodes and relationships in the database. Its Weight, Time, Key and
	// Display also name the columns of files.
	cypher.Selection
	// Rules say how the relationships become weighted edges.
	connector.Rules
	// Dialect says how to read a file, where its content leaves doubt.
	connector.Dialect
	// Supply chooses sources, loads and positions.
	connector.Supply
	// Inquiry belongs to one question, and is never stored.
	Inquiry connector.Inquiry `json:"-"`
}

// Source returns the source that a stored job last read.
func (r Runner) Source(ctx context.Context, name string) (Source, error) {
	job, err := r.requireJob(ctx, name)
	if err != nil {
		return Source{}, err
	}
	return requireSource(job)
}

// sourceOf returns the source in a job's record, or an empty one if the record is damaged.
func sourceOf(job writeback.Job) Source {
	var source Source
	if json.Unmarshal(job.Selection, &source) != nil {
		return Source{}
	}
	return source
}

// requireSource is sourceOf for a caller that cannot do without the source.
func requireSource(job writeback.Job) (Source, error) {
	source := sourceOf(job)
	if source.Check() != nil {
		return source, fmt.Errorf(
			"the stored selection of job %q is damaged: sync it again with --label and --rel, or --query", job.Name)
	}
	return source, nil
}

// choosesGraph reports whether the source says where its graph is.
func (s Source) choosesGraph() bool {
	return s.Input != "" || s.Query != "" || len(s.Labels) > 0 || len(s.Rels) > 0
}

// sameGraph reports whether two sources choose the same graph. They may name its nodes
// differently, may have other sources and loads, and may have been read at different times.
func (s Source) sameGraph(other Source) bool {
	other.Key = s.Key
	other.Display = s.Display
	other.Supply = s.Supply
	return slices.Equal(s.flagWords(), other.flagWords())
}

// flagWords returns the words of the flags, so that the layout of a query makes no difference.
func (s Source) flagWords() []string {
	s.Query = strings.TrimSpace(s.Query)
	s.NodeWhere = strings.TrimSpace(s.NodeWhere)
	s.RelWhere = strings.TrimSpace(s.RelWhere)
	return strings.Fields(s.Flags())
}

// Amended returns the source with each field replaced that is set in changes.
// The labels and the relationship types stay as they are.
func (s Source) Amended(changes Source) Source {
	changes.Labels = s.Labels
	changes.Rels = s.Rels
	if changes.HasSources() { // New sources replace all old ones, however those were chosen.
		s.Sources = nil
		s.SourceWhere = nil
	}
	if len(changes.CountWhere) > 0 {
		s.CountWhere = nil // Decoding would write into the caller's list.
	}
	// The JSON of a source leaves out the empty fields, so decoding it overwrites only the others.
	// A source holds nothing that could make either step fail.
	text, _ := json.Marshal(changes)
	_ = json.Unmarshal(text, &s)
	s.Inquiry = changes.Inquiry
	return s
}

// Title names the graph in a few words, such as "Person · MAILED".
func (s Source) Title() string {
	switch {
	case s.Input == inputpath.Stdin:
		return "Standard input"
	case s.Input != "":
		return filepath.Base(s.Input)
	case s.Query == "":
		return strings.Join(s.Labels, ", ") + " · " + strings.Join(s.Rels, ", ")
	}
	kinds := userquery.Kinds(s.Query)
	if len(kinds) == 0 {
		return "A query"
	}
	return strings.Join(kinds, " · ")
}
