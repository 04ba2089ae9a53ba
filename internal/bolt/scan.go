package bolt

import (
	"context"
	"slices"

	"github.com/sourcegraph/conc/pool"

	"ghsync/internal/statement"
)

// The server holds all that one shard of a scan lists. More shards take less of its memory,
// but each shard passes over everything.
const (
	// usualShards is the most shards that a scan takes, unless it lists very many rows.
	usualShards = 4

	// idsPerShard is how many bare ids a scan lists before it is split.
	idsPerShard = 3_000_000

	// pagesInFlight lets the server fill one page while another is decoded.
	pagesInFlight = 2
)

// MostRows is how many rows with values fit in [usualShards] shards.
var MostRows int64 = 2_000_000

// RowShards returns the shards of a scan that lists so many rows with their values.
func RowShards(rows int64) []statement.Shard {
	mostRowsPerShard := max(MostRows/usualShards, 1000)
	usualRowsPerShard := mostRowsPerShard / 5

	wanted := min(shardsFor(rows, usualRowsPerShard), usualShards)
	needed := shardsFor(rows, mostRowsPerShard)
	return statement.Shards(max(wanted, needed))
}

// shardsFor returns how many shards hold the rows. That is at least one.
func shardsFor(rows, rowsPerShard int64) int64 {
	return max(1, (rows+rowsPerShard-1)/rowsPerShard)
}

// A Scanner returns the statement that lists the ids in one shard.
type Scanner = func(statement.Shard) statement.Statement

// Scan returns the ids that a scan lists, in rising order. The expected number of ids decides
// how many shards it takes.
func Scan(ctx context.Context, db Database, expected int64, scan Scanner) ([]int64, error) {
	decode := func(r Record) ([]int64, error) { return ListOf[int64](r.First()), nil }
	shards := min(expected/idsPerShard+1, usualShards)

	var lists [][]int64
	for _, shard := range statement.Shards(shards) {
		inShard, err := Read(ctx, db, scan(shard), decode)
		if err != nil {
			return nil, err
		}
		lists = append(lists, inShard...)
	}

	ids := slices.Concat(lists...)
	slices.Sort(ids)
	return slices.Compact(ids), nil
}

// ScanCounted is [Scan] for as many ids as a statement counts. If that is none, it does not scan.
func ScanCounted(ctx context.Context, db Database, count statement.Statement, scan Scanner) ([]int64, error) {
	expected, err := Count(ctx, db, count)
	if err != nil || expected == 0 {
		return nil, err
	}
	return Scan(ctx, db, expected, scan)
}

// Pages calls read for each of so many pages, a few at once. It stops at the first error.
func Pages(ctx context.Context, count int, read func(ctx context.Context, page int) error) error {
	readers := pool.New().
		WithMaxGoroutines(pagesInFlight).
		WithContext(ctx).
		WithCancelOnError().
		WithFirstError()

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
