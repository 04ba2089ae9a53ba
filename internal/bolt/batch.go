package bolt

import (
	"cmp"
	"context"
	"errors"

	"ghsync/internal/statement"
)

// Larger statements can exhaust a server's heap for good, and larger transactions
// take the memory pool from its other users.
const (
	statementRows = 10_000
	// TransactionRows is the usual limit on the rows of a transaction.
	TransactionRows = 25_000
)

// ErrVanished reports a write that did not find all the nodes it was meant for.
var ErrVanished = errors.New("nodes were deleted or changed in the meantime: run again")

// WriteAll runs a statement that counts its rows, and returns [ErrVanished] unless
// it found as many as it was given.
func (tx Tx) WriteAll(s statement.Statement, rows int) error {
	found, err := tx.Count(s)
	if err == nil && found != rows {
		return ErrVanished
	}
	return err
}

// Step is a list of rows to write.
type Step struct {
	Rows int
	// Width is the most list items in a row. Wide rows go in shorter statements.
	Width int
	// Write writes the rows from:to. It is called again for rows that were rolled back.
	Write func(tx Tx, from, to int) error
}

// Batches writes steps in order, in as few bounded transactions as they fit in.
type Batches struct {
	Steps []Step
	// Size, if positive, replaces the usual limit on the rows of a transaction.
	Size int
	// Journal, if set, lets the write go on after a commit whose reply was lost.
	Journal Journal
	// Committed, if set, hears after each transaction how many rows are written.
	Committed func(done, total int)
}

// Journal keeps in the database, in the same transactions as the rows, how far a write has come.
type Journal interface {
	// Begin starts a transaction, and returns how many rows are committed.
	Begin(tx Tx) (done int, err error)
	// End closes it. It may be called again for the last rows.
	End(tx Tx, done int, last bool) error
}

// Run commits at least one transaction. When the server runs short of memory, it halves
// the size of that transaction and of all after it. One that conflicts with other clients
// more than once is halved too, so that it is done before they come again.
func (b Batches) Run(ctx context.Context, db Database) error {
	const leastAfterConflicts = 100
	total := 0
	for _, step := range b.Steps {
		total += step.Rows
	}
	most := cmp.Or(max(0, b.Size), TransactionRows)
	for done, size := 0, most; ; size = min(2*size, most) {
		end, conflicts := done, 0
		work := func(tx Tx) (err error) {
			if b.Journal != nil {
				if done, err = b.Journal.Begin(tx); err != nil {
					return err
				}
			}
			end = min(done+size, total)
			if err := b.write(tx, done, end); err != nil || b.Journal == nil {
				return err
			}
			return b.Journal.End(tx, end, end == total)
		}
		err := retry(ctx, func() error {
			err := writeOnce(ctx, db, work, b.Journal != nil)
			if isConflict(err) {
				if conflicts++; conflicts > 1 {
					size = min(size, max((end-done)/2, leastAfterConflicts))
				}
			}
			return err
		})
		if isOutOfMemory(err) && end-done > 1 {
			most = (end - done) / 2
			continue
		}
		if err != nil {
			return err
		}
		if done = end; b.Committed != nil {
			b.Committed(done, total)
		}
		if done == total {
			return nil
		}
	}
}

// write writes the rows from:to, counted through all steps.
func (b Batches) write(tx Tx, from, to int) error {
	for _, step := range b.Steps {
		rows := max(1, statementRows/(1+step.Width/20))
		for i, end := max(from, 0), min(to, step.Rows); i < end; i += rows {
			if err := step.Write(tx, i, min(i+rows, end)); err != nil {
				return err
			}
		}
		from, to = from-step.Rows, to-step.Rows
	}
	return nil
}
