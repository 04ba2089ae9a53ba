package bolt

import (
	"context"
	"slices"

	"github.com/sourcegraph/conc/pool"

	"ghsync/internal/statement"
)

// mostShards bounds the statements of one scan, since each passes over everything.
const mostShards = 4

// MostRows is how many rows a scan may list with their values, which the server then holds.
var MostRows int64 = 2_000_000

// RowShards returns the shards of a scan that lists so many rows, at most [MostRows].
func RowShards(rows int64) []statement.Shard {
	return statement.Shards(min(rows/(1+MostRows/20)+1, mostShards))
}

// Scan returns, in rising order, the ids that a scan lists. It is split only where it is
// expected to list so many that the server should not hold them at once.
func Scan(ctx context.Context, db Database, expected int64, scan func(statement.Shard) statement.Statement) (ids []int64, err error) {
	const idsPerShard = 3_000_000
	for _, shard := range statement.Shards(min(expected/idsPerShard+1, mostShards)) {
		lists, err := Read(ctx, db, scan(shard), func(r Record) ([]int64, error) { return ListOf[int64](r[0]), nil })
		if err != nil {
			return nil, err
		}
		ids = slices.Concat(append(lists, ids)...)
	}
	slices.Sort(ids)
	return slices.Compact(ids), nil
}

// ScanCounted is [Scan] for as many ids as a statement counts. If that is none, it does not scan.
func ScanCounted(ctx context.Context, db Database, count statement.Statement, scan func(statement.Shard) statement.Statement) ([]int64, error) {
	expected, err := Count(ctx, db, count)
	if err != nil || expected == 0 {
		return nil, err
	}
	return Scan(ctx, db, expected, scan)
}

// Pages calls read for each of so many pages. With two in flight, the server fills one
// while the other is decoded.
func Pages(ctx context.Context, count int, read func(ctx context.Context, page int) error) error {
	readers := pool.New().WithMaxGoroutines(2).WithContext(ctx).WithCancelOnError().WithFirstError()
	for page := range count {
		readers.Go(func(ctx context.Context) error {
			if ctx.Err() != nil {
				return context.Cause(ctx)
			}
			return read(ctx, page)
		})
	}
	return readers.Wait()
}
