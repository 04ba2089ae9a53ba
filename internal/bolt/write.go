package bolt

import (
	"context"
	"errors"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"ghsync/cypher"
)

// writeTimeout bounds one write transaction, with its waits for locks.
const writeTimeout = time.Minute

// Tx runs a statement in a transaction, and returns its first record or nil.
type Tx func(cypher.Statement) (Record, error)

// Count runs a statement that returns one number.
func (tx Tx) Count(s cypher.Statement) (int, error) {
	record, err := tx(s)
	if record == nil {
		return 0, err
	}
	return int(As[int64](record[0])), err
}

// Write commits what work does, or nothing of it. It calls work again where the
// server has refused for a passing reason, such as a deadlock.
//
// The driver's managed transactions would also resend, unchanged, one that was
// too large for the server's memory. That error is left to the caller here, and
// so is a lost connection, after which the commit may or may not have happened.
func Write(ctx context.Context, db Database, work func(Tx) error) error {
	const attempts = 6
	pause := 100 * time.Millisecond
	for attempt := 1; ; attempt++ {
		err := writeOnce(ctx, db, work)
		var refusal *neo4j.Neo4jError
		if attempt == attempts || !errors.As(err, &refusal) || !refusal.IsRetriable() || isOutOfMemory(err) {
			return err
		}
		select {
		case <-ctx.Done():
			return context.Cause(ctx)
		case <-time.After(pause):
			pause *= 2
		}
	}
}

var errNoAnswer = errors.New("the server did not answer a write in time")

func writeOnce(ctx context.Context, db Database, work func(Tx) error) error {
	ctx, cancel := context.WithTimeoutCause(ctx, writeTimeout+10*time.Second, errNoAnswer)
	defer cancel()
	session := db.Session(ctx, neo4j.AccessModeWrite)
	defer session.Close(ctx) // rolls back what was not committed
	tx, err := session.BeginTransaction(ctx, neo4j.WithTxTimeout(writeTimeout))
	if err != nil {
		return Explain(ctx, err)
	}
	err = work(func(s cypher.Statement) (first Record, err error) {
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
	if err == nil {
		err = tx.Commit(ctx)
	}
	return Explain(ctx, err)
}

// WriteOne commits one statement.
func WriteOne(ctx context.Context, db Database, s cypher.Statement) error {
	return Write(ctx, db, func(tx Tx) error {
		_, err := tx(s)
		return err
	})
}

// WriteAlone has the server commit one statement without a further word from the
// client, so that a client that stalls holds no lock. It does not retry.
func WriteAlone(ctx context.Context, db Database, s cypher.Statement) error {
	ctx, cancel := context.WithTimeoutCause(ctx, writeTimeout+10*time.Second, errNoAnswer)
	defer cancel()
	session := db.Session(ctx, neo4j.AccessModeWrite)
	defer session.Close(ctx)
	result, err := session.Run(ctx, s.Text, s.Params, neo4j.WithTxTimeout(writeTimeout))
	if err == nil {
		_, err = result.Consume(ctx)
	}
	return Explain(ctx, err)
}
