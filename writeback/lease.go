package writeback

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/sourcegraph/conc"

	"ghsync/internal/bolt"
	"ghsync/internal/fault"
	"ghsync/internal/statement"
)

const (
	// renewalsPerLease is high enough that the lease outlasts a few renewals that fail.
	renewalsPerLease = 4

	// releaseTimeout is how long a run may take to free its job, even after it was told to stop.
	releaseTimeout = 10 * time.Second
)

// Limits bound a writer. The zero value is a good default.
type Limits struct {
	// Lease is how long the job stays held after its run has died; 0 means a minute.
	Lease time.Duration
	// BatchSize is the most changes in one transaction; 0 means 25,000.
	BatchSize int
}

// Writer is the one run that may write a job. It holds a lease in the database,
// renews the lease in the background, and checks it inside every transaction.
type Writer struct {
	db        Database
	lease     statement.Lease
	job       Job
	batchSize int

	stopRenewing  context.CancelFunc
	pauseRenewing sync.Mutex
	renewing      conc.WaitGroup
}

// Claim takes the lease on a job, and reserves the target's names. It creates the job if need
// be, and fails while another run holds it. The caller must call [Writer.Release].
func Claim(ctx context.Context, db Database, name string, t Target, limits Limits) (*Writer, error) {
	if err := ensureConstraint(ctx, db); err != nil {
		return nil, err
	}

	lease := statement.Lease{
		Job:      name,
		Owner:    rand.Text(),
		Duration: cmp.Or(limits.Lease, statement.UsualLease),
	}
	w := &Writer{db: db, lease: lease, batchSize: limits.BatchSize}

	err := bolt.Write(ctx, db, func(tx bolt.Tx) error { return w.take(tx, t) })
	switch {
	case strings.Contains(bolt.Code(err), ".Schema.Constraint"):
		// A server without locks has let two runs create the job, and the other run was first.
		return nil, Busy(name)
	case bolt.IsForbidden(err):
		return nil, fmt.Errorf("cannot write to the database: %w", err)
	case err != nil:
		return nil, err
	}

	ctxOfRenewals, stop := context.WithCancel(ctx)
	w.stopRenewing = stop
	w.renewing.Go(func() { w.keepRenewing(ctxOfRenewals) })

	if err := w.checkOtherJobs(ctx, t); err != nil {
		releaseErr := w.Release(ctx)
		return nil, errors.Join(err, releaseErr)
	}
	return w, nil
}

// take takes the lease, and writes the target's names into the job's record.
func (w *Writer) take(tx bolt.Tx, t Target) error {
	name := w.lease.Job
	record, err := tx(w.lease.Take(NewJob(name).properties()))
	if err != nil {
		return err
	}
	if record == nil {
		return Busy(name)
	}

	job := decodeJob(bolt.As[properties](record.First()))
	if err := job.CheckFormat(); err != nil {
		return err
	}
	w.job, err = job.Adopt(t, nil)
	if err != nil {
		return err
	}
	return w.update(tx, w.job.reservation())
}

// checkOtherJobs refuses names that another job has. It runs after the job's own reservation is
// committed. So if two jobs reserve one name at once, at least one of them sees the other.
func (w *Writer) checkOtherJobs(ctx context.Context, t Target) error {
	jobs, err := Jobs(ctx, w.db)
	if err != nil {
		return err
	}
	_, err = w.job.Adopt(t, jobs)
	return err
}

// Busy returns the error of a run that finds its job held by another.
func Busy(name string) error {
	err := fmt.Errorf("another run holds job %q: wait for it, or if it has died, for its lease to run out", name)
	return fault.Mark(fault.ErrBusy, err)
}

// Job returns the job's record.
func (w *Writer) Job() Job {
	return w.job
}

// keepRenewing renews the lease until ctx ends.
func (w *Writer) keepRenewing(ctx context.Context) {
	for {
		select {
		case <-ctx.Done():
			return
		case <-time.After(w.lease.Duration / renewalsPerLease):
			w.renewUnlessPaused(ctx)
		}
	}
}

func (w *Writer) renewUnlessPaused(ctx context.Context) {
	if !w.pauseRenewing.TryLock() {
		return
	}
	defer w.pauseRenewing.Unlock()

	// If this keeps failing, the lease runs out. That matters only if another run comes.
	_ = bolt.WriteAlone(ctx, w.db, w.lease.Renew())
}

// Check fails if another run has taken the job.
func (w *Writer) Check(ctx context.Context) error {
	return bolt.Write(ctx, w.db, func(tx bolt.Tx) error {
		_, err := w.checkLease(tx)
		return err
	})
}

// checkLease is the first step of a transaction, and returns the entry in the job's journal.
// It writes to the job, so the lease cannot change hands unless the transaction fails.
func (w *Writer) checkLease(tx bolt.Tx) (entry string, err error) {
	record, err := tx(w.lease.Renew())
	if err != nil {
		return "", err
	}

	isHeld := bolt.As[int64](record[statement.RenewedCount]) > 0
	if !isHeld {
		return "", w.explainLostLease(tx)
	}
	return bolt.As[string](record[statement.RenewedJournal]), nil
}

func (w *Writer) explainLostLease(tx bolt.Tx) error {
	jobs, err := tx.Count(w.lease.Exists())
	if err != nil {
		return err
	}
	if jobs == 0 {
		return fmt.Errorf("job %q was removed during this run, which may no longer write: run again", w.job.Name)
	}

	err = fmt.Errorf("another run has taken job %q, so this one may no longer write", w.job.Name)
	return fault.Mark(fault.ErrBusy, err)
}

// update sets the job's properties. On a server that takes no locks, this is where a run
// may learn that another run got in first.
func (w *Writer) update(tx bolt.Tx, record properties) error {
	held, err := tx.Count(w.lease.Update(record))
	if err != nil {
		return err
	}
	if held == 0 {
		return Busy(w.job.Name)
	}
	return nil
}

// Release ends the lease, even after ctx has ended. A job that has nothing stored is deleted.
// The constraint on job names goes with the last job.
func (w *Writer) Release(ctx context.Context) error {
	w.stopRenewing()
	w.renewing.Wait()

	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), releaseTimeout)
	defer cancel()

	keys := slices.Collect(maps.Keys(w.job.properties()))
	keys = append(keys, "name")

	// The first of the three statements that applies to the job ends the lease.
	var retired, deleted int
	err := bolt.Write(ctx, w.db, func(tx bolt.Tx) (err error) {
		retired, err = tx.Count(w.lease.RetireEmptyJob(keys))
		if err != nil || retired > 0 {
			return err
		}
		deleted, err = tx.Count(w.lease.DeleteEmptyJob())
		if err != nil || deleted > 0 {
			return err
		}
		return tx.Run(w.lease.Release())
	})
	if err != nil {
		return err
	}

	if retired > 0 {
		warnRetired(ctx, statement.JobLabel, "(n)")
	}
	if retired > 0 || deleted > 0 {
		return dropUnusedConstraint(ctx, w.db)
	}
	return nil
}
