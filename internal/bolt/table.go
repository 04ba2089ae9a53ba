package bolt

import (
	"context"
	"slices"

	"ghsync/internal/statement"
)

// Table reads rows of type T about nodes, by their ids.
type Table[T any] struct {
	// Statement returns one record of lists. The first has for each row the id of its node, or
	// a list of the ids of all that it is about.
	Statement func(ids []int64) statement.Statement
	// Decode makes the row at a position of the lists.
	Decode func(r Record, i int) T
	// PageSize, if positive, replaces the usual number of nodes in a statement.
	PageSize int
	// Suspect, if set, reports a row that would be refused. What is deleted during a read
	// can come back without its properties, so the nodes of such a row are read once more.
	Suspect func(T) bool
}

// Fetch returns the rows of the nodes that still exist.
func (t Table[T]) Fetch(ctx context.Context, db Database, ids []int64) ([]T, error) {
	var pages []statement.Statement
	for page := range slices.Chunk(ids, t.pageSize()) {
		pages = append(pages, t.Statement(page))
	}
	return t.Read(ctx, db, pages)
}

func (t Table[T]) pageSize() int {
	if t.PageSize > 0 {
		return t.PageSize
	}
	return statementRows
}

// Read returns the rows of statements whose records are like that of the table's own. All
// rows of one node must come from one of them.
func (t Table[T]) Read(ctx context.Context, db Database, statements []statement.Statement) ([]T, error) {
	parts := make([][]T, len(statements))
	err := Pages(ctx, len(statements), func(ctx context.Context, i int) (err error) {
		parts[i], err = t.readTwice(ctx, db, statements[i])
		return err
	})
	return slices.Concat(parts...), err
}

// tablePage holds rows, the first node of each, and all nodes of the suspect ones.
type tablePage[T any] struct {
	rows            []T
	nodes, suspects []int64
}

func (t Table[T]) readPage(ctx context.Context, db Database, s statement.Statement) (tablePage[T], error) {
	return Fold(ctx, db, s, func(p *tablePage[T], r Record) error {
		subjects := r.List(0)
		p.rows, p.nodes = slices.Grow(p.rows, len(subjects)), slices.Grow(p.nodes, len(subjects))
		for i, subject := range subjects {
			ids, isList := subject.([]any)
			if !isList {
				ids = subjects[i : i+1]
			}
			row := t.Decode(r, i)
			if p.rows, p.nodes = append(p.rows, row), append(p.nodes, As[int64](ids[0])); t.Suspect != nil && t.Suspect(row) {
				p.suspects = append(p.suspects, ListOf[int64](ids)...)
			}
		}
		return nil
	})
}

// readTwice replaces the rows of suspect nodes by what a second look gives.
func (t Table[T]) readTwice(ctx context.Context, db Database, s statement.Statement) ([]T, error) {
	first, err := t.readPage(ctx, db, s)
	if err != nil || first.suspects == nil {
		return first.rows, err
	}
	suspects, rows := slices.Compact(slices.Sorted(slices.Values(first.suspects))), first.rows[:0]
	for i, row := range first.rows {
		if _, suspect := slices.BinarySearch(suspects, first.nodes[i]); !suspect {
			rows = append(rows, row)
		}
	}
	for ids := range slices.Chunk(suspects, t.pageSize()) {
		again, err := t.readPage(ctx, db, t.Statement(ids))
		if err != nil {
			return nil, err
		}
		rows = append(rows, again.rows...)
	}
	return rows, nil
}
