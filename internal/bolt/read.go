// Package bolt runs statements on the driver: reads and writes that survive conflicts and
// outages, bounded transactions, and errors that name their cure.
package bolt

import (
	"context"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"ghsync/internal/statement"
)

// Database opens sessions that see each other's writes.
type Database interface {
	Session(ctx context.Context, mode neo4j.AccessMode) neo4j.SessionWithContext
}

// readTimeout bounds one read. The driver interrupts a blocked read only where
// the context has a deadline, so cancelling depends on it too.
const readTimeout = time.Hour

// Fold runs a statement in a read transaction, and has add gather its records, which are
// then dropped. A retry starts from the zero T again, so add should change nothing else.
func Fold[T any](ctx context.Context, db Database, s statement.Statement, add func(into *T, r Record) error) (folded T, err error) {
	err = retry(ctx, func() error {
		var fresh T
		_, err := readOnce(ctx, db, s, func(r Record) error { return add(&fresh, r) })
		folded = fresh
		return err
	})
	return folded, err
}

// Read returns what decode makes of each record of a statement, as by [Fold].
func Read[T any](ctx context.Context, db Database, s statement.Statement, decode func(Record) (T, error)) ([]T, error) {
	return Fold(ctx, db, s, func(all *[]T, r Record) error {
		value, err := decode(r)
		*all = append(*all, value)
		return err
	})
}

// Count returns the sum of the first column of a statement's records.
func Count(ctx context.Context, db Database, s statement.Statement) (int64, error) {
	return Fold(ctx, db, s, func(total *int64, r Record) error {
		*total += As[int64](r[0])
		return nil
	})
}

// outline is what a server says of a statement beside its records.
type outline struct {
	columns []string
	summary neo4j.ResultSummary
}

// readOnce never commits, so nothing is written even where the server lets it be tried.
func readOnce(ctx context.Context, db Database, s statement.Statement, each func(Record) error) (o outline, err error) {
	ctx, cancel := context.WithTimeout(ctx, readTimeout)
	defer cancel()
	session := db.Session(ctx, neo4j.AccessModeRead)
	defer session.Close(ctx) // rolls back
	tx, err := session.BeginTransaction(ctx)
	if err != nil {
		return o, err
	}
	result, err := tx.Run(ctx, s.Text, s.Params)
	if err != nil {
		return o, err
	}
	if o.columns, err = result.Keys(); err != nil {
		return o, err
	}
	for result.Next(ctx) {
		if err := each(result.Record().Values); err != nil {
			cancel() // drops the connection, or the server would first finish the statement
			return o, err
		}
	}
	if o.summary, err = result.Consume(ctx); err != nil {
		return o, err
	}
	return o, checkUnwritten(o.summary)
}
