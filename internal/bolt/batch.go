package bolt

import (
	"context"
	"errors"

	"ghsync/internal/statement"
)

const (
	// statementRows is the usual limit on the rows of a statement. Larger statements can
	// exhaust a server's heap for good.
	statementRows = 10_000

	// itemsPerRow is how many list items take about as much memory as a row without lists.
	itemsPerRow = 20

	// TransactionRows is the usual limit on the rows of a transaction. Larger transactions take
	// the server's memory pool from its other users.
	TransactionRows = 25_000

	// leastAfterConflicts is the number of rows below which conflicts do not shrink a transaction.
	leastAfterConflicts = 100
)

// ErrVanished reports a write that did not find all the nodes it was meant for.
var ErrVanished = errors.New("nodes were deleted or changed in the meantime: run again")

// WriteAll runs a statement that counts its rows. It returns [ErrVanished] unless the
// statement found as many rows as it was given.
func (tx Tx) WriteAll(s statement.Statement, rows int) error {
	found, err := tx.Count(s)
	if err != nil {
		return err
	}
	if found != rows {
		return ErrVanished
	}
	return nil
}

// Step is a list of rows to write.
type Step struct {
	Rows int
	// Width is the most list items in a row. Wide rows go in shorter statements.
	Width int
	// Write writes the rows from:to. It is called again for rows that were rolled back.
	Write func(tx Tx, from, to int) error
}

// writeRows writes the rows from:to in as many statements as they need.
func (s Step) writeRows(tx Tx, from, to int) error {
	rowCost := 1 + s.Width/itemsPerRow
	perStatement := max(1, statementRows/rowCost)

	for first := from; first < to; first += perStatement {
		if err := s.Write(tx, first, min(first+perStatement, to)); err != nil {
			return err
		}
	}
	return nil
}

// Batches writes steps in order, in as few bounded transactions as they fit in.
type Batches struct {
	Steps []Step
	// Size, if positive, replaces the usual limit on the rows of a transaction.
	Size int
	// Journal, if set, lets the write go on after a commit whose reply was lost.
	Journal Journal
	// Committed, if set, is told after each transaction how many rows are written.
	Committed func(done, total int)
}

// Journal records how far a write has come. It keeps that in the database, and updates it in
// the same transactions as the rows.
type Journal interface {
	// Begin is called first in each transaction. It returns how many rows are committed.
	Begin(tx Tx) (done int, err error)
	// End is called last in each transaction. It may be called again for the last rows.
	End(tx Tx, done int, last bool) error
}

// Run writes all rows. It commits at least one transaction, even if there are no rows.
//
// When the server runs short of memory, Run halves the size of that transaction and of all
// after it. A transaction that conflicts with other clients more than once is halved too, so
// that it is done before they come again. After conflicts the size grows back.
func (b Batches) Run(ctx context.Context, db Database) error {
	w := newBatchWriter(b)
	for {
		err := w.commitNext(ctx, db)
		switch {
		case err == nil:
			w.done = w.end
			if b.Committed != nil {
				b.Committed(w.done, w.total)
			}
			if w.done == w.total {
				return nil
			}
		case IsTooLarge(err) && w.rowsInFlight() > 1:
			w.limit = w.rowsInFlight() / 2
		default:
			return err
		}

		w.size = min(2*w.size, w.limit)
	}
}

// batchWriter is the state of [Batches.Run]. It counts rows through all the steps.
type batchWriter struct {
	Batches
	total int
	// The rows before done are committed, and the current transaction has the rows done:end.
	done, end int
	// size is the most rows in the next transaction, and never grows beyond limit.
	size, limit int
}

func newBatchWriter(b Batches) *batchWriter {
	limit := TransactionRows
	if b.Size > 0 {
		limit = b.Size
	}

	w := &batchWriter{Batches: b, size: limit, limit: limit}
	for _, step := range b.Steps {
		w.total += step.Rows
	}
	return w
}

func (w *batchWriter) rowsInFlight() int {
	return w.end - w.done
}

// commitNext commits one transaction, with as many attempts as that takes.
func (w *batchWriter) commitNext(ctx context.Context, db Database) error {
	w.end = w.done
	repeatable := w.Journal != nil
	conflicts := 0

	return retry(ctx, func() error {
		err := writeOnce(ctx, db, w.fill, repeatable)
		if !isConflict(err) {
			return err
		}

		conflicts++
		if conflicts > 1 {
			half := max(w.rowsInFlight()/2, leastAfterConflicts)
			w.size = min(w.size, half)
		}
		return err
	})
}

// fill does the work of one transaction.
func (w *batchWriter) fill(tx Tx) (err error) {
	if w.Journal == nil {
		return w.writeNextRows(tx)
	}

	w.done, err = w.Journal.Begin(tx)
	if err != nil {
		return err
	}
	if err := w.writeNextRows(tx); err != nil {
		return err
	}
	return w.Journal.End(tx, w.end, w.end == w.total)
}

// writeNextRows chooses the rows of a transaction, and has each step write its share of them.
func (w *batchWriter) writeNextRows(tx Tx) error {
	w.end = min(w.done+w.size, w.total)

	rowsBefore := 0
	for _, step := range w.Steps {
		from := max(w.done-rowsBefore, 0)
		to := min(w.end-rowsBefore, step.Rows)
		if err := step.writeRows(tx, from, to); err != nil {
			return err
		}
		rowsBefore += step.Rows
	}
	return nil
}
