package writeback

import (
	"context"
	"time"

	"ghsync/internal/bolt"
)

// Apply carries out a plan that was made from the writer's job, and returns how
// many transactions that took. A small plan takes one. A larger one leaves the job
// unfinished from its first transaction to its last, so a failure in between is
// visible to queries, and the next run's plan repairs it.
//
// Progress, if not nil, hears after each transaction how many changes are written.
func (w *Writer) Apply(ctx context.Context, p *Plan, progress func(done, total int)) (transactions int, err error) {
	batches := bolt.Batches{
		Steps: p.steps,
		Size:  w.batchSize,
		Around: func(tx bolt.Tx, last bool, writeRows func() error) error {
			if err := w.checkLease(tx); err != nil {
				return err
			}
			if err := writeRows(); err != nil {
				return err
			}
			record := p.during
			if last {
				record = p.after
				record.LastSync = time.Now().UTC().Truncate(time.Millisecond)
			}
			return tx.WriteAll(w.lease.Update(record.properties()), 1)
		},
		Committed: func(done, total int) {
			if transactions++; progress != nil {
				progress(done, total)
			}
		},
	}
	err = batches.Run(ctx, w.db)
	return transactions, err
}
