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

// Limits bound a writer. The zero value is a good default.
type Limits struct {
	// Lease is how long the job stays held after its run has died; 0 means a minute.
	Lease time.Duration
	// BatchSize is the most changes in one transaction; 0 means 25,000.
	BatchSize int
}

// Writer is the one run that may write a job. It holds a lease in the database,
// renews it in the background, and checks it inside every transaction.
type Writer struct {
	db        Database
	lease     statement.Lease
	job       Job
	batchSize int

	stopRenewing  context.CancelFunc
	pauseRenewing sync.Mutex
	renewing      conc.WaitGroup
}

// Claim takes the lease on a job, which it creates if need be, and reserves the
// target's names. It fails while another run holds the job. The caller must call [Writer.Release].
func Claim(ctx context.Context, db Database, name string, t Target, limits Limits) (*Writer, error) {
	if err := ensureConstraint(ctx, db); err != nil {
		return nil, err
	}
	w := &Writer{db: db, lease: statement.Lease{Job: name, Owner: rand.Text(), Duration: cmp.Or(limits.Lease, statement.UsualLease)}, batchSize: limits.BatchSize}
	err := bolt.Write(ctx, db, func(tx bolt.Tx) error {
		record, err := tx(w.lease.Take(NewJob(name).properties()))
		if err != nil {
			return err
		}
		if record == nil {
			return Busy(name)
		}
		w.job = decodeJob(record[0])
		if err := w.job.CheckFormat(); err != nil {
			return err
		}
		if w.job, err = w.job.Adopt(t, nil); err != nil {
			return err
		}
		return w.update(tx, w.job.properties())
	})
	switch {
	case strings.Contains(bolt.Code(err), ".Schema.Constraint"): // a server without locks let two runs create the job
		return nil, Busy(name)
	case bolt.IsForbidden(err):
		return nil, fmt.Errorf("cannot write to the database: %w", err)
	case err != nil:
		return nil, err
	}
	w.keepRenewing(ctx)
	// Of two jobs that reserve one name at once, at least one sees the other now.
	jobs, err := Jobs(ctx, db)
	if err == nil {
		_, err = w.job.Adopt(t, jobs)
	}
	if err != nil {
		return nil, errors.Join(err, w.Release(ctx))
	}
	return w, nil
}

// Busy returns the error of a run that finds its job held by another.
func Busy(name string) error {
	return fault.Mark(fault.ErrBusy, fmt.Errorf("another run holds job %q: wait for it, or if it has died, for its lease to run out", name))
}

// Job returns the job's record.
func (w *Writer) Job() Job { return w.job }

func (w *Writer) keepRenewing(ctx context.Context) {
	ctx, w.stopRenewing = context.WithCancel(ctx)
	w.renewing.Go(func() {
		for {
			select {
			case <-ctx.Done():
				return
			case <-time.After(w.lease.Duration / 4):
				if w.pauseRenewing.TryLock() {
					// If this keeps failing the lease runs out, which matters only if another run comes.
					_ = bolt.WriteAlone(ctx, w.db, w.lease.Renew())
					w.pauseRenewing.Unlock()
				}
			}
		}
	})
}

// Check fails if another run has taken the job.
func (w *Writer) Check(ctx context.Context) error {
	return bolt.Write(ctx, w.db, func(tx bolt.Tx) error {
		_, err := w.checkLease(tx)
		return err
	})
}

// checkLease starts a transaction, and returns the job's journal. It writes to the job, so
// the lease cannot change hands unless the transaction fails.
func (w *Writer) checkLease(tx bolt.Tx) (written string, err error) {
	record, err := tx(w.lease.Renew())
	if err != nil {
		return "", err
	}
	if bolt.As[int64](record[0]) > 0 {
		return bolt.As[string](record[1]), nil
	}
	if jobs, err := tx.Count(w.lease.Exists()); err != nil || jobs == 0 {
		return "", cmp.Or(err, fmt.Errorf("job %q was removed during this run, which may no longer write: run again", w.job.Name))
	}
	return "", fault.Mark(fault.ErrBusy, fmt.Errorf("another run has taken job %q, so this one may no longer write", w.job.Name))
}

// update sets the job's properties. On a server that takes no locks, it is here that a run
// may learn of another that got in first.
func (w *Writer) update(tx bolt.Tx, properties map[string]any) error {
	held, err := tx.Count(w.lease.Update(properties))
	if err == nil && held == 0 {
		return Busy(w.job.Name)
	}
	return err
}

// Release ends the lease, also after ctx has ended. A job that has nothing stored
// is deleted, and with the last job goes the constraint.
func (w *Writer) Release(ctx context.Context) error {
	const releaseTimeout = 10 * time.Second
	w.stopRenewing()
	w.renewing.Wait()
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), releaseTimeout)
	defer cancel()
	var retired, deleted int
	keys := append(slices.Collect(maps.Keys(w.job.properties())), "name")
	err := bolt.Write(ctx, w.db, func(tx bolt.Tx) (err error) {
		if retired, err = tx.Count(w.lease.RetireEmptyJob(keys)); err != nil || retired > 0 {
			return err
		}
		if deleted, err = tx.Count(w.lease.DeleteEmptyJob()); err != nil || deleted > 0 {
			return err
		}
		_, err = tx(w.lease.Release())
		return err
	})
	if err != nil || retired+deleted == 0 {
		return err
	}
	if retired > 0 {
		warnRetired(ctx, statement.JobLabel, "(n)")
	}
	return dropConstraint(ctx, w.db)
}
