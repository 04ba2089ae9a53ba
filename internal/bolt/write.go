package bolt

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"ghsync/internal/statement"
)

// writeTimeout bounds one write transaction, with its waits for locks.
const writeTimeout = time.Minute

// Tx runs a statement in a transaction, and returns its first record or nil.
type Tx func(statement.Statement) (Record, error)

// Count runs a statement whose first column is a number.
func (tx Tx) Count(s statement.Statement) (int, error) {
	record, err := tx(s)
	if record == nil {
		return 0, err
	}
	return int(As[int64](record[0])), err
}

// Write commits what work does, or nothing of it. It calls work again after a conflict or
// an outage, also where a commit's reply was lost, so work must be safe to repeat.
//
// The driver's managed transactions would also resend, unchanged, one that was
// too large for the server's memory. That error is left to the caller here.
func Write(ctx context.Context, db Database, work func(Tx) error) error {
	return retry(ctx, func() error { return writeOnce(ctx, db, work, true) })
}

var (
	errNoAnswer  = errors.New("the server did not answer a write in time")
	errUncertain = errors.New("the last batch may or may not be stored")
)

func withWriteTimeout(ctx context.Context) (context.Context, context.CancelFunc) {
	return context.WithTimeoutCause(ctx, writeTimeout+10*time.Second, errNoAnswer)
}

// writeOnce returns errUncertain where work that cannot be repeated may have been committed.
func writeOnce(ctx context.Context, db Database, work func(Tx) error, repeatable bool) (err error) {
	ctx, cancel := withWriteTimeout(ctx)
	defer cancel()
	session := db.Session(ctx, neo4j.AccessModeWrite)
	defer session.Close(ctx) // rolls back what was not committed
	committing := false
	defer func() {
		if err != nil && ctx.Err() != nil {
			err = context.Cause(ctx)
		}
		if committing && !repeatable && isOutage(err) {
			err = fmt.Errorf("%w: %w", errUncertain, err)
		}
	}()
	tx, err := session.BeginTransaction(ctx, neo4j.WithTxTimeout(writeTimeout))
	if err != nil {
		return err
	}
	err = work(func(s statement.Statement) (first Record, err error) {
		result, err := tx.Run(ctx, s.Text, s.Params)
		if err != nil {
			return nil, err
		}
		records, err := result.Collect(ctx)
		if len(records) > 0 {
			first = records[0].Values
		}
		return first, err
	})
	if err != nil {
		return err
	}
	committing = true
	return tx.Commit(ctx)
}

// WriteOne commits one statement that is safe to repeat.
func WriteOne(ctx context.Context, db Database, s statement.Statement) error {
	return Write(ctx, db, func(tx Tx) error {
		_, err := tx(s)
		return err
	})
}

// WriteAlone has the server commit one statement without a further word from the
// client, so that a client that stalls holds no lock. It does not retry.
func WriteAlone(ctx context.Context, db Database, s statement.Statement) error {
	ctx, cancel := withWriteTimeout(ctx)
	defer cancel()
	session := db.Session(ctx, neo4j.AccessModeWrite)
	defer session.Close(ctx)
	result, err := session.Run(ctx, s.Text, s.Params, neo4j.WithTxTimeout(writeTimeout))
	if err == nil {
		_, err = result.Consume(ctx)
	}
	return Explain(ctx, err)
}
