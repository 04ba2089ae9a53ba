// Package job does from Go what the ghsync command does: it syncs, verifies, cleans and lists jobs.
//
// A job is a graph together with the result that ghsync has stored for it. A sync reads the
// graph, solves its cut tree and its clusters, and stores them in the database or in a folder.
// Start with a [Runner], and see [Runner.Sync].
package job

import (
	"context"
	"fmt"
	"io"

	"github.com/rs/zerolog"

	"ghsync/connector"
	"ghsync/internal/fault"
	"ghsync/internal/suggest"
	"ghsync/writeback"
)

// Use [errors.Is] to tell these kinds of error from the others.
var (
	// ErrInput marks an error that the options or the graph caused. Trying again does not help.
	ErrInput = fault.ErrInput
	// ErrBusy marks the error of a run that finds its job held by another run.
	ErrBusy = fault.ErrBusy
)

// Runner holds what all jobs need. The zero value works on files, and logs nothing.
type Runner struct {
	// DB is the database. It may be nil if all graphs come from files.
	DB *connector.Database
	// Stdin is read when the input is "-". The default is the process's standard input.
	Stdin io.Reader
	// Log receives warnings, and tells how the input was understood.
	Log zerolog.Logger
	// MaxMemory, if positive, refuses a graph that would take more bytes than this.
	MaxMemory uint64
	// Progress, if set, hears how far a phase such as "read" or "write" has come.
	// Phases overlap, so it may be called from several goroutines at once.
	Progress func(phase string, done, total int)
}

// progressOf returns the function that reports the progress of one phase.
func (r Runner) progressOf(phase string) func(done, total int) {
	return func(done, total int) {
		if r.Progress != nil {
			r.Progress(phase, done, total)
		}
	}
}

// storedJobs returns the records of all jobs in the database.
func (r Runner) storedJobs(ctx context.Context) ([]writeback.Job, error) {
	if r.DB == nil {
		return nil, fault.Inputf("there is no database: set Runner.DB, or give a file as the input")
	}
	return writeback.Jobs(ctx, r.DB)
}

// findJob returns the record of the named job, and those of all stored jobs.
// A job that is not stored gets a new record.
func (r Runner) findJob(ctx context.Context, name string) (job writeback.Job, all []writeback.Job, err error) {
	all, err = r.storedJobs(ctx)
	if err != nil {
		return job, nil, err
	}
	for _, job := range all {
		if job.Name == name {
			return job, all, job.CheckFormat()
		}
	}
	return writeback.NewJob(name), all, nil
}

// requireJob returns the record of a job that has stored something.
func (r Runner) requireJob(ctx context.Context, name string) (writeback.Job, error) {
	job, all, err := r.findJob(ctx, name)
	if err != nil {
		return job, err
	}
	if job.State == writeback.Absent {
		return job, fault.Inputf("%s", noSuchJob(job.Name, all))
	}
	return job, nil
}

// noSuchJob says that a job is missing, and names the jobs that may have been meant.
func noSuchJob(name string, all []writeback.Job) string {
	var others []string
	for _, job := range all {
		if job.Name != name {
			others = append(others, job.Name)
		}
	}
	hint := "; ghsync --label LABEL --rel TYPE makes one, as does --query"
	if len(others) > 0 {
		hint = suggest.Nearest(name, others)
	}
	return fmt.Sprintf("there is no stored job %q%s", name, hint)
}

// release ends a lease. A failure is only a warning, since the lease runs out by itself.
func (r Runner) release(ctx context.Context, writer *writeback.Writer) {
	if err := writer.Release(ctx); err != nil {
		r.Log.Warn().Err(err).Msg("the job stays held until its lease runs out")
	}
}
