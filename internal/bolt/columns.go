package bolt

import (
	"context"

	"ghsync/internal/statement"
)

// ReadWithColumns runs a statement as [Fold] does, and returns its records with the names of their
// columns. ArcadeDB names no columns if there are no records.
func ReadWithColumns(ctx context.Context, db Database, s statement.Statement) ([]string, []Record, error) {
	var columns []string
	var records []Record
	err := retry(ctx, func() error {
		records = nil
		o, err := readOnce(ctx, db, s, func(r Record) error {
			records = append(records, r)
			return nil
		})
		columns = o.columns
		return err
	})
	return columns, records, err
}
