package writeback

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"time"

	"github.com/sourcegraph/conc"

	"ghsync/cypher"
	"ghsync/internal/bolt"
	"ghsync/internal/fault"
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
	lease     cypher.Lease
	job       Job
	batchSize int

	stopRenewing context.CancelFunc
	renewing     conc.WaitGroup
}

// Claim takes the lease on a job, which it creates if need be, and reserves the
// target's names. It fails
// while another run holds the job. The caller must call [Writer.Release].
func Claim(ctx context.Context, db Database, name string, t Target, limits Limits) (*Writer, error) {
	if err := bolt.WriteOne(ctx, db, cypher.CreateJobConstraint()); err != nil && !isSchemaRace(err) {
		return nil, fmt.Errorf("cannot write to the database: %w", err)
	}
	w := &Writer{db: db, lease: cypher.Lease{Job: name, Owner: rand.Text(), Duration: cmp.Or(limits.Lease, time.Minute)}, batchSize: limits.BatchSize}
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
		return tx.WriteAll(w.lease.Update(w.job.properties()), 1)
	})
	if err != nil {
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

// isSchemaRace reports whether another run created the constraint at the same moment.
func isSchemaRace(err error) bool {
	code := bolt.Code(err)
	return code == "Neo.ClientError.Schema.EquivalentSchemaRuleAlreadyExists" || code == "Neo.ClientError.Schema.ConstraintAlreadyExists"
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
				// If this keeps failing the lease runs out, and the next write says so.
				_ = bolt.WriteAlone(ctx, w.db, w.lease.Renew())
			}
		}
	})
}

// Check fails if the lease has run out.
func (w *Writer) Check(ctx context.Context) error { return bolt.Write(ctx, w.db, w.checkLease) }

// checkLease starts a transaction. It takes the job's lock, so the lease cannot
// change hands before the transaction ends.
func (w *Writer) checkLease(tx bolt.Tx) error {
	held, err := tx.Count(w.lease.Renew())
	if err == nil && held == 0 {
		return fault.Mark(fault.ErrBusy, fmt.Errorf("the lease on job %q ran out, so this run may no longer write: run again", w.job.Name))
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
	deleted := 0
	err := bolt.Write(ctx, w.db, func(tx bolt.Tx) (err error) {
		if deleted, err = tx.Count(w.lease.DeleteEmptyJob()); err == nil && deleted == 0 {
			_, err = tx(w.lease.Release())
		}
		return err
	})
	if err != nil || deleted == 0 {
		return err
	}
	jobs, err := Jobs(ctx, w.db)
	if err == nil && len(jobs) == 0 {
		err = bolt.WriteOne(ctx, w.db, cypher.DropJobConstraint())
	}
	return err
}
