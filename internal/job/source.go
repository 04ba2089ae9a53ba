// Package job joins the three stages, connector, solver and writeback, into the
// work of each command.
package job

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"github.com/rs/zerolog"

	"ghsync/connector"
	"ghsync/cypher"
	"ghsync/internal/caption"
	"ghsync/internal/fault"
	"ghsync/internal/suggest"
	"ghsync/writeback"
)

// Env is what a command works with.
type Env struct {
	// DB is nil where the graph comes from a file.
	DB    *connector.Database
	Stdin io.Reader
	Log   zerolog.Logger
	// MaxMemory, if positive, bounds the graphs that are read, in bytes.
	MaxMemory uint64
	// Captions learns those of each graph that is read. It must not be nil.
	Captions *caption.Table
	// Progress hears how far a phase has come. It must not be nil.
	Progress func(phase string, done, total int)
}

func (e Env) progress(phase string) func(done, total int) {
	return func(done, total int) { e.Progress(phase, done, total) }
}

// Source says which graph to read. As JSON it is stored with the job.
type Source struct {
	// Input is a file, or - for standard input. If it is empty the database is read.
	Input string `json:"input,omitempty"`
	cypher.Selection
	connector.Rules
	connector.Dialect
}

// sameAs reports whether a stored description is of this source, at whatever time.
func (s Source) sameAs(description json.RawMessage) bool {
	var stored Source
	err := json.Unmarshal(description, &stored)
	stored.AsOf = s.AsOf
	return err == nil && reflect.DeepEqual(stored, s)
}

// title names the graph in a few words.
func (s Source) title() string {
	switch s.Input {
	case "-":
		return "Standard input"
	case "":
		return strings.Join(s.Labels, ", ") + " · " + strings.Join(s.Rels, ", ")
	}
	return filepath.Base(s.Input)
}

// Read returns the source's graph. It refuses to read a job's tree as input.
func (e Env) Read(ctx context.Context, s Source) (g *connector.Graph, err error) {
	if s.Input != "" {
		g, err = e.readFile(ctx, s)
	} else {
		g, err = e.readDatabase(ctx, s)
	}
	if err != nil {
		return nil, err
	}
	e.Captions.Reset(g.Sum, g.Captions)
	e.passOn(g.Notes)
	if g.Scale.Rounded > 0 {
		e.Log.Warn().Msgf("%d weights cannot be held exactly, and were rounded to %d decimal places", g.Scale.Rounded, g.Scale.Decimals)
	}
	if s.Window == "" && g.Window != "" {
		e.Log.Info().Msgf("chose --window %s, which gives %d windows", g.Window, len(g.Windows))
	}
	return g, nil
}

func (e Env) passOn(notes []string) {
	for _, note := range notes {
		e.Log.Warn().Msg(note)
	}
}

func (e Env) readDatabase(ctx context.Context, s Source) (*connector.Graph, error) {
	jobs, err := writeback.Jobs(ctx, e.DB)
	if err != nil {
		return nil, err
	}
	for _, job := range jobs {
		if slices.ContainsFunc(s.Rels, job.OwnsType) {
			return nil, fault.Inputf("--rel %s is the cut tree of job %q, not input", job.TreeRel, job.Name)
		}
	}
	return e.DB.Read(ctx, s.Selection, connector.ReadOptions{Rules: s.Rules, MaxMemory: e.MaxMemory, Progress: e.progress("read")})
}

// findJob returns all jobs and the named one, which is new if it is not stored.
func (e Env) findJob(ctx context.Context, name string) (job writeback.Job, jobs []writeback.Job, err error) {
	if jobs, err = writeback.Jobs(ctx, e.DB); err != nil {
		return job, nil, err
	}
	for _, job := range jobs {
		if job.Name == name {
			return job, jobs, job.CheckFormat()
		}
	}
	return writeback.NewJob(name), jobs, nil
}

// StoredJob returns a job that has stored something, and the source that it read.
func (e Env) StoredJob(ctx context.Context, name string) (job writeback.Job, source Source, err error) {
	job, jobs, err := e.findJob(ctx, name)
	if err != nil {
		return job, source, err
	}
	if job.State == writeback.Absent {
		return job, source, fault.Inputf("there is no stored job %q%s", name, nearestJobs(name, jobs))
	}
	if err := json.Unmarshal(job.Selection, &source); err != nil || source.Check() != nil {
		return job, source, fmt.Errorf("the stored selection of job %q is damaged: sync it again with --label and --rel", name)
	}
	return job, source, nil
}

// storedClusters returns the paths that the named job has stored on the nodes of g, and
// the lowest cluster number that it has never used.
func (e Env) storedClusters(ctx context.Context, name string, g *connector.Graph) (paths [][]int64, next int64, err error) {
	job, _, err := e.findJob(ctx, name)
	if err != nil {
		return nil, 0, err
	}
	stored, err := writeback.ReadStored(ctx, e.DB, job, writeback.Target{ClusterProperty: job.Stored().ClusterProperty}, g.Labels)
	if err != nil {
		return nil, 0, err
	}
	paths, next = stored.Clusters(g.IDs)
	return paths, next, nil
}

func nearestJobs(name string, jobs []writeback.Job) string {
	var names []string
	for _, job := range jobs {
		if job.Name != name {
			names = append(names, job.Name)
		}
	}
	if len(names) == 0 {
		return "; ghsync --label LABEL --rel TYPE makes one"
	}
	return suggest.Nearest(name, names)
}
