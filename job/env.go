// Package job joins the three stages, connector, solver and writeback, into a
// sync, and looks after the jobs that syncs store.
package job

import (
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/rs/zerolog"

	"ghsync/connector"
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

	workers int // that read a file; 0 is one per CPU
}

func (e Env) progress(phase string) func(done, total int) {
	return func(done, total int) { e.Progress(phase, done, total) }
}

// Read returns the source's graph. It refuses to read a job's tree as input.
func (e Env) Read(ctx context.Context, s Source) (g *connector.Graph, err error) {
	if s.Input != "" {
		g, err = e.readFile(ctx, s)
	} else {
		g, err = e.readDatabase(e.Log.WithContext(ctx), s)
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
		if !job.OwnsType(job.TreeRel) {
			continue
		}
		if err := s.checkInput(job.TreeRel, job.Name); err != nil {
			return nil, err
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
	if source = SourceOf(job); source.Check() != nil {
		return job, source, fmt.Errorf("the stored selection of job %q is damaged: sync it again with --label and --rel, or --query", name)
	}
	return job, source, nil
}

func nearestJobs(name string, jobs []writeback.Job) string {
	var names []string
	for _, job := range jobs {
		if job.Name != name {
			names = append(names, job.Name)
		}
	}
	if len(names) == 0 {
		return "; ghsync --label LABEL --rel TYPE makes one, as does --query"
	}
	return suggest.Nearest(name, names)
}
