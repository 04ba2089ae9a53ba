// Package bolt runs statements on the Neo4j driver. Its reads and writes survive conflicts and
// outages, its transactions have a bounded size, and its errors say what to do.
package bolt

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"ghsync/internal/statement"
)

// Database opens sessions that see each other's writes.
type Database interface {
	Session(ctx context.Context, mode neo4j.AccessMode) neo4j.SessionWithContext
}

// usualReadLimit bounds one read. Cancelling depends on it too, because the driver interrupts a
// blocked read only if the context has a deadline.
const usualReadLimit = time.Hour

type readLimitKey struct{}

// WithReadLimit returns a context in which each read has another limit than the usual hour.
func WithReadLimit(ctx context.Context, limit time.Duration) context.Context {
	return context.WithValue(ctx, readLimitKey{}, limit)
}

func readLimit(ctx context.Context) time.Duration {
	limit, _ := ctx.Value(readLimitKey{}).(time.Duration)
	return cmp.Or(limit, usualReadLimit)
}

// Fold runs a statement in a read transaction, and calls add to gather each record into a T.
// The records themselves are not kept. A retry starts again from the zero T, so add should
// change nothing else.
func Fold[T any](
	ctx context.Context, db Database, s statement.Statement, add func(into *T, r Record) error,
) (T, error) {
	var folded T
	err := retry(ctx, func() error {
		var fresh T
		_, err := readOnce(ctx, db, s, func(r Record) error { return add(&fresh, r) })
		folded = fresh
		return err
	})
	return folded, err
}

// Read runs a statement as [Fold] does, and returns what decode makes of each record.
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
		*total += As[int64](r.First())
		return nil
	})
}

// outline is what a server says of a statement beside its records.
type outline struct {
	columns []string
	summary neo4j.ResultSummary
}

// ignore is for a read that wants only the outline.
func ignore(Record) error {
	return nil
}

// readOnce makes one attempt at a read, and calls each for every record.
func readOnce(ctx context.Context, db Database, s statement.Statement, each func(Record) error) (outline, error) {
	limit := readLimit(ctx)
	deadline := time.Now().Add(limit)
	o, err := readUntil(ctx, deadline, db, s, each)

	// At the deadline the driver reports a lost connection. That error is left out, since it
	// would have the read repeated, for just as long.
	if err != nil && !time.Now().Before(deadline) {
		return o, fmt.Errorf("the server did not finish a read within %s: "+
			"check that it is well, and that the selection or the query is not too costly", limit)
	}
	return o, err
}

// readUntil runs a statement. It never commits, so nothing is written even on a server that lets
// a read transaction try.
func readUntil(
	ctx context.Context, deadline time.Time, db Database, s statement.Statement, each func(Record) error,
) (outline, error) {
	ctx, cancel := context.WithDeadline(ctx, deadline)
	defer cancel()
	session := db.Session(ctx, neo4j.AccessModeRead)
	defer session.Close(ctx) // rolls back

	tx, err := session.BeginTransaction(ctx)
	if err != nil {
		return outline{}, err
	}
	result, err := tx.Run(ctx, s.Text, s.Params)
	if err != nil {
		return outline{}, err
	}
	columns, err := result.Keys()
	if err != nil {
		return outline{}, err
	}

	o := outline{columns: columns}
	for result.Next(ctx) {
		if err := each(result.Record().Values); err != nil {
			// Cancelling drops the connection. Otherwise the server would first finish the statement.
			cancel()
			return o, err
		}
	}

	o.summary, err = result.Consume(ctx)
	if err != nil {
		return o, err
	}
	return o, checkUnwritten(o.summary)
}
