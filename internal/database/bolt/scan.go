package bolt

import (
	"context"
	"slices"

	"github.com/sourcegraph/conc/pool"

	"ghsync/internal/database/statement"
)

// Scan returns, in rising order, the ids that a scan lists. It is split only where it is
// expected to list so many that the server should not hold them at once, and then a few
// times at most, since each shard passes over everything.
func Scan(ctx context.Context, db Database, expected int64, scan func(statement.Shard) statement.Statement) (ids []int64, err error) {
	const idsPerShard, mostShards = 3_000_000, 4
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

// Table reads rows of type T about nodes, by their ids.
type Table[T any] struct {
	// Statement returns one record of lists, the first of which holds node ids.
	Statement func(ids []int64) statement.Statement
	// Decode makes the row at a position of the lists.
	Decode func(r Record, i int) T
	// PageSize, if positive, replaces the usual number of nodes in a statement.
	PageSize int
	// Suspect, if set, reports a row that would be refused. What is deleted during a read
	// can come back without its properties, so the node of such a row is read once more.
	Suspect func(T) bool
}

// Fetch returns the rows of the nodes that still exist.
func (t Table[T]) Fetch(ctx context.Context, db Database, ids []int64) ([]T, error) {
	if t.PageSize <= 0 {
		t.PageSize = statementRows
	}
	pages := slices.Collect(slices.Chunk(ids, t.PageSize))
	parts := make([][]T, len(pages))
	err := Pages(ctx, len(pages), func(ctx context.Context, i int) (err error) {
		parts[i], err = t.fetchPage(ctx, db, pages[i])
		return err
	})
	return slices.Concat(parts...), err
}

type tableRow[T any] struct {
	node int64
	row  T
}

func (t Table[T]) fetchPage(ctx context.Context, db Database, ids []int64) ([]T, error) {
	read := func(ids []int64) ([]tableRow[T], error) {
		return Fold(ctx, db, t.Statement(ids), func(rows *[]tableRow[T], r Record) error {
			*rows = slices.Grow(*rows, len(r.List(0)))
			for i, id := range r.List(0) {
				*rows = append(*rows, tableRow[T]{As[int64](id), t.Decode(r, i)})
			}
			return nil
		})
	}
	rows, err := read(ids)
	var suspects []int64
	for _, r := range rows {
		if t.Suspect != nil && t.Suspect(r.row) {
			suspects = append(suspects, r.node)
		}
	}
	if suspects != nil && err == nil {
		slices.Sort(suspects)
		rows = slices.DeleteFunc(rows, func(r tableRow[T]) bool { _, found := slices.BinarySearch(suspects, r.node); return found })
		var again []tableRow[T]
		again, err = read(slices.Compact(suspects))
		rows = append(rows, again...)
	}
	page := make([]T, len(rows))
	for i, r := range rows {
		page[i] = r.row
	}
	return page, err
}
