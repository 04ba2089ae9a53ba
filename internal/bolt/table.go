package bolt

import (
	"context"
	"slices"

	"ghsync/internal/statement"
)

// Table reads rows of type T about nodes, by the nodes' ids.
type Table[T any] struct {
	// Statement returns one record of parallel lists, with an item for each row. The first list
	// says which nodes a row is about. Its item is one id, or a list of ids.
	Statement func(ids []int64) statement.Statement
	// Decode makes the row at position i of the lists.
	Decode func(r Record, i int) T
	// PageSize, if positive, replaces the usual number of nodes in a statement.
	PageSize int
	// Suspect, if set, reports a row that the caller would refuse. The nodes of such a row are
	// read once more, because what is deleted during a read can come back without its properties.
	Suspect func(T) bool
}

// subjectColumn is the list that says which nodes each row is about.
const subjectColumn = 0

// Fetch returns the rows of the nodes that still exist.
func (t Table[T]) Fetch(ctx context.Context, db Database, ids []int64) ([]T, error) {
	return t.Read(ctx, db, t.pages(ids))
}

// pages returns the statements that fetch the nodes.
func (t Table[T]) pages(ids []int64) []statement.Statement {
	size := statementRows
	if t.PageSize > 0 {
		size = t.PageSize
	}

	var pages []statement.Statement
	for page := range slices.Chunk(ids, size) {
		pages = append(pages, t.Statement(page))
	}
	return pages
}

// Read returns the rows of any statements whose records have the columns of the table's own
// statement. All rows of one node must come from the same statement.
func (t Table[T]) Read(ctx context.Context, db Database, statements []statement.Statement) ([]T, error) {
	rows := make([][]T, len(statements))
	err := Pages(ctx, len(statements), func(ctx context.Context, i int) (err error) {
		rows[i], err = t.readAndRecheck(ctx, db, statements[i])
		return err
	})
	return slices.Concat(rows...), err
}

// tablePage is the answer to one statement.
type tablePage[T any] struct {
	rows       []T
	firstNodes []int64 // for each row, the first node that it is about
	suspects   []int64 // all nodes of the suspect rows
}

func (t Table[T]) readPage(ctx context.Context, db Database, s statement.Statement) (tablePage[T], error) {
	return Fold(ctx, db, s, func(page *tablePage[T], r Record) error {
		subjects := r.List(subjectColumn)
		page.rows = slices.Grow(page.rows, len(subjects))
		page.firstNodes = slices.Grow(page.firstNodes, len(subjects))

		for i, subject := range subjects {
			ids, isList := subject.([]any)
			if !isList {
				ids = subjects[i : i+1]
			}

			row := t.Decode(r, i)
			page.rows = append(page.rows, row)
			page.firstNodes = append(page.firstNodes, As[int64](ids[0]))
			if t.Suspect != nil && t.Suspect(row) {
				page.suspects = append(page.suspects, ListOf[int64](ids)...)
			}
		}
		return nil
	})
}

// readAndRecheck returns a statement's rows. It replaces the rows of suspect nodes by what a
// second look gives.
func (t Table[T]) readAndRecheck(ctx context.Context, db Database, s statement.Statement) ([]T, error) {
	page, err := t.readPage(ctx, db, s)
	if err != nil || page.suspects == nil {
		return page.rows, err
	}
	slices.Sort(page.suspects)
	suspects := slices.Compact(page.suspects)

	rows := page.rows[:0]
	for i, row := range page.rows {
		if _, isSuspect := slices.BinarySearch(suspects, page.firstNodes[i]); !isSuspect {
			rows = append(rows, row)
		}
	}

	for _, recheck := range t.pages(suspects) {
		again, err := t.readPage(ctx, db, recheck)
		if err != nil {
			return nil, err
		}
		rows = append(rows, again.rows...)
	}
	return rows, nil
}
