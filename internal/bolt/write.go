package bolt

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"ghsync/internal/statement"
)

const (
	// writeTimeout is when the server ends a write transaction. Waits for locks count too.
	writeTimeout = time.Minute

	// answerTimeout is when the client gives up on a write. It is a little later, so that the
	// server's own error, which says more, has time to arrive.
	answerTimeout = writeTimeout + 10*time.Second
)

var (
	errNoAnswer  = errors.New("the server did not answer a write in time")
	errUncertain = errors.New("the last batch may or may not be stored")
)

// Tx runs a statement in a transaction, and returns its first record or nil.
type Tx func(statement.Statement) (Record, error)

// Run runs a statement whose records are not needed.
func (tx Tx) Run(s statement.Statement) error {
	_, err := tx(s)
	return err
}

// Count runs a statement whose first column is a number, and returns that number.
func (tx Tx) Count(s statement.Statement) (int, error) {
	record, err := tx(s)
	if record == nil {
		return 0, err
	}
	return int(As[int64](record.First())), err
}

// Write commits what work does, or nothing of it. It calls work again after a conflict or an
// outage, even if only the reply to the commit was lost. So work must be safe to repeat.
//
// Write leaves to the caller a transaction that is too large for the server's memory. The
// driver's managed transactions are not used, because they would send it again unchanged.
func Write(ctx context.Context, db Database, work func(Tx) error) error {
	const repeatable = true
	return retry(ctx, func() error { return writeOnce(ctx, db, work, repeatable) })
}

// writeOnce makes one attempt at a transaction. If the reply to the commit is lost and the work
// is not repeatable, it returns errUncertain.
func writeOnce(ctx context.Context, db Database, work func(Tx) error, repeatable bool) error {
	ctx, cancel := context.WithTimeoutCause(ctx, answerTimeout, errNoAnswer)
	defer cancel()
	session := db.Session(ctx, neo4j.AccessModeWrite)
	defer session.Close(ctx) // rolls back what was not committed

	tx, err := session.BeginTransaction(ctx, neo4j.WithTxTimeout(writeTimeout))
	if err != nil {
		return causeOf(ctx, err)
	}
	if err := work(statementsIn(ctx, tx)); err != nil {
		return causeOf(ctx, err)
	}

	err = causeOf(ctx, tx.Commit(ctx))
	if !repeatable && isOutage(err) {
		return fmt.Errorf("%w: %w", errUncertain, err)
	}
	return err
}

// causeOf replaces an error by the reason why ctx has ended, if it has.
func causeOf(ctx context.Context, err error) error {
	if err != nil && ctx.Err() != nil {
		return context.Cause(ctx)
	}
	return err
}

// statementsIn returns the [Tx] that runs statements in a transaction of the driver.
func statementsIn(ctx context.Context, tx neo4j.ExplicitTransaction) Tx {
	return func(s statement.Statement) (Record, error) {
		result, err := tx.Run(ctx, s.Text, s.Params)
		if err != nil {
			return nil, err
		}

		records, err := result.Collect(ctx)
		if len(records) == 0 {
			return nil, err
		}
		return records[0].Values, err
	}
}

// WriteOne commits one statement that is safe to repeat.
func WriteOne(ctx context.Context, db Database, s statement.Statement) error {
	return Write(ctx, db, func(tx Tx) error { return tx.Run(s) })
}

// WriteAlone has the server commit one statement without a further word from the
// client, so that a client that stalls holds no lock. It does not retry.
func WriteAlone(ctx context.Context, db Database, s statement.Statement) error {
	ctx, cancel := context.WithTimeoutCause(ctx, answerTimeout, errNoAnswer)
	defer cancel()
	return Explain(ctx, runOnLeader(ctx, db, s))
}

// runOnLeader runs one statement on the server that takes writes, which commits it at once.
func runOnLeader(ctx context.Context, db Database, s statement.Statement) error {
	session := db.Session(ctx, neo4j.AccessModeWrite)
	defer session.Close(ctx)

	result, err := session.Run(ctx, s.Text, s.Params, neo4j.WithTxTimeout(writeTimeout))
	if err != nil {
		return err
	}
	_, err = result.Consume(ctx)
	return err
}
