package bolt

import (
	"cmp"
	"context"
	"errors"

	"ghsync/cypher"
)

// Larger statements can exhaust a server's heap for good, and larger transactions
// take the memory pool from its other users.
const (
	statementRows   = 10_000
	transactionRows = 25_000
)

// ErrVanished reports a write that did not find all the nodes it was meant for.
var ErrVanished = errors.New("nodes were deleted or changed in the meantime: run again")

// WriteAll runs a statement that counts its rows, and returns [ErrVanished] unless
// it found as many as it was given.
func (tx Tx) WriteAll(s cypher.Statement, rows int) error {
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
	// Around, if set, wraps the rows of each transaction, and learns if it is the last.
	Around func(tx Tx, last bool, writeRows func() error) error
	// Committed, if set, hears after each transaction how many rows are written.
	Committed func(done, total int)
}

// Run commits at least one transaction. When the server runs short of memory, it
// halves the size of that transaction and of all after it.
func (b Batches) Run(ctx context.Context, db Database) error {
	total := 0
	for _, step := range b.Steps {
		total += step.Rows
	}
	for done, size := 0, cmp.Or(max(0, b.Size), transactionRows); ; {
		end := min(done+size, total)
		err := Write(ctx, db, func(tx Tx) error {
			if b.Around == nil {
				return b.write(tx, done, end)
			}
			return b.Around(tx, end == total, func() error { return b.write(tx, done, end) })
		})
		if isOutOfMemory(err) && end-done > 1 {
			size = (end - done) / 2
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
