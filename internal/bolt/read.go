// Package bolt runs statements on the driver: reads that survive a retry, writes
// in bounded transactions, and errors that name their cure.
package bolt

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"ghsync/cypher"
)

// Database opens sessions that see each other's writes.
type Database interface {
	Session(ctx context.Context, mode neo4j.AccessMode) neo4j.SessionWithContext
}

// readTimeout bounds one read. The driver interrupts a blocked read only where
// the context has a deadline, so cancelling depends on it too.
const readTimeout = time.Hour

// Read runs a statement in read mode, in which the server refuses any write, and
// returns what decode makes of each record. Records are dropped as they are
// decoded. A retry starts afresh, so decode should change nothing outside its result.
func Read[T any](ctx context.Context, db Database, s cypher.Statement, decode func(Record) (T, error)) ([]T, error) {
	const attempts = 3
	for attempt := 1; ; attempt++ {
		// The driver retries a connection that breaks between messages, but not within one.
		decoded, err := readOnce(ctx, db, s, decode)
		if attempt == attempts || !isBroken(err) {
			return decoded, err
		}
	}
}

func readOnce[T any](ctx context.Context, db Database, s cypher.Statement, decode func(Record) (T, error)) ([]T, error) {
	ctx, cancel := context.WithTimeout(ctx, readTimeout)
	defer cancel()
	session := db.Session(ctx, neo4j.AccessModeRead)
	defer session.Close(ctx)
	decoded, err := neo4j.ExecuteRead(ctx, session, func(tx neo4j.ManagedTransaction) ([]T, error) {
		// Errors leave here unwrapped, or the driver would not retry.
		result, err := tx.Run(ctx, s.Text, s.Params)
		if err != nil {
			return nil, err
		}
		var decoded []T
		for result.Next(ctx) {
			value, err := decode(result.Record().Values)
			if err != nil {
				return nil, err
			}
			decoded = append(decoded, value)
		}
		return decoded, result.Err()
	})
	return decoded, Explain(ctx, err)
}

// Count returns the sum of the first column of a statement's records.
func Count(ctx context.Context, db Database, s cypher.Statement) (total int64, err error) {
	counts, err := Read(ctx, db, s, func(r Record) (int64, error) { return As[int64](r[0]), nil })
	for _, count := range counts {
		total += count
	}
	return total, err
}

// Scan reads a scan in as many shards as count calls for, and joins the lists that
// decode makes of the records.
func Scan[T any](ctx context.Context, db Database, count cypher.Statement,
	scan func(cypher.Shard) cypher.Statement, decode func(Record) ([]T, error),
) ([]T, error) {
	rows, err := Count(ctx, db, count)
	if err != nil || rows == 0 {
		return nil, err
	}
	var all []T
	for _, shard := range cypher.Shards(rows) {
		pages, err := Read(ctx, db, scan(shard), decode)
		if err != nil {
			return nil, err
		}
		for _, page := range pages {
			all = append(all, page...)
		}
	}
	return all, nil
}

// Distinct sorts by id, and drops the rows that a scan has repeated.
func Distinct[T any](rows []T, id func(T) int64) []T {
	slices.SortFunc(rows, func(a, b T) int { return cmp.Compare(id(a), id(b)) })
	return slices.CompactFunc(rows, func(a, b T) bool { return id(a) == id(b) })
}

// Catalog lists the names that a database knows. Labels and types are in use;
// a property key may only have been used once.
type Catalog struct{ Labels, Types, Keys []string }

// ReadCatalog returns the database's catalog.
func ReadCatalog(ctx context.Context, db Database) (Catalog, error) {
	catalogs, err := Read(ctx, db, cypher.Catalog(), func(r Record) (Catalog, error) {
		return Catalog{ListOf[string](r[0]), ListOf[string](r[1]), ListOf[string](r[2])}, nil
	})
	if err != nil {
		return Catalog{}, err
	}
	return catalogs[0], nil
}
